"""The matched-pairs sign test, and what its result says about itself."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import compress
from math import isqrt

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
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
from .._inference.tails import ALTERNATIVES, Tests, combine, pvalue
from .._inference.values import Measurements, recorded
from .._types import Floats, Seed
from .design import all_labels, require_symmetric_counts, surplus
from .methods import (
    MAX_RESAMPLES,
    adaptive_tests,
    binomial_tests,
    bootstrap_pvalues,
    centred_gaps,
    pooled_z_pvalue,
)

_DEFAULT_RESAMPLES = 9999
_CAN_DROP_TIES = ("exact", "asymptotic")


def paired_sign_test(
    x: Measurements,
    y: Measurements,
    x_ranks: ArrayLike | None = None,
    y_ranks: ArrayLike | None = None,
    *,
    set_size: int = 1,
    null_value: float = 0.0,
    alternative: str = "two-sided",
    method: str = "exact",
    ties: str = "drop",
    resolution: ArrayLike = 0.0,
    nan_policy: str = "raise",
    n_resamples: int = _DEFAULT_RESAMPLES,
    rng: Seed = None,
) -> SignTestResult:
    """Test whether x is as likely to be below its partner y as above it, or y plus a margin.

    Without ranks this is the ordinary matched-pairs sign test. For the median difference in a
    design that holds every label, prefer ``method="adaptive"``, which assumes only that every pool
    is drawn and ranked in the same way. The other methods need a symmetric design (see
    `PairedDesign`). In general they also assume diagonal symmetry: half a turn about its centre
    leaves the population unchanged, and the ranker's errors too. The result says which it assumed.

    Parameters
    ----------
    x, y : array_like
        The two measurements of each pair, in the same unit. As in `sign_test`, one that is known
        only to lie in a range may be a `pandas.Interval`.
    x_ranks, y_ranks : array_like, optional
        The label of each pair, from 1. The pool is ranked on x first.
    set_size : int
        The side of the pool; 1 for a simple random sample.
    null_value : float
        The median of x - y under the null hypothesis.
    alternative : {"two-sided", "less", "greater"}
        "less" means that x - y tends to be below `null_value`.
    method : {"exact", "adaptive", "asymptotic", "bootstrap"}
        "exact" uses Binomial(n, 1/2), which bounds the tails of every symmetric design.
        "adaptive" is the test of ``sign_test(ranking="adaptive")``, with labels for ranks.
        "asymptotic" is a z test that pools each label with its mirror to estimate the variance.
        "bootstrap" is the algorithm of Samawi & Pararai, stratified by label. The last two can
        exceed their level, the bootstrap by far when differences are few or equal, and they take
        only plain numbers.
    ties : {"drop", "conservative"}
        "drop" asks whether more pairs go one way than the other, and needs only an ordinal scale.
        "conservative" asks about the median of x - y, and counts tied pairs against the
        alternative in each tail. The bootstrap always keeps them, as the paper does, and so must
        the adaptive test. A pair that could lie on either side is undecided, not tied, and is
        never dropped: with a `resolution`, that includes a pair recorded as equal.
    resolution : float or array_like
        The step to which the plain numbers in x and y were rounded, as in `sign_test`; or a step
        for each pair, the coarser of its two. With 0 the hypothesis, and any symmetry that it
        assumes, is about the recorded values.
    nan_policy : {"raise", "conservative", "omit"}
        What to do with pairs that lack x or y. "conservative" keeps them as undecided, which is
        valid whatever caused the loss. "omit" needs them to be missing at random within a label.
    n_resamples : int
        The number of bootstrap resamples. The p-value is (hits + 1) / (n_resamples + 1).
    rng : int or numpy.random.Generator, optional
        The source of randomness for the bootstrap.

    Returns
    -------
    SignTestResult
        Its statistic is the number of pairs with x - y below `null_value`.

    Notes
    -----
    Omitting missing pairs can leave a label with more pairs than its mirror. Nothing bounds the
    sign of such a surplus pair, so the exact test supposes that each was certain to favour the
    alternative, and gives no credit for it. Dropped ties need no such care, if the recorded values
    and the ranker are diagonally symmetric. The adaptive test needs no mirrors.

    A one-sided test also keeps its level when y is shifted away from the alternative, provided that
    the same pairs are then chosen. That can fail if the pairs were ranked on rounded values,
    whatever `ties` and `resolution` are.

    References
    ----------
    Samawi & Pararai (2007), Sections 2, 4 and 4.1. The binomial as a bound, the pooled variance,
    "adaptive", and the rules for rounded or lost values are our additions.

    Examples
    --------
    >>> x, y = [3.1, 5.0, 4.4, 6.2, 2.7, 7.3], [4.0, 8.2, 6.1, 7.4, 5.5, 9.6]
    >>> paired_sign_test(x, y, [2] * 6, [2] * 6, set_size=3, alternative="less")
    Matched-pairs sign test, exact
      p-value: 0.01562
      estimate: -2
      alternative: the median of x - y is below 0
      pairs: 6 used (6 with x < y, 0 with x > y), 0 tied, 0 missing
      ranking: pools of 3 by 3, diagonal symmetry assumed
    """
    check.option("alternative", alternative, ALTERNATIVES)
    check.option("method", method, ("exact", "adaptive", "asymptotic", "bootstrap"))
    check.option("ties", ties, ("drop", "conservative"))
    n_resamples = check.whole("n_resamples", n_resamples, high=MAX_RESAMPLES)
    set_size = check.set_size(set_size)
    check.aligned(x=x, y=y, x_ranks=x_ranks, y_ranks=y_ranks, resolution=resolution)
    check.same_units(x, y)
    first, second = recorded("x", x, resolution), recorded("y", y, resolution)
    check.same_length("y", second.size, first.size)
    rows = check.ranks("x_ranks", x_ranks, set_size, first.size) - 1
    columns = check.ranks("y_ranks", y_ranks, set_size, first.size) - 1
    labels = rows * set_size + columns
    signs = count_signs(first, second, null_value, labels, set_size**2, nan_policy)
    if method in ("asymptotic", "bootstrap") and not signs.is_plain:
        raise ValueError(
            f"method={method!r} takes only plain numbers: no intervals, no resolution, and no "
            "missing pairs under nan_policy='conservative'. Use method='exact' or 'adaptive'."
        )

    # The interval and the estimate keep the tied pairs, whatever the p-value does.
    tests: Tests
    estimator: Callable[[Floats], float]
    if method == "adaptive":
        tests = adaptive_tests(signs.trials, set_size)
        estimator = partial(equal_weight_quantile, groups=signs.groups, quantile=0.5)
    else:
        require_symmetric_counts(signs.planned, set_size)
        tests = binomial_tests(signs.trials)
        estimator = partial(order_statistic, position=(signs.groups.size + 1) / 2)

    above, below = signs.above, signs.below
    dropped = signs.n_tied if ties == "drop" and method in _CAN_DROP_TIES else 0
    p: float | Callable[[], float]
    if signs.n_tied == signs.groups.size:
        p = 1.0
    elif method == "exact":
        p = pvalue(alternative, binomial_tests(signs.trials, dropped), above, below)
    elif method == "adaptive":
        p = partial(pvalue, alternative, tests, above, below)
    elif method == "asymptotic":
        used = above + below if dropped else signs.trials
        p = combine(alternative, pooled_z_pvalue(above, used), pooled_z_pvalue(below, used))
    else:
        p = combine(alternative, *bootstrap_pvalues(signs, n_resamples, check.generator(rng)))

    asked_to_resample = rng is not None or n_resamples != _DEFAULT_RESAMPLES
    return result(
        Inversion(signs, tests, alternative),
        p,
        estimator,
        partial(_describe, signs, dropped, alternative, method),
        partial(_account, signs, dropped, method, ties, asked_to_resample),
        quantile=0.5,
        method=method,
        statistic=int(below.sum()),
        n_used=signs.groups.size - dropped,
    )


def _describe(
    signs: Signs, dropped: int, alternative: str, method: str, account: Account
) -> list[str]:
    null, above, below = f"{signs.null_value:z.10g}", signs.above.sum(), signs.below.sum()
    among = ", among pairs that are not tied" if dropped else ""
    tally = f"{below} with x < y, {above} with x > y"
    if signs.null_value:
        tally = f"{below} with x - y < {null}, {above} with x - y > {null}"
    if not signs.is_plain:
        tally += f", {signs.n_undecided} undecided"
    used = signs.groups.size - dropped
    return [
        f"Matched-pairs sign test, {method}",
        f"alternative: the median of x - y {relation(alternative)} {null}{among}",
        f"pairs: {used} used ({tally}), {signs.n_tied} tied, {signs.n_missing} missing",
        f"ranking: {account.ranking}",
        *lines_on_recording(signs),
    ]


def _account(
    signs: Signs, dropped: int, method: str, ties: str, asked_to_resample: bool
) -> Account:
    notes = (
        *notes_on_recording(signs, "differences"),
        *_notes_on_method(signs, method),
        *_notes_on_pairs(signs, dropped),
    )
    if asked_to_resample and method != "bootstrap":
        unused = "rng and n_resamples were not used; only method='bootstrap' resamples"
        notes += (Note(unused, "No resampling was used."),)
    could_drop = method in _CAN_DROP_TIES and not any(c.steps.any() for c in signs.columns)
    by_direction = dropped > 0 or (ties == "drop" and could_drop)
    question = Account(
        notes, by_direction=by_direction, overrules_drop=ties == "drop" and not by_direction
    )
    set_size = isqrt(signs.trials.size)
    if set_size == 1:
        return question
    # With every label counted equally often, the expected count is n / 2 for any population. The
    # z test still leans on mirrors for its variance.
    every_label_alike = np.ptp(signs.trials) == 0 and not dropped
    if method == "adaptive" or (every_label_alike and method != "asymptotic"):
        assumed, brief = "by a ranker of any quality", "assumed consistent, of any quality"
    else:
        assumed = "and diagonal symmetry of the pairs and of the ranker"
        brief = "diagonal symmetry assumed"
    pools = f"pools of {set_size} by {set_size}"
    labels = [str(label) for label in compress(all_labels(set_size), signs.planned)]
    measured = f"the label{'s' * (len(labels) > 1)} {', '.join(labels)}"
    if signs.planned.all():
        measured = "every label"
    return question._replace(
        design=f"a ranked-set sample of {{}} with {pools}, measured at {measured}",
        assumed=f"independent pools, {ALIKE}, {assumed}",
        ranking=f"{pools}, {brief}",
        is_adaptive=method == "adaptive",
    )


def _notes_on_method(signs: Signs, method: str) -> Iterator[Note]:
    if method != "adaptive" and np.ptp(counts := signs.trials[signs.planned > 0]):
        yield Note("", on_unequal_counts(counts, "label"))
    if signs.n_tied == signs.groups.size:
        tied = "pair is tied, so none speaks against the null hypothesis"
        yield Note(f"every {tied}", f"Every {tied}.")
    elif method == "exact" and (unmatched := surplus(signs.trials)):
        yield Note(
            f"pairs left without a mirror, and so given no credit: {unmatched}",
            f"The test gives no credit for the pairs left without a mirror ({unmatched}).",
        )
    elif method == "adaptive":
        yield from notes_on_equal_weights(signs.trials, "label")
    elif method == "bootstrap" and (at_median := np.count_nonzero(centred_gaps(signs) == 0)):
        small = "make the bootstrap p-value too small"
        yield Note(
            f"differences at the sample median ({at_median}) {small}; use method='exact'",
            f"Differences at the sample median, {at_median} in all, {small}.",
        )


def _notes_on_pairs(signs: Signs, dropped: int) -> Iterator[Note]:
    if signs.n_omitted:
        yield note_on_omission("pairs")
    if 0 < signs.n_tied < signs.groups.size:
        yield Note(f"tied pairs {'are dropped' if dropped else 'count against the alternative'}")
    if dropped:  # the report then gives neither
        yield Note("the estimate and the interval keep the tied pairs")
