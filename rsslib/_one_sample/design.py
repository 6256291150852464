"""Which ranks are measured, and how often."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import _checks as check
from .._types import Integers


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
        check.whole("the set size, len(counts),", array.size, high=check.MAX_SET_SIZE)
        if isinstance(counts, pd.Series):
            _require_ranks_in_order(counts.index.tolist())
        if not array.any():
            raise ValueError("counts are all zero; measure at least one unit")
        object.__setattr__(self, "counts", tuple(array.tolist()))

    @classmethod
    def balanced(cls, set_size: int, cycles: int) -> Design:
        """Every rank once in each cycle."""
        return cls([check.whole("cycles", cycles)] * check.set_size(set_size))

    @classmethod
    def median(cls, set_size: int, size: int) -> Design:
        """The middle rank only. Two middle ranks share the units; an odd one goes to the lower."""
        set_size, size = check.set_size(set_size), check.whole("size", size)
        counts = [0] * set_size
        counts[set_size // 2] += size // 2
        counts[(set_size - 1) // 2] += size - size // 2
        return cls(counts)

    @classmethod
    def srs(cls, size: int) -> Design:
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


def _require_ranks_in_order(labels: list[Any]) -> None:
    """Labels that are whole numbers, in any type, are ranks; `value_counts` shuffles them."""
    try:
        ranks = np.array([float(label) for label in labels])
    except (TypeError, ValueError):
        return
    in_order = ranks[0] in (0, 1) and (np.diff(ranks) == 1).all()
    if all(rank.is_integer() for rank in ranks) and not in_order:
        raise ValueError(f"counts must list every rank in order; its index is {labels}")
