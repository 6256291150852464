import dataclasses
import warnings
from functools import partial

import numpy as np
import pytest
from scipy import stats

from rsslib import Concomitant, Design, PairedDesign, Plan, cycles_needed, paired_power, power
from rsslib._planning import adaptive_search, count_search


def first_and_steady(powers, target):
    reached = np.array(powers) >= target
    return np.argmax(reached) + 1, np.flatnonzero(~np.r_[False, reached])[-1] + 1


@pytest.mark.parametrize("seed", range(16))
def test_one_sample_plans_against_a_full_scan(seed):
    rng = np.random.default_rng(seed)
    cycle = np.array([[1], [1, 1, 1], [0, 1, 1, 0], [3, 1]][seed % 4])
    shift, target = rng.uniform(0.45, 2), rng.choice([0.3, 0.8, 0.95])
    ranking = Concomitant(0.8) if seed % 3 == 0 else "perfect"
    assumed = "unknown" if seed % 8 == 1 else ranking
    options = {"alternative": rng.choice(["greater", "two-sided"]), "ranking": ranking}
    options |= {"assumed_ranking": assumed, "alpha": rng.choice([0.01, 0.05, 0.2])}
    plan = cycles_needed(Design(cycle * 7), shift, population=stats.norm(), power=target, **options)
    scan = range(1, 2 * plan.steady_cycles + 15)
    powers = [power(Design(cycle * n), stats.norm, shift, **options) for n in scan]
    assert (plan.cycles, plan.steady_cycles) == first_and_steady(powers, target)
    assert plan.power == powers[plan.cycles - 1]
    assert plan.true_size <= options["alpha"]
    assert plan.units_ranked == plan.cycles * cycle.sum() * cycle.size


@pytest.mark.parametrize(
    "cycle, quantile, shift, alternative, assumed",
    [
        ([1, 1, 1], 0.9, -0.6, "less", "perfect"),
        ([1, 1, 1], 0.9, 0.6, "two-sided", "unknown"),
        ([1], 0.98, -1.2, "less", "perfect"),
        ([0, 0, 1], 0.95, -0.7, "two-sided", "perfect"),
        ([3, 1], 0.05, 0.9, "greater", "perfect"),
        ([1, 1], 0.95, -1.1, "less", "adaptive"),
        ([1, 1, 1], 0.1, 1.0, "two-sided", "adaptive"),
        ([1, 1], 0.9, 0.8, "greater", "adaptive"),
    ],
)
def test_plans_in_a_tail_against_a_full_scan(cycle, quantile, shift, alternative, assumed):
    cycle = np.array(cycle)
    options = {"quantile": quantile, "alternative": alternative, "assumed_ranking": assumed}
    plan = cycles_needed(Design(cycle), shift, population=stats.norm(), **options)
    scan = range(1, plan.steady_cycles * 3 // 2 + 10)
    powers = [power(Design(cycle * n), stats.norm, shift, **options) for n in scan]
    assert (plan.cycles, plan.steady_cycles) == first_and_steady(powers, 0.8)
    assert plan.true_size <= 0.05


def test_the_random_sample_beside_a_plan_tests_the_same_quantile():
    options = {"population": stats.norm(), "quantile": 0.9, "alternative": "less"}
    n, above = np.arange(1, 200), stats.norm.sf(stats.norm.ppf(0.9) + 0.6)
    srs = stats.binom.cdf(stats.binom.ppf(0.05, n, 0.1) - 1, n, above)
    plan = cycles_needed(Design.balanced(3, 1), -0.6, **options)
    assert plan.srs_size == first_and_steady(srs, 0.8)[0]


def test_a_paired_plan_takes_no_quantile():
    with pytest.raises(ValueError, match="takes no quantile"):
        cycles_needed(PairedDesign.optimal(2, 1), 0.5, rho=0.5, quantile=0.9)


@pytest.mark.parametrize("design", [PairedDesign.optimal(2, 1), PairedDesign.ordinary(3, 5)])
def test_paired_plans_against_a_full_scan(design):
    plan = cycles_needed(design, 0.5, rho=0.5, alternative="less")
    powers = [
        paired_power(PairedDesign(design.set_size, design.labels, n), 0.5, 0.5)
        for n in range(1, 60)
    ]
    assert (plan.cycles, plan.steady_cycles) == first_and_steady(powers, 0.8)
    n = np.arange(1, 200)
    srs = stats.binom.sf(stats.binom.isf(0.05, n, 0.5), n, stats.norm.cdf(0.5))
    assert plan.srs_size == first_and_steady(srs, 0.8)[0]


@pytest.mark.parametrize(
    "shift, options, message",
    [
        (0, {}, "unreachable"),
        (-1, {"alternative": "greater"}, "unreachable"),
        (1e-4, {}, "unreachable within 100,000"),
        (1, {"power": 1}, "power"),
        (1, {"power": 0.04}, "above alpha"),
        (1, {"rho": 0.5}, "no rho"),
    ],
)
def test_refusals(shift, options, message):
    with pytest.raises(ValueError, match=message):
        cycles_needed(Design.balanced(3, 1), shift, population=stats.norm(), **options)


def test_a_plan_for_an_invalid_test_says_so():
    options = {"population": stats.norm(), "ranking": Concomitant(0.3)}
    assert "warning" in str(
        cycles_needed(Design([0, 1]), -0.5, assumed_ranking="perfect", **options)
    )
    assert "warning" not in str(cycles_needed(Design([0, 1]), -0.5, **options))


@pytest.mark.parametrize("seed", range(8))
def test_adaptive_plans_against_a_full_scan(seed):
    rng = np.random.default_rng(seed)
    cycle = np.array([[1, 1], [1, 1, 1], [2, 1], [1, 1]][seed % 4])
    shift, target = rng.uniform(0.6, 1.5), rng.choice([0.5, 0.8, 0.9])
    options = {"alternative": rng.choice(["greater", "two-sided"]), "assumed_ranking": "adaptive"}
    options["ranking"] = Concomitant(rng.uniform())
    plan = cycles_needed(Design(cycle), shift, population=stats.norm(), power=target, **options)
    scan = range(1, plan.checked_cycles + 8)
    powers = [power(Design(cycle * n), stats.norm, shift, **options) for n in scan]
    assert (plan.cycles, plan.steady_cycles) == first_and_steady(powers, target)
    assert plan.power == powers[plan.cycles - 1]
    assert plan.true_size <= 0.05
    assert f"{plan.steady_cycles} to {plan.checked_cycles} cycles" in str(plan)


@pytest.mark.parametrize("seed", range(12))
def test_plans_with_losses_and_their_random_rivals_against_a_full_scan(seed):
    rng = np.random.default_rng(seed)
    cycle, assumed = [([1, 1, 1], "perfect"), ([1, 1], "adaptive"), ([1, 1], "unknown")][seed % 3]
    options = {"quantile": rng.choice([0.5, 0.7]), "loss_rate": rng.uniform(0.01, 0.1)}
    options["alternative"], shift = rng.choice(["less", "two-sided"]), -rng.uniform(1, 1.5)
    plan = cycles_needed(
        Design(cycle), shift, population=stats.norm(), assumed_ranking=assumed, **options
    )
    ranked = partial(power, population=stats.norm(), assumed_ranking=assumed, **options)
    scan = range(1, 2 * plan.steady_cycles)
    powers = [ranked(Design(np.multiply(cycle, n)), shift=shift) for n in scan]
    assert (plan.cycles, plan.steady_cycles) == first_and_steady(powers, 0.8)
    assert [plan.power, plan.true_size] == ranked(plan.design, shift=[shift, 0]).tolist()
    srs = [
        power(Design.srs(n), stats.norm(), shift, **options) for n in range(1, plan.srs_size + 1)
    ]
    assert max(srs[:-1]) < 0.8 <= srs[-1]


@pytest.mark.parametrize("assumed", [None, "adaptive"])
def test_paired_plans_with_losses_against_a_full_scan(assumed):
    options = {"alternative": "less", "loss_rate": 0.1}
    design = PairedDesign.ordinary(2, 1)
    plan = cycles_needed(design, 1.2, rho=0.3, assumed_ranking=assumed, **options)
    found = partial(paired_power, rho=0.3, shift=1.2, **options)
    powers = [found(PairedDesign.ordinary(2, n), method=assumed or "exact") for n in range(1, 14)]
    assert (plan.cycles, plan.steady_cycles) == first_and_steady(powers, 0.8)
    srs = [found(PairedDesign.srs(n)) for n in range(1, 60)]
    assert plan.srs_size == first_and_steady(srs, 0.8)[0]


def test_an_adaptive_plan_for_pairs():
    plan = cycles_needed(PairedDesign.ordinary(2, 1), 1.2, rho=0.3, assumed_ranking="adaptive")
    options = {"alternative": "two-sided", "method": "adaptive"}
    powers = [paired_power(PairedDesign.ordinary(2, n), 0.3, 1.2, **options) for n in range(1, 10)]
    assert (plan.cycles, plan.steady_cycles) == first_and_steady(powers, 0.8)


@pytest.mark.parametrize(
    "design, message",
    [
        (Design.balanced(5, 1), "limit of 38 cycles.*leave out assumed_ranking"),
        (Design.median(3, 1), "rank 1 has none"),
    ],
)
def test_adaptive_plans_that_cannot_be_made(design, message):
    with pytest.raises(ValueError, match=message):
        cycles_needed(design, 0.1, population=stats.norm(), assumed_ranking="adaptive")


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("set_size, shift", [(2, 0.05), (3, 0.13), (9, 0.22)])
def test_a_slow_adaptive_plan_warns_before_it_starts(set_size, shift):
    design = Design.balanced(set_size, 1)
    with pytest.raises(UserWarning, match="minutes"):
        cycles_needed(design, shift, population=stats.norm(), assumed_ranking="adaptive")


@pytest.mark.parametrize("set_size", [3, 4])
def test_a_paired_plan_past_the_limit_is_sent_to_a_plan(set_size):
    design = PairedDesign.ordinary(set_size, 1)
    with pytest.raises(ValueError, match=r"[Pp]lan for the exact test"):
        cycles_needed(design, 0.2, rho=0.5, assumed_ranking="adaptive")
    assert cycles_needed(design, 0.2, rho=0.5).power >= 0.8


@pytest.mark.parametrize(
    "design, shift, options",
    [
        (Design([0, 0, 0, 1]), 1.0, {"quantile": 0.1, "ranking": Concomitant(0.7)}),
        (Design.srs(1), -1.0, {"quantile": 0.9999}),
        (Design([0] * 99 + [1]), -1.0, {"quantile": 0.99999}),  # only its random sample is slow
    ],
)
def test_a_long_scan_of_counts_warns_before_it_starts(design, shift, options, monkeypatch):
    computed, exact_power = [], count_search._exact_power

    def counted(*arguments):
        computed.append(arguments)
        return exact_power(*arguments)

    monkeypatch.setattr(count_search, "_exact_power", counted)
    options = {"population": stats.uniform(), "assumed_ranking": "perfect", **options}
    with warnings.catch_warnings(action="error"), pytest.raises(UserWarning, match="minutes"):
        cycles_needed(design, shift, **options)
    assert len(computed) < count_search._SLOW_STUDIES


@pytest.mark.parametrize("guess", [1.0, 13.0])
def test_a_slow_adaptive_plan_warns_once_whatever_its_first_guess(guess, monkeypatch):
    monkeypatch.setattr(adaptive_search, "_SLOW_WORK", 30_000)
    monkeypatch.setattr(adaptive_search, "_normal_guess", lambda study, goal: guess)
    with pytest.warns(UserWarning, match="minutes") as caught:
        cycles_needed(Design([1, 1, 1]), 0.5, population=stats.norm(), assumed_ranking="adaptive")
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("quantile, shift", [(0.5, 0.02), (0.99, -0.1), (0.999, -1)])
def test_a_large_plan_with_a_short_scan_does_not_warn(quantile, shift):
    plan = cycles_needed(Design([1, 1, 1]), shift, population=stats.norm(), quantile=quantile)
    assert plan.units_measured > 3000


@pytest.mark.parametrize(
    "options, printed",
    [
        ({}, "'two-sided' at level 0.05, ranking='perfect'"),
        ({"ranking": Concomitant(0.7), "alpha": 0.1}, "level 0.1, ranking=Concomitant(rho=0.7)"),
        ({"ranking": np.array([[0.9, 0.1], [0.1, 0.9]])}, "with the given misranking matrix"),
        ({"assumed_ranking": "unknown", "alternative": "greater"}, "'greater' at level 0.05"),
        ({"assumed_ranking": "adaptive", "ranking": Concomitant(0.7)}, "ranking='adaptive'"),
    ],
)
def test_a_plan_knows_its_test(options, printed):
    plan = cycles_needed(Design([1, 1]), 0.8, population=stats.norm(), **options)
    test = {name: getattr(plan, name) for name in ("alpha", "alternative", "assumed_ranking")}
    ranking = options.get("ranking", "perfect")
    assert power(plan.design, stats.norm(), 0.8, ranking=ranking, **test) == plan.power
    assert printed in str(plan)
    assert len({plan, cycles_needed(Design([1, 1]), 0.8, population=stats.norm(), **options)}) == 1


@pytest.mark.parametrize("assumed, method", [(None, "exact"), ("adaptive", "adaptive")])
def test_a_paired_plan_knows_its_test(assumed, method):
    options = {"rho": 0.3, "alternative": "less", "assumed_ranking": assumed}
    plan = cycles_needed(PairedDesign.ordinary(2, 1), 1.2, **options)
    assert (plan.alternative, plan.assumed_ranking) == ("less", assumed)
    assert f"test: 'less' at level 0.05, method='{method}'" in str(plan)


def test_a_plan_is_built_matched_and_compared_by_its_first_ten_fields():
    plan = cycles_needed(Design([1, 1]), 0.8, population=stats.norm())
    assert len(Plan.__match_args__) == 10
    rebuilt = Plan(*(getattr(plan, name) for name in Plan.__match_args__[:9]))
    assert rebuilt == plan
    assert str(rebuilt).splitlines() == str(plan).splitlines()[:-1]  # it claims no test
    assert dataclasses.replace(plan, cycles=1).alternative == "two-sided"
