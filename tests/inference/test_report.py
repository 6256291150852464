"""The report and the interval tell the truth about the test, for any call."""

import dataclasses
import pickle
import re
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from rsslib import Concomitant, ConfidenceInterval, PairedDesign, paired_sign_test, sign_test

NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?"
SEEDS = range(150)
FELL = [3] * 40, [2] * 18 + [3] * 21 + [4]


def under(limit):
    return pd.Interval(-np.inf, limit, "neither")


def pick(rng, *options):
    return options[rng.integers(len(options))]


def record(size, rng, has):
    """A column on a grid of tenths, so that ties and bounds meet, with the flaws asked for."""
    column = list(rng.normal(0.3, 0.5, size).round(1))
    if has.limits:
        column[0] = pick(rng, under(0.1), pd.Interval(0.5, np.inf, "left"))
        column[2:] = [under(0.1) if value < 0.1 else value for value in column[2:]]
    if has.ranges:
        column[1] = pd.Interval(0.0, 0.4, pick(rng, "left", "right", "both", "neither"))
    column[-2] = 0.2
    if has.losses:
        column[-1] = np.nan
    return column


def random_call(seed):
    """A test that still needs its null value, the test that its interval matches, and the flaws."""
    rng = np.random.default_rng(seed)
    is_paired, cycles = seed % 2, rng.integers(5, 9)
    method = pick(rng, "exact", "exact", "asymptotic")
    if is_paired:
        method = pick(rng, "exact", "exact", "exact", "adaptive", "asymptotic", "bootstrap")
    may_be_flawed = not is_paired or method in ("exact", "adaptive")
    flaws = (rng.random(4) < 0.4) & may_be_flawed
    has = SimpleNamespace(
        **dict(zip(["limits", "ranges", "losses", "rounding"], flaws, strict=True))
    )
    options = {
        "method": method,
        "alternative": pick(rng, "two-sided", "greater", "less"),
        "nan_policy": pick(rng, "conservative", "omit"),
    }
    if is_paired:
        kind = PairedDesign.ordinary
        if method != "adaptive":
            kind = pick(rng, PairedDesign.ordinary, PairedDesign.optimal)
        design = kind(pick(rng, 1, 2), cycles)
        size, labels = design.size, np.tile(design.labels, (cycles, 1)).T
        columns = record(size, rng, has), record(size, rng, has), *labels
        options |= {"set_size": design.set_size, "ties": pick(rng, "drop", "conservative")}
        test = partial(paired_sign_test, *columns, rng=0, n_resamples=99)
        matching = {
            "ties": "conservative",
            "method": "adaptive" if method == "adaptive" else "exact",
        }
    else:
        set_size = pick(rng, 1, 2, 3)
        ranking = pick(rng, "perfect", "adaptive", "adaptive", "unknown", Concomitant(0.6))
        ranks = np.tile(np.arange(1, set_size + 1), cycles)
        if ranking != "unknown" and rng.random() < 0.3:
            ranks = np.append(ranks, [1, 1])
        size, matching = ranks.size, {}
        options |= {"set_size": set_size, "ranking": ranking, "quantile": pick(rng, 0.5, 0.25, 0.9)}
        test = partial(sign_test, record(size, rng, has), ranks)
    if has.rounding:
        options["resolution"] = pick(rng, 0.1, rng.choice([0.1, 0.2], size))
    test = partial(test, **options)
    return test, partial(test, **matching), has, pick(rng, 0.6, 0.8, 0.95)


@pytest.mark.parametrize("seed", SEEDS)
def test_an_interval_holds_what_its_test_does_not_reject(seed):
    test, matching, _, level = random_call(seed)
    interval = test().confidence_interval(level)
    ends = [end for end in interval if np.isfinite(end)]
    near = [value for end in ends for value in (end, round(end, 2), end - 1e-6, end + 1e-6)]
    for value in [*near, 0, 0.1, 0.3]:
        is_kept = matching(null_value=value).pvalue > (1 - level) * (1 + 1e-10)
        assert (value in interval) == is_kept
        if not np.isclose(value, ends, rtol=0, atol=1e-9).any():
            assert (interval.low < value < interval.high) == is_kept
    for end, bracket in zip(interval, "()", strict=True):
        assert (bracket in repr(interval)) == (end not in interval)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_report_says_what_the_result_holds_and_no_more(seed):
    test, matching, has, level = random_call(seed)
    null_value = [0, 0.1, 0.25][seed % 3]
    result = test(null_value=null_value)
    text, interval = result.report(level), result.confidence_interval(level)

    def numbers(pattern):
        return [float(n) for n in re.findall(NUMBER, re.search(pattern, text)[1])]

    assert numbers(rf"p = ({NUMBER})") == pytest.approx([result.pvalue], rel=5e-3)
    size, (above, below) = len(test.args[0]), numbers(r"in (\d+ \w+(?:,| and) below it in \d+)")
    assert numbers(r"sample of (\d+)") == [size]
    assert result.statistic == (below if test.func is paired_sign_test else above)
    omitted = result.n_missing * (test.keywords["nan_policy"] == "omit")
    assert above + below + result.n_tied + result.n_undecided + omitted == size
    assert (f"tied with it in {result.n_tied}" in text) == (result.n_tied > 0)
    assert (f"side) in {result.n_undecided}." in text) == (result.n_undecided > 0)

    has_dropped = result.n_used + omitted < size
    assert ("were dropped" in text) == ("interval" not in text) == has_dropped
    shown = [result.pvalue, size, above, below, result.n_tied, result.n_undecided, null_value]
    if not has_dropped:
        finite = [end for end in interval if np.isfinite(end)]
        stated = numbers(r"interval.*? is (.*?)(?:, excluding|\. )")
        assert stated == pytest.approx(finite, abs=1e-7)
        estimates = numbers(r"estimated .*? (?:is|lies) (.*?)\. ")
        if np.isfinite(result.estimate):
            assert np.mean(estimates) == pytest.approx(result.estimate, abs=1e-6)
        if "need not agree" not in text:
            assert result.pvalue == matching(null_value=null_value).pvalue
        shown += [100 * level, *finite, *estimates]

    cells = pd.DataFrame(test.args[: 1 + seed % 2]).dropna(axis=1).to_numpy().flat
    lengths = [cell.length for cell in cells if isinstance(cell, pd.Interval)]
    limits, ranges = np.isinf(lengths).sum(), np.isfinite(lengths).sum()
    assert bool(re.search(rf"{limits} values? known only to lie beyond", text)) == has.limits
    assert ("limit" in text, "range" in text) == (has.limits, has.ranges)
    assert ("lost" in text, "round" in text) == (has.losses, has.rounding)
    assert ("approximate" in text) == (result.method in ("asymptotic", "bootstrap"))
    shown += [limits, ranges, result.n_missing, test.keywords["set_size"], 100 * result.quantile]
    shown += [*np.ravel(test.keywords.get("resolution", []))]
    shown += map(float, re.findall(rf"(?:rest are |sample median \()({NUMBER})", repr(result)))
    shown += [getattr(test.keywords.get("ranking"), "rho", size)]
    if test.func is sign_test:
        shown += [*np.bincount(test.args[1][pd.notna(test.args[0]) | (not omitted)])]
    else:
        shown += [*test.args[2]]  # the ranks in the labels
        kept = pd.notna(test.args[0]) & pd.notna(test.args[1]) | (not omitted)
        shown += [*np.bincount(10 * test.args[2][kept] + test.args[3][kept])]
    for number in re.findall(NUMBER, text):
        assert np.isclose(float(number), shown, rtol=5e-3, atol=1e-7).any(), number


def test_scores_that_fell_answer_the_question_that_was_put():
    by_direction = paired_sign_test(*FELL).report()
    assert f"p = {2 * 20 / 2**19:.3g} " in by_direction
    assert "above y in 18 pairs, below it in 1 and tied with it in 21" in by_direction
    assert "more often" in by_direction and "estimated" not in by_direction
    by_median = paired_sign_test(*FELL, ties="conservative").report()
    assert "whether the median difference (x minus y) differs from 0" in by_median
    assert "p = 1 " in by_median and "interval is 0 to 1. " in by_median
    assert "cannot drop" not in by_median


@pytest.mark.parametrize(
    "options", [{"method": "adaptive"}, {"method": "bootstrap", "rng": 0}, {"resolution": 1}]
)
def test_a_method_that_cannot_drop_ties_says_so(options):
    text = paired_sign_test(*FELL, ties="drop", **options).report()
    assert "keeps any ties" in text and "whether the median difference" in text


@pytest.mark.parametrize(
    "alternative, question, interval",
    [
        ("greater", "x is more often above y than below it.", "is 1 cm or more."),
        ("less", "x is more often below y than above it.", "is everything up to 5 cm."),
    ],
)
def test_untied_pairs_answer_both_questions(alternative, question, interval):
    text = paired_sign_test([1, 2, 3, 4, 5], [0] * 5, alternative=alternative).report(unit="cm")
    assert question in text and interval in text and "also tests the median difference" in text


def test_a_rejected_end_is_open():
    result = paired_sign_test([0.3] * 8, [0.2] * 8, resolution=0.1)
    interval = result.confidence_interval()
    assert result.pvalue == 2 / 2**8 and repr(interval).startswith("(0, 0.2)")
    assert [value in interval for value in (0, 0.1, 0.2)] == [False, True, False]
    assert "0 to 0.2, excluding 0 and 0.2." in result.report()
    assert 0 not in pickle.loads(pickle.dumps(interval))

    result = sign_test([under(0.5)] * 10, null_value=0.5)
    assert repr(result.confidence_interval()).startswith("[-inf, 0.5)")
    assert "everything below 0.5" in result.report()


def test_an_interval_is_still_two_numbers_and_a_coverage():
    values = np.arange(1.0, 8)
    interval = sign_test(values).confidence_interval()
    values[:] = 0  # the interval has its own copy
    assert 7 in interval and 0 not in interval
    assert (interval[0], interval[1]) == (interval[-2], interval[-1]) == tuple(interval) == (1, 7)
    assert list(vars(interval)) == ["low", "high", "coverage"]
    assert interval == ConfidenceInterval(*dataclasses.astuple(interval))
    assert 0 in dataclasses.replace(interval, low=0) and np.nan not in interval


def test_an_interval_holds_no_measurements():
    rng = np.random.default_rng(0)
    few, many = (sign_test(rng.normal(size=n), resolution=0.1) for n in (30, 3000))
    assert len(pickle.dumps(many.confidence_interval())) < 400
    assert len(pickle.dumps(few.confidence_interval())) < 400


def test_equality_and_replace_honour_open_ends():
    open_ends = sign_test([2] * 8, resolution=1).confidence_interval()
    closed = ConfidenceInterval(1.5, 2.5, open_ends.coverage)
    assert tuple(open_ends) == tuple(closed) and open_ends != closed
    for same in dataclasses.replace(open_ends), pickle.loads(pickle.dumps(open_ends)):
        assert same == open_ends and hash(same) == hash(open_ends) and 1.5 not in same
    assert 1.5 not in dataclasses.replace(open_ends, coverage=0.9)
    assert 1 in dataclasses.replace(open_ends, low=1)


@pytest.mark.parametrize(
    "result, on_an_end, outside",
    [
        (sign_test([0.1 + 0.2] * 8), 0.3, 0.3 - 1e-11),
        (paired_sign_test([1000.3] * 8, [1000.2] * 8), 0.1, 0.1 + 1e-8),
        (sign_test(np.float32([0.1] * 8)), 0.1, 0.1001),
        (sign_test([10**15] * 8), 10**15, 10**15 + 1),
    ],
)
def test_round_off_does_not_move_a_value_off_an_end(result, on_an_end, outside):
    interval = result.confidence_interval()
    assert on_an_end in interval and outside not in interval


def test_a_pvalue_that_drops_ties_can_disagree_with_the_interval():
    result = paired_sign_test(*FELL)
    assert result.pvalue < 0.05 and 0 in result.confidence_interval()


def test_lost_values_give_the_range_of_the_estimate():
    values = [*range(1, 19), *[np.nan] * 12]
    result = sign_test(values, nan_policy="conservative")
    assert result.estimate == (3.5 + 15.5) / 2
    assert "lies between 3.5 and 15.5" in result.report() and "9.5" not in result.report()
    assert "12 lost units, whatever the cause" in result.report()
    assert "lost at random" in sign_test(values, nan_policy="omit").report()


def test_a_missing_bound_has_its_reason():
    text = sign_test([under(0.5)] * 24, quantile=0.9, null_value=1).report()
    assert "too small for an upper bound" in text and "closely enough for a lower bound" in text
    lost = [*range(8), *[np.nan] * 4], [1, 2, 3] * 4
    text = sign_test(*lost, set_size=3, ranking="unknown", nan_policy="omit").report()
    assert "too small" not in text and "Too few values are known" in text
    fewest = int(np.ceil(np.log(0.05) / np.log(0.9)))
    for size in fewest - 1, fewest:
        text = sign_test([under(0.5)] * size, quantile=0.9, alternative="less").report()
        assert ("too small" in text) == (size < fewest) and "lower" not in text


def test_a_bound_that_only_the_two_sided_interval_lacks():
    test = partial(sign_test, range(1, 60), quantile=0.95, null_value=100)
    assert test(alternative="less").confidence_interval().high == 59  # since 0.95**59 < 0.05
    assert "too small for an upper bound in a two-sided interval" in test().report()
    lost = partial(sign_test, [*range(7), np.nan], nan_policy="conservative")
    assert lost(alternative="less").confidence_interval().high == 6
    assert "closely enough for an upper bound in a two-sided interval" in lost().report()


@pytest.mark.parametrize(
    "result",
    [
        sign_test(range(1, 13), range(1, 13), set_size=12, ranking="adaptive", method="asymptotic"),
        sign_test(range(1, 13), method="asymptotic"),
        sign_test(range(1, 13)),
        *(
            paired_sign_test(range(1, 13), [0] * 12, method=method, rng=0)
            for method in ("exact", "adaptive", "asymptotic", "bootstrap")
        ),
    ],
)
def test_a_printed_result_has_the_caution_of_its_report(result):
    is_approximate = result.method in ("asymptotic", "bootstrap")
    for text in repr(result), result.report():
        assert ("can reject too often" in text) == is_approximate


def test_digits_are_not_rounded_across_the_verdict():
    result = sign_test(1 + np.arange(1, 7) / 1e9, null_value=1)
    assert "is 1.000000001 to 1.000000006." in result.report()
    assert "p = 0.0312 " in result.report() and "p = 0.03125 " in result.report(1 - 0.03124)
    assert "is 1700000001 to 1700000006." in sign_test(17 * 10**8 + np.arange(1, 7)).report()


@pytest.mark.parametrize(
    "result, words",
    [
        (paired_sign_test([0.3, 1.1], [0.4, 1.0]), "median difference is 0. "),
        (paired_sign_test([5.3, 5.1] * 4, [5.1] * 8, resolution=0.1), "between 0 and 0.2,"),
        (sign_test([1013.251, 1013.253] * 4, resolution=0.001), "1013.2505 to 1013.2535,"),
        (paired_sign_test(*np.float32([[100.3] * 8, [100.2] * 8])), "is 0.1 to 0.1. "),
        (sign_test(10**15 + np.arange(6), null_value=10**15 + 1), "from 1000000000000001."),
        (sign_test([10**15, 10**15 + 1]), "is 1000000000000000.5."),
        (sign_test(51.4778 + np.arange(1, 4) / 3e6), "median is 51.4778006667."),
        (sign_test([1, 2, 3], resolution=[0, 0, 1]), "takes 2 values as exact"),
        (sign_test([-np.inf, 1, 2, 3, 4, 5]), "Too few values are finite for a lower bound"),
    ],
)
def test_numbers_are_shown_in_full_and_without_round_off(result, words):
    assert words in result.report()


def test_unequal_counts_are_explained():
    values, ranks = [1, 2, 3, 4, 5, np.nan], [1, 2] * 3
    omitting = partial(sign_test, values, ranks, set_size=2, nan_policy="omit")
    assert "counts by rank, (3, 2)" in omitting().report()
    assert "lost units count against the alternative" in omitting(ranking="unknown").report()
    text = paired_sign_test(values, [0] * 6, ranks, ranks, set_size=2, nan_policy="omit").report()
    assert "left without a mirror (1)" in text and "the labels (1, 1), (2, 2)" in text


@pytest.mark.parametrize(
    "quantile, name",
    [
        (0.21, "21st percentile"),
        (0.12, "12th percentile"),
        (0.07, "7th"),
        (0.999, "0.999 quantile"),
    ],
)
def test_the_name_of_a_quantile(quantile, name):
    assert f"the {name}" in sign_test([1, 2], quantile=quantile).report()


@pytest.mark.parametrize(
    "ranking, words",
    [
        ("perfect", "and ranked perfectly"),
        ("adaptive", "maximised numerically over all rankers"),
        ("unknown", "ranker of any quality"),
        (Concomitant(0.7), "correlation 0.7"),
        (np.eye(2), "misranking matrix"),
    ],
)
def test_what_one_sample_assumes(ranking, words):
    text = sign_test([1, 2, 3, 4], [1, 2] * 2, set_size=2, ranking=ranking).report()
    assert words in text and "a balanced ranked-set sample of 4 units with sets of 2" in text


def test_what_pairs_assume():
    every_label = partial(paired_sign_test, *FELL, [1, 2] * 20, [1, 1, 2, 2] * 10, set_size=2)
    assert "symmetry" in every_label().report()
    assert "symmetry" not in every_label(ties="conservative").report()
    central = paired_sign_test(*FELL, [2] * 40, [2] * 40, set_size=3, ties="conservative")
    assert "diagonal symmetry" in central.report()


def test_a_result_knows_its_question():
    result = sign_test([1, 2], null_value=3, quantile=0.2, alternative="less")
    question = result.null_value, result.quantile, result.alternative, result.method
    assert question == (3, 0.2, "less", "exact")
    result = paired_sign_test(*FELL, method="adaptive")
    assert (result.null_value, result.quantile, result.method) == (0, 0.5, "adaptive")
    assert "{x} & <i>" in result.report(quantity="{x} & <i>")
    with pytest.raises(TypeError, match="unit must be a str"):
        result.report(unit=None)
    with pytest.raises(ValueError, match="confidence_level must lie"):
        result.report(95)


def test_a_step_for_each_value():
    values = np.append(np.repeat([0.33, 0.30, 0.28], [42, 3, 14]), 140)
    steps = 10 ** np.floor(np.log10(values) - 1)  # two significant figures
    result = sign_test(values, null_value=0.3, resolution=steps)
    assert result.pvalue == pytest.approx(stats.binomtest(43, 60).pvalue)
    assert "rounding to steps from 0.01 to 10." in result.report()
    assert sign_test(values, null_value=0.3, resolution=10).pvalue == 1

    pairs = paired_sign_test([2, 2, 2, 2], [1, 1, 1.5, 2], resolution=[1, 2, 0.1, 0])
    assert (pairs.n_used, pairs.n_undecided, pairs.n_tied) == (3, 1, 1)


def test_only_a_number_needs_a_step():
    options = {"resolution": [np.nan, np.nan, 0.1], "nan_policy": "conservative"}
    assert "nearest 0.1" in sign_test([under(1), np.nan, 2], **options).report()
    assert "round" not in sign_test([under(1), under(2)], resolution=1).report()


@pytest.mark.parametrize(
    "resolution, message",
    [
        ([0.1], "resolution must have the same length as the data, 2; got 1"),
        ([0.1, -0.1], "resolution must be the step .* got -0.1"),
        ([0.1, np.nan], "resolution must be finite .* at position 1"),
        ([[0.1, 0.1]], "resolution must be a flat list"),
        (pd.Series([0.1, 1], index=[1, 0]), "different orders"),
    ],
)
def test_bad_steps(resolution, message):
    values = pd.Series([1, 2])
    with pytest.raises(ValueError, match=message):
        sign_test(values, resolution=resolution)
    with pytest.raises(ValueError, match=message):
        paired_sign_test(values, values, resolution=resolution)
