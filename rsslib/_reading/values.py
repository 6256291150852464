"""From a table's cells to numbers, and from those to the frame that the caller gets."""

import math
import re
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .. import _checks as check
from . import cells
from .cells import NUMBER, Cell, Row, as_text, is_missing, is_number, parse_rank, plain
from .table import Table

# A row for each of the table's, and a column for each that is read. Infinity stands for a limit
# such as <0.5, until `to_frame` makes an interval of it.
Matrix = NDArray[np.float64]

LONG = 10**13  # from here up, the tests would take neighbouring whole floats for ties
_USUAL_MARKS = {",": ".", " ": ".", ";": ","}  # by delimiter
_LIMIT = "For a value beyond a detection limit, write the limit, as in <0.5 or >100."
_WORD = f"{_LIMIT} For a lost one, write NA, and for a score, its number."
_SCORES = "If the words are scores, write each as a number, such as 0 for none and 1 for mild."
_TAGGED = r"([-+]?[\d.,]*\d) ?([^\d.,]+)"  # as in 20 U* or 20 mg
_HINTS: list[tuple[str | re.Pattern[str], str]] = [  # for a value that is no number, by its form
    (".*[⁰¹²³⁴-⁹].*", "It has a raised digit: write a power of ten as 2e3, and drop a footnote."),
    (r"(.* days?,? )?\d+:[\d:.]+", "It is a time or a duration: write it as a number of minutes."),
    (r"(?i)([\d.,]+) ?(uj?|nd|bdl)", r"If that means below \1, write <\1."),
    (cells.NON_DETECT, _LIMIT),
    (cells.MARK, _LIMIT),
    (_TAGGED, r"If '\2' means below or above \1, write <\1 or >\1; if it changes nothing, \1."),
    (r"[^\W\d].*", _WORD),
    (".*", "Write one plain number, or a limit such as <0.5."),
]


def decimal_mark(table: Table) -> str:
    """The decimal mark that the values show, or that their delimiter implies."""
    positions = table.layout.values
    distinct = (cell for i in positions for cell in dict.fromkeys(table.column(i)))
    texts = [cell for cell in distinct if isinstance(cell, str) and not is_missing(cell)]
    shown: dict[str, str] = {}  # by mark, a cell such as 1.5 that shows it to be the decimal one
    unclear: dict[str, str] = {}  # and one such as 1.234, which does not
    for text in texts:
        if any(mark in text and mark not in shown for mark in ".,"):
            fits = [mark for mark in ".," if NUMBER[mark].fullmatch(text)]
            if len(fits) == 1:
                shown.setdefault(fits[0], text)
            elif fits:
                unclear.setdefault("." if "." in text else ",", text)

    if len(shown) == 2:
        point, comma = (f"{table.place(shown[m], positions)} has {shown[m]!r}" for m in ".,")
        raise ValueError(f"decimal marks are mixed: {point}, but {comma}; use one throughout")
    if shown and any("." in text and "," in text and is_number(text) for text in texts):
        return next(iter(shown))  # a cell such as 1,234.5 shows what each mark is for
    for mark, text in unclear.items():
        # Beside 1.5, the cell 1,234 could as well be a slip of the finger as a thousand.
        is_implied = mark in shown if shown else mark == _USUAL_MARKS.get(table.delimiter)
        if not is_implied:
            raise ValueError(
                f"{table.place(text, positions)} has {text!r}, where {mark!r} could mark decimals "
                "or thousands; say which mark is the decimal one with decimal='.' or decimal=','"
            )
    return next(iter(shown or unclear), ".")


def read_numbers(table: Table, positions: list[int], mark: str) -> Matrix:
    """The numbers in these columns, of values or of ranks."""
    matrix = np.empty((len(table.rows), len(positions)))
    for index, position in enumerate(positions):
        column, is_rank = table.column(position), position in table.layout.ranks
        numbers = {c: parse_rank(c) if is_rank else _parse(c, mark) for c in set(column)}
        if None in numbers.values():
            row = next(row for row in table.rows if numbers[row.at(position)] is None)
            raise ValueError(_unreadable(table, row, position, mark))
        matrix[:, index] = [numbers[cell] for cell in column]
    return matrix


def _parse(cell: Cell, mark: str) -> float | None:
    """The number in a cell: NaN if missing, infinity if a limit, and None if unreadable."""
    if isinstance(cell, float):
        return cell
    match = NUMBER[mark].fullmatch(cell)
    if not match:
        return math.nan if is_missing(cell) else None
    number = float(plain(match["number"], mark))
    if not math.isfinite(number):
        return None
    return math.inf if match["side"] else number


def _unreadable(table: Table, row: Row, position: int, mark: str) -> str:
    place, text = table.place(row.at(position), [position]), as_text(row.at(position))
    if text.startswith("=") and not table.delimiter:
        return (
            f"{place}: the formula {text!r} was never calculated; recalculate the workbook "
            "(Ctrl+Shift+F9 in LibreOffice) and save it. If the result really is 0, type it in."
        )
    column = table.preview(position)
    if position in table.layout.ranks:
        expected = f"a rank: a whole number from 1 to {check.MAX_SET_SIZE}."
        hint = "Write the ranks as 1, 2, 3, ..., from the smallest unit of a set."
    else:
        expected = f"a number with the decimal mark {mark!r}."
        hint = next(found.expand(h) for form, h in _HINTS if (found := re.fullmatch(form, text)))
        if hint == _WORD and not any(cells.holds_numbers([cell]) for cell in column):
            hint = _SCORES
    # To skip the row is no remedy if most of the column is like it.
    note = table.if_a_note(row) if cells.holds_numbers(column) else ""
    return f"{place}: {text!r} is not {expected} {hint}{note}"


def to_frame(table: Table, values: Matrix, ranks: Matrix, mark: str) -> pd.DataFrame:
    layout, (height, width) = table.layout, values.shape
    if layout.row_is == "rank":  # the frame gives one cycle after another
        rank = np.tile(np.arange(1, height + 1), width)
    elif layout.row_is == "cycle":
        rank = np.tile(layout.column_ranks, height)
    else:
        rank = (ranks if layout.ranks else np.ones_like(values)).astype(np.int64).ravel()
    flat = _flattened(table, values, mark, order="F" if layout.row_is == "rank" else "C")
    if layout.row_is != "pair":
        return pd.DataFrame({"rank": rank, "value": _series(flat, values)}, copy=False)
    x, y = _series(flat[::2], values[:, 0]), _series(flat[1::2], values[:, 1])
    return pd.DataFrame({"x": x, "y": y, "x_rank": rank[::2], "y_rank": rank[1::2]})


def _series(flat: Any, values: Matrix) -> "pd.Series[Any]":
    """A column is of dtype object only if it has a limit of its own."""
    dtype = float if flat.dtype == object and not np.isinf(values).any() else flat.dtype
    return pd.Series(flat, dtype=dtype, copy=False)


def _flattened(table: Table, values: Matrix, mark: str, order: Literal["C", "F"]) -> Any:
    """The values in one line: as floats, unless there are limits, or floats would blur them."""
    positions = table.layout.values
    if np.isinf(values).any():
        convert = lru_cache(2**16)(partial(_float_or_interval, mark=mark))  # saves memory too
        objects = np.empty(values.shape, dtype=object)
        for index, position in enumerate(positions):
            objects[:, index] = np.fromiter(map(convert, table.column(position)), dtype=object)
        return objects.ravel(order)

    long = (values >= LONG) | (values <= -LONG)
    if not long.any() or (values % 1 > 0).any() or np.nanmax(abs(values)) >= 2**63:
        return values.ravel(order)
    whole = [_integer(table.rows[r].at(positions[c]), mark) for r, c in np.argwhere(long)]
    if None in whole:
        return values.ravel(order)
    lost = np.isnan(values)
    integers = np.where(lost, 0, values).astype(np.int64)
    integers[long] = np.array(whole)
    flat = integers.ravel(order)
    return pd.arrays.IntegerArray(flat, lost.ravel(order)) if lost.any() else flat


def _float_or_interval(cell: Cell, mark: str) -> "float | pd.Interval[float] | None":
    match = NUMBER[mark].fullmatch(as_text(cell))
    if not match or not match["side"]:
        return _parse(cell, mark)
    limit, is_open = float(plain(match["number"], mark)), match["side"] in ("<", ">")
    if match["side"][0] in "<≤":
        return pd.Interval(-math.inf, limit, closed="neither" if is_open else "right")
    return pd.Interval(limit, math.inf, closed="neither" if is_open else "left")


def _integer(cell: Cell, mark: str) -> int | None:
    """The whole number in a cell, if every digit of it is written out."""
    if isinstance(cell, float):
        return int(cell) if abs(cell) < 2**53 else None
    number = Decimal(plain(cell, mark))
    return int(number) if "e" not in cell.lower() and number == int(number) else None
