"""Power and efficiency of the one-sample test."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
from .._counts.threshold import CountTest, Threshold
from .._inference.tails import (
    ALTERNATIVES,
    Regions,
    over_shifts,
    randomized_regions,
    regions,
    rejection,
)
from .design import Design
from .null import adaptive_tests, count_tests, signs_above
from .ranking import Ranking, is_named, rank_chances, rank_densities, ranking_model


def power(
    design: Design,
    population: Any,
    shift: ArrayLike,
    *,
    quantile: float = 0.5,
    alpha: float = 0.05,
    critical_value: int | None = None,
    alternative: str = "greater",
    ranking: Ranking = "perfect",
    assumed_ranking: Ranking = "perfect",
    randomized: bool = False,
    loss_rate: float = 0.0,
) -> Any:
    """The exact probability that the sign test of the median, or of another quantile, rejects.

    By default the test is one-sided and assumes perfect ranking, unlike in `cycles_needed`. To get
    a plan's power, pass the plan's `alternative`, `assumed_ranking` and `loss_rate` here too.

    Parameters
    ----------
    design : Design
        The ranks that are measured.
    population : scipy distribution
        A continuous distribution, frozen or new-style. Only its shape and scale matter.
    shift : array_like
        The true quantile minus the null value. At 0 the result is the test's true size.
    quantile : float
        The share of the population below the quantile that is tested; 0.5 for the median.
    alpha : float
        The level. The test is the largest whose size is at most alpha (alpha / 2 in each tail).
    critical_value : int, optional
        Takes the place of `alpha` and `assumed_ranking`. The test rejects when the count S above
        the null value is at least this ("greater") or at most this ("less"); "two-sided" rejects
        when S or the count below is at least this.
    alternative : {"greater", "less", "two-sided"}
        As in `sign_test`.
    ranking : "perfect", array_like or Concomitant
        How well the sets are really ranked.
    assumed_ranking : "perfect", "adaptive", "unknown", array_like or Concomitant
        What the test is told: the `ranking` that will be passed to `sign_test`.
    randomized : bool
        Reject at the boundary count with the probability that brings the size up to alpha. This
        is for comparing designs at equal size.
    loss_rate : float
        The chance that a unit is lost, whatever its value and independently of the others. It then
        counts against the alternative, as with ``nan_policy="conservative"``.

    Returns
    -------
    float or ndarray
        With the shape of `shift`.

    References
    ----------
    Koti & Babu (1996), Sections 4 and 5: the median, with a fixed critical value and perfect
    ranking or a matrix. The other options are our additions.

    Examples
    --------
    >>> from scipy import stats
    >>> power(Design.balanced(5, 5), stats.laplace(), [0, 0.25, 0.5]).round(4)
    array([0.0414, 0.4469, 0.8767])
    """
    check.instance("design", design, Design)
    check.option("alternative", alternative, ALTERNATIVES)
    check.flag("randomized", randomized)
    alpha, quantile = check.fraction("alpha", alpha), check.fraction("quantile", quantile)
    loss_rate = check.loss_rate(loss_rate)
    model = ranking_model(ranking, design.set_size)
    shares = shares_around_null(population, quantile)

    if is_named(assumed_ranking, "adaptive"):
        if randomized or critical_value is not None:
            raise ValueError(
                "the adaptive test has no critical count, so it takes neither critical_value nor "
                "randomized"
            )
        adaptive = adaptive_tests(design, quantile, name="assumed_ranking")
        rejecting = regions(adaptive, alternative, alpha)
    else:
        tests = count_tests(design, assumed_ranking, quantile, name="assumed_ranking")
        if critical_value is not None:
            _check_nothing_else_sets_the_test(alpha, assumed_ranking, randomized)
            rejecting = _fixed_regions(design, tests, alternative, critical_value)
        elif randomized:
            rejecting = randomized_regions(tests, alternative, alpha)
        else:
            rejecting = regions(tests, alternative, alpha)

    def power_at(shift: float) -> float:
        signs = signs_above(design, model, *shares(shift))
        return rejection(rejecting, signs.with_losses(loss_rate))

    return over_shifts(power_at, shift)


def efficiency(design: Design, *, quantile: float = 0.5, ranking: Ranking = "perfect") -> float:
    """Pitman efficiency of the sign test, against a simple random sample.

    It is the number of randomly sampled units that one measured unit is worth, in large samples,
    when the test uses the true ranking model. It is the same for every continuous population.
    Neither paper computes it.

    Parameters
    ----------
    design : Design
        Only the share of each rank matters.
    quantile, ranking
        As in `power`.

    Returns
    -------
    float

    Examples
    --------
    >>> round(efficiency(Design.balanced(3, 1)), 4), round(efficiency(Design.median(3, 1)), 4)
    (1.6, 2.25)
    >>> round(efficiency(Design.balanced(3, 1), quantile=0.9), 4)
    1.1959
    """
    check.instance("design", design, Design)
    quantile = check.fraction("quantile", quantile)
    model, share = ranking_model(ranking, design.set_size), np.array(design.counts) / design.size
    below, above = rank_chances(model, design.set_size, quantile, 1 - quantile)
    slope = share @ rank_densities(model, design.set_size, quantile)
    if slope**2 == 0:  # so far out in a tail that no measured rank comes near
        return 0.0
    return float(slope**2 * quantile * (1 - quantile) / (share @ (below * above)))


def shares_around_null(population: Any, quantile: float) -> Callable[[float], tuple[float, float]]:
    """A function from a shift to the shares of the population below and above the null value."""
    point = check.continuous(population, quantile)
    upper = getattr(population, "sf", None) or population.ccdf
    return lambda shift: (float(population.cdf(point - shift)), float(upper(point - shift)))


def _fixed_regions(
    design: Design, tests: tuple[CountTest, CountTest], alternative: str, critical_value: int
) -> Regions:
    lowest = design.size // 2 + 1 if alternative == "two-sided" else -1
    count = check.whole("critical_value", critical_value, lowest, design.size + 1)
    above, below = tests[0].null, tests[1].null
    if alternative == "greater":
        return Threshold(above, count), None
    if alternative == "less":
        return None, Threshold(below, design.size - count)
    return Threshold(above, count), Threshold(below, count)


def _check_nothing_else_sets_the_test(alpha: float, assumed: Ranking, randomized: bool) -> None:
    if randomized:
        raise ValueError("critical_value fixes the test, so it cannot be used with randomized")
    if alpha != 0.05 or not is_named(assumed, "perfect"):
        message = "critical_value fixes the test, so alpha and assumed_ranking are not used"
        warnings.warn(message, stacklevel=3)
