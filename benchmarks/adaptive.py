"""The adaptive test's speed targets."""

import numpy as np
from scipy import stats
from timing import compare, report, seconds

import rsslib
from rsslib import Concomitant, Design
from rsslib._counts import adaptive as engine
from rsslib._counts import outcomes, worst_case

CACHES = [
    engine._outcomes,
    engine._pvalue,
    engine._critical_region,
    outcomes._log_ways,
    worst_case.survey,
]
RANKING = Concomitant(0.8)
SHIFT = 0.25


def afresh(work):
    def run():
        for cached in CACHES:
            cached.cache_clear()
        return work()

    return run


def draw(counts, seed=0):
    return rsslib.sample(Design(counts), stats.norm(SHIFT), ranking=RANKING, rng=seed)


def adaptive_test(drawn, **options):
    set_size = drawn.ranks.max()
    return rsslib.sign_test(
        drawn.values, drawn.ranks, set_size=set_size, ranking="adaptive", **options
    )


def pvalue_both_ways(seed, cycles=50):
    """Two ways to the same p-value: with sets of 2, the test at the median is Barnard's."""
    drawn = draw([cycles] * 2, seed)
    low, high = np.bincount(drawn.ranks - 1, drawn.values > 0).astype(int)
    table = [[low, cycles - high], [cycles - low, high]]

    def theirs():
        return stats.barnard_exact(table, alternative="greater").pvalue

    return theirs, afresh(lambda: adaptive_test(drawn, alternative="greater").pvalue)


def against_barnard():
    samples = [pvalue_both_ways(seed) for seed in range(9)]
    ratios = [compare(theirs, ours, rounds=5, repeat=4) for theirs, ours in samples]
    error = max(abs(ours() / theirs() - 1) for theirs, ours in samples)
    report(
        f"barnard_exact / ours, sets of 2, 100 values, median of {len(samples)} samples",
        np.median(ratios),
        "2 or more",
        samples[0][1],
        f"ratios from {min(ratios):.1f} to {max(ratios):.1f}; they agree to {error:.0e}",
    )


def tests_and_intervals():
    at_the_limit = "about ten seconds, under 1 GB"
    for counts, target in [
        ((20,) * 5, "0.5 s"),
        ((4,) * 10, "under a second"),
        ((38,) * 5, at_the_limit),
        ((12,) * 10, at_the_limit),
        ((18, 19, 20, 21, 22), at_the_limit),
    ]:
        drawn = draw(counts)

        def test_and_interval(drawn=drawn):
            result = adaptive_test(drawn)
            return result.pvalue, result.confidence_interval()

        work = afresh(test_and_interval)
        first, again = seconds(work, 1), seconds(test_and_interval)
        name = f"First test and interval / the next, counts {counts}"
        report(name, first / again, f"the first in {target}", work, repeat=2)


def plan():
    options = {"population": stats.norm(), "ranking": RANKING}

    def make(assumed):
        design = Design.balanced(4, 1)
        return rsslib.cycles_needed(design, SHIFT, assumed_ranking=assumed, **options)

    work = afresh(lambda: make("adaptive"))
    ratio = seconds(work, 1) / seconds(lambda: make("unknown"), 3)
    name = f"Adaptive plan / plan for a count, sets of 4, {make('adaptive').units_measured} values"
    report(name, ratio, "the plan in 6 s", work, repeat=2)


def losses():
    design, options = Design.balanced(5, 12), {"ranking": RANKING, "assumed_ranking": "adaptive"}

    def power_at(rate):
        return afresh(lambda: rsslib.power(design, stats.norm(), SHIFT, loss_rate=rate, **options))

    ratio = compare(power_at(0.03), power_at(0), rounds=5, repeat=2)
    name = f"Adaptive power with losses / without, sets of 5, {design.size} values"
    report(name, ratio, "about 1", power_at(0.03))


def adaptive():
    against_barnard()
    tests_and_intervals()
    plan()
    losses()
