"""Power and efficiency of the one-sample test."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._binomial_sum import BinomialSum
from ._designs import Design
from ._null import Tail, count_above, null_tails, tail_levels
from ._ranking import Ranking, median_densities, rank_chances, ranking_model


def power(
    design: Design,
    population: Any,
    shift: ArrayLike,
    *,
    alpha: float = 0.05,
    critical_value: int | None = None,
    alternative: str = "greater",
    ranking: Ranking = "perfect",
    assumed_ranking: Ranking = "perfect",
    randomized: bool = False,
) -> Any:
    """The exact probability that the sign test of the median rejects.

    Parameters
    ----------
    design : Design
        The ranks that are measured.
    population : scipy distribution
        A continuous distribution, frozen or new-style. Only its shape and scale matter.
    shift : array_like
        The true median minus the null value. At 0 the result is the test's true size.
    alpha : float
        The level. The test is the largest whose size is at most alpha (alpha / 2 in each tail).
    critical_value : int, optional
        Overrides `alpha`. The test rejects when the count S above the null value is at least this
        ("greater") or at most this ("less"); "two-sided" rejects when S or the count below is at
        least this.
    alternative : {"greater", "less", "two-sided"}
        As in `sign_test`.
    ranking : "perfect", array_like or Concomitant
        How well the sets are really ranked.
    assumed_ranking : "perfect", "unknown", array_like or Concomitant
        The model that sets the critical value.
    randomized : bool
        Reject at the boundary count with the probability that brings the size up to alpha. This
        is for comparing designs at equal size.

    Returns
    -------
    float or ndarray
        With the shape of `shift`.

    Examples
    --------
    >>> from scipy import stats
    >>> power(Design.balanced(5, 5), stats.laplace(), [0, 0.25, 0.5]).round(4)
    array([0.0414, 0.4469, 0.8767])
    """
    check.instance("design", design, Design)
    check.flag("randomized", randomized)
    model, shares = ranking_model(ranking, design.set_size), shares_around_null(population)
    tails = null_tails(design, assumed_ranking, name="assumed_ranking")
    criticals = critical_counts(tails, alternative, alpha, randomized)
    if critical_value is not None:
        if randomized:
            raise ValueError("critical_value fixes the test, so it cannot be used with randomized")
        low = design.size // 2 + 1 if alternative == "two-sided" else -1
        count = check.whole("critical_value", critical_value, low, design.size + 1)
        one_sided = {"greater": (count, np.inf), "less": (np.inf, design.size - count)}
        criticals = one_sided.get(alternative, (count, count))
    return over_shifts(
        lambda s: rejection(count_above(design, model, *shares(s)), criticals), shift
    )


def efficiency(design: Design, *, ranking: Ranking = "perfect") -> float:
    """Pitman efficiency of the sign test of the median, against a simple random sample.

    It is the number of randomly sampled units that one measured unit is worth, in large samples,
    when the test uses the true ranking model. It is the same for every continuous population.

    Parameters
    ----------
    design : Design
        Only the share of each rank matters.
    ranking : "perfect", array_like or Concomitant
        How well the sets are ranked.

    Returns
    -------
    float

    Examples
    --------
    >>> round(efficiency(Design.balanced(3, 1)), 4), round(efficiency(Design.median(3, 1)), 4)
    (1.6, 2.25)
    """
    check.instance("design", design, Design)
    model, share = ranking_model(ranking, design.set_size), np.array(design.counts) / design.size
    below, above = rank_chances(model, design.set_size, 0.5, 0.5)
    slope = share @ median_densities(model, design.set_size)
    return float(slope**2 / (4 * share @ (below * above)))


def shares_around_null(population: Any) -> Callable[[float], tuple[float, float]]:
    """A function from a shift to the shares of the population below and above the null value."""
    median = check.distribution_median(population)
    # New-style distributions all have both methods, and not every continuous one's pmf works.
    no_density = not hasattr(population, "pdf") or np.isinf(population.pdf(median))
    if no_density and hasattr(population, "pmf") and population.pmf(median) > 0:
        raise ValueError("population must be continuous; for a discrete one, simulate with sample")
    upper = getattr(population, "sf", None) or population.ccdf
    return lambda shift: (float(population.cdf(median - shift)), float(upper(median - shift)))


def critical_counts(
    tails: tuple[Tail, Tail], alternative: str, alpha: float, randomized: bool = False
) -> tuple[float, float]:
    """The counts above and below from which a test rejects; infinite for a tail it does not use."""
    rule = Tail.randomized if randomized else Tail.critical
    levels = tail_levels(alternative, check.fraction("alpha", alpha))
    above, below = (rule(t, a) if a else np.inf for t, a in zip(tails, levels, strict=True))
    return above, below


def rejection(above: BinomialSum, criticals: tuple[float, float]) -> float:
    """The chance of reaching either critical count. A fractional one is a randomized test."""
    chance = 0.0
    for count, critical in zip((above, above._failures), criticals, strict=True):
        if np.isfinite(critical):
            chance += count.sf(np.ceil(critical) - 1)
            if share := -critical % 1:
                chance += share * count.pmf(np.floor(critical))
    return min(float(chance), 1.0)


def over_shifts(function: Callable[[float], float], shift: ArrayLike) -> Any:
    shifts = check.numbers("shift", shift)
    if not np.isfinite(shifts).all():
        raise ValueError("shift must be finite; found NaN or infinity")
    return np.reshape([function(float(s)) for s in shifts.flat], shifts.shape)[()]
