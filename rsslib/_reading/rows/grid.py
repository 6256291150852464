"""Rows of cells, whatever kind of file they came from, and the limits on their size."""

from collections.abc import Collection, Iterable, Iterator
from statistics import median_low
from typing import NamedTuple

from ..cells import Cell

MAX_BYTES = 20 * 10**6
MAX_ROWS = 200_000
MAX_COLUMNS = 16_384  # as in Excel
MAX_CELLS = 21 * 10**6  # more than a text file within MAX_BYTES can hold
HEADER_WITHIN = 100  # rows
PREVIEW = 2 * HEADER_WITHIN  # the rows from which to tell what a column holds
_PREVIEW_CHARACTERS = 300_000  # fewer rows will do if they are very long


class Row(NamedTuple):
    number: int  # as a spreadsheet would show it
    cells: list[Cell]
    source: str = ""  # the text as written, if it has quotes

    def at(self, position: int) -> Cell:
        return self.cells[position] if position < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def lines(self) -> list[str]:
        return [line for line in self.source.split("\n") if line.strip()]

    @property
    def opens_with_quote(self) -> bool:
        return self.source.startswith('"')


class Grid:
    """One way to see a file as rows: a worksheet, or text split at one delimiter."""

    def __init__(
        self, rows: Iterable[Row], skip: Collection[int], sheet: str = "", delimiter: str = ""
    ) -> None:
        self.sheet, self.delimiter, self.skip = sheet, delimiter, skip
        self.skipped: list[Row] = []
        self.rest = self._unskipped(rows)  # read only if the header is found here
        self.head: list[Row] = []
        size = 0
        for row in self.rest:
            self.head.append(row)
            size += sum(len(str(cell)) for cell in row.filled)
            if len(self.head) == PREVIEW or (size > _PREVIEW_CHARACTERS and len(self.head) > 5):
                break

    @property
    def body(self) -> list[Row]:
        """The later half of the first rows, which should be clear of titles."""
        return self.head[len(self.head) // 2 :]

    @property
    def width(self) -> int:
        return median_low(len(row.cells) for row in self.body)

    def _unskipped(self, rows: Iterable[Row]) -> Iterator[Row]:
        for row in rows:
            if row.number in self.skip:
                self.skipped.append(row)
            else:
                yield row
