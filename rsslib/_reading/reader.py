"""Reading a sample from a file: find the header, then account for every row below it."""

import os
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path

import pandas as pd

from .._checks import option
from .arguments import Named, named_columns, row_numbers
from .decimals import decimal_mark
from .doubts import matrix, rankers, unranked
from .doubts.stray_rows import refuse_stray_rows
from .doubts.summaries import refuse_summaries
from .rows.grid import MAX_BYTES
from .rows.text import text_grids
from .tables.alignment import check_alignment
from .tables.header import find_header
from .tables.layout import Found
from .tables.row_names import with_row_names
from .tables.table import Table, table_below
from .values import Matrix, read_ranks, read_values, to_frame

_LONGEST_MESSAGE = 10_000  # characters; a header may have thousands of names


def read_sample(
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, str | None] | None = None,
    rank_columns: Sequence[str] | Mapping[str, int] | None = None,
    cycle_columns: Sequence[str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    row_names: bool | None = None,
    skip_rows: Iterable[int] = (),
    keep_rows: Iterable[int] = (),
) -> pd.DataFrame:
    """Read a ranked-set sample from a text file or an xlsx workbook.

    The file may have a row per unit (columns ``rank`` and ``value``), a row per pair (``x``,
    ``y``, ``x_rank`` and ``y_rank``), or a row per cycle (``rank 1``, ``rank 2``, ...). Values or
    pairs without ranks all get rank 1. Other columns are not read. Titles above the header and
    empty rows are passed over; every other row is either read or reported. A file that could be
    read in two ways is refused, with the argument that settles it. The manual's page
    "Reading files" has the details.

    Parameters
    ----------
    path : str or path
        The file.
    columns : mapping, optional
        The file's own names for any of the columns, such as ``{"value": "mass"}``. None in place
        of the ranks' names says that the sample was not ranked.
    rank_columns : sequence of str, or mapping, optional
        For a row per cycle: the file's names for the columns of rank 1, 2, ..., or each name with
        its rank, such as ``{"low": 1, "high": 3}``.
    cycle_columns : sequence of str, optional
        For a row per rank, in order from 1: the file's names for the columns of cycles.
    sheet : str, optional
        The worksheet, if it is hidden or more than one holds a sample.
    decimal : {".", ","}, optional
        The decimal mark of numbers written as text, if the file leaves it in doubt.
    encoding : str, optional
        Needed only to name a text file's column in a legacy code page other than Western European.
    row_names : bool, optional
        Whether each row opens with a name that has no header cell, if the file leaves it in doubt.
    skip_rows, keep_rows : iterable of int, optional
        Rows to leave out, and rows to read although they look like a summary. They are counted
        from 1 at the top of the file, as in a spreadsheet.

    Returns
    -------
    DataFrame
        With columns ``rank, value`` or ``x, y, x_rank, y_rank``. Empty cells and the usual
        spellings of NA are NaN. A code such as -999 is read as the number it is. Values are
        floats, unless they are whole numbers and one has 14 digits or more.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "plots.csv")
    ...     _ = file.write_text("Spring survey\\nRank;Yield (kg)\\n1;2,5\\n2;NA\\n")
    ...     read_sample(file, columns={"value": "yield"})
       rank  value
    0     1    2.5
    1     2    NaN
    """
    named = named_columns(columns, rank_columns, cycle_columns)
    skip, keep = row_numbers("skip_rows", skip_rows), row_numbers("keep_rows", keep_rows)
    if skip & keep:
        raise ValueError(f"skip_rows and keep_rows both have row {min(skip & keep)}")
    if decimal is not None:
        option("decimal", decimal, (".", ","))
    if not isinstance(encoding, str | None):
        raise TypeError(f"encoding must be a name, such as 'cp1251'; got {encoding!r}")
    if not isinstance(row_names, bool | None):
        raise TypeError(f"row_names must be True, False or None; got {row_names!r}")

    file = Path(path).expanduser()
    try:
        data = _load(file)
        if data.startswith(b"PK\x03\x04"):
            if encoding:
                warnings.warn(f"{file.name} is a workbook, so encoding is not used", stacklevel=2)
            found = _find_in_workbook(data, sheet, named, skip)
        elif sheet is not None:
            raise ValueError("sheet was given, but this is a text file, not a workbook")
        else:
            found = find_header(text_grids(data, encoding or None, skip, row_names), named)

        table = with_row_names(table_below(*found), row_names)
        check_alignment(table)
        _check_rows_exist(table, skip, keep)
        refuse_stray_rows(table, keep)  # first, since a row of units would not parse

        mark = decimal or decimal_mark(table)
        values, ranks = read_values(table, mark), read_ranks(table)
        _refuse_rival_layouts(table, values, commas_settled=bool(decimal) or row_names is False)
        refuse_summaries(table, values, ranks, keep)
        return to_frame(table, values, ranks, mark)
    except ValueError as error:
        raise ValueError(f"{file.name}: {str(error)[:_LONGEST_MESSAGE]}") from None


def _load(file: Path) -> bytes:
    with file.open("rb") as stream:
        data = stream.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise ValueError(f"the file is over the limit of {MAX_BYTES // 10**6} MB")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("this is an old (.xls) or encrypted workbook; save it as .xlsx or CSV")
    return data


def _find_in_workbook(data: bytes, sheet: str | None, named: Named, skip: Collection[int]) -> Found:
    from .rows.workbook import sheet_grids  # openpyxl is slow to import, and most files are text

    grids, hidden = sheet_grids(data, sheet, skip)
    try:
        return find_header(grids, named)
    except ValueError as error:
        if not hidden:
            raise
        raise ValueError(
            f"{str(error).removesuffix('.')}. Hidden sheets, here {hidden}, are read only if "
            "named with sheet=."
        ) from None


def _check_rows_exist(table: Table, skip: set[int], keep: set[int]) -> None:
    last = max(row.number for row in (table.rows[-1], *table.skipped))
    for name, numbers in ("skip_rows", skip), ("keep_rows", keep):
        if max(numbers, default=0) > last:
            raise ValueError(f"{name} has row {max(numbers)}, but the last row is {last}")
    if keep and min(keep) <= table.header.number:
        raise ValueError(f"keep_rows has row {min(keep)}, which is not below the header")


def _refuse_rival_layouts(table: Table, values: Matrix, commas_settled: bool) -> None:
    """`commas_settled` is the caller's word that a lone column's commas are within its numbers."""
    layout = table.layout
    if layout.row_is == "rank":
        matrix.refuse_ranks_out_of_order(table)
    if not layout.guessed:
        return
    if layout.row_is == "cycle":
        rankers.refuse_rankers(table, values)
        matrix.refuse_rival_matrices(table, values)
    elif layout.row_is == "pair":
        unranked.refuse_unread_pair_ranks(table)
    else:
        unranked.refuse_unread_ranks(table)
        if not commas_settled:
            unranked.refuse_two_columns_as_one(table)
