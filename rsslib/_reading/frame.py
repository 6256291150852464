"""From a DataFrame to rows of cells, as if it were a sheet with its names in row 1."""

import math
from collections.abc import Collection, Iterator
from typing import Any

import numpy as np
import pandas as pd

from .cells import MAX_COLUMNS, Cell, Grid, Row, tidy


def frame_grid(frame: pd.DataFrame, skip: Collection[int]) -> Grid:
    if frame.columns.nlevels > 1:
        raise ValueError("its columns have several levels; give each column one name")
    if len(frame.columns) > MAX_COLUMNS:
        raise ValueError(f"it is over the limit of {MAX_COLUMNS:,} columns")
    index = frame.index
    if not _is_row_numbers(index):
        levels = [i for i, name in enumerate(index.names) if name not in frame.columns]
        frame = frame.reset_index(levels)
    return Grid(_rows(frame), skip)


def _is_row_numbers(index: "pd.Index[Any]") -> bool:
    return index.names == [None] and pd.api.types.is_integer_dtype(index)


def _rows(frame: pd.DataFrame) -> Iterator[Row]:
    if (names := Row(1, [tidy(str(name)) for name in frame.columns])).filled:
        yield names
    columns = (column.array for _, column in frame.items())
    for number, items in enumerate(zip(*columns, strict=True), 2):
        row = Row(number, list(map(as_cell, items)))
        yield row if row.filled or len(items) == 1 else Row(number, [])  # a lone NaN is a value


def index_doubts(frame: pd.DataFrame) -> Iterator[str]:
    """With a row per rank, an index of numbers may show that rows were moved or dropped."""
    index, size = frame.index, len(frame)
    if _is_row_numbers(index) and not any(index.equals(pd.RangeIndex(i, i + size)) for i in (0, 1)):
        yield (
            f"the rows were read as rank 1, 2, ..., but their index is {index[:8].tolist()}. "
            "Sort them, with NA for a rank not taken; if they are right, use reset_index(drop=True)"
        )


def as_cell(item: object) -> Cell:
    """A number as a float, unless that would lose digits, and anything else as text."""
    if item is None or item is pd.NA or item is pd.NaT:
        return ""
    if isinstance(item, float | np.floating):
        number = float(str(item))  # so that 0.1 in single precision stays 0.1
        return number if math.isfinite(number) else "" if math.isnan(number) else str(number)
    if isinstance(item, int | np.integer) and not isinstance(item, bool) and abs(int(item)) < 2**53:
        return float(item)
    return tidy(str(item))
