"""The matched-pairs sign test."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from . import _checks as check
from ._binomial_sum import BinomialSum
from ._checks import Floats, Integers, Seed
from ._null import Tail, combine
from ._results import SignTestResult, differences, in_words, order_statistic, tie_tolerance

MAX_RESAMPLES = 10**7


def paired_sign_test(
    x: ArrayLike,
    y: ArrayLike,
    x_ranks: ArrayLike | None = None,
    y_ranks: ArrayLike | None = None,
    *,
    set_size: int = 1,
    alternative: str = "two-sided",
    method: str = "exact",
    ties: str = "drop",
    nan_policy: str = "raise",
    n_resamples: int = 9999,
    rng: Seed = None,
) -> SignTestResult:
    """Test whether x is as likely to be below its partner y as above it.

    Without ranks this is the ordinary matched-pairs sign test. With ranks, the design must be
    symmetric (see `PairedDesign`), and the test assumes that the population is diagonally
    symmetric: turning it half a turn about its centre leaves it unchanged.

    Parameters
    ----------
    x, y : array_like
        The two measurements of each pair.
    x_ranks, y_ranks : array_like, optional
        The label of each pair, from 1. The pool is ranked on x first.
    set_size : int
        The side of the pool; 1 for a simple random sample.
    alternative : {"two-sided", "less", "greater"}
        "less" means that x tends to be below y.
    method : {"exact", "asymptotic", "bootstrap"}
        "exact" uses Binomial(n, 1/2), which bounds the tails of every symmetric design.
        "asymptotic" is a z test that pools each label with its mirror to estimate the variance.
        "bootstrap" is the algorithm of Samawi & Pararai, stratified by label. Only "exact" is
        sure to hold its level; the bootstrap can be far off when differences are few or equal.
    ties : {"drop", "conservative"}
        Leave out tied pairs, or count them against the alternative in each tail. The bootstrap
        always keeps them, as the paper does.
    nan_policy : {"raise", "omit"}
        What to do with pairs that lack x or y.
    n_resamples : int
        The number of bootstrap resamples. The p-value is (hits + 1) / (n_resamples + 1).
    rng : int or numpy.random.Generator, optional
        The source of randomness for the bootstrap.

    Returns
    -------
    SignTestResult
        Its statistic is the number of pairs with x < y.

    Notes
    -----
    Dropped or missing pairs can leave a label with more pairs than its mirror. Nothing bounds
    the sign of such a surplus pair, so the exact test supposes that each was certain to favour
    the alternative, and gives no credit for it. Missing pairs must be missing at random within
    their label.

    Examples
    --------
    >>> x, y = [3, 5, 4, 6, 2, 7], [4, 8, 6, 7, 5, 9]
    >>> paired_sign_test(x, y, [2] * 6, [2] * 6, set_size=3, alternative="less")
    Matched-pairs sign test, exact
      p-value: 0.01562
      estimate: -2
      alternative: the median of x - y is below 0
      pairs: 6 used (6 with x < y, 0 with x > y), 0 tied, 0 missing
      ranking: pools of 3 by 3, diagonal symmetry assumed
    """
    check.option("alternative", alternative, check.ALTERNATIVES)
    check.option("method", method, ("exact", "asymptotic", "bootstrap"))
    check.option("ties", ties, ("drop", "conservative"))
    n_resamples = check.whole("n_resamples", n_resamples, high=MAX_RESAMPLES)
    set_size = check.whole("set_size", set_size, high=check.MAX_SET_SIZE)
    check.aligned(x=x, y=y, x_ranks=x_ranks, y_ranks=y_ranks)
    x, y, tolerance = check.vector("x", x), check.vector("y", y), tie_tolerance(x, y)
    check.same_length("y", y.size, x.size)
    labels = _symmetric_labels(x_ranks, y_ranks, set_size, x.size)
    absent = np.isnan(x) | np.isnan(y)
    n_missing = check.missing("pairs (x, y)", absent, nan_policy)
    x, y, labels = x[~absent], y[~absent], labels[~absent]

    gaps = differences(x, y, tolerance)
    measured, below, above = (
        np.bincount(chosen, minlength=set_size**2)
        for chosen in (labels, labels[gaps < 0], labels[gaps > 0])
    )
    statistic, n_above, n_tied = int(below.sum()), int(above.sum()), int(np.sum(gaps == 0))
    drop = ties == "drop" and method != "bootstrap"
    used = below + above if drop else measured
    estimate = order_statistic(gaps, (gaps.size + 1) / 2)

    notes = []
    if n_tied == gaps.size:
        greater = less = 1.0
        notes.append("every pair is tied, so none speaks against the null hypothesis")
    elif method == "exact":
        tail = binomial_bound(used)
        greater, less = tail.pvalue(n_above), tail.pvalue(statistic)
        if surplus := _surplus(used):
            notes.append(f"pairs left without a mirror, and so given no credit: {surplus}")
    elif method == "asymptotic":
        greater, less = _pooled_z_test(above, used), _pooled_z_test(below, used)
    else:
        centred, generator = _centre(gaps, estimate, np.abs(y), tolerance), check.generator(rng)
        if at_median := np.count_nonzero(centred == 0):
            notes.append(
                f"differences at the sample median ({at_median}) make the bootstrap p-value too "
                "small; use method='exact'"
            )
        greater, less = (
            _bootstrap(
                count, np.bincount(labels[side], minlength=used.size), used, n_resamples, generator
            )
            for count, side in ((n_above, centred > 0), (statistic, centred < 0))
        )
    if 0 < n_tied < gaps.size:
        notes.append(f"tied pairs {'are dropped' if drop else 'count against the alternative'}")

    claim = f"the median of x - y {in_words(alternative)} 0"
    if drop and n_tied:
        claim += ", among pairs that are not tied"
        notes.append("the estimate and the interval keep the tied pairs")

    pools = f"pools of {set_size} by {set_size}, diagonal symmetry assumed"
    lines = [
        f"Matched-pairs sign test, {method}",
        f"alternative: {claim}",
        f"pairs: {used.sum()} used ({statistic} with x < y, {n_above} with x > y), "
        f"{n_tied} tied, {n_missing} missing",
        f"ranking: {pools if set_size > 1 else 'none (a simple random sample)'}",
        *(f"note: {note}" for note in notes),
    ]
    pvalue, bound = combine(alternative, greater, less), binomial_bound(measured)
    return SignTestResult(
        statistic, pvalue, estimate, int(used.sum()), n_tied, n_missing,
        _alternative=alternative, _values=gaps, _tails=(bound, bound), _lines=lines,
    )  # fmt: skip


def binomial_bound(counts: Integers) -> Tail:
    """The exact test of either sign, from the number of pairs with each label.

    Here and below, labels are in reading order, so that reversing an array swaps mirrors.
    """
    size, surplus = int(counts.sum()), _surplus(counts)
    only_centre = counts.size % 2 == 1 and counts[counts.size // 2] == size
    return Tail(BinomialSum([size - surplus, surplus], [0.5, 1]), bound=not only_centre)


def _surplus(counts: Integers) -> int:
    return int(np.maximum(counts - counts[::-1], 0).sum())


def _symmetric_labels(
    x_ranks: ArrayLike | None, y_ranks: ArrayLike | None, set_size: int, size: int
) -> Integers:
    """Each pair's label as one number from 0, once the design is known to be symmetric."""
    labels = (check.ranks("x_ranks", x_ranks, set_size, size) - 1) * set_size
    labels += check.ranks("y_ranks", y_ranks, set_size, size) - 1
    counts = np.bincount(labels, minlength=set_size**2)
    if _surplus(counts):
        worst = int(np.argmax(counts - counts[::-1]))
        a, b = worst // set_size + 1, worst % set_size + 1
        raise ValueError(
            f"the design is not symmetric: label {a, b} has {counts[worst]} pairs and its mirror "
            f"{set_size + 1 - a, set_size + 1 - b} has {counts[::-1][worst]}, so there is no "
            "distribution-free null. Check set_size, and keep lost pairs as NaN with "
            "nan_policy='omit'."
        )
    return labels


def _pooled_z_test(signs: Integers, used: Integers) -> float:
    """Under the null, one sign at a label is as likely as the other sign at its mirror."""
    both = np.maximum(used + used[::-1], 1)
    pooled = (signs + (used - signs)[::-1]) / both
    variance = (2 * used * used[::-1] / both) @ (pooled * (1 - pooled))
    if variance == 0:
        return 1.0  # the count then equals its null mean
    return float(special.ndtr((used @ pooled - signs.sum()) / np.sqrt(variance)))


def _centre(gaps: Floats, median: float, sizes: Floats, tolerance: float) -> Floats:
    """Gaps less their median. Each carries round-off in proportion to the size of its pair."""
    sizes = np.nan_to_num(sizes, posinf=0)
    centred = differences(gaps, median, tolerance)
    centred[np.abs(centred) < tolerance * (sizes + np.median(sizes))] = 0
    return centred


def _bootstrap(
    count: int, centred: Integers, used: Integers, n_resamples: int, rng: np.random.Generator
) -> float:
    """Resampling a label's pairs and counting one sign among them is a binomial draw."""
    resampled: Floats = np.zeros(n_resamples)
    for signs, size in zip(centred[used > 0], used[used > 0], strict=True):
        resampled += rng.binomial(size, signs / size, n_resamples)
    hits = np.count_nonzero(resampled >= count - _surplus(used) / 2)
    return float((hits + 1) / (n_resamples + 1))
