"""Rows whose labels set them apart from the data: means, totals, units and notes.

If a column numbers or letters the rows, a row that it labels in some other way is in doubt, in
whatever language it is written.
"""

import re
from collections.abc import Collection, Iterable
from itertools import groupby, takewhile
from string import ascii_uppercase

from ..advice import row_list
from ..cells import DASHES, as_text, is_missing, is_number, parse_rank
from ..columns import Column
from ..rows.grid import Row
from ..tables.table import Table

_SERIAL = re.compile(r"[A-Z]?\d+|\b([A-Z]{1,2}|[IVX]+)$")  # as in 12, B3, Plot A or III
_PLAIN_NUMBER = re.compile(r"^[\d=](?!.*%)")  # or a formula for one, but not 95% CI
_ANY_NUMBER = re.compile(r"\d")

# Among plots with names there is no pattern to break, so the commonest words are known as well.
_SUMMARY_WORD = re.compile(
    r"(grand |sub)?(totals?|sum|mean|average|avg|median|sd|min|max):?", re.IGNORECASE
)


def refuse_stray_rows(table: Table, keep: Collection[int]) -> None:
    why = "holds no number, so it may be units or a note"
    refuse_rows(table, _dashes_for_units(table) + _notes_set_apart(table), keep, why)

    vouched_for = numbered_throughout(table)
    for column in table.unread:
        rows = _summary_words(table, column) if column in table.leading else []
        if column.is_cycle or not vouched_for:
            rows += _pattern_breakers(table, column)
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
    if all(_is_readable(table, row) for row in doubtful):
        kept = {*keep, *by_number}
        shown = row_list(kept if len(kept) <= 20 else range(min(kept), max(kept) + 1))
        message += f"; if it is, keep_rows={shown}"
    raise ValueError(message)


def numbered_throughout(table: Table) -> bool:
    """Whether a named column numbers every row in one way, and so vouches for them all."""
    for column in table.unread:
        if column.name and (column.is_cycle or column in table.leading):
            labels = {as_text(cell) for cell in table.cells(column.position)}
            shapes = {re.sub(r"\d+", "#", label) for label in labels}
            if len(labels) > 1 and len(shapes) == 1 and not any(map(_is_decimal, labels)):
                return True
    return False


def _summary_words(table: Table, column: Column) -> list[Row]:
    return [row for row in table.rows if _SUMMARY_WORD.fullmatch(as_text(row.at(column.position)))]


def _pattern_breakers(table: Table, column: Column) -> list[Row]:
    serials = _opening_serials(table, column)
    if not _labels_the_rows(table, column, serials):
        return []
    counts = serials.counts(repeats=True)
    if counts:
        pattern = _PLAIN_NUMBER
    elif all(map(_ANY_NUMBER.search, serials.labels[:2])):
        pattern = _ANY_NUMBER
    else:
        pattern = _SERIAL

    labels = [as_text(cell) for cell in table.cells(column.position)]
    # A blank repeats the label above it, unless blanks are found only at the end of a count.
    blanks_break = counts and labels[-1] == "" and not any(labels[labels.index("") :])
    return [
        row
        for row, label in zip(table.rows, labels, strict=True)
        if (blanks_break if label == "" else not is_missing(label) and not pattern.search(label))
    ]


def _opening_serials(table: Table, column: Column) -> Column:
    """The first labels, as far as they are numbered or lettered, from the first row of data."""
    labels = column.labels
    if column.is_cycle:
        start = next((i for i, label in enumerate(labels) if _SERIAL.search(label)), 0)
    else:
        start = next((i for i, row in enumerate(table.rows) if _has_a_value(table, row)), 0)
    if is_number(labels[start]):
        return Column([*takewhile(is_number, labels[start:])])
    return Column([*takewhile(_SERIAL.search, labels[start:])])


def _labels_the_rows(table: Table, column: Column, serials: Column) -> bool:
    """Whether the opening labels are a pattern, and not names or a covariate."""
    labels = serials.labels
    if column.is_cycle:
        return bool(labels)
    distinct = list(dict.fromkeys(labels))
    if len(distinct) < 2 or any(map(_is_decimal, labels)):
        return False
    if column not in table.leading:  # to the right of the data, only 1, 2, 3 is a label
        return serials.counts_from_one
    if not _ANY_NUMBER.search(distinct[0]) and not _is_lettered(column, distinct):
        return False
    is_first = not any(other.name for other in table.leading[: table.leading.index(column)])
    counts = Column([re.sub(r"\D", "", label) for label in labels]).counts(repeats=True)
    alike = _SERIAL.sub("#", distinct[0]) == _SERIAL.sub("#", distinct[1])  # unlike Ash 2 and Fen 1
    return alike and (is_first or counts)


def _is_lettered(column: Column, opening: list[str]) -> bool:
    """A, B, C or I, II make a sequence, unless one comes back, as someone's initial would."""
    letters = [re.split(r"\W", label)[-1] for label in opening[:26]]
    in_sequence = letters == list(ascii_uppercase[: len(letters)]) or letters[:2] == ["I", "II"]
    runs = [label for label, _ in groupby(column.labels) if label in opening]
    return in_sequence and runs == opening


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


def _notes_set_apart(table: Table) -> list[Row]:
    """Last rows with text but no values, below an empty row in a table that has no others."""
    read = table.layout.positions
    notes = list(takewhile(lambda row: all(row.at(i) == "" for i in read), reversed(table.rows)))
    data = table.rows[: len(table.rows) - len(notes)]
    if not notes or len(data) < 2:
        return []
    set_apart = notes[-1].number > data[-1].number + 1 and data[1].number == data[0].number + 1
    return [row for row in notes if set_apart and not is_number(row.at(0))]


def _is_decimal(label: str) -> bool:
    return is_number(label) and not label.isdecimal()


def _has_a_value(table: Table, row: Row) -> bool:
    return any(is_number(row.at(i)) for i in table.layout.values)


def _is_readable(table: Table, row: Row) -> bool:
    values = all(is_number(row.at(i)) or is_missing(row.at(i)) for i in table.layout.values)
    return values and all(parse_rank(row.at(i)) for i in table.layout.ranks)
