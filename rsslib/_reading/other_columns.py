"""The columns that are not read. Only the caller knows what they mean, so each is shown to them."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from pandas.api.types import is_list_like

from . import cells
from .cells import Cell, Row, as_text, commonest, is_missing, is_number, key, listing, spelling
from .frame import as_cell
from .header import places
from .table import Table

_UNIT = re.compile(r"^[$€£]|(?<=\d)(%| [^\d\s.,:-]+)$")  # as in $14, 45% or 14.1 g
_NAMING_MARKS = {  # by what a row is
    "unit": 'add "qualifier": ["COLUMN", ...] to columns=',
    "pair": 'add "x_qualifier" or "y_qualifier": ["COLUMN", ...] to columns=',
}
_NAMING_DATA = {
    "unit": 'name it in columns=, as "rank" or "value"',
    "pair": 'name it in columns=, as "x_rank", "y_rank", "x" or "y"',
    "cycle": 'list it in rank_columns=, or pass columns={"rank": "COLUMN", "value": "COLUMN"}',
    "rank": "list it in cycle_columns=",
}


def find(table: Table, argument: str, names: list[str]) -> list[list[int]]:
    """The positions of each name that the caller gave. Several columns may share a name."""
    width = max(len(row.cells) for row in (table.header, *table.rows))
    header = [table.header.at(i) for i in range(width)]
    found = places(header, names, exact=set(names))
    for name, positions in zip(names, found, strict=True):
        if len({header[i] for i in positions}) != 1:
            cause = "several columns fit" if positions else "no column has"
            there = show(table, positions or sorted({*table.layout.positions, *table.unread}))
            raise ValueError(f"{argument} has {name!r}, but {cause} that name. There are:{there}")
    return found


def show(table: Table, positions: list[int]) -> str:
    lines = (f"{cells.quoted(table.name(i))}: {commonest(table.column(i))}" for i in positions)
    return listing(lines, len(positions))


def select(table: Table, where: Mapping[str, object]) -> tuple[Table, list[str]]:
    """The table with only the rows that have these cells, and what is in doubt."""
    names = [str(name) for name in where]
    rows, doubts, selecting = table.rows, [], {}
    # A blank may repeat the cell above it, or stand for a unit that never reached the laboratory.
    with_blanks = rows
    for name, found, wanted in zip(names, find(table, "where", names), where.values(), strict=True):
        if len(found) > 1:
            there = show(replace(table, rows=rows), found)
            raise ValueError(f"where has {name!r}, which names several columns; rename one:{there}")
        position = found[0]
        chosen, unsure = _matching(table, position, wanted, rows)
        if unsure:  # Co is not CO, but Lead is lead
            doubts.append(
                f"column {name!r} has the spellings {unsure[:20]}. In where=, list those you mean"
            )
            left_out = {*unsure} - {*map(as_text, chosen)}
            if is_list_like(wanted) and left_out:
                strays = (row for row in table.rows if as_text(row.at(position)) in left_out)
                doubts[-1] += f"; if you mean no other, pass {table.skipping(strays)}"
        if not any(row.at(position) in chosen for row in rows):
            there = commonest((row.at(position) for row in rows), most=20)
            raise ValueError(f"where leaves no row: under {name!r} there is only {there}")
        rows = [row for row in rows if row.at(position) in chosen]
        with_blanks = [r for r in with_blanks if r.at(position) in chosen or r.at(position) == ""]
        others = [cell for cell in table.column(position) if cell not in chosen]
        selecting[position] = " or ".join(sorted(map(cells.brief, chosen)))
        selecting[position] += f", not {commonest(others)}," if others else ""

    kept, read = {row.number for row in rows}, table.layout.positions
    unplaced = [row for row in with_blanks if row.number not in kept]
    if unplaced := [row for row in unplaced if any(is_number(row.at(i)) for i in read)]:
        doubts.append(
            f"row {unplaced[0].number}, {cells.opening(unplaced[0])}, was left out only for a "
            f"blank under {names}. If it belongs, fill that in; if not, pass "
            f"{table.skipping(unplaced)}"
        )
    return replace(table, rows=rows, selecting=selecting), doubts


def _matching(
    table: Table, position: int, wanted: Any, left: list[Row]
) -> tuple[set[Cell], list[str]]:
    """The cells as they were asked for, or else in another spelling; and the spellings in doubt."""
    texts = {as_text(as_cell(item)) for item in (wanted if is_list_like(wanted) else [wanted])}
    spellings = set(map(spelling, texts))
    alike = {cell for cell in set(table.column(position)) if spelling(cell) in spellings}
    if absent := sorted(text for text in texts if spelling(text) not in map(spelling, alike)):
        raise ValueError(
            f"where has {absent[0]!r}, but under {table.name(position)!r} there is only "
            f"{commonest((row.at(position) for row in left), most=20)}. Rows searched, after any "
            f'earlier selection: {len(left)}. Write an empty cell as ""'
        )
    found = {spelling(cell) for cell in alike if as_text(cell) in texts}
    chosen = {cell for cell in alike if as_text(cell) in texts or spelling(cell) not in found}
    if is_list_like(wanted) and len(spellings) == 1:  # the caller has chosen among the spellings
        return chosen, []
    written = set(map(as_text, alike))
    ways, unasked = Counter(map(spelling, written)), set(map(spelling, written - texts))
    return chosen, sorted(t for t in written if spelling(t) in unasked and ways[spelling(t)] > 1)


def ignore(table: Table, names: list[str]) -> None:
    table.ignored = {i for positions in find(table, "ignore", names) for i in positions}
    if read := table.ignored.intersection(table.layout.positions):
        raise ValueError(f"ignore has {table.name(min(read))!r}, but that column is read")


def unaccounted(table: Table) -> Iterator[str]:
    settled = {*table.selecting, *table.ignored}
    others = [i for i in table.unread if i in table.filled and i not in settled]
    others = [i for i in others if not is_plain_label(table, i)]
    if not others:
        return
    marks = _NAMING_MARKS.get(table.layout.row_is, "write each as <0.5 or NA in its own cell")
    is_unranked = table.layout.row_is in ("unit", "pair") and not table.layout.ranks
    yield (
        f"these columns were not read{', and every rank was set to 1' if is_unranked else ''}:"
        f"{show(table, others)}\nOnly you know what each means. If it\n"
        f"- marks results as beyond a limit, or as rejected, {marks};\n"
        '- tells kinds of rows apart, such as analytes, choose with where={"COLUMN": "CELL"};\n'
        "- shows that the values are in different units, convert them to one unit first;\n"
        f"- holds the ranks or the measurements, {_NAMING_DATA[table.layout.row_is]};\n"
        '- changes nothing, list it in ignore=["COLUMN", ...].'
    )


def is_plain_label(table: Table, position: int) -> bool:
    return _is_the_field_sheets(table, position) or _labels_the_rows(table, position)


def _is_the_field_sheets(table: Table, position: int) -> bool:
    name = key(table.name(position), units=True)
    if name == "reason":  # why a unit was lost, so it has no place beside a number
        rows = [row for row in table.rows if not is_missing(row.at(position))]
        are_lost = all(any(is_missing(row.at(i)) for i in table.layout.values) for row in rows)
        return are_lost and not any(cells.NON_DETECT.fullmatch(str(r.at(position))) for r in rows)
    return name == "cycle" or (name in ("set", "order") and bool(table.layout.ranks))


def _labels_the_rows(table: Table, position: int) -> bool:
    """Whether a column stands left of the values, has no repeats, and is not a measurement."""
    top = table.preview(position)
    if position > min(*table.layout.values, cells.MOST_UNREAD) or len(set(top)) < len(top):
        return False
    column = table.column(position)
    if len(set(column)) < len(column) or any(cells.MARK.fullmatch(str(cell)) for cell in top):
        return False
    if (name := key(table.name(position))) in (*cells.LABEL_NAMES, "value"):
        return name != "value"
    if any(is_number(_UNIT.sub("", as_text(c))) and cells.parse_whole(c) is None for c in top):
        return False
    whole = [number for number in map(cells.parse_whole, column) if number is not None]
    is_a_run = not whole or max(whole) - min(whole) < len(column)
    # Beside R1, R2, ..., rising numbers may be what was measured, and those the ranks it was given.
    may_be_sorted = table.layout.guessed and table.layout.row_is == "cycle"
    return is_a_run or (whole == sorted(whole) and not may_be_sorted)
