"""Samawi & Pararai (2007): the settings of each printed number, and the formulas as printed."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy  # its slow stats module then loads on first use, not with rsslib
from numpy.typing import ArrayLike

from .. import _checks as check
from .._one_sample.ranking import Concomitant
from .._paired.design import PairedDesign
from .._paired.labels import label_densities, label_probabilities
from .._paired.power import paired_efficiency, paired_power, pairs_above
from .._paired.sign import paired_sign_test
from .._types import Floats
from ._printed import iowa

RESAMPLES = 5000
DECIMALS = 3  # the recipes round every chance and density, as a table of them would


def normal_pairs(
    rho: float, shift: float = 0.0, *, sd_ratio: float = 1.0
) -> Callable[[int, np.random.Generator], Floats]:
    """Samawi & Pararai's population, for `paired_sample`: unit normals, with `shift` added to y.

    SciPy's bivariate normal would do, but its seeded draws vary with the linear algebra library.

    Parameters
    ----------
    rho : float
        The correlation of x and y.
    shift : float
        The mean of y, in units of the standard deviation of x.
    sd_ratio : float
        The standard deviation of y over that of x. The paper's tables fit a ratio of 1.

    References
    ----------
    Samawi & Pararai (2007), Section 3.1.

    Examples
    --------
    >>> normal_pairs(0.5)(3, np.random.default_rng(0)).shape
    (3, 2)
    """
    spread = np.sqrt(1 - Concomitant(rho).rho ** 2)
    if check.number("sd_ratio", sd_ratio) <= 0:
        raise ValueError(f"sd_ratio must be positive; got {sd_ratio}")
    shift = check.number("shift", shift)

    def draw(size: int, rng: np.random.Generator) -> Floats:
        pairs = rng.standard_normal((size, 2))
        pairs[:, 1] = sd_ratio * (rho * pairs[:, 0] + spread * pairs[:, 1]) + shift
        return pairs

    return draw


def variance_as_printed(shares: ArrayLike, cycles: int) -> Any:
    """The variance estimate of Samawi & Pararai's Section 2. Use `paired_sign_test` instead.

    It is consistent under the null hypothesis, as the paper claims. But each extra pair with
    x < y lowers it, so it inflates a large z in a small study, and it can be negative.

    Parameters
    ----------
    shares : array_like
        The observed share of pairs with x < y for each label, along the last axis.
    cycles : int
        The number of cycles.

    References
    ----------
    Samawi & Pararai (2007), Section 2, after Theorem 2.2.

    Examples
    --------
    >>> float(variance_as_printed([0.75, 0.75], 12))
    -1.5
    """
    return check.whole("cycles", cycles) * (0.5 - check.numbers("shares", shares) ** 2).sum(axis=-1)


def power_as_printed(
    design: PairedDesign, rho: float, shift: float, *, slip: bool = False
) -> float:
    """Asymptotic power at level 0.05 by Samawi & Pararai's Section 4. Use `paired_power` instead.

    The formula takes the null variance to be n / 4. That is exact for a random sample and for
    the central label of an odd set size, and otherwise an upper bound.

    Parameters
    ----------
    design, rho, shift
        As in `paired_power`.
    slip : bool
        Divide by the variance instead of its square root. The shifted rows of Table 4.1 then
        come back to within 0.001, so we infer that they were computed this way.

    References
    ----------
    Samawi & Pararai (2007), Section 4.

    Examples
    --------
    >>> design = PairedDesign.srs(24)
    >>> [round(power_as_printed(design, 0.5, 0.1, slip=slip), 3) for slip in (False, True)]
    [0.104, 0.303]
    """
    above = pairs_above(design, rho, shift).total()
    margin = scipy.stats.norm.isf(0.05) * np.sqrt(design.size / 4) + above.mean() - design.size / 2
    return float(scipy.stats.norm.sf(margin / (above.var() if slip else above.std())))


def bootstrap_limit(x: ArrayLike, y: ArrayLike, *, mid: bool = False) -> float:
    """What the one-label bootstrap p-value of Section 4.1 tends to with endless resamples.

    Parameters
    ----------
    x, y : array_like
        The pairs. The alternative is that x tends to be below y.
    mid : bool
        Give the mid-p value: the limit if a resample that equals the observed statistic counts
        by half, or counts at random with chance 1/2. It rounds to the p-values of Section 5.

    References
    ----------
    Samawi & Pararai (2007), Section 4.1.

    Examples
    --------
    >>> round(bootstrap_limit([0, 0, 0, 0], [1, 2, 3, 4]), 4)
    0.0625
    """
    result = paired_sign_test(x, y, ties="conservative")
    centred = paired_sign_test(x, np.add(y, result.estimate))
    count = scipy.stats.binom(result.n_used, centred.statistic / result.n_used)
    return float(count.sf(result.statistic) + count.pmf(result.statistic) / (2 if mid else 1))


def table_3_1(labels_as_printed: str, set_size: int, rho: float) -> float:
    return paired_efficiency(_design_3_1(labels_as_printed, set_size), rho)


def recipe_3_1(labels_as_printed: str, set_size: int, rho: float) -> float:
    """Equations 3.1 to 3.3, from rounded chances and densities."""
    design = _design_3_1(labels_as_printed, set_size)
    p = label_probabilities(design, rho).round(DECIMALS)
    own, plain = (label_densities(d, rho).round(DECIMALS) for d in (design, PairedDesign.srs(1)))
    return float((own.mean() / plain.mean()) ** 2 / (2 - 4 * np.mean(p**2)))


def _design_3_1(labels_as_printed: str, set_size: int) -> PairedDesign:
    if labels_as_printed == "ordinary":
        return PairedDesign.ordinary(set_size, 1)
    # The table, like equation 1.2, gives the rank on y first.
    labels = [(int(b), int(a)) for a, b in re.findall(r"(\d),(\d)", labels_as_printed)]
    return PairedDesign(set_size, labels, 1)


def table_4_1(set_size: int, pairs: int, shift: float, rho: float, test: str) -> float:
    return float(paired_power(_design_4_1(set_size, pairs, test), rho, shift, method="asymptotic"))


def recipe_4_1(set_size: int, pairs: int, shift: float, rho: float, test: str) -> float:
    """Section 4's formula, from rounded chances and z = 1.645, without its last square root."""
    design = _design_4_1(set_size, pairs, test)
    p = label_probabilities(design, rho, shift).round(DECIMALS)
    margin = 1.645 * np.sqrt(pairs / 4) + pairs / 2 - design.cycles * p.sum()
    return float(scipy.stats.norm.sf(margin / (design.cycles * p @ (1 - p))))


def _design_4_1(set_size: int, pairs: int, test: str) -> PairedDesign:
    cycles = pairs // PairedDesign.optimal(set_size, 1).size
    return PairedDesign.optimal(set_size, cycles) if test == "obvrss" else PairedDesign.srs(pairs)


def section_5(sample: str, quantity: str, *, mid: bool = False) -> float:
    pairs = iowa().loc[lambda table: table["sample"] == sample]
    test = paired_sign_test(pairs.x_age, pairs.y_age, alternative="less", ties="conservative")
    limit = bootstrap_limit(pairs.x_age, pairs.y_age, mid=mid)
    return {
        "statistic": test.statistic,
        "exact_pvalue": test.pvalue,
        "bootstrap_pvalue": limit,
        "bootstrap_mse": limit * (1 - limit) / RESAMPLES,
    }[quantity]
