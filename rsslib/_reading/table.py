"""The rows below a header, and the checks that none of them is lost, merged or shifted."""

import csv
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, islice

from . import cells
from .cells import MAX_CELLS, MAX_ROWS, PREVIEW, Cell, Row, as_text, is_missing, is_number
from .header import Found, Layout, Named


@dataclass
class Table:
    header: Row
    rows: list[Row]
    layout: Layout
    delimiter: str  # empty for a workbook
    titles: list[Row]
    skipped: list[Row]
    named: Named
    skip: Collection[int]  # the numbers of the skipped rows, empty ones too
    empty: list[int]  # and of the first few other empty rows below the header
    selecting: dict[int, str] = field(default_factory=dict)  # what `where` chose, by column
    ignored: set[int] = field(default_factory=set)
    qualifiers: dict[int, list[int]] = field(default_factory=dict)  # each value's columns of marks

    def name(self, position: int) -> str:
        return as_text(self.header.at(position))

    def column(self, position: int) -> list[Cell]:
        return [row.at(position) for row in self.rows]

    def preview(self, position: int) -> list[Cell]:
        """A column's first cells, which are enough to tell what it holds."""
        return [row.at(position) for row in self.rows[:PREVIEW]]

    @property
    def value_names(self) -> list[str]:
        return [self.name(position) for position in self.layout.values]

    @property
    def named_width(self) -> int:
        """The length of the header, up to its last name."""
        return 1 + max((i for i, cell in enumerate(self.header.cells) if cell != ""), default=0)

    @property
    def read(self) -> set[int]:
        return {*self.layout.positions, *chain(*self.qualifiers.values())}

    @property
    def unread(self) -> list[int]:
        """The positions of the columns that are left out, and that have a name or hold anything."""
        named = {i for i, cell in enumerate(self.header.cells) if cell != ""}
        return sorted((named | self.filled) - self.read)

    @cached_property
    def filled(self) -> set[int]:
        """The positions of the columns that are not empty. R writes NA for a blank."""
        return {
            i for row in self.rows for i, cell in enumerate(row.cells) if cell not in ("", "NA")
        }

    def place(self, cell: Cell, positions: Sequence[int]) -> str:
        """Where this cell first stands in these columns."""
        row, i = next((row, i) for row in self.rows for i in positions if row.at(i) == cell)
        return f"row {row.number}, column {self.name(i) or i + 1!r}"

    def skipping(self, rows: Iterable[Row]) -> str:
        """The argument that would leave out these rows too."""
        numbers = sorted({*self.skip, *(row.number for row in islice(rows, PREVIEW))})
        return f"skip_rows={numbers}"

    def if_a_note(self, row: Row) -> str:
        """Advice to leave out this row, unless a rank, a number or a mark shows that it is data."""
        shown = [as_text(row.at(i)) for i in self.layout.ranks or self.layout.values]
        if any(re.match(r"[<>≤≥]|\W*\d", cell) or cells.MARK.fullmatch(cell) for cell in shown):
            return ""
        return f" If the row holds units or a note, pass {self.skipping([row])}."


def table_below(found: Found, named: Named, row_names: bool | None) -> Table:
    grid, header, layout = found
    rows, size = [], 0
    for row in chain(grid.head, grid.rest):
        is_empty = row.cells == [""] and len(header.cells) > 1  # in a lone column, "" is a value
        if row.number <= header.number or is_empty:
            continue
        rows.append(row)
        size += max(len(row.cells), len(layout.values))
        if len(rows) > MAX_ROWS or size > MAX_CELLS:
            raise ValueError(f"it is over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")
    if not rows:
        raise ValueError("there are no rows below the header")
    titles = [row for row in grid.head if row.number < header.number]
    in_use = {*grid.skip, *(row.number for row in rows)}
    within = range((header.number or rows[0].number) + 1, grid.last + 1)
    empty = list(islice((number for number in within if number not in in_use), PREVIEW))
    table = Table(
        header, rows, layout, grid.delimiter, titles, grid.skipped, named, grid.skip, empty
    )

    if row_names and max(len(row.cells) for row in rows) <= table.named_width:
        raise ValueError("row_names=True, but no row is longer than the header")
    if row_names or (row_names is None and _has_row_names(table)):
        table = _shifted(table)
    _check_alignment(table)
    return table


def _has_row_names(table: Table) -> bool:
    """R's write.table opens each row with a name, and gives those names no header cell.

    Rows one cell longer than their header have other causes too: a closing delimiter, a last
    column with no name, or a bare decimal comma.
    """
    width = table.named_width
    if not could_have_row_names(table) or len(table.header.cells) > width or not table.delimiter:
        return False
    is_whole = not _numbers_may_be_split(table)
    if _quoted_as_by_r(table) or (is_whole and not _is_readable(table)):
        return True
    if not any(table.column(width)):  # a closing delimiter
        return False
    if is_whole and (reads_counters_as_values(table) or _labelled_twice(table)):
        return True
    row = table.rows[0]
    raise ValueError(
        f"row {row.number} has {width + 1} cells, but the header names {width}: {row.cells[:8]}. "
        "If each row opens with a row name, pass row_names=True. If not, name the last column, or "
        "put quotes round cells that hold the delimiter."
    )


def could_have_row_names(table: Table) -> bool:
    """Every row has one spare cell, no name repeats, and the shifted table can be read."""
    width = table.named_width
    if table.name(0) == "" or any(len(row.cells) != width + 1 for row in table.rows):
        return False
    return len(set(table.column(0))) == len(table.rows) and _is_readable(_shifted(table))


def _shifted(table: Table) -> Table:
    header, layout = table.header._replace(cells=["", *table.header.cells]), table.layout
    values, ranks = [i + 1 for i in layout.values], [i + 1 for i in layout.ranks]
    return replace(table, header=header, layout=replace(layout, values=values, ranks=ranks))


def _is_readable(table: Table) -> bool:
    ranks = [cell for i in table.layout.ranks for cell in table.preview(i)]
    return all(map(cells.parse_rank, ranks)) and all(
        cells.holds_numbers(column) or ("" not in column and all(map(is_missing, column)))
        for column in map(table.preview, table.layout.values)
    )


def _quoted_as_by_r(table: Table) -> bool:
    """R quotes every name, even a row's number, and leaves the measurements bare."""
    rows = table.rows[:PREVIEW]
    names_quoted = all(row.opens_with_quote for row in (table.header, *rows))
    numbers_bare = any(re.search(r"\d", re.sub(r'"[^"]*"', "", row.source)) for row in rows)
    # Other programs quote text too, and some close each row with a delimiter.
    only_r = all(row.cells[-1] != "" or as_text(row.at(0)).isdecimal() for row in rows)
    return names_quoted and numbers_bare and only_r


def _numbers_may_be_split(table: Table) -> bool:
    """In every row, some value and the cell after it make one number, as 2 and 5 make 2,5."""
    opens_with_text = 0 in table.layout.positions and not cells.holds_numbers(table.preview(0))
    if table.delimiter != "," or opens_with_text or not any(row.cells[-1] for row in table.rows):
        return False
    read = table.layout.values
    joined = ([f"{row.at(i)},{row.at(i + 1)}" for i in read if row.at(i + 1)] for row in table.rows)
    return all(any(map(is_number, numbers)) for numbers in joined)


def reads_counters_as_values(table: Table) -> bool:
    """The rows open with 1, 2, ... and, as they stand, give counters or ranks as their values."""
    values = [table.preview(i) for i in table.layout.values]
    counters = any(cells.counts_up(column, repeats=True) for column in values)
    ranks = bool(table.layout.ranks) and any(map(cells.holds_ranks, values))
    return cells.counts_up([0.0, *table.preview(0)]) and (counters or ranks)


def _labelled_twice(table: Table) -> bool:
    """The rows open with 1, 2, ... and a label of their own, or with a name and their number."""
    first, second = table.preview(0), table.preview(1)
    if cells.counts_up([0.0, *first]):
        return not cells.holds_numbers(second) or cells.counts_up(second, repeats=True)
    is_id = cells.key(table.name(0)) in ("id", "plot")
    return is_id and not cells.holds_numbers(first) and cells.counts_up([0.0, *second])


def _check_alignment(table: Table) -> None:
    read = table.layout.positions
    if above := [row for row in table.titles if all(is_number(row.at(i)) for i in read)]:
        raise ValueError(
            f"row {above[0].number} looks like data, but is above the header; move the header, or "
            f"leave out such rows with {table.skipping(above)}"
        )
    for row in (*table.titles, table.header, *table.skipped, *table.rows):
        if row.source and _has_stray_quote(table, row):
            start = row.source.partition("\n")[0][:80]
            raise ValueError(
                f"row {row.number} has an unclosed quote that swallows what follows it: {start!r}. "
                "Remove the quote; for a ditto mark, write out what it stands for."
            )
    for row in table.rows:
        if table.delimiter and _may_be_shifted(table, row):
            remedy = "Put quotes round cells that hold the delimiter, and name every column."
            if len(row.cells) < len(table.header.cells):
                remedy = "Write NA for a lost value, and for a non-detect its limit, as in <0.5."
            raise ValueError(
                f"row {row.number} has {len(row.cells)} cells, but the header has "
                f"{len(table.header.cells)}: {row.cells[:8]}. {remedy}{table.if_a_note(row)}"
            )


def _may_be_shifted(table: Table, row: Row) -> bool:
    """Cells may be absent or spare at the end of a row, if no number can have moved."""
    width = len(table.header.cells)
    if len(row.cells) == width:
        return False
    read = table.layout.positions
    if len(row.cells) < width:  # between spaces, any cell could be the absent one
        return len(row.cells) <= max(read) or table.delimiter == " "
    if any(cell != "" for cell in row.cells[width:]):
        return True
    # A bare decimal comma may have pushed an empty last cell beyond the header.
    joined = (f"{row.at(i)}{table.delimiter}{row.at(i + 1)}" for i in read)
    split_number = re.compile(r"[<>≤≥= ]*[-+]?\d+,\d+")
    return width - 1 not in read and any(map(split_number.fullmatch, joined))


def _has_stray_quote(table: Table, row: Row) -> bool:
    """Whether a quote has joined rows of data, or two ditto marks have joined cells."""
    width, delimiter = len(table.header.cells), table.delimiter
    lines = [line for line in row.source.split("\n") if line.strip()]
    if len(lines) == 1 and len(row.cells) >= width:
        return False
    unquoted = [[cell.strip(' "') for cell in line.split(delimiter)] for line in lines]
    if len(lines) == 1:
        has_ditto = any(as_text(cell).startswith(delimiter) for cell in row.cells)
        lines_up = has_ditto and len(unquoted[0]) == width
        return lines_up and any(unquoted[0][i] != row.at(i) for i in table.layout.positions)

    if len(unquoted[-1]) < width and re.match(r'[^"]*\w"', lines[-1]):
        unquoted.pop()  # the last word of a note, and the cells after it
    rows_within = sum(_could_be_a_row(table, line) for line in unquoted)
    if row.number <= table.header.number:
        return rows_within > 0
    try:
        list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    return rows_within > 1


def _could_be_a_row(table: Table, line: list[str]) -> bool:
    if len(line) <= max(table.layout.positions):
        return False
    read = [line[i] for i in table.layout.positions]
    is_full = len(line) >= len(table.header.cells) and any(map(is_number, read))
    return is_full or all(is_number(cell) or is_missing(cell) for cell in read)
