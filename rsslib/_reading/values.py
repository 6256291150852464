"""From a table's cells to numbers, and from those to the frame that the caller gets."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._checks import MAX_SET_SIZE
from .cells import Cell, as_text, parse, parse_rank, plain
from .tables.table import Table

Matrix = NDArray[np.float64]  # a row for each of the table's, a column for each that is read

LONG = 10**13  # from here up, the tests would take neighbouring whole floats for ties


def read_values(table: Table, mark: str) -> Matrix:
    expected = f"a number with the decimal mark {mark!r}, or NA"
    return _read(table, table.layout.values, lambda cell: parse(cell, mark), expected)


def read_ranks(table: Table) -> Matrix:
    expected = f"a rank: a whole number from 1 to {MAX_SET_SIZE}"
    return _read(table, table.layout.ranks, parse_rank, expected)


def _read(
    table: Table, positions: list[int], convert: Callable[[Cell], float | None], expected: str
) -> Matrix:
    matrix = np.empty((len(table.rows), len(positions)))
    for index, position in enumerate(positions):
        column = table.cells(position)
        numbers = {cell: convert(cell) for cell in dict.fromkeys(column)}
        for cell, number in numbers.items():
            if number is None:
                raise ValueError(_unreadable(table, cell, position, expected))
        matrix[:, index] = [numbers[cell] for cell in column]
    return matrix


def _unreadable(table: Table, cell: Cell, position: int, expected: str) -> str:
    place = table.place(cell, [position])
    if as_text(cell).startswith("="):
        return (
            f"{place}: the formula {cell!r} was never calculated; open the file in a spreadsheet, "
            "recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it. If the result "
            "really is 0, type it in."
        )
    row = next(row for row in table.rows if row.at(position) == cell)
    message = f"{place}: {cell!r} is not {expected}"
    # A row such as 2,<0.5 is a measurement, and must not be left out.
    labels = table.layout.ranks or table.layout.values
    if any(re.search(r"^\W*\d", as_text(row.at(i))) for i in labels):
        return message
    return f"{message}; if the row is not data, leave it out with {table.skipping([row])}"


def to_frame(table: Table, values: Matrix, ranks: Matrix, mark: str) -> pd.DataFrame:
    layout, (height, width) = table.layout, values.shape
    if layout.row_is == "rank":  # the frame gives one cycle after another
        flat = _flattened(table, values, mark, order="F")
        return pd.DataFrame(
            {"rank": np.tile(np.arange(1, height + 1), width), "value": flat}, copy=False
        )
    flat = _flattened(table, values, mark, order="C")
    if layout.row_is == "cycle":
        rank = np.tile(layout.column_ranks, height)
        return pd.DataFrame({"rank": rank, "value": flat}, copy=False)
    given = (ranks if layout.ranks else np.ones_like(values)).astype(np.int64)
    if layout.row_is == "unit":
        return pd.DataFrame({"rank": given[:, 0], "value": flat})
    x_rank, y_rank = given.T
    return pd.DataFrame({"x": flat[::2], "y": flat[1::2], "x_rank": x_rank, "y_rank": y_rank})


def _flattened(table: Table, values: Matrix, mark: str, order: Literal["C", "F"]) -> Any:
    """The values in one line: as floats, unless they are whole numbers that floats would blur."""
    long = (values >= LONG) | (values <= -LONG)
    if not long.any() or (values % 1 > 0).any() or np.nanmax(abs(values)) >= 2**63:
        return values.ravel(order)
    positions, lost = table.layout.values, np.isnan(values)
    whole = [_integer(table.rows[r].at(positions[c]), mark) for r, c in np.argwhere(long)]
    if None in whole:
        return values.ravel(order)
    integers = np.where(lost, 0, values).astype(np.int64)
    integers[long] = np.array(whole)
    if lost.any():
        return pd.arrays.IntegerArray(integers.ravel(order), lost.ravel(order))
    return integers.ravel(order)


def _integer(cell: Cell, mark: str) -> int | None:
    """The whole number in a cell, if every digit of it is written out."""
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and abs(cell) < 2**53 else None
    number = Decimal(plain(cell, mark))
    return int(number) if "e" not in cell.lower() and number == int(number) else None
