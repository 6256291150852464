"""Rows whose labels set them apart from the data: means, totals, units and notes."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import takewhile

from ..advice import row_list
from ..cells import DASHES, as_text, is_missing, is_number, parse_rank
from ..columns import Column
from ..names import NUMBER_AS_NAME
from ..rows.grid import Row
from ..tables.table import Table
from .labels import numbered_throughout, pattern_breakers

# Among plots with names there is no pattern to break, so the commonest words are known as well.
_SUMMARY_WORD = re.compile(
    r"(grand |sub)?(total|sum|mean|average|avg|median|sd|min(imum)?|max(imum)?)s?:?", re.IGNORECASE
)


def refuse_stray_rows(table: Table, keep: Collection[int]) -> None:
    why = "holds no number, so it may be units or a note"
    refuse_rows(table, _dashes_for_units(table) + _notes_set_apart(table), keep, why)
    why = "is unlike the rest, so it may be a heading"
    refuse_rows(table, _number_as_heading(table), keep, why)

    vouched_for = numbered_throughout(table)
    for column in table.unread:
        rows = _summary_words(table, column) if column in table.leading else []
        if column.is_cycle or not vouched_for:
            breakers = pattern_breakers(table, column)
            rows += [] if _complete_the_design(table, breakers) else breakers
        why = "is not labelled like the rows of data, so it may be a summary, or units"
        refuse_rows(table, rows, keep, why, f", column {column.name!r}")


def refuse_rows(
    table: Table, rows: Iterable[Row], keep: Collection[int], why: str, where: str = ""
) -> None:
    """Refuse these rows, if the caller has not kept them, with the call for either answer."""
    by_number = {row.number: row for row in rows if row.number not in keep}
    if not by_number:
        return
    doubtful = [by_number[number] for number in sorted(by_number)[:200]]
    first = doubtful[0]
    message = (
        f"row {first.number}{where}: {first.cells[:6]} {why}. If it is not data, pass "
        f"{table.skipping(doubtful)}"
    )
    if all(_could_be_kept(table, row) for row in doubtful):
        kept = {*keep, *by_number}
        if len(kept) > 20 and not table.skipped:  # a range is shorter to type
            kept = set(range(min(kept), max(kept) + 1))
        message += f"; if it is, keep_rows={row_list(kept)}"
    raise ValueError(message)


def _summary_words(table: Table, column: Column) -> list[Row]:
    return [row for row in table.rows if _SUMMARY_WORD.fullmatch(as_text(row.at(column.position)))]


def _complete_the_design(table: Table, rows: list[Row]) -> bool:
    """Whether every rank comes equally often with these rows, but not without them."""
    if not rows or not table.layout.ranks:
        return False
    position = table.layout.ranks[0]
    with_them = Counter(map(parse_rank, table.cells(position)))
    without = with_them - Counter(parse_rank(row.at(position)) for row in rows)
    return len(set(with_them.values())) == 1 < len(set(without.values()))


def _dashes_for_units(table: Table) -> list[Row]:
    """A first row of nothing but dashes, unless it is a lost unit, marked as later ones are."""
    first, *others = table.rows
    has_row_names = table.name(0) == "" and 0 not in table.layout.positions
    cells = [cell for cell in first.cells[has_row_names:] if cell != ""]
    if not table.header.number or not cells or not DASHES.issuperset(cells):
        return []
    read = table.layout.positions
    in_labels_too = len(cells) > len(read)
    used_below = any(row.at(i) in cells for row in others for i in read)
    return [first] if in_labels_too or not used_below else []


def _number_as_heading(table: Table) -> list[Row]:
    """A year or a 0 at the top of a lone column, if no other value has as many digits."""
    if len(table.header.filled) > 1 or len(table.layout.positions) > 1:
        return []
    first, *others = table.preview(table.layout.values[0]).labels
    has_its_like = any(other.isdecimal() and len(other) == len(first) for other in others)
    is_under_a_name = 0 < table.header.number == table.rows[0].number - 1
    if has_its_like or (first == "0" and is_under_a_name):
        return []
    return table.rows[:1] if NUMBER_AS_NAME.fullmatch(first) else []


def _notes_set_apart(table: Table) -> list[Row]:
    """Last rows with text but no values, below an empty row in a table that has no others."""
    read = table.layout.positions
    notes = list(takewhile(lambda row: all(row.at(i) == "" for i in read), reversed(table.rows)))
    data = table.rows[: len(table.rows) - len(notes)]
    if not notes or len(data) < 2:
        return []
    set_apart = notes[-1].number > data[-1].number + 1 and data[1].number == data[0].number + 1
    return [row for row in notes if set_apart and not is_number(row.at(0))]


def _could_be_kept(table: Table, row: Row) -> bool:
    values = all(is_number(row.at(i)) or is_missing(row.at(i)) for i in table.layout.values)
    return values and all(parse_rank(row.at(i)) for i in table.layout.ranks)
