"""Finding the header among the first rows of a file."""

from ..arguments import Named
from ..names import key
from ..rows.grid import HEADER_WITHIN, Grid
from .layout import Found, layout_of
from .lone_column import find_lone_column
from .no_header import explain_no_header


def find_header(grids: list[Grid], named: Named) -> Found:
    """The one header in a workbook's sheets, or in a text's splits with the likeliest first."""
    grids = [grid for grid in grids if grid.head]
    if not grids:
        raise ValueError("the file is empty")
    found = [match for grid in grids if (match := _first_header(grid, named))]
    sheets = [match.grid.sheet for match in found if match.grid.sheet]
    if sheets and found[0].layout.row_is == "pair" and found[0].layout.guessed:
        # Beside a sheet that has ranks, a bare x and y may be the plots' coordinates.
        sheets = list(dict.fromkeys([grid.sheet for grid in grids if _has_ranks(grid)] + sheets))
    if len(sheets) > 1:
        raise ValueError(f"sheets {sheets} may all hold samples; choose with sheet={sheets[0]!r}")
    if found:
        return max(found, key=lambda match: len(match.layout.positions))

    if grids[0].delimiter:
        grids = grids[:1]
    # Almost any sheet has a column of numbers, so one is taken only if there is nothing else.
    if len(grids) == 1 and (match := find_lone_column(grids[0], named)):
        return match
    raise ValueError(explain_no_header(grids, named))


def _has_ranks(grid: Grid) -> bool:
    return any(key(cell) == "rank" for row in grid.head[:HEADER_WITHIN] for cell in row.filled)


def _first_header(grid: Grid, named: Named) -> Found | None:
    for row in grid.head:
        is_sentence = grid.delimiter == " " and len(row.cells) > grid.width
        if row.number > HEADER_WITHIN or is_sentence:
            continue
        if layout := layout_of(row.cells, named):
            return Found(grid, row, layout)
    return None
