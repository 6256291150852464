"""Searching the power of the adaptive test, each value of which takes a search over rankers.

Its power wavers as the cycles grow, and no smooth curves are known to enclose it. So we find a
point where it crosses the target, and scan each way until it has kept to one side for a long run.
"""

import math
import warnings
from bisect import bisect_left
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special

from .._counts import adaptive
from .._counts.outcomes import count_distinct
from .._inference.tails import regions, rejection, tail_levels
from .studies import Goal, Study

_SHORTEST_RUN = 5  # cycles
_SLOW_WORK = 8 * 10**7  # a scan's distinct outcomes, times the square of the number of groups


def search(study: Study, goal: Goal) -> tuple[int, int, int]:
    """The first cycles to reach the target, the first to stay there, and the last checked."""
    study.adaptive_tests(1)  # refuses a design that the test does not cover
    most = _most_cycles(study)

    @cache
    def reaches(cycles: int) -> bool:
        rejecting = regions(study.adaptive_tests(cycles), goal.alternative, goal.alpha)
        return rejection(rejecting, goal.signs(study, cycles)) >= goal.power

    guess = _normal_guess(study, goal)
    # Well past the limit, refuse at once: the largest study is also the slowest to try.
    crossing = None
    if guess < 1.5 * most:
        start = min(math.ceil(guess), most)
        warned = _warn_if_slow(study, start, most)
        crossing = _crossing(reaches, start, most)
    if crossing is None:
        raise ValueError(
            f"power={goal.power} is unreachable at {goal} within the exact adaptive test's "
            f"limit of {most} cycles for this design. {study.instead_of_adaptive}"
        )

    if not warned:  # the guess may have been too low
        _warn_if_slow(study, crossing, most)
    run = _run(study, crossing)
    first = cycles = crossing
    while cycles > max(first - run, 1):
        cycles -= 1
        if reaches(cycles):
            first = cycles
    steady = last = first
    while last < min(max(steady, crossing) + run, most):
        last += 1
        if not reaches(last):
            steady = last + 1
    return first, steady, last


def _run(study: Study, cycles: int) -> int:
    """A number of cycles that spans a tooth of the power.

    At the median a tooth is about twice the root of the number of measurements. In a tail it lasts
    until one more value is expected out there.
    """
    size, tail = study.design(1).size, min(study.quantile, 1 - study.quantile)
    return math.ceil(max(_SHORTEST_RUN, 3 * math.sqrt(cycles / size), 2 / (tail * size)))


def _warn_if_slow(study: Study, start: int, most: int) -> bool:
    cycle, run = study.signs(1, 0.0).trials, _run(study, start)
    scanned = range(max(start - run, 1), min(start + run, most) + 1)
    outcomes = sum(count_distinct(tuple((cycle * cycles).tolist())) for cycles in scanned)
    slow = outcomes * cycle.size**2 > _SLOW_WORK
    if slow:
        warnings.warn(
            f"this adaptive plan needs the exact power of some {len(scanned)} studies near {start} "
            f"cycles, which can take minutes. {study.instead_of_adaptive}",
            stacklevel=4,
        )
    return slow


def _most_cycles(study: Study) -> int:
    cycle = study.signs(1, 0.0).trials

    def too_large(cycles: int) -> bool:
        return bool(adaptive.past_limit(tuple((cycle * cycles).tolist()), "groups"))

    return bisect_left(range(adaptive.MAX_OUTCOMES), True, 1, key=too_large) - 1


def _normal_guess(study: Study, goal: Goal) -> float:
    """The cycles that the score statistic would need if it were normal."""
    null, shifted = study.signs(1, 0.0), goal.signs(study, 1)
    if shifted.success.sum() - null.success.sum() < shifted.failure.sum() - null.failure.sum():
        null, shifted = null.flipped(), shifted.flipped()  # count the sign that the shift favours
    sd_null, sd_shifted = (
        np.sqrt((each.success * (each.failure + each.undecided) / each.trials).sum())
        for each in (null, shifted)
    )
    level = max(tail_levels(goal.alternative, goal.alpha))
    needed = special.ndtri(goal.power) * sd_shifted - special.ndtri(level) * sd_null
    excess = (shifted.success - null.success).sum()
    return max(float(needed / max(excess, 1e-100)) ** 2, 1.0)


def _crossing(reaches: Callable[[int], bool], start: int, most: int) -> int | None:
    """A number of cycles that reaches the target just after one that does not, if there is one."""
    low, high, step = start - 1, start, 1
    while not reaches(high):
        if high == most:
            just_below = range(max(most - _SHORTEST_RUN, 1), most)
            return next(filter(reaches, just_below), None)
        low, high, step = high, min(high + step, most), 2 * step
    while low > 0 and reaches(low):
        low, high, step = max(low - step, 0), low, 2 * step
    return bisect_left(range(high), True, low + 1, key=reaches)
