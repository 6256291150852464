"""Which labels are measured, how often, and whether each is measured as often as its mirror."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, combinations, product

import numpy as np

from .. import _checks as check
from .._types import Integers

Label = tuple[int, int]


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

    References
    ----------
    Samawi & Pararai (2007), Section 2 (ABVRSS), and Section 4 for `optimal`.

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
        set_size = check.set_size(set_size)
        array = check.numbers("labels", list(labels) if isinstance(labels, Iterable) else labels)
        if array.ndim != 2 or array.shape[1] != 2:
            raise ValueError("labels must be a list of (x_rank, y_rank), such as [(1, 1), (2, 2)]")
        flat = check.ranks("ranks in labels", array.ravel(), set_size, array.size).tolist()
        pairs = tuple(zip(flat[::2], flat[1::2], strict=True))
        if len(set(pairs)) < len(pairs):
            raise ValueError("labels must be distinct; use cycles to measure them more than once")
        cycles = check.whole("cycles", cycles, high=check.MAX_OBSERVATIONS // len(pairs))
        object.__setattr__(self, "set_size", set_size)
        object.__setattr__(self, "labels", pairs)
        object.__setattr__(self, "cycles", cycles)

    @classmethod
    def optimal(cls, set_size: int, cycles: int) -> "PairedDesign":
        """The central label, or for an even set size the two central labels of the diagonal.

        This is Samawi & Pararai's choice, for normal pairs with equal variances. With unequal
        variances and an even set size, another design can be much better.
        """
        middle = sorted({(check.set_size(set_size) + 1) // 2, set_size // 2 + 1})
        return cls(set_size, [(rank, rank) for rank in middle], cycles)

    @classmethod
    def ordinary(cls, set_size: int, cycles: int) -> "PairedDesign":
        """Every label once in each cycle."""
        return cls(set_size, all_labels(set_size), cycles)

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
        labels = all_labels(set_size)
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


def all_labels(set_size: int) -> list[Label]:
    ranks = range(1, check.set_size(set_size) + 1)
    return list(product(ranks, ranks))


def surplus(counts: Integers) -> int:
    """The number of pairs that have no counterpart at the mirror label."""
    return int(np.maximum(counts - counts[::-1], 0).sum())


def require_symmetric_counts(counts: Integers, set_size: int) -> None:
    if not surplus(counts):
        return
    worst, labels = int(np.argmax(counts - counts[::-1])), all_labels(set_size)
    other = " Or pass method='adaptive', since every label has a pair." if counts.all() else ""
    if not counts[1:].any():
        other = " If the pairs were not ranked, set_size must be 1."
    raise ValueError(
        f"the design is not symmetric: label {labels[worst]} has {counts[worst]} pairs and its "
        f"mirror {labels[::-1][worst]} has {counts[::-1][worst]}, so there is no "
        "distribution-free null. Check set_size, and keep lost pairs as NaN with "
        f"nan_policy='conservative'.{other}"
    )


def require_symmetric(design: PairedDesign) -> None:
    check.instance("design", design, PairedDesign)
    if not design.is_symmetric:
        raise ValueError(
            f"design is not symmetric, so it has no distribution-free null: give each label (a, b) "
            f"of {design.labels} its mirror ({design.set_size + 1} - a, {design.set_size + 1} - b)"
        )
