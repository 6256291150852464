"""Searching the saw-toothed power of a test on the total count.

The teeth lie between two smooth, rising curves: the power of the randomized test (the ceiling),
and of that test moved out by one count (the floor). The scans run between their two crossings.
"""

import warnings
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from .. import _checks as check
from .._inference.tails import randomized_regions, regions, rejection
from .studies import Goal, Study

_MARGIN = 5  # cycles; the curves waver for the smallest studies
_SLOW_STUDIES = 5000  # each takes about a millisecond, whatever its size


def first_cycles(study: Study, goal: Goal, most_measured: int) -> tuple[int, int]:
    """The first number of cycles that reaches the target, and one from which all surely do."""
    ceiling, floor = (partial(_smooth_power, study, goal, moved_out) for moved_out in (0, 1))
    first = max(_crossing(ceiling, study, goal, most_measured) - _MARGIN, 1)
    sure = _crossing(floor, study, goal, check.MAX_OBSERVATIONS) + _MARGIN
    if sure - first > _SLOW_STUDIES:
        warnings.warn(
            f"this plan may need the exact power of {sure - first:,} studies near "
            f"{study.design(first).size:,} measurements, which can take minutes. A larger shift, "
            "or a quantile or ranks nearer the middle, would be quicker.",
            stacklevel=3,
        )
    while _exact_power(study, goal, first) < goal.power:
        first += 1
    return first, sure


def steady_cycles(study: Study, goal: Goal, first: int, sure: int) -> int:
    """The first number of cycles from which the power stays at the target."""
    cycles = sure
    while cycles > first and _exact_power(study, goal, cycles - 1) >= goal.power:
        cycles -= 1
    return cycles


def _exact_power(study: Study, goal: Goal, cycles: int) -> float:
    rejecting = regions(study.count_tests(cycles), goal.alternative, goal.alpha)
    return rejection(rejecting, goal.signs(study, cycles))


def _smooth_power(study: Study, goal: Goal, moved_out: int, cycles: int) -> float:
    randomized = randomized_regions(study.count_tests(cycles), goal.alternative, goal.alpha)
    above, below = (
        None if region is None else replace(region, critical=region.critical + moved_out)
        for region in randomized
    )
    return rejection((above, below), goal.signs(study, cycles))


def _crossing(curve: Callable[[int], float], study: Study, goal: Goal, most_measured: int) -> int:
    """The first number of cycles at which a rising curve reaches the target."""
    high, most = 1, max(most_measured // study.design(1).size, 1)
    while (reached := curve(high)) < goal.power:
        if high == most:
            raise ValueError(
                f"power={goal.power} is unreachable within {most_measured:,} measurements at "
                f"{goal} (about {reached:.3f} there); plan for a larger shift"
            )
        high = min(2 * high, most)
    return bisect_left(range(high), goal.power, high // 2 + 1, key=curve)
