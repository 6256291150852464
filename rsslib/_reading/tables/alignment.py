"""The checks that no row of a table has been lost, merged or shifted."""

import csv
import re

from ..cells import as_text, is_missing, is_number
from ..rows.grid import Row
from .table import Table


def check_alignment(table: Table) -> None:
    read = table.layout.positions
    if above := [row for row in table.titles if all(is_number(row.at(i)) for i in read)]:
        raise ValueError(
            f"row {above[0].number} looks like data, but is above the header; move the header, or "
            f"leave out such rows with {table.skipping(above)}"
        )
    for row in (*table.titles, table.header):
        if _lines_like_rows(table, row) > 0:
            raise _unclosed_quote(row)
    for row in (*table.skipped, *table.rows):
        if _joins_lines(table, row) or _joins_cells(table, row):
            raise _unclosed_quote(row)
    for row in table.rows:
        if table.delimiter and _may_be_shifted(table, row):
            raise ValueError(
                f"row {row.number} has {len(row.cells)} cells, but the header has "
                f"{len(table.header.cells)}: {row.cells[:8]}. Put quotes round cells that hold the "
                f"delimiter; if the row is a note, leave it out with {table.skipping([row])}."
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
    return width - 1 not in read and any(re.fullmatch(r"[-+]?\d+,\d+", text) for text in joined)


def _unclosed_quote(row: Row) -> ValueError:
    return ValueError(
        f"row {row.number} has an unclosed quote that swallows what follows it: "
        f"{row.lines[0][:80]!r}. Remove the quote; for a ditto mark, write out what it stands for."
    )


def _joins_lines(table: Table, row: Row) -> bool:
    """Whether a cell of several lines is more than a note: it holds a row, or is never closed."""
    if len(row.lines) < 2:
        return False
    try:
        list(csv.reader(row.lines, delimiter=table.delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    return _lines_like_rows(table, row) > 1


def _joins_cells(table: Table, row: Row) -> bool:
    """Whether two ditto marks on a line, taken for quotes, have moved a cell that is read."""
    width = len(table.header.cells)
    if len(row.cells) >= width or len(row.lines) != 1:
        return False
    unquoted = _ignoring_quotes(row.lines[0], table.delimiter)
    has_ditto = any(as_text(cell).startswith(table.delimiter) for cell in row.cells)
    moved = len(unquoted) == width and any(unquoted[i] != row.at(i) for i in table.layout.positions)
    return has_ditto and moved


def _lines_like_rows(table: Table, row: Row) -> int:
    """If the row spans lines, how many of them could be rows of data were its quotes ignored."""
    if len(row.lines) < 2:
        return 0
    lines = [_ignoring_quotes(line, table.delimiter) for line in row.lines]
    if len(lines[-1]) < len(table.header.cells) and re.match(r'[^"]*\w"', row.lines[-1]):
        lines.pop()  # the last word of a note, and the cells after it
    return sum(_could_be_a_row(table, cells) for cells in lines)


def _could_be_a_row(table: Table, cells: list[str]) -> bool:
    if len(cells) <= max(table.layout.positions):
        return False
    read = [cells[i] for i in table.layout.positions]
    if len(cells) >= len(table.header.cells) and any(map(is_number, read)):
        return True
    return all(is_number(cell) or is_missing(cell) for cell in read)


def _ignoring_quotes(line: str, delimiter: str) -> list[str]:
    return [cell.strip(' "') for cell in line.split(delimiter)]
