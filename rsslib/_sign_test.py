"""The one-sample sign test."""

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._designs import Design
from ._null import combine, null_tails
from ._ranking import Concomitant, Ranking, is_named
from ._results import SignTestResult, differences, in_words, order_statistic, tie_tolerance


def sign_test(
    values: ArrayLike,
    ranks: ArrayLike | None,
    *,
    set_size: int,
    null_value: float = 0.0,
    quantile: float = 0.5,
    alternative: str = "two-sided",
    method: str = "exact",
    ranking: Ranking = "perfect",
    nan_policy: str = "raise",
) -> SignTestResult:
    """Test whether a population's median, or another quantile, equals a given value.

    Parameters
    ----------
    values : array_like
        The measurements.
    ranks : array_like or None
        The rank, from 1, that each unit had in its own set. May be None when the set size is 1.
    set_size : int
        The number of units ranked together; 1 for a simple random sample.
    null_value : float
        The quantile under the null hypothesis. Values equal to it, to within round-off, count
        against the alternative in each tail, which keeps the test valid for rounded data.
    quantile : float
        The share of the population below the quantile; 0.5 for the median.
    alternative : {"two-sided", "greater", "less"}
        "greater" means that the quantile is above `null_value`.
    method : {"exact", "asymptotic"}
        The exact distribution, or the normal approximation without continuity correction.
    ranking : "perfect", "unknown", array_like or Concomitant
        How well the sets were ranked; see `null_distribution`. A model that is better than the
        truth makes p-values too small. "unknown" needs a balanced design; the exact test is then
        valid at every level below 1/2, however poor the ranking.
    nan_policy : {"raise", "omit"}
        What to do with missing values. With "unknown" ranking, those that would unbalance the
        design count against the alternative.

    Returns
    -------
    SignTestResult
        Its estimate is the value that leaves above it as many observations as the null
        distribution expects: the sample median, for the median of a balanced design.

    Examples
    --------
    >>> result = sign_test([4.1, 5.6, 7.2], [1, 2, 3], set_size=3, null_value=4)
    >>> result
    Sign test, exact
      p-value: 0.1094
      estimate: 5.6
      alternative: the median differs from 4
      values: 3 used (3 above, 0 below, 0 tied), 0 missing
      ranking: sets of 3, assumed perfect
    >>> result.confidence_interval(0.85)
    [4.1, 7.2], coverage 0.8906
    """
    check.option("alternative", alternative, check.ALTERNATIVES)
    check.option("method", method, ("exact", "asymptotic"))
    set_size = check.whole("set_size", set_size, high=check.MAX_SET_SIZE)
    quantile = check.fraction("quantile", quantile)
    check.aligned(values=values, ranks=ranks)
    given = values, null_value
    values, null_value = check.vector("values", values), check.number("null_value", null_value)
    planned = check.ranks("ranks", ranks, set_size, values.size)
    absent = np.isnan(values)
    n_missing = check.missing("values", absent, nan_policy)
    values, ranks = (values[~absent], planned[~absent]) if n_missing else (values.copy(), planned)

    design, notes = Design(np.bincount(ranks, minlength=set_size + 1)[1:]), []
    if is_named(ranking, "unknown") and not design.is_balanced:
        design = Design(np.bincount(planned, minlength=set_size + 1)[1:])
        notes.append("missing values count against the alternative, to keep the design balanced")
    tails = null_tails(design, ranking, quantile, normal=method == "asymptotic")

    tolerance = tie_tolerance(*given)
    gaps = differences(values, null_value, tolerance)
    above, below = int(np.count_nonzero(gaps > 0)), int(np.count_nonzero(gaps < 0))
    tied = values.size - above - below
    pvalue = combine(alternative, tails[0].pvalue(above), tails[1].pvalue(below))
    if tied == values.size:
        pvalue = 1.0
        notes.append("every value is tied with the null value, so none speaks against it")
    elif tied:
        notes.append("tied values count against the alternative")

    # Zero has no size of its own by which to judge round-off.
    if null_value == 0 and tied < values.size:
        sizes = np.abs(values[gaps != 0] if tied else values)
        if sizes.min() < tolerance * sizes.max() < np.inf:
            notes.append("some values are nearly 0 but not tied; if that is round-off, round them")
    if not design.is_balanced:
        notes.append(
            f"the counts by rank are {design.counts}, so the null hypothesis expects "
            f"{tails[0].null.mean():.1f} above"
        )

    expected_below = tails[1].null.mean() / design.size * values.size
    target = "median" if quantile == 0.5 else f"{quantile:.10g} quantile"
    lines = [
        f"Sign test, {method}",
        f"alternative: the {target} {in_words(alternative)} {null_value:.10g}",
        f"values: {values.size} used ({above} above, {below} below, {tied} tied), "
        f"{n_missing} missing",
        f"ranking: {_describe(ranking, set_size)}",
        *(f"note: {note}" for note in notes),
    ]
    return SignTestResult(
        above, pvalue, order_statistic(values, expected_below + 0.5), values.size, tied, n_missing,
        _alternative=alternative, _values=values, _tails=tails, _lines=lines,
    )  # fmt: skip


def _describe(ranking: Ranking, set_size: int) -> str:
    if set_size == 1:
        return "none (a simple random sample)"
    if isinstance(ranking, Concomitant):
        quality = f"assumed to be by a concomitant with correlation {ranking.rho:g}"
    elif is_named(ranking, "unknown"):
        quality = "of unknown quality (tested as a random sample)"
    elif is_named(ranking, "perfect"):
        quality = "assumed perfect"
    else:
        quality = "assumed to follow the given misranking matrix"
    return f"sets of {set_size}, {quality}"
