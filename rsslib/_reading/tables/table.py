"""A header, its layout, and the rows below it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from ..advice import row_list
from ..cells import Cell, as_text, is_number
from ..columns import Column
from ..rows.grid import MAX_CELLS, MAX_ROWS, PREVIEW, Grid, Row
from .layout import Layout

_MOST_UNREAD = 50  # labels and rival measurements are looked for among so many columns


@dataclass
class Table:
    header: Row
    rows: list[Row]
    layout: Layout
    delimiter: str  # empty for a workbook
    titles: list[Row]
    skipped: list[Row]

    def name(self, position: int) -> str:
        return as_text(self.header.at(position))

    def cells(self, position: int) -> list[Cell]:
        return [row.at(position) for row in self.rows]

    def preview(self, position: int) -> Column:
        """A column's first cells, which are enough to tell what it holds."""
        cells = [row.at(position) for row in self.rows[:PREVIEW]]
        return Column(cells, self.name(position), position)

    @property
    def value_names(self) -> list[str]:
        return [self.name(position) for position in self.layout.values]

    @cached_property
    def unread(self) -> list[Column]:
        """The columns that the layout leaves out, if they hold anything near the top or bottom."""
        rows = chain(self.rows[:PREVIEW], self.rows[PREVIEW:][-PREVIEW:])
        filled = {i for row in rows for i, cell in enumerate(row.cells) if cell != ""}
        positions = sorted(filled - set(self.layout.positions))
        return [self.preview(position) for position in positions[:_MOST_UNREAD]]

    @cached_property
    def leading(self) -> list[Column]:
        """The unread columns to the left of all that are read, where labels usually stand."""
        first_read = min(self.layout.positions)
        return [column for column in self.unread if column.position < first_read]

    @cached_property
    def label_columns(self) -> list[Column]:
        return [column for column in self.unread if column.is_cycle or column in self.leading]

    def has_a_value(self, row: Row) -> bool:
        return any(is_number(row.at(i)) for i in self.layout.values)

    def place(self, cell: Cell, positions: Sequence[int]) -> str:
        """Where this cell first stands in these columns."""
        row, i = next((row, i) for row in self.rows for i in positions if row.at(i) == cell)
        return f"row {row.number}, column {self.name(i) or i + 1!r}"

    def skipping(self, rows: Iterable[Row]) -> str:
        """The argument that would leave out these rows too."""
        return f"skip_rows={row_list(row.number for row in chain(self.skipped, rows))}"


def table_below(grid: Grid, header: Row, layout: Layout) -> Table:
    rows, cells = [], 0
    for row in chain(grid.head, grid.rest):
        is_empty = row.cells == [""] and len(header.cells) > 1  # in a lone column, "" is a value
        if row.number <= header.number or is_empty:
            continue
        rows.append(row)
        cells += max(len(row.cells), len(layout.values))
        if len(rows) > MAX_ROWS:
            raise ValueError(f"it is over the limit of {MAX_ROWS:,} rows")
        if cells > MAX_CELLS:
            raise ValueError(f"it is over the limit of {MAX_CELLS:,} cells")
    if not rows:
        raise ValueError("there are no rows below the header")
    titles = [row for row in grid.head if row.number < header.number]
    return Table(header, rows, layout, grid.delimiter, titles, grid.skipped)
