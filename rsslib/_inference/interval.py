"""A test turned into an interval: the null values that it does not reject."""

import math
from collections.abc import Iterator
from dataclasses import InitVar, dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._types import Floats, Integers
from .signs import Signs
from .tails import Tests, tail_levels


class _Edge(NamedTuple):
    """What it takes to judge a value on an end of an interval."""

    end: float = math.nan
    is_open: bool = False
    round_off: float = 0.0  # a value this near is on the end


class _Edges:
    """An argument that `dataclasses.replace` passes on, but `vars` and `astuple` leave out."""

    def __get__(self, interval: object, owner: type) -> tuple[_Edge, _Edge]:
        return getattr(interval, "_held", (_Edge(), _Edge()))


@dataclass(frozen=True, eq=False)
class ConfidenceInterval:
    """The null values that a test does not reject. It unpacks, and is indexed, as ``low, high``.

    `SignTestResult.confidence_interval` says which test. That test can reject an end itself, if
    values are rounded or lie beyond a limit. Such an end is open: ``in`` and ``==`` honour it, and
    it is printed with a round bracket. An interval does not hold the measurements.

    Attributes
    ----------
    low, high : float
        The bounds; infinite where no observation is known to be far enough out for the level.
    coverage : float
        The level attained. It is a lower bound if values tie or lie in intervals, for "unknown"
        and "adaptive" ranking, and for ranked pairs. For the asymptotic adaptive test it is only
        the level asked. Without `resolution`, it is for the quantile of the recorded values.
    """

    __slots__ = ("__dict__", "__weakref__", "_held")
    low: float
    high: float
    coverage: float
    _edges: InitVar[Any] = _Edges()

    def __post_init__(self, edges: tuple[_Edge, _Edge]) -> None:
        self._held: tuple[_Edge, _Edge]
        kept = (e if e.end == end else _Edge() for e, end in zip(edges, self, strict=True))
        object.__setattr__(self, "_held", tuple(kept))  # an end that was replaced is closed

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.low, self.high, self.coverage, self._held)

    def _key(self) -> tuple[float, ...]:
        return self.low, self.high, self.coverage, *(edge.is_open for edge in self._held)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ConfidenceInterval) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __iter__(self) -> Iterator[float]:
        return iter((self.low, self.high))

    def __getitem__(self, index: int) -> float:
        return (self.low, self.high)[index]

    def __contains__(self, value: float) -> bool:
        for end, edge in zip(self, self._held, strict=True):
            if value == end or abs(float(value) - end) < edge.round_off:
                return not edge.is_open
        return bool(self.low < value < self.high)

    def __repr__(self) -> str:
        left, right = "[" if self.low in self else "(", "]" if self.high in self else ")"
        ends = f"{left}{plainly(self.low)}, {plainly(self.high)}{right}"
        return f"{ends}, coverage {settled(self.coverage):.4f}"


@dataclass(frozen=True, eq=False)
class Inversion:
    """A test and its data, kept so that it can be turned into an interval at any level."""

    signs: Signs
    tests: Tests
    alternative: str

    def interval(self, alpha: float) -> ConfidenceInterval:
        """The lower bound comes from the values' lower ends, and the upper from their upper."""
        lows, highs, groups = self.signs.low, self.signs.high, self.signs.groups
        size, low, high, coverage = groups.size, -np.inf, np.inf, 1.0
        level_above, level_below = tail_levels(self.alternative, alpha)
        if level_above:  # as the null value falls, the values come above it from the largest down
            region = self.tests[0].region(level_above)
            count = region.entry(lambda: groups[lows.argsort()[::-1]])
            if count <= size:
                low = order_statistic(lows, size + 1 - count)
                coverage -= region.size
        if level_below:
            region = self.tests[1].region(level_below)
            count = region.entry(lambda: groups[highs.argsort()])
            if count <= size:
                high = order_statistic(highs, count)
                coverage -= region.size
        edges = self._edge(alpha, lows, low), self._edge(alpha, highs, high)
        return ConfidenceInterval(low, high, coverage, edges)

    def _edge(self, alpha: float, places: Floats, end: float) -> _Edge:
        """The test's verdict on an end, by its own rules. A plain number there is always a tie."""
        if not math.isfinite(end):
            return _Edge()
        round_off = self.signs.round_off(int((places == end).argmax()))
        if self.signs.is_plain:
            return _Edge(end, False, round_off)
        signs = self.signs.about(end)
        return _Edge(end, any(self.significant(alpha, signs.above, signs.below)), round_off)

    def significant(self, alpha: float, above: Integers, below: Integers) -> Iterator[bool]:
        """Whether these counts above would be significant, and then these counts below."""
        levels = tail_levels(self.alternative, alpha)
        for test, level, counts in zip(self.tests, levels, (above, below), strict=True):
            order = partial(_successes_first, counts, self.signs.trials)
            yield level > 0 and test.region(level).entry(order) <= int(counts.sum())


def _successes_first(counts: Integers, trials: Integers) -> Integers:
    groups = np.arange(trials.size)
    return np.concatenate([groups.repeat(counts), groups.repeat(trials - counts)])


def order_statistic(values: Floats, position: float) -> float:
    """The value at a position counted from 1, interpolated, and held within the data."""
    index = min(max(round(position, 6) - 1, 0), values.size - 1)
    low, share = int(index), index % 1
    parted = np.partition(values, low)
    value = float(parted[low])
    following = float(parted[low + 1 :].min()) if share else value
    return value if following == value else (1 - share) * value + share * following


def settled(value: float) -> float:
    """Twelve digits, to round from for display: many probabilities sit exactly on a boundary."""
    return float(f"{value:.12g}")


def plainly(value: float, digits: int = 7) -> str:
    """A whole number or a short decimal in full, and any other number to so many digits."""
    if float(value).is_integer() and abs(value) < 2**63:
        return f"{value:z.0f}"
    is_short = f"{value:.10g}" == f"{value:.13g}"
    return f"{value:.{max(digits, 10 * is_short)}g}"
