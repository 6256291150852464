"""The one-sample sign test, and what its result says about itself."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
from .._counts import adaptive
from .._inference.interval import Inversion, order_statistic
from .._inference.report import ALIKE, Account, relation
from .._inference.result import SignTestResult, equal_weight_quantile, result
from .._inference.signs import (
    Note,
    Signs,
    count_signs,
    lines_on_recording,
    note_on_omission,
    notes_on_equal_weights,
    notes_on_recording,
    on_unequal_counts,
)
from .._inference.tails import ALTERNATIVES, Tests, pvalue
from .._inference.values import Measurements, recorded
from .._types import Floats
from .design import Design
from .null import adaptive_tests, count_tests, instead_of_exact, score_tests
from .ranking import Concomitant, Ranking, is_named


def sign_test(
    values: Measurements,
    ranks: ArrayLike | None = None,
    *,
    set_size: int = 1,
    null_value: float = 0.0,
    quantile: float = 0.5,
    alternative: str = "two-sided",
    method: str = "exact",
    ranking: Ranking = "perfect",
    resolution: ArrayLike = 0.0,
    nan_policy: str = "raise",
) -> SignTestResult:
    """Test whether a population's median, or another quantile, equals a given value.

    Parameters
    ----------
    values : array_like
        The measurements. One that is known only to lie in a range may be a `pandas.Interval`:
        "below 0.5" is ``pandas.Interval(-numpy.inf, 0.5, "neither")``.
    ranks : array_like, optional
        The rank, from 1, that each unit had in its own set. A simple random sample needs none.
    set_size : int
        The number of units ranked together; 1 for a simple random sample.
    null_value : float
        The quantile under the null hypothesis. A value that is not known to lie on one side of it,
        such as one tied with it, counts against the alternative in each tail.
    quantile : float
        The share of the population below the quantile; 0.5 for the median.
    alternative : {"two-sided", "greater", "less"}
        "greater" means that the quantile is above `null_value`.
    method : {"exact", "asymptotic"}
        The exact distribution, or the normal approximation without continuity correction, which
        can exceed its level. With "adaptive" ranking, use it only when the exact test is refused
        as too large, and distrust it with under 10 values at a rank or in the quantile's tail.
    ranking : "perfect", "adaptive", "unknown", array_like or Concomitant
        What is known of the ranking. Prefer "adaptive": it holds its level however poor the
        ranker. That is proved for the designs, quantiles and levels that the manual lists, and
        rests on a numerical search for others. With 10 cycles or more it usually keeps much of the
        gain from a good ranker; with few it may keep none. It needs a value at every rank.
        "unknown" also holds every level below 1/2, but needs a balanced design, and can have less
        power than a random sample. Both assume that each set is drawn and ranked in the same way
        (consistently), whichever unit is then measured. The rest are models, as in
        `null_distribution`; a model that is better than the truth makes p-values too small.
    resolution : float or array_like
        The step to which the plain numbers were rounded; or a step for each value, as when they
        were given to two significant figures. Each then stands for the values within half a step,
        and the result is for the quantile of the true values. With 0 it is for the quantile of the
        recorded ones, which can be half a step away.
    nan_policy : {"raise", "conservative", "omit"}
        What to do with missing values. "conservative" lets each lie anywhere, which is valid
        whatever caused the loss. "omit" needs them to be missing at random within their rank; with
        "unknown" ranking, those that would unbalance the design count against the alternative.

    Returns
    -------
    SignTestResult
        Its estimate is the value that leaves above it as many observations as the null
        distribution expects: the sample median, for the median of a balanced design. With
        "adaptive" ranking it is the sample quantile in which every rank weighs the same.

    Notes
    -----
    The exact adaptive p-value is the largest over all rankers, found by a numerical search as in
    `scipy.stats.barnard_exact`. The search runs when the p-value is first read. Further intervals
    for the same counts by rank reuse the critical value of the first.

    References
    ----------
    Koti & Babu (1996), Sections 2 and 3. Other quantiles, unbalanced designs, "adaptive",
    "unknown", and the rules for tied, rounded or lost values are our additions.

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
      note: if the ranking was not perfect, pass ranking='adaptive'
    >>> result.confidence_interval(0.85)
    [4.1, 7.2], coverage 0.8906
    >>> values = [4.1, 5.6, 7.2, 4.8, 6.0, 6.6, 3.7, 5.1, 8.3]
    >>> result = sign_test(values, [1, 2, 3] * 3, set_size=3, null_value=3.5, ranking="adaptive")
    >>> round(result.pvalue, 4)
    0.0039
    >>> result = sign_test([4, 6, 7, 5, 9, 8], [1, 2, 3] * 2, set_size=3, resolution=1)
    >>> result.confidence_interval(0.95)
    (3.5, 9.5), coverage 0.9940
    >>> print(sign_test([4, 6, 7, 5, 9, 8]).report(unit="g").replace(". ", ".\\n"))
    In a sample of 6 units, we tested whether the median differs from 0 g.
    We found the value above 0 g in 6 units and below it in 0.
    An exact sign test gave p = 0.0312 (two-sided).
    The estimated median is 6.5 g.
    The 95% confidence interval is 4 to 9 g.
    The analysis assumes a simple random sample.
    It takes the values as recorded.
    """
    check.option("alternative", alternative, ALTERNATIVES)
    check.option("method", method, ("exact", "asymptotic"))
    quantile = check.fraction("quantile", quantile)
    set_size = check.set_size(set_size)
    check.aligned(values=values, ranks=ranks, resolution=resolution)
    data = recorded("values", values, resolution)
    groups = check.ranks("ranks", ranks, set_size, data.size) - 1
    signs = count_signs(data, None, null_value, groups, set_size, nan_policy)
    design = Design(signs.trials)

    tests: Tests
    p: float | Callable[[], float]
    estimator: Callable[[Floats], float]
    if is_named(ranking, "adaptive"):
        tests = (adaptive_tests if method == "exact" else score_tests)(design, quantile)
        p = partial(pvalue, alternative, tests, signs.above, signs.below)
        estimator = partial(equal_weight_quantile, groups=signs.groups, quantile=quantile)
        expected = None
    else:  # Koti & Babu's test of the total count
        if is_named(ranking, "unknown") and not design.is_balanced:
            design = Design(signs.planned)  # a missing value is then a trial that gave neither sign
        tests = above, below = count_tests(design, ranking, quantile, normal=method == "asymptotic")
        p = pvalue(alternative, tests, signs.above, signs.below)
        expected_below = below.null.mean() / design.size * signs.groups.size
        estimator = partial(order_statistic, position=expected_below + 0.5)
        expected = above.null.mean()

    return result(
        Inversion(signs, tests, alternative),
        p,
        estimator,
        partial(_describe, signs, quantile, alternative, method),
        partial(_account, signs, ranking, expected),
        quantile=quantile,
        method=method,
        statistic=int(signs.above.sum()),
        n_used=signs.groups.size,
    )


def _describe(
    signs: Signs, quantile: float, alternative: str, method: str, account: Account
) -> list[str]:
    target = "median" if quantile == 0.5 else f"{quantile:.10g} quantile"
    tally = f"{signs.above.sum()} above, {signs.below.sum()} below, {signs.n_tied} tied"
    if not signs.is_plain:
        tally += f", {signs.n_undecided} undecided"
    return [
        f"Sign test, {method}",
        f"alternative: the {target} {relation(alternative)} {signs.null_value:.10g}",
        f"values: {signs.groups.size} used ({tally}), {signs.n_missing} missing",
        f"ranking: {account.ranking}",
        *lines_on_recording(signs),
    ]


def _account(signs: Signs, ranking: Ranking, expected: float | None) -> Account:
    """`expected` is the null mean of the count, if a model gives one."""
    counts = Design(signs.trials)
    keeps_omitted = is_named(ranking, "unknown") and not counts.is_balanced
    notes = (
        *notes_on_recording(signs, "values"),
        *_notes_on_values(signs, keeps_omitted),
        *_notes_on_ranking(counts, ranking, expected),
    )
    if signs.trials.size == 1:
        return Account(notes)
    assumed = f"independent sets, {ALIKE}, by a ranker of any quality"
    by_model = "that all units were drawn independently, and ranked"
    if is_named(ranking, "adaptive"):
        brief = "assumed consistent, of any quality (adaptive test)"
    elif is_named(ranking, "unknown"):
        brief = "of unknown quality (tested as a random sample)"
    elif is_named(ranking, "perfect"):
        assumed, brief = f"{by_model} perfectly", "assumed perfect"
    elif isinstance(ranking, Concomitant):
        model = f"by a concomitant with correlation {ranking.rho:.10g}"
        assumed, brief = f"{by_model} {model} on the normal scale", f"assumed to be {model}"
    else:
        assumed = f"{by_model} as the misranking matrix says"
        brief = "assumed to follow the given misranking matrix"
    sets = f"sets of {signs.trials.size}"
    balance = "an unbalanced" if np.ptp(signs.planned) else "a balanced"
    design = f"{balance} ranked-set sample of {{}} with {sets}"
    is_adaptive = is_named(ranking, "adaptive")
    return Account(notes, design, assumed, f"{sets}, {brief}", is_adaptive, keeps_omitted)


def _notes_on_values(signs: Signs, keeps_omitted: bool) -> Iterator[Note]:
    if keeps_omitted:
        yield Note(
            "missing values count against the alternative, to keep the design balanced",
            "To keep the design balanced, the lost units count against the alternative; only the "
            "estimate leaves them out.",
        )
    elif signs.n_omitted:
        yield note_on_omission("values")
    if signs.n_tied == signs.groups.size:
        tied = "value is tied with the null value, so none speaks against it"
        yield Note(f"every {tied}", f"Every {tied}.")
    elif signs.n_tied:
        yield Note("tied values count against the alternative")
    if signs.null_value == 0 and _has_tiny_value(signs):
        yield Note(
            "some values are nearly 0 but not tied; if that is round-off, round them",
            "Some values are nearly 0 but not tied; their signs may be errors of arithmetic.",
        )


def _has_tiny_value(signs: Signs) -> bool:
    """Zero has no size of its own by which to judge round-off, so look at the other values'."""
    sizes = np.abs(signs.low[signs.low == signs.high])
    sizes = sizes[sizes > 0]
    return bool(sizes.size and sizes.min() < signs.tolerance.max() * sizes.max() < np.inf)


def _notes_on_ranking(design: Design, ranking: Ranking, expected: float | None) -> Iterator[Note]:
    counts = np.array(design.counts)
    if is_named(ranking, "adaptive"):
        yield from notes_on_equal_weights(counts, "rank")
    elif not design.is_balanced and not is_named(ranking, "unknown"):
        yield Note(
            f"the counts by rank are {design.counts}, so the null hypothesis expects "
            f"{expected:.1f} above",
            on_unequal_counts(counts, "rank"),
        )
    if is_named(ranking, "perfect") and design.set_size > 1:
        yield Note(
            f"if the ranking was not perfect, pass {_safer_call(design)}",
            "If the ranking was not perfect, the p-value may be too small, and the interval may "
            "fall short of its level.",
        )


def _safer_call(design: Design) -> str:
    if 0 in design.counts:
        return "ranking=Concomitant(rho); with a rank left out, no test is safe for every ranker"
    if adaptive.past_limit(design.counts, "ranks"):
        return instead_of_exact(design)
    return "ranking='adaptive'"
