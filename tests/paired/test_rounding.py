"""Proposition 21 of the book, on dropping tied pairs, and the condition that it needs."""

from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy import signal, stats

from rsslib import PairedDesign, paired_sample, paired_sign_test

HALF = np.array([(2, 1), (-2, 0.6), (-3, -1)])
PAIRS, WEIGHTS = np.vstack([HALF, -HALF]), np.tile([2, 3, 1], 2)
LOWERED = PAIRS - [0, 0.2]


def chances_of_selection(chances, scores, rank, set_size):
    """By listing every set. A lot shares the place equally among those tied for it."""
    selected = np.zeros(len(chances))
    for members in map(np.array, product(range(len(chances)), repeat=set_size)):
        tied = members[scores[members] == np.sort(scores[members])[rank - 1]]
        np.add.at(selected, tied, chances[members].prod() / tied.size)
    return selected


def sign_chances(label, set_size, weights, scores, record):
    """The chances of a plus, a tie and a minus at one label."""
    chances = weights / weights.sum()
    for stage, rank in enumerate(label):
        chances = chances_of_selection(chances, scores[:, stage], rank, set_size)
    signs = np.sign(record[:, 1] - record[:, 0])
    return [chances[signs == sign].sum() for sign in (1, 0, -1)]


@cache
def pvalue(design, plus, minus, **options):
    """The library's p-value for "less", which depends only on the totals."""
    y = np.repeat([1, -1, 0], [plus, minus, design.size - plus - minus])
    labels = np.repeat(design.labels, design.cycles, axis=0).T
    options |= {"set_size": design.set_size, "alternative": "less"}
    return paired_sign_test(np.zeros(design.size), y, *labels, **options).pvalue


def false_alarms(scores, record, **options):
    """The size of the 5% test on 100 pairs of the central label, none of which can tie."""
    design = PairedDesign.optimal(3, 100)
    plus, tie, _ = sign_chances((2, 2), 3, WEIGHTS, scores, record)
    assert tie == 0
    rejects = [pvalue(design, count, 100 - count, **options) <= 0.05 for count in range(101)]
    return stats.binom.pmf(range(101), 100, plus) @ rejects


@pytest.mark.parametrize("options", [{}, {"ties": "conservative"}, {"resolution": 1}])
def test_a_shift_breaks_the_level_if_pairs_are_ranked_on_the_record(options):
    record = LOWERED.round()
    assert np.average(record[:, 0] < record[:, 1], weights=WEIGHTS) == 0.5
    assert false_alarms(record, record, **options) == pytest.approx(0.593, abs=5e-4)


def test_the_same_pairs_keep_the_level_without_the_shift_or_if_ranked_before_rounding():
    assert false_alarms(PAIRS.round(), PAIRS.round()) <= 0.05
    assert false_alarms(LOWERED, LOWERED.round()) <= 0.05


def test_sampling_the_counterexample_gives_the_listed_chance():
    record = LOWERED.round()
    population = np.repeat(record, WEIGHTS, axis=0)
    drawn = paired_sample(PairedDesign.optimal(3, 100_000), population, rng=0)
    plus, *_ = sign_chances((2, 2), 3, WEIGHTS, record, record)
    assert abs(np.mean(drawn.x < drawn.y) - plus) < 4 * stats.sem(drawn.x < drawn.y)


@pytest.mark.parametrize(
    "design",
    [PairedDesign.optimal(3, 9), PairedDesign.optimal(2, 5), PairedDesign.ordinary(2, 3)],
    ids=["central", "two labels", "every label"],
)
def test_every_level_holds_if_lowering_y_leaves_the_choice_of_pairs_alone(design):
    pvalues = np.ones((design.size + 1, design.size + 1))
    for plus in range(design.size + 1):
        for minus in range(design.size + 1 - plus):
            pvalues[plus, minus] = pvalue(design, plus, minus)
    levels = np.unique(pvalues[pvalues < 0.5 - 1e-9])

    rng = np.random.default_rng(21)
    for _, lowering in product(range(15), [0, 0.2, 1]):
        half = rng.normal(size=(3, 2))
        judged = np.round(half + rng.normal(size=half.shape))  # fallible, and often tied
        scores, weights = np.vstack([judged, -judged]), np.tile(rng.random(3), 2)
        record = np.round(np.vstack([half, -half]) - [0, lowering])
        totals = np.ones((1, 1))
        for label in design.labels * design.cycles:
            plus, tie, minus = sign_chances(label, design.set_size, weights, scores, record)
            totals = signal.convolve2d(totals, [[tie, minus], [plus, 0]])
        sizes = (pvalues.ravel() <= levels[:, None]) @ totals.ravel()
        assert (sizes <= levels + 1e-12).all()
