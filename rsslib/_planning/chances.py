"""A test's power in any population, from the chance of each sign in each group."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
from .._counts.binomial_sum import Groups
from .._inference.tails import ALTERNATIVES, regions, rejection
from .._one_sample.design import Design
from .._one_sample.null import adaptive_tests, count_tests
from .._one_sample.ranking import Ranking, is_named
from .._paired.design import PairedDesign
from .._paired.power import adaptive_design_tests, exact_design_tests
from .._types import Floats
from .studies import check_paired_test

_ROUND_OFF = 1e-9


def power_from_chances(
    design: Design | PairedDesign,
    above: ArrayLike,
    below: ArrayLike,
    *,
    quantile: float = 0.5,
    alpha: float = 0.05,
    alternative: str = "two-sided",
    assumed_ranking: Ranking | None = None,
) -> Any:
    """The exact probability that a test rejects, given the chances at each rank or label.

    This serves where `power` and `paired_power` have no model, as for rounded values or a real
    population. The units must be independent. It is our addition to the papers.

    Parameters
    ----------
    design : Design or PairedDesign
        The ranks or labels that are measured.
    above, below : array_like
        The chances that a value, or x - y, is known to lie above and below the null value. The
        last axis runs over all the ranks, or over ``design.labels``. What is left of 1 is tied,
        undecided or lost, and counts against the alternative: tied pairs are not dropped.
        `label_probabilities` gives P(x < y), so pass it as `below`, and 1 minus it as `above`.
    quantile, alpha, alternative
        As in `cycles_needed`.
    assumed_ranking : "perfect", "adaptive", "unknown", array_like or Concomitant, optional
        What the test is told; by default "perfect". A `PairedDesign` takes only "adaptive", for
        that method in place of the exact test.

    Returns
    -------
    float or ndarray
        With the shape of `above`, less its last axis.

    Examples
    --------
    >>> above, below = [0.4, 0.8, 0.9], [0.5, 0.1, 0.0]  # a tenth are undecided
    >>> print(power_from_chances(Design.balanced(3, 10), above, below).round(4))
    0.7551

    For normal pairs, the power is that of `paired_power`:

    >>> from rsslib import label_probabilities, paired_power
    >>> design = PairedDesign.optimal(3, 27)
    >>> plus = label_probabilities(design, 0.5, shift=0.5)
    >>> chained = power_from_chances(design, above=1 - plus, below=plus, alternative="less")
    >>> print(chained.round(4), paired_power(design, 0.5, 0.5).round(4))
    0.7506 0.7506
    """
    check.option("alternative", alternative, ALTERNATIVES)
    alpha, quantile = check.fraction("alpha", alpha), check.fraction("quantile", quantile)
    assumed = "perfect" if assumed_ranking is None else assumed_ranking
    adaptive = is_named(assumed, "adaptive")
    if isinstance(design, PairedDesign):
        check_paired_test(quantile, assumed_ranking)
        trials = np.full(len(design.labels), design.cycles)
        tests = adaptive_design_tests(design) if adaptive else exact_design_tests(design)
    else:
        check.instance("design", design, Design)
        trials = np.array(design.counts)
        if adaptive:
            tests = adaptive_tests(design, quantile, name="assumed_ranking")
        else:
            tests = count_tests(design, assumed, quantile, name="assumed_ranking")

    upper, lower = _checked_chances(above, below, trials.size)
    undecided = np.maximum(1 - upper - lower, 0)
    rejecting, shape = regions(tests, alternative, alpha), upper.shape[:-1]
    signs = (Groups(trials, upper[at], lower[at], undecided[at]) for at in np.ndindex(shape))
    return np.reshape([rejection(rejecting, each) for each in signs], shape)[()]


def _checked_chances(above: ArrayLike, below: ArrayLike, groups: int) -> tuple[Floats, Floats]:
    check.aligned(above=above, below=below)
    upper, lower = check.numbers("above", above), check.numbers("below", below)
    if upper.shape != lower.shape or upper.shape[-1:] != (groups,):
        raise ValueError(
            f"above and below must have one shape, ending in the number of ranks or labels, "
            f"{groups}; got {upper.shape} and {lower.shape}"
        )
    possible = (np.minimum(upper, lower) >= -_ROUND_OFF) & (upper + lower <= 1 + _ROUND_OFF)
    if not possible.all():
        raise ValueError(
            "above and below must be chances that add up to at most 1 at each rank or label; "
            f"found {upper[~possible][0]} and {lower[~possible][0]}"
        )
    return upper.clip(0, 1), lower.clip(0, 1)
