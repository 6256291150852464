"""Reading a sample from a file: find the header, then account for every row below it."""

import operator
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from .. import _checks as check
from . import doubts, header, other_columns, qualifiers
from .cells import MAX_BYTES, Grid
from .frame import frame_grid, index_doubts
from .header import PAIRED, SINGLE, Found, Named
from .table import Table, table_below
from .text import text_grids
from .values import decimal_mark, read_numbers, to_frame

_LONGEST_MESSAGE = 10_000  # characters; a header may have thousands of names
_LONGEST_LIST = 12  # the names or rows that attrs["source"] spells out


def read_sample(
    path: str | os.PathLike[str] | pd.DataFrame,
    *,
    columns: Mapping[str, str | Sequence[str] | None] | None = None,
    where: Mapping[str, object] | None = None,
    ignore: Iterable[str] = (),
    marks: Mapping[str | float, str] | None = None,
    non_detects: Iterable[str | float] | None = None,
    rank_columns: Sequence[str] | Mapping[str, int] | None = None,
    cycle_columns: Sequence[str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    row_names: bool | None = None,
    skip_rows: Iterable[int] = (),
    keep_rows: Iterable[int] = (),
) -> pd.DataFrame:
    """Read a ranked-set sample from a text file, an xlsx workbook or a DataFrame.

    The file may have a row per unit (columns ``rank`` and ``value``), a row per pair (``x``,
    ``y``, ``x_rank`` and ``y_rank``), or a row per cycle (``rank 1``, ``rank 2``, ...). Values or
    pairs without ranks all get rank 1. A broken file is refused. Any other column or unknown mark
    is shown in a warning, until you say what it means. "Reading files" in the book has the rules.

    Parameters
    ----------
    path : str, path or DataFrame
        The file. A DataFrame is read as a sheet with its names in row 1, and is not changed.
        Unless it has just one column, a row with nothing but NaN is left out, with a warning.
    columns : mapping, optional
        The file's own names for any of the columns, such as ``{"value": "mass"}``. None in place
        of the ranks' names says that the sample was not ranked. A ``qualifier``, or for pairs
        ``x_qualifier`` and ``y_qualifier``, is a column of marks such as ``<`` or ``U``, or a list
        of such columns; None says that there is none.
    where : mapping, optional
        Read only the rows with these cells, as in ``{"Analyte": "Lead"}``; a list allows several.
    ignore : list of str, optional
        Columns that you have looked at, and that change nothing.
    marks : mapping, optional
        What the qualifier's marks mean, as in ``{"U*": "<", "E": ">", "B": "=", "R": "lost"}``.
        They add to the standard marks, and override them. ``""`` is a blank, or R's NA for one.
    non_detects : list, optional
        Marks for "below this number", in place of the standard ones. ``marks`` can say more.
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
        Rows to leave out, and rows to read although they are in doubt. They are counted
        from 1 at the top of the file, as in a spreadsheet.

    Returns
    -------
    DataFrame
        With columns ``rank, value`` or ``x, y, x_rank, y_rank``. A blank or NA is NaN. Values are
        floats, unless they are whole numbers and one has 14 digits or more. A limit such as
        ``<0.5`` or ``≥100`` is a ``pandas.Interval``, and its column is then of dtype object.
        ``attrs["source"]`` says in one line which rows and columns were read, and which were not.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "plots.csv")
    ...     _ = file.write_text("Spring survey\\nRank;Yield (kg)\\n1;2,5\\n2;NA\\n")
    ...     data = read_sample(file, columns={"value": "yield"})
    >>> data
       rank  value
    0     1    2.5
    1     2    NaN
    >>> print(data.attrs["source"])
    plots.csv: read 2 rows (3-4) and the columns 'Rank', 'Yield (kg)'; left out row 1.
    """
    named = _named_columns(columns, rank_columns, cycle_columns)
    if non_detects is not None:
        non_detects = _as_list("non_detects", non_detects, example="Y")
    meanings = qualifiers.meanings_of(marks, non_detects)
    if not isinstance(where, Mapping | None):
        raise TypeError(f"where must be like {{'Analyte': 'Lead'}}; got {where!r}")
    ignore = [str(column) for column in _as_list("ignore", ignore, example="Depth")]
    skip, keep = _row_numbers("skip_rows", skip_rows), _row_numbers("keep_rows", keep_rows)
    if skip & keep:
        raise ValueError(f"skip_rows and keep_rows both have row {min(skip & keep)}")
    if decimal is not None:
        check.option("decimal", decimal, (".", ","))
    if not isinstance(encoding, str | None):
        raise TypeError(f"encoding must be a name, such as 'cp1251'; got {encoding!r}")
    if not isinstance(row_names, bool | None):
        raise TypeError(f"row_names must be True, False or None; got {row_names!r}")

    source = path if isinstance(path, pd.DataFrame) else Path(path).expanduser()
    name = "DataFrame" if isinstance(source, pd.DataFrame) else source.name
    try:
        grids, hidden = _load(source, sheet, encoding, skip, row_names)
        found, cautions = _find(grids, hidden, named)
        if encoding and found.grid.sheet:
            cautions.append("this is a workbook, so encoding is not used; leave that argument out")
        if isinstance(source, pd.DataFrame) and not found.header.number:
            raise ValueError("its column has no name but a number; call it 'value'")
        table = table_below(found, named, row_names)
        _check_rows_exist(table, found.grid.last, skip, keep)
        table, unselected = other_columns.select(table, where or {})
        other_columns.ignore(table, ignore)
        unowned = qualifiers.find_qualifiers(table)
        if (marks or non_detects) and not table.qualifiers:
            raise ValueError(
                f"{'marks' if marks else 'non_detects'} needs a column of marks; name a qualifier "
                f"in columns=. The other columns are:{other_columns.show(table, table.unread)}"
            )
        doubts.refuse_labelled_summaries(table, keep)  # first, since their cells may not parse

        mark = decimal or decimal_mark(table)
        marked = list(qualifiers.apply_marks(table, meanings, mark))
        cautions += [*other_columns.unaccounted(table), *unselected, *unowned, *marked]
        values = read_numbers(table, table.layout.values, mark)
        ranks = read_numbers(table, table.layout.ranks, mark)
        if not decimal and row_names is not False:
            doubts.refuse_two_columns_as_one(table)
        if row_names is None:
            cautions += doubts.row_name_doubts(table)
        cautions += doubts.column_doubts(table)
        cautions += doubts.row_doubts(table, values, ranks, keep)
        cautions += doubts.empty_rows(table, found.grid)
        if isinstance(source, pd.DataFrame) and table.layout.row_is == "rank":
            cautions += index_doubts(source)
    except ValueError as error:
        raise ValueError(f"{name}: {str(error)[:_LONGEST_MESSAGE]}") from None

    for caution in cautions:
        warnings.warn(f"{name}: {caution[:_LONGEST_MESSAGE]}", UserWarning, stacklevel=2)
    frame = to_frame(table, values, ranks, mark)
    frame.attrs["source"] = _source(name, found.grid.sheet, table)
    return frame


def _load(
    file: Path | pd.DataFrame,
    sheet: str | None,
    encoding: str | None,
    skip: set[int],
    row_names: bool | None,
) -> tuple[list[Grid], Iterable[Grid]]:
    """The ways to see the file as rows, and then a workbook's hidden sheets."""
    if isinstance(file, pd.DataFrame):
        if sheet is not None or encoding:
            raise ValueError("sheet and encoding are for files; leave them out")
        return [frame_grid(file, skip)], []
    with file.open("rb") as stream:
        data = stream.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise ValueError(f"the file is over the limit of {MAX_BYTES // 10**6} MB")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("this is an old (.xls) or encrypted workbook; save it as .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        from .workbook import sheet_grids  # openpyxl is slow to import, and most files are text

        return sheet_grids(data, sheet, skip)
    if sheet is not None:
        raise ValueError("sheet was given, but this is a text file, not a workbook")
    return text_grids(data, encoding or None, skip, row_names), []


def _find(grids: list[Grid], hidden: Iterable[Grid], named: Named) -> tuple[Found, list[str]]:
    """The header, with a warning if it is on a hidden sheet."""
    grids = [grid for grid in grids if grid.head]
    likeliest = [grid for grid in grids if grid.sheet] or grids[:1]  # every sheet, or one split
    if found := header.find_header(grids, named) or header.find_lone_column(likeliest, named):
        return found, []
    if found := header.find_header(list(hidden), named):
        sheet = found.grid.sheet
        return found, [
            f"no visible sheet has a header, so the hidden sheet {sheet!r} was read. If rightly, "
            f"pass sheet={sheet!r}; if not, name another sheet and its columns"
        ]
    raise ValueError(header.explain_no_header(likeliest, named) if grids else "the file is empty")


def _check_rows_exist(table: Table, last: int, skip: set[int], keep: set[int]) -> None:
    for name, numbers in ("skip_rows", skip), ("keep_rows", keep):
        if max(numbers, default=0) > last:
            raise ValueError(f"{name} has row {max(numbers)}, but the last row is {last}")
    if keep and min(keep) <= table.header.number:
        raise ValueError(f"keep_rows has row {min(keep)}, which is not below the header")


def _source(file_name: str, sheet: str, table: Table) -> str:
    """One line on what was read, and on all else but the header and empty rows and columns."""
    first, last, count = table.rows[0].number, table.rows[-1].number, len(table.rows)
    rows = f"{count} rows ({first}-{last})" if count > 1 else f"row {first}"
    for position, chosen in table.selecting.items():
        rows += f" where {table.name(position)!r} is {chosen}"
    read = _columns(table, sorted(table.read))
    unread = _columns(table, [i for i in table.unread if i not in table.selecting])
    numbers = sorted(row.number for row in (*table.titles, *table.skipped))
    left_out = " and ".join(filter(None, [_listed("row", numbers), unread]))
    where = f"{file_name}, sheet {sheet!r}" if sheet else file_name
    return f"{where}: read {rows} and {read}; left out {left_out or 'nothing'}."


def _columns(table: Table, positions: list[int]) -> str:
    names = [repr(name) if name else "(no name)" for name in map(table.name, positions)]
    return _listed("the column", names)


def _listed(noun: str, items: Sequence[object]) -> str:
    more = f" and {len(items) - _LONGEST_LIST} more" if len(items) > _LONGEST_LIST else ""
    shown = ", ".join(map(str, items[:_LONGEST_LIST]))
    return f"{noun}{'s' if len(items) > 1 else ''} {shown}{more}" if items else ""


def _named_columns(
    columns: Mapping[str, str | Sequence[str] | None] | None,
    rank_columns: Sequence[str] | Mapping[str, int] | None,
    cycle_columns: Sequence[str] | None,
) -> Named:
    if columns is not None and not isinstance(columns, Mapping):
        raise TypeError("columns must map roles to names, such as {'value': 'mass'}")
    keys = ["qualifier", *header.QUALIFIERS["pair"]]
    roles: dict[str, str | None] = {}
    marks: dict[str, list[str]] = {}
    for role, name in (columns or {}).items():
        if role not in keys:
            roles[role] = name if name is None else str(name)
        elif isinstance(name, list | tuple):
            marks[role] = _name_list(role, name)
        else:
            marks[role] = [] if name is None else [str(name)]
    if sum([bool(roles), rank_columns is not None, cycle_columns is not None]) > 1:
        raise ValueError("give only one of columns, rank_columns and cycle_columns")
    if cycle_columns is not None:
        return Named(roles, marks, _name_list("cycle_columns", cycle_columns))
    if isinstance(rank_columns, Mapping):
        ranks = list(rank_columns.values())
        if not all(rank in range(1, check.MAX_SET_SIZE + 1) for rank in ranks):
            raise ValueError(
                f"rank_columns must map names to ranks from 1 to {check.MAX_SET_SIZE}, such as "
                f"{{'low': 1, 'high': 3}}; got {rank_columns}"
            )
        return Named(roles, marks, _name_list("rank_columns", [*rank_columns]), [*map(int, ranks)])
    if rank_columns is not None:
        matrix = _name_list("rank_columns", rank_columns)
        return Named(roles, marks, matrix, list(range(1, len(matrix) + 1)))

    named = Named(roles, marks)
    if not (named.fits(SINGLE) or named.fits(PAIRED)):
        single, paired = [*SINGLE, *keys[:1]], [*PAIRED, *keys[1:]]
        raise ValueError(f"the keys of columns must be among {single} or {paired}; got {columns}")
    if {role for role in roles if roles[role] is None} not in (set(), {"rank"}, set(PAIRED[2:])):
        raise ValueError(f"in columns, None is for rank, or both x_rank and y_rank; got {columns}")
    return named


def _as_list(argument: str, items: Iterable[Any], example: str) -> list[Any]:
    if isinstance(items, str | Mapping) or not isinstance(items, Iterable):
        raise TypeError(f"{argument} must be a list, such as [{example!r}]; got {items!r}")
    return list(items)


def _name_list(argument: str, names: Iterable[object]) -> list[str]:
    ordered = isinstance(names, Iterable) and not isinstance(names, str | set | frozenset | Mapping)
    texts = [str(name) for name in names] if ordered else []
    if not texts:
        raise ValueError(f"{argument} must be a list of names, in order; got {names!r}")
    return texts


def _row_numbers(argument: str, rows: Iterable[int]) -> set[int]:
    try:
        numbers = {operator.index(row) for row in rows}
    except TypeError:
        raise TypeError(f"{argument} must be a list of row numbers; got {rows!r}") from None
    if (first := min(numbers, default=1)) < 1:
        raise ValueError(f"{argument} counts rows from 1 at the top of the file; got {first}")
    return numbers
