"""The pattern in a column of labels, and the labels that break it, in whatever language."""

import re
from itertools import groupby, takewhile
from string import ascii_uppercase

from ..cells import as_text, is_missing, is_number
from ..columns import Column
from ..rows.grid import Row
from ..tables.table import Table

# What every label must hold, if the first ones are:
_COUNTED = re.compile(r"^(?!1 ?[-\u2013]|.*%)[\d=]")  # 1, 2, 3: a number or formula; not 1-3 or 5%
_NUMBERED = re.compile(r"\d")  # P1, P2 or dates: a digit
_SERIAL = re.compile(r"\d|\b([A-Z]{1,2}|[IVX]+)$")  # Plot A, Plot B or I, II: that, or a letter


def pattern_breakers(table: Table, column: Column) -> list[Row]:
    opening = _opening_labels(table, column)
    if not _labels_the_rows(table, column, opening):
        return []
    pattern = _pattern(opening)
    labels = [as_text(cell) for cell in table.cells(column.position)]
    breaking = {label for label in labels if not (is_missing(label) or pattern.search(label))}

    # A blank repeats the label above it, unless blanks are found only at the end of a count.
    ends_in_blanks = "" in labels and not any(labels[labels.index("") :])
    if ends_in_blanks and pattern is _COUNTED and column in table.label_columns:
        breaking.add("")
    if pattern is not _COUNTED and not breaking & {labels[0], labels[-1]}:
        return []  # a loose pattern may lapse midway, where summaries and units do not stand
    return [row for row, label in zip(table.rows, labels, strict=True) if label in breaking]


def numbered_throughout(table: Table) -> bool:
    """Whether a named column numbers every row in one way, and so vouches for them all."""
    for column in table.label_columns:
        labels = {as_text(cell) for cell in table.cells(column.position)}
        is_numbering = len(labels) > 1 and len(set(map(_shape, labels))) == 1
        if column.name and is_numbering and not any(map(_is_decimal, labels)):
            return True
    return False


def _opening_labels(table: Table, column: Column) -> Column:
    """The first labels, as far as they are numbered or lettered, from the first row of data."""
    labels = column.labels
    if column.is_cycle:
        is_data = [bool(_SERIAL.search(label)) for label in labels]
    else:
        is_data = [table.has_a_value(row) for row in table.rows[: len(labels)]]
    labels = labels[is_data.index(True) :] if any(is_data) else labels
    if is_number(labels[0]):
        return Column([*takewhile(is_number, labels)])
    return Column([*takewhile(_SERIAL.search, labels)])


def _labels_the_rows(table: Table, column: Column, opening: Column) -> bool:
    """Whether the opening labels start a sequence, and are not names or a covariate."""
    distinct = list(dict.fromkeys(opening.labels))
    if column.is_cycle:
        return bool(distinct)
    if len(distinct) < 2 or any(map(_is_decimal, distinct)):
        return False
    if column not in table.leading:  # to the right of the data, it must be 1, 2, 3 all the way
        numbers = Column([cell for cell in column.cells if is_number(cell)])
        return opening.counts_from_one and numbers.counts_from_one

    if is_number(distinct[0]) and not (opening.never_falls or column.is_id):  # such as ages
        return False
    if _stem(distinct[0]) != _stem(distinct[1]):  # such as Ash 2 and Fen 1
        return False
    is_first = not any(other.name for other in table.leading[: table.leading.index(column)])
    if not _NUMBERED.search(distinct[0]):
        return is_first and _is_lettered(column, distinct)
    numbers = Column([re.sub(r"\D", "", label) for label in opening.labels])
    return is_first or numbers.counts(repeats=True)


def _pattern(opening: Column) -> re.Pattern[str]:
    if opening.counts(repeats=True):
        return _COUNTED
    return _NUMBERED if all(map(_NUMBERED.search, opening.labels[:2])) else _SERIAL


def _is_lettered(column: Column, opening: list[str]) -> bool:
    """A, B, C or I, II make a sequence, unless one comes back, as someone's initial would."""
    letters = [re.split(r"\W", label)[-1] for label in opening[:26]]
    in_order = letters == list(ascii_uppercase[: len(letters)]) or letters[:2] == ["I", "II"]
    runs = [label for label, _ in groupby(column.labels) if label in opening]
    return in_order and runs == opening


def _shape(label: str) -> str:
    return re.sub(r"\d+", "#", label)


def _stem(label: str) -> str:
    """A label without its serial number or letter: Plot 2, Plot B1 and Plot C are alike."""
    return re.sub(r"[A-Z]?\d+|\b([A-Z]{1,2}|[IVX]+)$", "#", label)


def _is_decimal(label: str) -> bool:
    return is_number(label) and not label.isdecimal()
