"""What a column holds, going by its first cells."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from .cells import Cell, as_text, is_missing, is_number, parse_rank, parse_whole
from .names import key, says_rank

USUAL_SET_SIZE = 10  # people seldom rank more units than this at once


@dataclass(frozen=True)
class Column:
    cells: list[Cell]
    name: str = ""
    position: int = 0

    @cached_property
    def present(self) -> list[Cell]:
        return [cell for cell in self.cells if not is_missing(cell)]

    @property
    def labels(self) -> list[str]:
        return [as_text(cell) for cell in self.cells]

    @property
    def is_cycle(self) -> bool:
        return key(self.name) == "cycle"

    @property
    def is_id(self) -> bool:
        return key(self.name) in ("id", "plot")

    @property
    def says_rank(self) -> bool:
        """It is called rank, or each of its cells is, as in rank 1, rank 2."""
        return says_rank(self.name) or all(map(says_rank, self.cells))

    @cached_property
    def holds_numbers(self) -> bool:
        """At least half of what it holds is numbers."""
        return 2 * sum(map(is_number, self.present)) >= len(self.present) > 0

    @cached_property
    def holds_ranks(self) -> bool:
        """It holds only small whole numbers, or every one from 1 to its largest."""
        ranks = {parse_rank(cell) or 0 for cell in self.present}
        return bool(ranks) and 0 not in ranks and max(ranks) <= max(USUAL_SET_SIZE, len(ranks))

    @property
    def holds_measurements(self) -> bool:
        """It holds numbers that do more than count the rows or repeat one value."""
        return self.holds_numbers and not (
            self.is_cycle or self.is_consecutive() or self.steps == {0}
        )

    @cached_property
    def steps(self) -> set[int] | None:
        """The changes from each cell to the next, if all are whole numbers."""
        numbers = [number for number in map(parse_whole, self.cells) if number is not None]
        if len(numbers) < len(self.cells):
            return None
        return {after - before for before, after in pairwise(numbers)}

    @property
    def never_falls(self) -> bool:
        return self.steps is not None and all(step >= 0 for step in self.steps)

    def is_consecutive(self, repeats: bool = False) -> bool:
        """Whether it runs 4, 5, 6, ... or, with repeats, 4, 4, 5, ..."""
        return self.steps is not None and self.steps <= ({0, 1} if repeats else {1})

    @property
    def counts_from_one(self) -> bool:
        return self.is_consecutive() and all(parse_whole(cell) == 1 for cell in self.cells[:1])
