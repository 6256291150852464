"""The pattern in a column of labels, and the labels that break it, in whatever language.

The first labels set the pattern:

    1, 2, 3           a count: each label must be a number
    P1, P2 or dates   numbered: each must hold a digit
    A, B or I, II     lettered: each must hold a digit, or end in capitals that stand alone

Names, ages, decimals and people's initials set none.
"""

import re
from collections import Counter
from itertools import groupby, takewhile

from ..cells import as_text, is_missing, is_number
from ..columns import Column
from ..rows.grid import Row
from ..tables.table import Table

_COUNT = re.compile(r"^(?!1 ?[-\u2013]|.*%)[\d=]")  # a formula will do, but not 1-3 or 95% CI
_NUMBERED = re.compile(r"\d")
_LETTERED = re.compile(r"\d|\b([A-Z]{1,2}|[IVX]+)$")


def pattern_breakers(table: Table, column: Column) -> list[Row]:
    pattern = _pattern(table, column)
    if pattern is None:
        return []
    labels = [as_text(cell) for cell in table.cells(column.position)]
    breaking = {label for label in labels if not (is_missing(label) or pattern.search(label))}

    # A blank repeats the label above it, unless blanks are found only at the end of a count.
    ends_in_blanks = "" in labels and not any(labels[labels.index("") :])
    if ends_in_blanks and pattern is _COUNT and column in table.label_columns:
        breaking.add("")
    return [row for row, label in zip(table.rows, labels, strict=True) if label in breaking]


def numbered_throughout(table: Table) -> bool:
    """Whether a named column gives every row, or every cycle, a number. It vouches for them all."""
    for column in table.label_columns:
        times = Counter(as_text(cell) for cell in table.cells(column.position))
        shapes = {re.sub(r"\d+", "#", label) for label in times}
        is_even = column.is_cycle or len(set(times.values())) == 1  # unlike a year, filled down
        is_numbering = len(times) > 1 and len(shapes) == 1 and not any(map(_is_decimal, times))
        if column.name and is_even and is_numbering:
            return True
    return False


def _pattern(table: Table, column: Column) -> re.Pattern[str] | None:
    opening = _opening_labels(table, column)
    if not opening.cells or not (column.is_cycle or _is_a_sequence(table, column, opening)):
        return None
    if opening.is_consecutive(repeats=True):
        return _COUNT
    return _NUMBERED if all(map(_NUMBERED.search, opening.labels[:2])) else _LETTERED


def _opening_labels(table: Table, column: Column) -> Column:
    """The first labels, as far as they are numbered or lettered, from the first row of data."""
    labels = column.labels
    if column.is_cycle:
        is_data = [bool(_LETTERED.search(label)) for label in labels]
    else:
        is_data = [table.has_a_value(row) for row in table.rows[: len(labels)]]
    labels = labels[is_data.index(True) :] if any(is_data) else labels
    if is_number(labels[0]):
        return Column([*takewhile(is_number, labels)])
    return Column([*takewhile(_LETTERED.search, labels)])


def _is_a_sequence(table: Table, column: Column, opening: Column) -> bool:
    distinct = list(dict.fromkeys(opening.labels))
    if len(distinct) < 2 or any(map(_is_decimal, distinct)):
        return False
    numbers = Column([cell for cell in column.cells if is_number(cell)])
    if column not in table.leading:  # to the right of the data, it must be 1, 2, 3 all the way
        return opening.counts_from_one and numbers.counts_from_one

    first, second = distinct[:2]
    if is_number(first):
        is_ordered = numbers.never_falls or opening.counts_from_one or column.is_id
    else:
        is_ordered = bool(_NUMBERED.search(first)) or _is_lettered(column, distinct)
    # The first column is where labels belong. A later one must count, to be taken for labels.
    is_first = not any(other.name for other in table.leading[: table.leading.index(column)])
    digits = Column([re.sub(r"\D", "", label) for label in opening.labels])
    is_alike = _stem(first) == _stem(second)  # unlike Ash 2 and Fen 1
    return is_ordered and is_alike and (is_first or digits.is_consecutive(repeats=True))


def _is_lettered(column: Column, opening: list[str]) -> bool:
    """Whether the letters rise, and none comes back as someone's initial would."""
    letters = [re.split(r"\W", label)[-1] for label in opening[:26]]
    is_alphabetical = letters == sorted(letters) and all(len(letter) == 1 for letter in letters)
    is_long_enough = len(letters) > 2 or letters == ["A", "B"]
    runs = [label for label, _ in groupby(column.labels) if label in opening]
    return runs == opening and (letters[:2] == ["I", "II"] or (is_alphabetical and is_long_enough))


def _stem(label: str) -> str:
    """A label without its number or letter: Plot 2b, Plot B1 and Plot C are alike."""
    return re.sub(r"[A-Z]?\d+[a-z]?|\b([A-Z]{1,2}|[IVX]+)$", "#", label)


def _is_decimal(label: str) -> bool:
    return is_number(label) and not label.isdecimal()
