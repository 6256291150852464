"""Values without ranks, as a last resort when no header gives a layout."""

from ..arguments import Named
from ..cells import Cell, as_text, is_missing, is_number
from ..columns import Column
from ..names import key, says_rank
from ..rows.grid import HEADER_WITHIN, Grid, Row
from .layout import Found, Layout, locate


def find_lone_column(grid: Grid, named: Named) -> Found | None:
    """A column called value, or else a lone column under any name or none."""
    if not named.fits(["value"]):
        return None
    for row in grid.head[:HEADER_WITHIN]:
        if positions := locate(row.cells, [named.roles.get("value", "value")], named):
            return _unranked(grid, row, positions[0])
    if named.roles:
        return None
    top = _first_cell(grid.head[0])
    return _column_with_no_name(grid) if is_number(top) or is_missing(top) else _named_column(grid)


def _column_with_no_name(grid: Grid) -> Found | None:
    if any(len(row.filled) > 1 for row in grid.head):
        return None
    top = grid.head[0]
    return _unranked(grid, Row(0, [""] * len(top.cells)), top.cells.index(_first_cell(top)))


def _named_column(grid: Grid) -> Found | None:
    header, *rows = _without_titles(grid.head)
    if _is_lone_column(header, rows):
        return _unranked(grid, header, header.cells.index(_first_cell(header)))
    return None


def _unranked(grid: Grid, header: Row, position: int) -> Found | None:
    if any(map(says_rank, header.cells)):
        return None
    return Found(grid, header, Layout("unit", [position], guessed=True))


def _without_titles(rows: list[Row]) -> list[Row]:
    """Titles end at an empty row. Any other text below the top row is a value that went wrong."""
    start = 0
    for i in range(1, len(rows) - 1):
        above, row, below = rows[i - 1 : i + 2]
        if is_number(_first_cell(row)):
            break
        opens_a_block = above.number + 1 < row.number == below.number - 1
        if opens_a_block and not is_missing(_first_cell(row)):
            start = i
    return rows[start:]


def _is_lone_column(header: Row, rows: list[Row]) -> bool:
    """Whether one name stands over numbers, with nothing beside them but row names."""
    name = as_text(_first_cell(header))
    is_name = key(name)[:1].isalpha() and name[0] not in "<>=#"  # unlike <LOD or #DIV/0!
    is_alone = len(header.filled) == 1 and all(len(row.filled) <= 2 for row in rows)
    values = Column([row.filled[-1] for row in rows if row.filled])
    return is_name and is_alone and values.holds_numbers


def _first_cell(row: Row) -> Cell:
    return row.filled[0] if row.filled else ""
