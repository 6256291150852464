"""Power and efficiency of the matched-pairs test, for bivariate normal pairs."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .. import _checks as check
from .._counts.binomial_sum import Groups
from .._counts.threshold import CountTest
from .._inference.tails import (
    ALTERNATIVES,
    ExactTests,
    over_shifts,
    regions,
    rejection,
    tail_levels,
)
from .design import PairedDesign, all_labels, require_symmetric
from .labels import difference_sd, label_densities, label_probabilities
from .methods import adaptive_tests, binomial_tests


def paired_efficiency(design: PairedDesign, rho: float, *, sd_ratio: float = 1.0) -> float:
    """Pitman efficiency of a symmetric design, against a simple random sample of pairs.

    This is the efficiency of the asymptotic test. The exact test has the same if every label's
    chance is 1/2, as the central label's is, and otherwise less: its binomial bound overstates the
    variance.

    Parameters
    ----------
    design, rho, sd_ratio
        As in `paired_power`.

    Returns
    -------
    float

    References
    ----------
    Samawi & Pararai (2007), Section 3.

    Examples
    --------
    >>> round(paired_efficiency(PairedDesign.optimal(3, 1), 0.5), 4)
    1.6658
    """
    require_symmetric(design)
    p = label_probabilities(design, rho, sd_ratio=sd_ratio)
    density = label_densities(design, rho, sd_ratio=sd_ratio).mean()
    slope = density * difference_sd(float(rho), float(sd_ratio)) * np.sqrt(2 * np.pi)  # SRS has 1
    return float(slope**2 / (4 * np.mean(p * (1 - p))))


def paired_power(
    design: PairedDesign,
    rho: float,
    shift: ArrayLike,
    *,
    alpha: float = 0.05,
    alternative: str = "less",
    method: str = "exact",
    sd_ratio: float = 1.0,
    loss_rate: float = 0.0,
) -> Any:
    """The probability that the matched-pairs sign test rejects, for bivariate normal pairs.

    Parameters
    ----------
    design : PairedDesign
        A symmetric design with set size up to 10.
    rho : float
        The correlation of x and y, from -0.99 to 0.99.
    shift : array_like
        The mean of y minus that of x, in units of the standard deviation of x.
    alpha : float
        The level.
    alternative : {"less", "greater", "two-sided"}
        "less" means that x tends to be below y, which a positive shift brings about.
    method : {"exact", "adaptive", "asymptotic"}
        The exact power of the exact test, or of the adaptive test for a design that holds every
        label; or the normal approximation to the power of the z test.
    sd_ratio : float
        sd(Y) / sd(X), from 0.1 to 10.
    loss_rate : float
        The chance that a pair lacks x or y, as in `power`. The z test takes no such pairs.

    Returns
    -------
    float or ndarray
        With the shape of `shift`.

    References
    ----------
    Samawi & Pararai (2007), Section 4, for "asymptotic"; where they put n / 4 for an even set size,
    we use the true null variance. The other methods are our additions.

    Examples
    --------
    >>> paired_power(PairedDesign.optimal(3, 27), -0.5, [0, 0.5], method="asymptotic").round(4)
    array([0.05  , 0.6464])
    """
    check.instance("design", design, PairedDesign)
    check.option("alternative", alternative, ALTERNATIVES)
    check.option("method", method, ("exact", "adaptive", "asymptotic"))
    alpha, loss_rate = check.fraction("alpha", alpha), check.loss_rate(loss_rate)

    def signs_at(shift: float) -> Groups:
        return pairs_above(design, rho, shift, sd_ratio=sd_ratio).with_losses(loss_rate)

    if method == "asymptotic":
        if loss_rate:
            raise ValueError("method='asymptotic' takes no loss_rate; use 'exact' or 'adaptive'")
        require_symmetric(design)
        return over_shifts(_normal_power(design, signs_at, alternative, alpha), shift)
    tests = adaptive_design_tests(design) if method == "adaptive" else exact_design_tests(design)
    rejecting = regions(tests, alternative, alpha)
    return over_shifts(lambda each: rejection(rejecting, signs_at(each)), shift)


def pairs_above(design: PairedDesign, rho: float, shift: float, *, sd_ratio: float = 1.0) -> Groups:
    """Each label's pairs with x > y."""
    less = label_probabilities(design, rho, shift, sd_ratio=sd_ratio)
    return Groups(np.full(less.size, design.cycles), 1 - less, less)


def exact_design_tests(design: PairedDesign) -> tuple[CountTest, CountTest]:
    """The exact tests on the two signs, when no pair is lost."""
    require_symmetric(design)
    return binomial_tests(np.full(len(design.labels), design.cycles))


def adaptive_design_tests(design: PairedDesign) -> ExactTests:
    """The adaptive tests on the two signs, when no pair is lost."""
    measured = np.array([label in design.labels for label in all_labels(design.set_size)])
    return adaptive_tests(design.cycles * measured, design.set_size, planning=True)


def _normal_power(
    design: PairedDesign, signs_at: Callable[[float], Groups], alternative: str, alpha: float
) -> Callable[[float], float]:
    """The normal approximation to the power of the z test, as a function of the shift."""
    levels = np.array(tail_levels(alternative, alpha))
    margins = -special.ndtri(levels) * signs_at(0.0).total().std()

    def power_at(shift: float) -> float:
        count = signs_at(shift).total()
        excess = count.mean() - design.size / 2
        beyond = np.array([excess, -excess]) - margins
        return float(special.ndtr(beyond / max(count.std(), 1e-100)).sum())

    return power_at
