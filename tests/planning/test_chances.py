"""`power_from_chances`, against the tests' own verdicts on every possible sample."""

from functools import partial
from itertools import combinations_with_replacement, product

import numpy as np
import pytest
from scipy import stats

from rsslib import (
    Concomitant,
    Design,
    PairedDesign,
    label_probabilities,
    paired_power,
    paired_sign_test,
    power,
    power_from_chances,
    sign_test,
)

SIGNS = [1, -1, np.nan]


def enumerated(test, counts, chances, alpha):
    """The chance of a significant sample, from each group's chances of the three signs."""
    total = 0.0
    for groups in product(*(combinations_with_replacement(range(3), n) for n in counts)):
        values = np.array([SIGNS[kind] for group in groups for kind in group])
        if not np.isnan(values).all() and test(values).pvalue <= alpha:
            tallies = [[group.count(kind) for kind in range(3)] for group in groups]
            total += np.prod(list(map(stats.multinomial.pmf, tallies, counts, chances)))
    return total


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
@pytest.mark.parametrize(
    "counts, assumed, quantile",
    [
        ([2, 3], None, 0.5),
        ([2, 3], Concomitant(0.6), 0.4),
        ([3, 3], "unknown", 0.5),
        ([4, 2], "adaptive", 0.4),
    ],
    ids=str,
)
def test_one_sample_against_every_sample(counts, assumed, quantile, alternative):
    design, chances = Design(counts), np.random.default_rng(1).dirichlet([3, 3, 1], 2)
    both = {"quantile": quantile, "alternative": alternative}
    options = {"set_size": 2, "ranking": assumed or "perfect", "nan_policy": "conservative"}
    expected = enumerated(
        partial(sign_test, ranks=design.ranks, **options, **both), counts, chances, 0.3
    )
    found = power_from_chances(design, *chances.T[:2], alpha=0.3, assumed_ranking=assumed, **both)
    assert found == pytest.approx(expected, rel=1e-10)
    assert expected > 0


@pytest.mark.parametrize("alternative", ["two-sided", "less"])
@pytest.mark.parametrize(
    "design, assumed",
    [(PairedDesign.optimal(2, 3), None), (PairedDesign.ordinary(2, 1), "adaptive")],
    ids=str,
)
def test_pairs_against_every_sample(design, assumed, alternative):
    chances = np.random.default_rng(2).dirichlet([3, 3, 1], len(design.labels))
    labels = np.repeat(design.labels, design.cycles, axis=0).T
    options = {"set_size": 2, "method": assumed or "exact", "nan_policy": "conservative"}

    def test(x):
        return paired_sign_test(x, np.zeros(x.size), *labels, alternative=alternative, **options)

    expected = enumerated(test, [design.cycles] * len(chances), chances, 0.3)
    told = {"alpha": 0.3, "alternative": alternative, "assumed_ranking": assumed}
    assert power_from_chances(design, *chances.T[:2], **told) == pytest.approx(expected, rel=1e-10)
    assert expected > 0


@pytest.mark.parametrize("assumed", ["perfect", "adaptive"])
def test_a_table_of_chances_gives_a_table_of_powers(assumed):
    design, shifts = Design([6, 7, 8]), np.array([[-0.7, 0, 0.3], [0.5, 1, 2]])
    above = stats.beta.sf(stats.norm.sf(shifts)[..., None], [1, 2, 3], [3, 2, 1])
    options = {"alternative": "two-sided", "assumed_ranking": assumed}
    found = power_from_chances(design, 0.9 * above, 0.9 * (1 - above), **options)
    assert found == pytest.approx(power(design, stats.norm(), shifts, loss_rate=0.1, **options))


def test_chances_follow_the_order_of_the_labels():
    design = PairedDesign(3, [(3, 1), (2, 2), (1, 3)], 8)
    below = label_probabilities(design, 0.5, 0.6)
    found = power_from_chances(design, 1 - below, below, alternative="less")
    assert found == pytest.approx(paired_power(design, 0.5, 0.6))


def test_round_off_is_forgiven():
    assert power_from_chances(Design([5, 5]), [1 + 1e-15, 1], [-1e-15, 0]) == 1


@pytest.mark.parametrize(
    "design, above, below, options, message",
    [
        (Design([5, 5]), [0.5], [0.5], {}, "number of ranks or labels, 2"),
        (Design([5, 5]), 0.5, 0.5, {}, "number of ranks or labels, 2"),
        (Design([5, 5]), [0.5, 0.5], [[0.5, 0.5]], {}, "one shape"),
        (Design([5, 5]), [0.5, 0.6], [0.5, 0.5], {}, "at most 1.*found 0.6 and 0.5"),
        (Design([5, 5]), [0.5, -0.1], [0.5, 0.5], {}, "found -0.1"),
        (Design([5, 5]), [0.5, np.nan], [0.5, 0.5], {}, "found nan"),
        (Design([5]), [0.5], [0.5], {"assumed_ranking": "good"}, "assumed_ranking must"),
        (Design([5]), [0.5], [0.5], {"alternative": "both"}, "alternative must"),
        (PairedDesign.srs(5), [0.5], [0.5], {"quantile": 0.9}, "takes no quantile"),
        (PairedDesign.srs(5), [0.5], [0.5], {"assumed_ranking": "unknown"}, "only be 'adaptive'"),
        (PairedDesign(2, [(1, 1)], 5), [0.5], [0.5], {}, "not symmetric"),
        ([5], [0.5], [0.5], {}, "design must be"),
    ],
)
def test_refusals(design, above, below, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        power_from_chances(design, above, below, **options)
