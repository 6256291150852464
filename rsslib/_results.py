"""What both sign tests share: the rule for ties, the result and its interval."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._checks import Floats
from ._null import Tail, tail_levels


def settled(value: float) -> float:
    """Twelve digits, to round from for display: many probabilities sit exactly on a boundary."""
    return float(f"{value:.12g}")


def tie_tolerance(*inputs: ArrayLike) -> float:
    """The relative gap that round-off can explain, given the coarsest type among the inputs."""
    types = [np.asarray(values).dtype for values in inputs]
    return max([1e-13, *(2 * float(np.finfo(kind).eps) for kind in types if kind.kind == "f")])


def differences(x: Floats, y: Floats | float, tolerance: float) -> Floats:
    """x - y, exactly zero where the two differ by round-off alone."""
    with np.errstate(invalid="ignore", over="ignore"):
        gap = x - y
    tied = np.abs(gap) < tolerance * np.abs(y)
    gap[tied | (x == y)] = 0
    return gap


def order_statistic(values: Floats, position: float) -> float:
    """The value at a position counted from 1, interpolated, and held within the data."""
    index = min(max(round(position, 6) - 1, 0), values.size - 1)
    low, share = int(index), index % 1
    parted = np.partition(values, low)
    value = float(parted[low])
    following = float(parted[low + 1 :].min()) if share else value
    return value if following == value else (1 - share) * value + share * following


@dataclass(frozen=True)
class ConfidenceInterval:
    """A closed interval, which also unpacks as ``low, high``.

    Attributes
    ----------
    low, high : float
        The bounds; infinite where no observation is far enough out for the level asked.
    coverage : float
        The level attained. It is a lower bound for rounded data, for unknown ranking and for
        ranked pairs.
    """

    low: float
    high: float
    coverage: float

    def __iter__(self) -> Iterator[float]:
        return iter((self.low, self.high))

    def __repr__(self) -> str:
        return f"[{self.low:.7g}, {self.high:.7g}], coverage {settled(self.coverage):.4f}"


@dataclass(frozen=True, eq=False, repr=False)
class SignTestResult:
    """The result of `sign_test` or `paired_sign_test`. It prints as a few plain lines.

    Attributes
    ----------
    statistic : int
        The number of values above the null value, or of pairs with x < y.
    pvalue : float
        A two-sided p-value is twice the smaller tail, capped at 1.
    estimate : float
        The estimated quantile, or the sample median of x - y.
    n_used : int
        The values or pairs in the test. Tied ones are among them unless they were dropped.
    n_tied, n_missing : int
        The values or pairs that were tied, and that were missing.
    """

    statistic: int
    pvalue: float
    estimate: float
    n_used: int
    n_tied: int
    n_missing: int
    _alternative: str = field(kw_only=True)
    _values: Floats = field(kw_only=True)
    _tails: tuple[Tail, Tail] = field(kw_only=True)
    _lines: list[str] = field(kw_only=True)

    def __repr__(self) -> str:
        shown = f"{settled(self.pvalue):.4g}" if self.pvalue else "below 1e-300"
        title, *details = self._lines
        return "\n  ".join([title, f"p-value: {shown}", f"estimate: {self.estimate:.7g}", *details])

    def confidence_interval(self, confidence_level: float = 0.95) -> ConfidenceInterval:
        """The null values that the test does not reject; one-sided if the test is.

        For pairs it is the interval for the median of x - y that goes with the exact test and
        ``ties="conservative"``, whichever method gave the p-value.

        Parameters
        ----------
        confidence_level : float
            The coverage to reach.

        Returns
        -------
        ConfidenceInterval
        """
        alpha = 1 - check.fraction("confidence_level", confidence_level)
        size, bounds, coverage = self._values.size, [-np.inf, np.inf], 1.0
        for side, level in enumerate(tail_levels(self._alternative, alpha)):
            tail = self._tails[side]
            if level and (count := tail.critical(level)) <= size:
                bounds[side] = order_statistic(self._values, count if side else size + 1 - count)
                coverage -= float(tail.null.sf(count - 1))
        return ConfidenceInterval(bounds[0], bounds[1], coverage)


def in_words(alternative: str) -> str:
    return {"greater": "is above", "less": "is below"}.get(alternative, "differs from")
