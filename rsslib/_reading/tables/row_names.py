"""R's write.table opens each row with a name, and gives those names no header cell.

Rows one cell longer than their header have other causes too: a closing delimiter, a last column
with no name, or a bare decimal comma. So both readings are tried, and the caller is asked if
neither can be ruled out.
"""

import re
from dataclasses import replace

from ..cells import as_text, is_number, parse_rank
from ..rows.grid import PREVIEW
from .table import Table


def with_row_names(table: Table, row_names: bool | None) -> Table:
    """The table with its header moved over by one, if it has row names."""
    if row_names and max(len(row.cells) for row in table.rows) <= _named_width(table):
        raise ValueError("row_names=True, but no row is longer than the header")
    if row_names is None:
        row_names = _could_have_row_names(table) and _is_spare_cell_a_name(table)
    if row_names is None:
        raise _question(table)
    return _shifted(table) if row_names else table


def _could_have_row_names(table: Table) -> bool:
    """Every row has one spare cell, no name repeats, and the shifted table can be read."""
    width = _named_width(table)
    if table.name(0) == "" or any(len(row.cells) != width + 1 for row in table.rows):
        return False
    return len(set(table.cells(0))) == len(table.rows) and _is_readable(_shifted(table))


def _is_spare_cell_a_name(table: Table) -> bool | None:
    """True or False if one reading is clearly better, and None if the caller must say."""
    last = table.preview(_named_width(table))
    looks_shifted = _reads_counters_as_values(table)
    if _header_covers_spare_cell(table):  # as when a spreadsheet has saved R's text again
        return None if looks_shifted and last.holds_numbers and len(table.rows) > 2 else False
    if _quoted_as_by_r(table):
        return True
    if _numbers_may_be_split(table):
        return None
    if not _is_readable(table):
        return True
    if not any(last.labels):  # a closing delimiter
        return None if looks_shifted and len(table.rows) > 1 else False
    return True if looks_shifted or _numbered_twice(table) else None  # or a column with no name


def _header_covers_spare_cell(table: Table) -> bool:
    return len(table.header.cells) > _named_width(table) or not table.delimiter


def _quoted_as_by_r(table: Table) -> bool:
    """R quotes every name, even a row's number, and leaves the measurements bare."""
    rows = table.rows[:PREVIEW]
    names_quoted = all(row.opens_with_quote for row in (table.header, *rows))
    numbers_bare = any(re.search(r"\d", re.sub(r'"[^"]*"', "", row.source)) for row in rows)
    # Other programs quote text too, and some close each row with a delimiter.
    only_r = all(row.cells[-1] != "" or as_text(row.at(0)).isdecimal() for row in rows)
    return names_quoted and numbers_bare and only_r


def _is_readable(table: Table) -> bool:
    ranks = [cell for i in table.layout.ranks for cell in table.preview(i).cells]
    values = [table.preview(i) for i in table.layout.values]
    return all(map(parse_rank, ranks)) and all(
        column.holds_numbers or (not column.present and "" not in column.cells) for column in values
    )


def _reads_counters_as_values(table: Table) -> bool:
    """The rows open with 1, 2, ... and, as they stand, give counters or ranks as their values."""
    values = [table.preview(i) for i in table.layout.values]
    counters = any(column.is_consecutive(repeats=True) for column in values)
    ranks = bool(table.layout.ranks) and any(column.holds_ranks for column in values)
    return table.preview(0).counts_from_one and (counters or ranks)


def _numbered_twice(table: Table) -> bool:
    """The rows open with 1, 2, ... and a label of their own, or with a name and their id."""
    first, second = table.preview(0), table.preview(1)
    if first.counts_from_one:
        return not second.holds_numbers or second.is_consecutive(repeats=True)
    return not first.holds_numbers and second.counts_from_one and first.is_id


def _numbers_may_be_split(table: Table) -> bool:
    """In every row, some value and the cell after it make one number, as 2 and 5 make 2,5."""
    positions = table.layout.values
    opens_with_text = 0 in table.layout.positions and not table.preview(0).holds_numbers
    if table.delimiter != "," or opens_with_text or all(row.cells[-1] == "" for row in table.rows):
        return False
    return all(
        any(row.at(i + 1) != "" and is_number(f"{row.at(i)},{row.at(i + 1)}") for i in positions)
        for row in table.rows
    )


def _question(table: Table) -> ValueError:
    row, width = table.rows[0], _named_width(table)
    otherwise = "pass row_names=False"
    if any(table.preview(width).labels) and not _header_covers_spare_cell(table):
        otherwise = "name the last column, or put quotes round cells that hold the delimiter"
    return ValueError(
        f"row {row.number} has {width + 1} cells, but the header names {width}: {row.cells[:8]}. "
        f"If each row opens with a row name, pass row_names=True. If not, {otherwise}."
    )


def _named_width(table: Table) -> int:
    """The length of the header, up to its last name."""
    return 1 + max((i for i, cell in enumerate(table.header.cells) if cell != ""), default=0)


def _shifted(table: Table) -> Table:
    header = table.header._replace(cells=["", *table.header.cells])
    return replace(table, header=header, layout=table.layout.shifted())
