import dataclasses
import pickle
from itertools import product

import adaptive_oracle as oracle
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from rsslib import Concomitant, Design, null_distribution, power, sample, sign_test
from rsslib._counts import adaptive
from rsslib._counts.score import APPROXIMATION

ALTERNATIVES = ["two-sided", "greater", "less"]


def from_counts(design, above, **options):
    values = [
        1 if i < a else -1 for n, a in zip(design.counts, above, strict=True) for i in range(n)
    ]
    return sign_test(values, design.ranks, set_size=design.set_size, ranking="adaptive", **options)


def test_each_alternative_against_the_oracle():
    design, above = Design([8, 5, 7]), (0, 3, 6)
    greater = oracle.pvalue(design.counts, above, 0.25)
    less = oracle.pvalue(design.counts, (8, 2, 1), 0.75)
    ours = [from_counts(design, above, quantile=0.75, alternative=a).pvalue for a in ALTERNATIVES]
    assert_allclose(ours, [2 * greater, greater, less], rtol=1e-6)
    asymptotic = from_counts(design, above, quantile=0.75, method="asymptotic").pvalue
    assert_allclose(asymptotic, 2 * stats.norm.sf(oracle.scores(design.counts, 0.25)[above]))


@pytest.mark.parametrize("seed", range(24))
def test_interval_is_the_set_of_null_values_not_rejected(seed):
    rng = np.random.default_rng(seed)
    design = Design(rng.integers(2, 9, rng.integers(1, 5)))
    values = rng.integers(0, 8, design.size) + design.ranks * 1.0
    values[0] = np.nan
    options = {
        "set_size": design.set_size,
        "ranking": "adaptive",
        "nan_policy": "omit",
        "quantile": rng.choice([0.2, 0.5, 0.75]),
        "alternative": ALTERNATIVES[seed % 3],
        "method": "asymptotic" if seed % 4 == 0 else "exact",
    }
    interval = sign_test(values, design.ranks, **options).confidence_interval(0.9)
    assert interval.coverage >= 0.9 - 1e-12
    for null in np.arange(0, 13, 0.5):
        pvalue = sign_test(values, design.ranks, null_value=null, **options).pvalue
        assert (pvalue > 0.1) == (interval.low <= null <= interval.high)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_power_is_the_chance_that_the_test_rejects(alternative):
    design, population, truth = Design([5, 3, 4]), stats.gamma(2), Concomitant(0.7)
    below = population.cdf(population.median() - 0.4)
    p = [null_distribution(Design(row), quantile=below, ranking=truth).mean() for row in np.eye(3)]
    expected = sum(
        stats.binom.pmf(above, design.counts, p).prod()
        for above in product(range(6), range(4), range(5))
        if from_counts(design, above, alternative=alternative).pvalue <= 0.05
    )
    options = {"alternative": alternative, "ranking": truth, "assumed_ranking": "adaptive"}
    assert_allclose(power(design, population, 0.4, **options), expected, rtol=1e-10)


def test_coverage_of_a_rounded_quantile_with_a_lopsided_ranker_and_unequal_counts():
    lopsided = [[1, 0, 0], [0, 0.5, 0.5], [0, 0.5, 0.5]]
    population = stats.poisson(30)
    drawn = sample(Design([14, 6, 9]), population, ranking=lopsided, repeats=1500, rng=0)
    options = {"set_size": 3, "quantile": 0.3, "ranking": "adaptive"}
    low, high = np.transpose(
        [tuple(sign_test(v, drawn.ranks, **options).confidence_interval(0.8)) for v in drawn.values]
    )
    covered = (low <= population.ppf(0.3)) & (population.ppf(0.3) <= high)
    assert covered.mean() > 0.8 - 3 * stats.sem(covered)


def test_the_estimate_weighs_each_rank_equally():
    def estimate(values, ranks, **options):
        options = {"ranking": "adaptive", "method": "asymptotic", **options}
        return sign_test(values, ranks, set_size=max(ranks), **options).estimate

    assert estimate([1, 2, 3, 10], [1, 1, 1, 2]) == 6.5
    assert estimate([1, 5, 5, 5, np.inf], [1, 1, 2, 2, 2]) == 5
    values, ranks = [4, 9, 1, 7, 3, 8], [1, 2] * 3
    assert estimate(values, ranks, quantile=0.3) == np.quantile(values, 0.3, method="hazen")
    drawn = sample(Design([6000, 1000, 500]), stats.norm(), rng=1)
    assert np.median(drawn.values) < -0.5
    assert abs(estimate(drawn.values, drawn.ranks)) < 0.06


def test_sets_of_one_are_the_binomial_test_at_any_size():
    values = np.random.default_rng(0).normal(0.001, 1, 6 * 10**6)
    ours, plain = (sign_test(values, None, set_size=1, ranking=r) for r in ("adaptive", "perfect"))
    assert (ours.pvalue, ours.estimate) == (plain.pvalue, plain.estimate)


def test_intervals_reuse_the_critical_value_and_need_no_pvalue():
    drawn = sample(Design.balanced(3, 11), stats.norm(), repeats=5, rng=0)
    adaptive._critical_region.cache_clear()
    adaptive._pvalue.cache_clear()
    for values in drawn.values:
        sign_test(values, drawn.ranks, set_size=3, ranking="adaptive").confidence_interval()
    assert (
        adaptive._critical_region.cache_info().misses,
        adaptive._pvalue.cache_info().misses,
    ) == (1, 0)


def test_a_result_is_a_frozen_dataclass_that_can_be_pickled():
    result = from_counts(Design([5, 5]), (3, 5))
    assert pickle.loads(pickle.dumps(result)).pvalue == dataclasses.asdict(result)["pvalue"] < 1
    assert dataclasses.replace(result, pvalue=0.5).pvalue == 0.5
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.pvalue = 0


@pytest.mark.parametrize("counts", [[38] * 5, [6] * 8, [4] * 10])
def test_the_largest_promised_designs_are_exact(counts):
    # Every value above: the chance is largest when every rank has the same probability.
    result = from_counts(Design(counts), counts, alternative="greater")
    assert_allclose(result.pvalue, 0.5 ** sum(counts), rtol=1e-9)


@pytest.mark.parametrize(
    "counts, options, message",
    [
        ([39] * 5, {}, "1,000,000 distinct outcomes.*'unknown'.*approximation"),
        ([1] * 11, {}, "up to 10 ranks.*'unknown'.*approximation"),
        ([8] * 3 + [9] * 7, {}, "distinct outcomes.*approximation.*nan_policy='conservative'"),
        ([3, 0, 3], {}, "rank 2 has none"),
        ([3, 0, 3], {"method": "asymptotic"}, "rank 2 has none"),
        ([3, 3], {"quantile": 1e-20}, "quantile"),
    ],
)
def test_refusals(counts, options, message):
    with pytest.raises(ValueError, match=message):
        from_counts(Design(counts), counts, **options)


def test_lost_units_that_are_kept_leave_the_test_exact():
    drawn = sample(Design.balanced(10, 8), stats.norm(2), rng=0)
    values = drawn.values.copy()
    for rank, lost in (1, 2), (2, 1), (3, 1), (4, 1):
        values[np.flatnonzero(drawn.ranks == rank)[:lost]] = np.nan
    options = {"set_size": 10, "ranking": "adaptive"}
    with pytest.raises(ValueError, match="nan_policy='conservative'"):
        sign_test(values, drawn.ranks, nan_policy="omit", **options)
    assert sign_test(values, drawn.ranks, nan_policy="conservative", **options).pvalue < 1e-6


def test_power_past_the_limit_is_sent_to_calls_that_power_takes():
    with pytest.raises(
        ValueError, match="assumed_ranking to the true ranking, as an approximation"
    ):
        power(Design.balanced(5, 39), stats.norm(), 1, assumed_ranking="adaptive")


@pytest.mark.parametrize("options", [{"randomized": True}, {"critical_value": 5}])
def test_power_refuses_what_only_a_count_has(options):
    with pytest.raises(ValueError, match="no critical count"):
        power(Design([3, 3]), stats.norm(), 1, assumed_ranking="adaptive", **options)


@pytest.mark.parametrize(
    "counts, advice",
    [
        ([3, 3], "pass ranking='adaptive'"),
        ([38] * 5, "pass ranking='adaptive'"),
        ([39] * 5, f"or ranking='adaptive', method='asymptotic' for {APPROXIMATION}"),
        ([0, 4, 0], "no test is safe for every ranker"),
    ],
)
def test_a_result_that_assumed_perfect_ranking_names_a_call_that_works(counts, advice):
    design = Design(counts)
    result = sign_test(np.arange(design.size), design.ranks, set_size=design.set_size)
    assert str(result).endswith(advice)


@pytest.mark.parametrize("counts, advised", [([2, 3], True), ([0, 4, 0], False)])
def test_an_unbalanced_design_is_sent_to_the_adaptive_test_only_if_that_takes_it(counts, advised):
    with pytest.raises(ValueError, match="balanced") as refusal:
        power(Design(counts), stats.norm(), 1, assumed_ranking="unknown")
    assert ("'adaptive'" in str(refusal.value)) == advised
    assert "nan_policy" not in str(refusal.value)


def test_a_misspelt_ranking_is_shown_every_choice():
    with pytest.raises(ValueError, match="must be 'perfect', 'adaptive', 'unknown'"):
        sign_test([1, 2], [1, 2], set_size=2, ranking="Adaptive")


def test_the_most_extreme_quantiles_mirror_each_other():
    low = sign_test([-1, 2], [1, 2], set_size=2, quantile=1e-9, ranking="adaptive")
    high = sign_test([1, -2], [1, 2], set_size=2, quantile=1 - 1e-9, ranking="adaptive")
    assert_allclose(low.pvalue, high.pvalue, rtol=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_with_heavy_ties_the_estimate_is_in_the_interval_whatever_the_order_of_rows(seed):
    rng = np.random.default_rng(seed)
    ranks = Design(rng.integers(1, 8, 3)).ranks
    values, order = rng.integers(0, 4, ranks.size) / 10, rng.permutation(ranks.size)
    options = {"set_size": 3, "quantile": rng.choice([0.25, 0.5, 0.9]), "ranking": "adaptive"}
    result = sign_test(values, ranks, **options)
    low, high = result.confidence_interval(0.8)
    assert low <= result.estimate <= high
    assert sign_test(values[order], ranks[order], **options).estimate == result.estimate


def test_only_an_adaptive_pvalue_is_put_off():
    assert vars(sign_test([1, 2, 3], None, set_size=1))["pvalue"] == 0.25


@pytest.mark.parametrize("ranking", ["adaptive", "unknown"])
def test_an_unranked_sample_is_told_its_set_size(ranking):
    values, ranks = [1, 2, 3, 4], [1, 1, 1, 1]
    with pytest.raises(ValueError, match="not ranked, set_size must be 1"):
        sign_test(values, ranks, set_size=3, ranking=ranking)
    assert sign_test(values, ranks, set_size=1, ranking=ranking).pvalue == pytest.approx(2 / 2**4)
    with pytest.raises(ValueError, match="counts by rank") as refusal:
        sign_test(values, [2, 2, 2, 2], set_size=3, ranking=ranking)
    assert "not ranked" not in str(refusal.value)
