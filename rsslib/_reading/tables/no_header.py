"""The message for a file in which no header fits: what seems to be there, and how to read it."""

from ..advice import likely_calls
from ..arguments import Named
from ..cells import as_text, is_missing, is_number
from ..columns import Column
from ..names import NUMBER_AS_NAME, key
from ..rows.grid import HEADER_WITHIN, Grid, Row


def explain_no_header(grids: list[Grid], named: Named) -> str:
    wanted = "rank and value; x, y, x_rank and y_rank; or rank 1, rank 2 and so on"
    if named.names:
        wanted = str(named.names)[:200] + (" and the rest" if named.roles else "")
    opening = f"no header found. Looked in the first {HEADER_WITHIN} rows for the columns {wanted}."

    grid = max(grids, key=lambda grid: sum(map(is_number, grid.head[-1].cells)) * len(grid.head))
    header = _likeliest_header(grid)
    if header is None:
        return f"{opening} Add a row of such names above the numbers."
    place = f"row {header.number} of sheet {grid.sheet!r}" if grid.sheet else f"row {header.number}"
    shown = f"The header seems to be {place}: {str(header.filled)[:300]}."

    calls = likely_calls(_columns_below(header, grid))
    if not calls:
        return f"{opening} {shown} No named column holds measurements."
    if len(grids) > 1:
        calls = [f"sheet={grid.sheet!r}, {call}" for call in calls]
    advice = f"Name the columns, as in {' or '.join(calls)}."
    if _is_numbered(header):
        advice += " If that row is data, add a row of names above it."
    return f"{opening} {shown} {advice}"


def _likeliest_header(grid: Grid) -> Row | None:
    """The row with the most names over the columns of numbers, or else a numbered one."""
    body = grid.body
    width = max(len(row.cells) for row in body)
    numeric = [i for i in range(width) if Column([row.at(i) for row in body]).holds_numbers]
    in_use = {row.number for row in grid.head}

    def names_over_numbers(row: Row) -> int:
        lacks_row_name = len(row.cells) == width - 1 and 0 in numeric
        cells = row.cells if lacks_row_name else [row.at(i) for i in numeric]
        return len({cell for cell in cells if key(cell)[:1].isalpha() and not is_missing(cell)})

    candidates = [row for row in grid.head[:-1] if row.number <= HEADER_WITHIN]
    if with_names := [row for row in candidates if names_over_numbers(row)]:
        return max(with_names, key=lambda row: (names_over_numbers(row), row.number + 1 in in_use))
    full = [row for row in candidates if len(row.cells) == width]
    return full[0] if full and _is_numbered(full[0]) else None


def _is_numbered(row: Row) -> bool:
    """Whether the names run on, as in plot, 1, 2, 3 or 0, 1, 2 or site, 2020, 2021."""
    if len(row.cells) > 2 and Column(row.cells[1:]).counts_from_one:
        return True
    numbers = Column([cell for cell in row.filled if is_number(cell) or is_missing(cell)])
    return numbers.is_consecutive() and any(map(NUMBER_AS_NAME.fullmatch, numbers.labels[:1]))


def _columns_below(header: Row, grid: Grid) -> list[Column]:
    rows = [row for row in grid.head if row.number > header.number]
    has_row_names = grid.delimiter and all(len(row.cells) == len(header.cells) + 1 for row in rows)
    names = ["", *header.cells] if has_row_names else header.cells
    return [Column([row.at(i) for row in rows], as_text(name), i) for i, name in enumerate(names)]
