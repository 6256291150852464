"""Designs: which ranks are measured, and how often."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, combinations, product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from pandas.api.types import is_integer_dtype

from . import _checks as check
from ._checks import MAX_OBSERVATIONS, MAX_SET_SIZE, Integers

Label = tuple[int, int]


@dataclass(frozen=True, init=False)
class Design:
    """A one-sample design: how many units are measured at each rank.

    Parameters
    ----------
    counts : array_like
        ``counts[j - 1]`` units are measured at rank j. Its length is the set size, and a count
        may be zero.

    Examples
    --------
    >>> design = Design.balanced(3, 4)
    >>> design, design.size, design.units_ranked
    (Design(counts=(4, 4, 4)), 12, 36)
    >>> Design.median(3, 12)
    Design(counts=(0, 12, 0))
    """

    counts: tuple[int, ...]

    def __init__(self, counts: ArrayLike) -> None:
        array = check.counts("counts", counts)
        check.whole("the set size, len(counts),", array.size, high=MAX_SET_SIZE)
        if isinstance(counts, pd.Series) and is_integer_dtype(counts.index):
            ranks = counts.index.tolist()
            if ranks not in (list(range(array.size)), list(range(1, array.size + 1))):
                raise ValueError(f"counts must list every rank in order; its index is {ranks}")
        if not array.any():
            raise ValueError("counts are all zero; measure at least one unit")
        object.__setattr__(self, "counts", tuple(array.tolist()))

    @classmethod
    def balanced(cls, set_size: int, cycles: int) -> "Design":
        """Every rank once in each cycle."""
        return cls([check.whole("cycles", cycles)] * _set_size(set_size))

    @classmethod
    def median(cls, set_size: int, size: int) -> "Design":
        """The middle rank only. Two middle ranks share the units; an odd one goes to the lower."""
        set_size, size = _set_size(set_size), check.whole("size", size)
        counts = [0] * set_size
        counts[set_size // 2] += size // 2
        counts[(set_size - 1) // 2] += size - size // 2
        return cls(counts)

    @classmethod
    def srs(cls, size: int) -> "Design":
        """A simple random sample: sets of one."""
        return cls([check.whole("size", size)])

    @property
    def set_size(self) -> int:
        """The number of units ranked together."""
        return len(self.counts)

    @property
    def size(self) -> int:
        """The number of units measured."""
        return sum(self.counts)

    @property
    def units_ranked(self) -> int:
        """The number of units drawn, measured or not."""
        return self.size * self.set_size

    @property
    def is_balanced(self) -> bool:
        """Whether every rank is measured equally often."""
        return len(set(self.counts)) == 1

    @property
    def ranks(self) -> Integers:
        """The rank of each measured unit, lowest first."""
        return np.repeat(np.arange(1, self.set_size + 1), self.counts)


@dataclass(frozen=True, init=False)
class PairedDesign:
    """A design for matched pairs: which labels are measured in each cycle.

    One measured pair takes a square pool of ``set_size`` rows of ``set_size`` pairs. Each row is
    ranked on x and gives up its pair of rank ``x_rank``. Those are ranked on y, and the one of
    rank ``y_rank`` is measured.

    Parameters
    ----------
    set_size : int
        The side of the pool.
    labels : iterable of (int, int)
        The distinct ``(x_rank, y_rank)`` measured once in each cycle.
    cycles : int
        The number of cycles.

    Examples
    --------
    >>> design = PairedDesign.optimal(2, 12)
    >>> design.labels, design.size, design.units_ranked, design.is_symmetric
    (((1, 1), (2, 2)), 24, 96, True)
    >>> len(list(PairedDesign.all_designs(2)))
    15
    """

    set_size: int
    labels: tuple[Label, ...]
    cycles: int

    def __init__(self, set_size: int, labels: Iterable[Label], cycles: int) -> None:
        set_size = _set_size(set_size)
        array = check.numbers("labels", list(labels) if isinstance(labels, Iterable) else labels)
        if array.ndim != 2 or array.shape[1] != 2:
            raise ValueError("labels must be a list of (x_rank, y_rank), such as [(1, 1), (2, 2)]")
        flat = check.ranks("ranks in labels", array.ravel(), set_size, array.size).tolist()
        pairs = tuple(zip(flat[::2], flat[1::2], strict=True))
        if len(set(pairs)) < len(pairs):
            raise ValueError("labels must be distinct; use cycles to measure them more than once")
        cycles = check.whole("cycles", cycles, high=MAX_OBSERVATIONS // len(pairs))
        for name, value in ("set_size", set_size), ("labels", pairs), ("cycles", cycles):
            object.__setattr__(self, name, value)

    @classmethod
    def optimal(cls, set_size: int, cycles: int) -> "PairedDesign":
        """The central label, or for an even set size the two central labels of the diagonal."""
        middle = sorted({(_set_size(set_size) + 1) // 2, set_size // 2 + 1})
        return cls(set_size, [(rank, rank) for rank in middle], cycles)

    @classmethod
    def ordinary(cls, set_size: int, cycles: int) -> "PairedDesign":
        """Every label once in each cycle."""
        return cls(set_size, _all_labels(set_size), cycles)

    @classmethod
    def srs(cls, size: int) -> "PairedDesign":
        """A simple random sample of pairs."""
        return cls(1, [(1, 1)], check.whole("size", size))

    @classmethod
    def all_designs(
        cls, set_size: int, cycles: int = 1, *, symmetric: bool = False
    ) -> Iterator["PairedDesign"]:
        """Yield every design, or every symmetric one. There are 2 ** (set_size ** 2) - 1 in all."""
        check.flag("symmetric", symmetric)
        labels = _all_labels(set_size)
        blocks = [{label} for label in labels]
        if symmetric:  # reversing the list takes each label to its mirror
            blocks = [{a, b} for a, b in zip(labels, reversed(labels), strict=True) if a <= b]
        return (
            cls(set_size, sorted(chain(*chosen)), cycles)
            for count in range(1, len(blocks) + 1)
            for chosen in combinations(blocks, count)
        )

    @property
    def size(self) -> int:
        """The number of pairs measured."""
        return len(self.labels) * self.cycles

    @property
    def units_ranked(self) -> int:
        """The number of pairs drawn, measured or not."""
        return self.size * self.set_size**2

    @property
    def is_symmetric(self) -> bool:
        """Whether each label (a, b) comes with its mirror (set_size + 1 - a, set_size + 1 - b)."""
        top = self.set_size + 1
        return {(top - a, top - b) for a, b in self.labels} == set(self.labels)


def _set_size(set_size: int) -> int:
    return check.whole("set_size", set_size, high=MAX_SET_SIZE)


def _all_labels(set_size: int) -> list[Label]:
    ranks = range(1, _set_size(set_size) + 1)
    return list(product(ranks, ranks))
