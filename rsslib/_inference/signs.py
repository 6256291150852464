"""The signs in each group, for single values and for pairs, and what a result says of them.

A value has a sign only if its whole interval is on one side of the null value. So each count is at
most that of the true values, and every test here is the less significant for a smaller count.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .. import _checks as check
from .._types import Booleans, Floats, Integers
from .values import End, Recorded, differences, measured_number

_UNDECIDED, _ABOVE, _BELOW, _TIED, _MISSING = _KINDS = np.arange(5, dtype=np.int8)
FEWEST_REPEATS = 3
REPEATED_SHARE = 0.25


@dataclass(frozen=True, eq=False)
class Signs:
    # For each value in the test, or each x - y:
    low: Floats  # the ends of its interval; the same array twice, if all are plain numbers
    high: Floats
    groups: Integers  # its rank or label, from 0
    tolerance: Floats  # its relative round-off
    magnitudes: Floats  # of what it was compared with, by which to scale that
    # For each group:
    planned: Integers  # the values, with those that were left out as missing
    trials: Integers  # without them
    above: Integers
    below: Integers
    tied: Integers

    null_value: float
    columns: tuple[Recorded, ...]  # the values, or x and y, as they were given
    missing: Booleans  # for each row of those
    about: Callable[[float], "Signs"]  # counts them again, about another null value

    @property
    def is_plain(self) -> bool:
        return self.low is self.high

    @property
    def n_tied(self) -> int:
        return int(self.tied.sum())

    @property
    def n_undecided(self) -> int:
        return int((self.trials - self.above - self.below - self.tied).sum())

    @property
    def n_missing(self) -> int:
        return int(self.missing.sum())

    @property
    def n_omitted(self) -> int:
        return int((self.planned - self.trials).sum())

    @property
    def steps(self) -> Floats:
        """The distinct steps of the rounded numbers in the test, from the finest."""
        steps = np.concatenate([column.steps[~self.missing] for column in self.columns])
        return np.unique(steps[steps > 0])

    def round_off(self, index: int) -> float:
        """About how near a null value has to be, to tie with an end of this value or difference."""
        row = np.flatnonzero(~self.missing)[index] if self.n_omitted else index
        tolerance = size = 0.0
        for column in self.columns:
            ends = [end for end in column if np.isfinite(end.values[row])]
            for end in ends[:1]:
                tolerance = max(tolerance, np.broadcast_to(end.tolerance, column.size)[row])
                size += abs(end.values[row]) + abs(np.broadcast_to(end.offset, column.size)[row])
        return float(f"{tolerance * size:.0e}")  # one digit, which gives no measurement away


class Note(NamedTuple):
    """A caution, as the printed result gives it and as the report does."""

    printed: str
    reported: str = ""  # empty only if the report says so in its counts or its allowances


class _Side(NamedTuple):
    """One end of each interval: where it is, its gap from the null value, and if it is open."""

    places: Floats
    gaps: Floats
    is_open: Booleans | bool


def count_signs(
    x: Recorded,
    y: Recorded | None,
    null_value: float,
    groups: Integers,
    n_groups: int,
    nan_policy: str,
) -> Signs:
    """The signs of x, or of x - y if there is a y, about the null value."""
    null = measured_number("null_value", null_value)
    low = high = _side(x.low, y.high if y else None, null)
    if x.low is not x.high or (y and y.low is not y.high):
        high = _side(x.high, y.low if y else None, null)
    missing = np.isnan(low.gaps)
    check.missing("pairs (x, y)" if y else "values", missing, nan_policy)

    cells = _KINDS.size * groups + _kinds(low, high, missing)
    tally = np.bincount(cells, minlength=_KINDS.size * n_groups).reshape(n_groups, -1).T
    planned = trials = tally.sum(axis=0)

    kept: Any = slice(None)
    lows, highs = low.places, high.places
    if nan_policy == "omit":
        kept, trials = ~missing, planned - tally[_MISSING]
        lows = lows[kept]
        highs = lows if low is high else highs[kept]
    elif missing.any():  # a lost value may lie anywhere
        lows, highs = np.where(missing, -np.inf, lows), np.where(missing, np.inf, highs)

    other = y.low if y else null
    tolerance = np.maximum(x.low.tolerance, other.tolerance)
    magnitudes = np.where(np.isfinite(other.values), np.abs(other.values), 0)
    return Signs(
        low=lows,
        high=highs,
        groups=groups[kept],
        tolerance=np.broadcast_to(tolerance, x.size)[kept],
        magnitudes=np.broadcast_to(magnitudes, x.size)[kept],
        planned=planned,
        trials=trials,
        above=tally[_ABOVE],
        below=tally[_BELOW],
        tied=tally[_TIED],
        null_value=float(null.values[0]),
        columns=(x, y) if y else (x,),
        missing=missing,
        about=partial(count_signs, x, y, groups=groups, n_groups=n_groups, nan_policy=nan_policy),
    )


def _side(x: End, y: End | None, null: End) -> _Side:
    if y is None:
        places = x.values + x.offset if np.any(x.offset) else x.values
        return _Side(places, differences(x, null), x.is_open)
    places = differences(x, y)
    gaps = differences(x, y, null) if null.values.any() else places
    return _Side(places, gaps, x.is_open | y.is_open)


def _kinds(low: _Side, high: _Side, missing: Booleans) -> Any:
    above, below, tied = low.gaps > 0, high.gaps < 0, low.gaps == 0
    if low is not high:  # an open end that ties with the null value is on its own side
        above |= (low.gaps == 0) & low.is_open & (high.gaps > 0)
        below |= (high.gaps == 0) & high.is_open & (low.gaps < 0)
        tied &= (high.gaps == 0) & np.logical_not(low.is_open | high.is_open)
    return np.select([above, below, tied, missing], [_ABOVE, _BELOW, _TIED, _MISSING], _UNDECIDED)


def lines_on_recording(signs: Signs) -> Iterator[str]:
    """Whether a result speaks of the true values or of the recorded ones."""
    if (steps := signs.steps).size:
        yield f"recorded: {rounding(steps)}; the result is for the true values"
    elif not signs.is_plain:
        yield "recorded: not all as numbers; each plain number is taken to be exact"


def notes_on_recording(signs: Signs, things: str) -> Iterator[Note]:
    if signs.n_undecided:
        lost = ", the missing ones among them," if signs.n_missing > signs.n_omitted else ""
        yield Note(f"undecided {things}{lost} count against the alternative")
    resolution = signs.steps.max(initial=0)
    step = _step_of_repeats(signs, resolution > 0)
    if step and not resolution:
        yield Note(
            f"many {things} repeat; with no resolution=, this tests the recorded values",
            f"Many {things} repeat; if they were recorded coarsely, the result need not hold for "
            "the true ones.",
        )
    elif 1.5 * resolution < step < np.inf:
        yield Note(
            f"many {things} repeat, and the rest are {step:.4g} apart; check resolution",
            f"But many {things} repeat, and the rest are at least {step:.4g} apart. If the "
            "resolution was that coarse, the result may overstate the evidence.",
        )


def rounding(steps: Floats) -> str:
    if np.isclose(steps[0], steps[-1], atol=0):
        return f"to the nearest {steps[0]:.10g}"
    return f"to steps from {steps[0]:.10g} to {steps[-1]:.10g}"


def _step_of_repeats(signs: Signs, is_rounded: bool) -> float:
    """The smallest step between the plain values if many of them repeat, and otherwise 0."""
    plain = signs.high < np.inf if is_rounded else signs.low == signs.high
    steps = np.diff(np.sort(signs.low[plain & np.isfinite(signs.low)]))
    repeats = steps <= 2 * np.median(signs.tolerance * signs.magnitudes)
    if repeats.sum() < max(FEWEST_REPEATS, REPEATED_SHARE * (steps.size + 1)):
        return 0.0
    return float(steps[~repeats].min(initial=np.inf))


def note_on_omission(things: str) -> Note:
    advice = "if in doubt, pass nan_policy='conservative'"
    return Note(f"missing {things} are taken as lost at random; {advice}")


def on_unequal_counts(trials: Integers, group: str) -> str:
    counts = f"The unequal counts by {group}, {tuple(trials.tolist())},"
    return f"{counts} are taken as planned, or as left by losses at random."


def notes_on_equal_weights(trials: Integers, group: str) -> Iterator[Note]:
    """What unequal counts mean for the adaptive test."""
    if np.ptp(trials):
        counts = tuple(trials.tolist())
        yield Note(
            f"the counts by {group} are {counts}; every {group} is given the same weight",
            f"{on_unequal_counts(trials, group)} Every {group} is given the same weight.",
        )
    if 2 * trials.min() <= np.median(np.sort(trials)[1:] if trials.size > 1 else 0):
        thin = f"thinnest {group} has far fewer values than the others, which costs power"
        yield Note(f"the {thin}", f"The {thin}.")
