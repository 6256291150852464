"""Power and plans when each unit may be lost, against what the tests themselves then do."""

from functools import partial

import numpy as np
import pytest
from scipy import stats

from rsslib import (
    Concomitant,
    Design,
    PairedDesign,
    cycles_needed,
    paired_power,
    paired_sample,
    paired_sign_test,
    power,
    sample,
    sign_test,
)
from rsslib._planning import adaptive_search, count_search

NORMAL = stats.norm()
REPEATS, RATE = 600, 0.12
MATRIX = [[0.8, 0.2], [0.2, 0.8]]


def with_losses(values, rng):
    return np.where(rng.random(values.shape) < RATE, np.nan, values)


def assert_simulation_agrees(pvalues, power_at_rate):
    exact = power_at_rate(loss_rate=RATE)
    allowed = 3.5 * np.sqrt(exact * (1 - exact) / REPEATS)
    assert np.mean(np.array(pvalues) <= 0.05) == pytest.approx(exact, abs=allowed)
    assert power_at_rate() > exact + 2 * allowed  # so ignoring the losses would be seen


@pytest.mark.parametrize(
    "counts, ranking, assumed, quantile, shift, alternative",
    [
        ([24], "perfect", "perfect", 0.5, -0.8, "two-sided"),
        ([0, 20, 0], "perfect", "perfect", 0.5, 0.5, "greater"),
        ([14, 10], MATRIX, MATRIX, 0.5, -0.7, "less"),
        ([8, 8, 8], Concomitant(0.8), Concomitant(0.8), 0.75, -0.9, "less"),
        ([8, 8, 8], Concomitant(0.8), "unknown", 0.5, 0.8, "two-sided"),
        ([8, 8, 8], Concomitant(0.8), "adaptive", 0.5, -0.7, "two-sided"),
        ([14, 10], "perfect", "adaptive", 0.25, 1.0, "greater"),
    ],
    ids=str,
)
def test_one_sample_against_the_protocol(counts, ranking, assumed, quantile, shift, alternative):
    design, rng = Design(counts), np.random.default_rng(1)
    drawn = sample(design, NORMAL, ranking=ranking, repeats=REPEATS, rng=rng)
    both = {"quantile": quantile, "alternative": alternative}
    options = {"set_size": design.set_size, "null_value": NORMAL.ppf(quantile) - shift, **both}
    test = partial(sign_test, ranking=assumed, nan_policy="conservative", **options)
    assert_simulation_agrees(
        [test(values, drawn.ranks).pvalue for values in with_losses(drawn.values, rng)],
        partial(power, design, NORMAL, shift, ranking=ranking, assumed_ranking=assumed, **both),
    )


@pytest.mark.parametrize(
    "design, method, shift, alternative",
    [
        (PairedDesign.srs(24), "exact", 0.8, "less"),
        (PairedDesign.optimal(2, 12), "exact", -0.7, "two-sided"),
        (PairedDesign.ordinary(2, 6), "adaptive", -0.7, "greater"),
    ],
    ids=str,
)
def test_pairs_against_the_protocol(design, method, shift, alternative):
    pairs, rng = stats.multivariate_normal(cov=[[1, 0.5], [0.5, 1]]), np.random.default_rng(2)
    drawn = paired_sample(design, pairs, repeats=REPEATS, rng=rng)
    both = {"method": method, "alternative": alternative}
    test = partial(paired_sign_test, set_size=design.set_size, nan_policy="conservative", **both)
    studies = zip(drawn.x, with_losses(drawn.y + shift, rng), strict=True)
    assert_simulation_agrees(
        [test(x, y, drawn.x_ranks, drawn.y_ranks).pvalue for x, y in studies],
        partial(paired_power, design, 0.5, shift, **both),
    )


def test_a_random_sample_against_the_binomial():
    shifts = np.array([-0.5, 0, 0.5])
    above, below = (stats.binom(45, 0.97 * NORMAL.cdf(side * shifts)) for side in (1, -1))
    found = partial(power, Design.srs(45), NORMAL, shifts, loss_rate=0.03)
    assert found(alternative="two-sided") == pytest.approx(above.sf(29) + below.sf(29))
    assert found(alternative="less", critical_value=16) == pytest.approx(below.sf(28))
    share = (0.05 - stats.binom.sf(28, 45, 0.5)) / stats.binom.pmf(28, 45, 0.5)
    assert found(randomized=True) == pytest.approx(above.sf(28) + share * above.pmf(28))


def test_a_plan_states_its_rate():
    plan = partial(cycles_needed, Design([1, 1]), 0.8, population=NORMAL)
    assert (plan(loss_rate=0.03).loss_rate, plan().loss_rate) == (0.03, 0)
    assert "3% lost" in str(plan(loss_rate=0.03))
    assert "lost" not in str(plan())


@pytest.mark.parametrize("assumed", ["perfect", "unknown", "adaptive"])
@pytest.mark.parametrize("quantile, shift", [(0.5, 0.5), (0.5, -0.5), (0.9, -0.5), (0.9, 0.5)])
def test_losses_that_cancel_the_shift_are_refused_at_once(assumed, quantile, shift, monkeypatch):
    monkeypatch.delattr(count_search, "first_cycles")
    monkeypatch.delattr(adaptive_search, "search")
    below = NORMAL.cdf(NORMAL.ppf(quantile) - shift)
    limit = 1 - (quantile / below if shift < 0 else (1 - quantile) / (1 - below))
    options = {"quantile": quantile, "assumed_ranking": assumed, "loss_rate": limit + 1e-6}
    with pytest.raises(ValueError, match=f"unreachable.*from a rate of {limit:.3g} "):
        cycles_needed(Design([1, 1, 1]), shift, population=NORMAL, **options)


@pytest.mark.parametrize("assumed", ["perfect", "adaptive"])
def test_losses_that_nearly_cancel_the_shift_are_named(assumed):
    options = {"population": NORMAL, "assumed_ranking": assumed, "loss_rate": 0.276}
    with pytest.raises(ValueError, match=r"unreachable.*loss_rate=0\.276"):
        cycles_needed(Design([1, 1, 1]), 0.5, **options)


def test_the_middle_rank_bears_losses_that_no_random_sample_can():
    plan = cycles_needed(Design.median(5, 1), 0.5, population=NORMAL, loss_rate=0.3)
    assert plan.power >= 0.8
    assert plan.srs_size is None
    assert "a simple random sample would not reach the target" in str(plan)


@pytest.mark.parametrize("rate", [-0.01, 1, 3, np.nan, "3%", None, True, [0.1]])
def test_bad_rates(rate):
    for call in (
        partial(power, Design.srs(9), NORMAL, 1),
        partial(paired_power, PairedDesign.srs(9), 0.5, 1),
        partial(cycles_needed, Design.srs(9), 1, population=NORMAL),
    ):
        with pytest.raises((TypeError, ValueError), match="loss_rate must"):
            call(loss_rate=rate)


def test_the_paired_z_test_takes_no_losses():
    with pytest.raises(ValueError, match="takes no loss_rate"):
        paired_power(PairedDesign.srs(9), 0.5, 1, method="asymptotic", loss_rate=0.1)
