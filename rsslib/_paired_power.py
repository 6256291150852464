"""Power and efficiency of the matched-pairs test, for bivariate normal pairs."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from . import _checks as check
from ._binomial_sum import BinomialSum
from ._bivariate import label_densities, label_probabilities
from ._designs import PairedDesign
from ._null import Tail, tail_levels
from ._paired_test import binomial_bound
from ._power import critical_counts, over_shifts, rejection


def paired_efficiency(design: PairedDesign, rho: float) -> float:
    """Pitman efficiency of a symmetric design, against a simple random sample of pairs.

    This is the efficiency of the asymptotic test. The exact test has the same for the central
    label alone, and otherwise less, since its binomial bound overstates the variance.

    Parameters
    ----------
    design : PairedDesign
        A symmetric design with set size up to 10.
    rho : float
        The correlation of the bivariate normal pairs, from -0.99 to 0.99.

    Returns
    -------
    float

    Examples
    --------
    >>> round(paired_efficiency(PairedDesign.optimal(3, 1), 0.5), 4)
    1.6658
    """
    _require_symmetric(design)
    p = label_probabilities(design, rho)
    slope = label_densities(design, rho).mean() * np.sqrt(4 * np.pi * (1 - rho))  # SRS has 1
    return float(slope**2 / (4 * np.mean(p * (1 - p))))


def paired_power(
    design: PairedDesign,
    rho: float,
    shift: ArrayLike,
    *,
    alpha: float = 0.05,
    alternative: str = "less",
    method: str = "exact",
) -> Any:
    """The probability that the matched-pairs sign test rejects, for bivariate normal pairs.

    Parameters
    ----------
    design : PairedDesign
        A symmetric design with set size up to 10.
    rho : float
        The correlation of x and y, from -0.99 to 0.99.
    shift : array_like
        The mean of y minus that of x, in units of their common standard deviation.
    alpha : float
        The level.
    alternative : {"less", "greater", "two-sided"}
        "less" means that x tends to be below y, which a positive shift brings about.
    method : {"exact", "asymptotic"}
        The exact power of the exact test, or the normal approximation to that of the z test.

    Returns
    -------
    float or ndarray
        With the shape of `shift`.

    Examples
    --------
    >>> paired_power(PairedDesign.optimal(3, 27), -0.5, [0, 0.5], method="asymptotic").round(4)
    array([0.05  , 0.6464])
    """
    tails = paired_tails(design)
    check.option("method", method, ("exact", "asymptotic"))
    if method == "exact":
        criticals = critical_counts(tails, alternative, alpha)
        return over_shifts(lambda s: rejection(pairs_above(design, rho, s), criticals), shift)

    levels = np.array(tail_levels(alternative, check.fraction("alpha", alpha)))
    margins = -special.ndtri(levels) * pairs_above(design, rho, 0.0).std()

    def approximate(shift: float) -> float:
        count = pairs_above(design, rho, shift)
        excess = (count.mean() - design.size / 2) * np.array([1, -1])
        return float(special.ndtr((excess - margins) / max(count.std(), 1e-100)).sum())

    return over_shifts(approximate, shift)


def pairs_above(design: PairedDesign, rho: float, shift: float) -> BinomialSum:
    """The number of pairs with x > y."""
    less = label_probabilities(design, rho, shift)
    return BinomialSum._of(np.full(less.size, design.cycles), 1 - less, less)


def paired_tails(design: PairedDesign) -> tuple[Tail, Tail]:
    """The exact tests on the two signs, when no pair is lost."""
    _require_symmetric(design)
    tail = binomial_bound(np.full(len(design.labels), design.cycles))
    return tail, tail


def _require_symmetric(design: PairedDesign) -> None:
    check.instance("design", design, PairedDesign)
    if not design.is_symmetric:
        raise ValueError(
            f"design is not symmetric, so it has no distribution-free null: give each label (a, b) "
            f"of {design.labels} its mirror ({design.set_size + 1} - a, {design.set_size + 1} - b)"
        )
