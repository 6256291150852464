"""Finding the header: the first row whose names give a layout, or else a lone column's."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from . import cells
from .cells import HEADER_WITHIN, Cell, Grid, Row, as_text, is_missing, is_number, key, says_rank

SINGLE, PAIRED = ("rank", "value"), ("x", "y", "x_rank", "y_rank")  # the roles of columns
QUALIFIERS = {"unit": ["qualifier"], "pair": ["x_qualifier", "y_qualifier"]}  # by what a row is


@dataclass(frozen=True)
class Named:
    """The columns that the caller has named."""

    roles: dict[str, str | None] = field(default_factory=dict)  # None if there is no such column
    qualifiers: dict[str, list[str]] = field(default_factory=dict)  # empty if there is none
    matrix: list[str] = field(default_factory=list)  # from rank_columns or cycle_columns
    column_ranks: list[int] = field(default_factory=list)  # empty with cycle_columns

    @property
    def names(self) -> list[str]:
        return [name for name in (*self.roles.values(), *self.matrix) if name is not None]

    def fits(self, roles: Sequence[str]) -> bool:
        """Whether a layout with just these roles would use all that was said."""
        return not self.matrix and set(self.roles) <= set(roles)


@dataclass(frozen=True)
class Layout:
    row_is: Literal["unit", "pair", "cycle", "rank"]
    values: list[int]  # the positions of the measurements
    ranks: list[int] = field(default_factory=list)  # and of their ranks, if the rows hold them
    column_ranks: list[int] = field(default_factory=list)  # if a row is a cycle
    guessed: bool = False  # neither the caller nor a column of ranks has settled it

    @property
    def positions(self) -> list[int]:
        return self.values + self.ranks


class Found(NamedTuple):
    grid: Grid
    header: Row  # numbered 0 if the file has none
    layout: Layout


def find_header(grids: list[Grid], named: Named) -> Found | None:
    """The one header in a workbook's sheets, or the fullest in a text's splits."""
    found = [match for grid in grids if (match := _first_header(grid, named))]
    sheets = [match.grid.sheet for match in found if match.grid.sheet]
    if sheets and found[0].layout.row_is == "pair" and found[0].layout.guessed:
        # Beside a sheet that has ranks, a bare x and y may be the plots' coordinates.
        tops = [(grid.sheet, row) for grid in grids for row in grid.head[:HEADER_WITHIN]]
        ranked = [sheet for sheet, row in tops if "rank" in map(key, row.filled)]
        sheets = list(dict.fromkeys(ranked + sheets))
    if len(sheets) > 1:
        raise ValueError(f"sheets {sheets} may all hold samples; choose one with sheet=")
    return max(found, key=lambda match: len(match.layout.positions), default=None)


def _first_header(grid: Grid, named: Named) -> Found | None:
    for row in grid.head:
        is_sentence = grid.delimiter == " " and len(row.cells) > grid.width
        is_tried = row.number <= HEADER_WITHIN + len(grid.skip) and not is_sentence
        if is_tried and (layout := _layout(row.cells, named)):
            return Found(grid, row, layout)
    return None


def _layout(header: list[Cell], named: Named) -> Layout | None:
    if named.matrix:
        positions = locate(header, named.matrix, named)
        row_is: Literal["cycle", "rank"] = "cycle" if named.column_ranks else "rank"
        return Layout(row_is, positions, column_ranks=named.column_ranks) if positions else None
    single, paired = _by_role(header, SINGLE, named), _by_role(header, PAIRED, named)
    if single and paired:
        raise ValueError(
            "it has columns for single values and for pairs; choose with "
            "columns={'value': 'value'} or columns={'x': 'x'}"
        )
    numbered = None if named.roles else _numbered_ranks(header)
    return single or paired or numbered or _unranked_pairs(header, named)


def _by_role(header: list[Cell], roles: Sequence[str], named: Named) -> Layout | None:
    """A row per unit or per pair, with a column for each of these roles."""
    wanted = {role: name for role in roles if (name := named.roles.get(role, role)) is not None}
    positions = locate(header, list(wanted.values()), named) if named.fits(roles) else []
    if not positions:
        return None
    ranks = [i for role, i in zip(wanted, positions, strict=True) if role.endswith("rank")]
    values = [i for i in positions if i not in ranks]
    return Layout("pair" if "x" in roles else "unit", values, ranks)


def _numbered_ranks(header: list[Cell]) -> Layout | None:
    """A row per cycle, under "rank 1", "R1" or "m = 1", or under plain numbers beside "cycle"."""
    keys = [key(cell) for cell in header]
    pattern = re.compile("(?:rank|r)?([0-9]+)" if "cycle" in keys else "(?:rank|r)([0-9]+)")
    usual = map(pattern.fullmatch, keys)
    rssampling = (cells.RSSAMPLING_RANK.fullmatch(as_text(cell)) for cell in header)
    for matches in usual, rssampling:
        found = sorted((int(match[1]), i) for i, match in enumerate(matches) if match)
        if len(found) > 1:
            ranks, positions = map(list, zip(*found, strict=True))
            return Layout("cycle", positions, column_ranks=ranks, guessed=True)
    return None


def _unranked_pairs(header: list[Cell], named: Named) -> Layout | None:
    """Pairs go without ranks only if no name suggests that ranks were meant."""
    keys = {key(cell, units=True) for cell in header}
    if "value" in keys or any("rank" in name for name in keys):
        return None
    pairs = _by_role(header, ("x", "y"), named)
    return pairs and replace(pairs, guessed=True)


def places(header: list[Cell], wanted: list[str], exact: Collection[str]) -> list[list[int]]:
    """The positions that fit each wanted name.

    A name in `exact` is first sought as it is written; then any name is sought with the header's
    units, and last without them.
    """
    as_written, with_units, without_units = defaultdict(list), defaultdict(list), defaultdict(list)
    for position, cell in enumerate(header):
        if as_text(cell) in exact:
            as_written[as_text(cell)].append(position)
        with_units[key(cell, units=True)].append(position)
        without_units[key(cell)].append(position)
    keys = [(name, key(name, units=True)) for name in wanted]
    return [as_written[name] or with_units[k] or without_units[k] for name, k in keys]


def locate(header: list[Cell], wanted: list[str], named: Named) -> list[int]:
    """The position of each wanted name, or none unless all are there."""
    matches = places(header, wanted, exact=set(named.names))
    if not all(matches):
        return []
    for name, fitting in zip(wanted, matches, strict=True):
        if len(fitting) > 1:
            names = [header[i] for i in fitting[:5]]
            advice = "use its exact name in columns=, or " if len(set(names)) > 1 else ""
            raise ValueError(f"more than one column fits {name!r}: {names}; {advice}rename one")
    positions = [fitting[0] for fitting in matches]
    if len(set(positions)) < len(positions):
        raise ValueError(f"one column cannot play two roles: {wanted}")
    return positions


def find_lone_column(grids: list[Grid], named: Named) -> Found | None:
    """Values without ranks: a column called value, or the only column, under any name or none."""
    # Almost any sheet has a column of numbers, so one is taken only if there is no other sheet.
    if len(grids) != 1 or not named.fits(["value"]):
        return None
    (grid,) = grids
    for row in grid.head[:HEADER_WITHIN]:
        if positions := locate(row.cells, named.names or ["value"], named):
            return _unranked(grid, row, positions[0])
    if named.roles:
        return None

    top, first = grid.head[0], grid.head[0].first
    has_no_name = is_number(first) or is_missing(first) or as_text(first)[0] in "<>≤≥"
    if has_no_name and all(len(row.filled) <= 1 for row in grid.head):
        return _unranked(grid, Row(0, [""] * len(top.cells)), top.cells.index(first))
    if is_number(first) or is_missing(first):
        return None

    header, *rows = _without_titles(grid.head)
    name = as_text(header.first)
    is_name = key(name)[:1].isalpha() and name[0] not in "<>=#"  # unlike #DIV/0!
    is_alone = len(header.filled) == 1 and all(len(row.filled) <= 2 for row in rows)  # row names
    if is_name and is_alone and cells.holds_numbers(row.filled[-1] for row in rows if row.filled):
        return _unranked(grid, header, header.cells.index(name))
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
        if is_number(row.first):
            break
        opens_a_block = above.number + 1 < row.number == below.number - 1
        if opens_a_block and not is_missing(row.first):
            start = i
    return rows[start:]


def explain_no_header(grids: list[Grid], named: Named) -> str:
    """What seems to be there, and the forms of the call. Which column is which is not guessed."""
    wanted = "rank and value; x, y, x_rank and y_rank; or rank 1, rank 2 and so on"
    if named.names:
        wanted = str(named.names)[:200] + (" and the rest" if named.roles else "")
    opening = f"no header found. Looked in the first {HEADER_WITHIN} rows for the columns {wanted}."

    grid = max(grids, key=lambda grid: sum(is_number(c) for row in grid.head for c in row.filled))
    header = _likeliest_header(grid)
    place = f"row {header.number} of sheet {grid.sheet!r}" if grid.sheet else f"row {header.number}"
    rows = [row for row in grid.head if row.number > header.number][:3]
    shift = bool(grid.delimiter) and all(len(row.cells) == len(header.cells) + 1 for row in rows)
    lines = (
        f"{cells.quoted(name)}: {', '.join(cells.brief(row.at(i + shift)) for row in rows)}"
        for i, name in enumerate(header.cells)
        if name != ""
    )
    sheet = " Name the sheet too, with sheet=." if len(grids) > 1 else ""
    return (
        f"{opening} The header seems to be {place}:{cells.listing(lines, len(header.filled))}\n"
        f"Say which column is which, and write None for ranks that you lack.{sheet}\n"
        '- A row per unit: columns={"value": "COLUMN", "rank": "COLUMN"}\n'
        '- A row per pair: columns={"x": "COLUMN", "y": "COLUMN", "x_rank": ..., "y_rank": ...}\n'
        '- A row per cycle: rank_columns=["COLUMN", ...], from rank 1 up\n'
        '- A row per rank: cycle_columns=["COLUMN", ...]\n'
        "If that row is data, add a row of names. If the header is further down, use skip_rows=."
    )


def _likeliest_header(grid: Grid) -> Row:
    """The row with the most names over numbers; of those, the first just above a number."""
    numeric = {i for row in grid.body for i, cell in enumerate(row.cells) if is_number(cell)}
    with_numbers = {row.number for row in grid.head if any(map(is_number, row.cells))}

    def likeness(row: Row) -> tuple[int, bool]:
        words = {row.at(i) for i in numeric if key(row.at(i))[:1].isalpha()}
        names = [word for word in words if not (is_missing(word) or cells.holds_numbers([word]))]
        return len(names), row.number + 1 in with_numbers

    return max(grid.head[:HEADER_WITHIN], key=likeness)
