"""From an xlsx workbook to rows of cells, as its author sees them."""

import io
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, ParseError

from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from ..cells import Cell
from .grid import MAX_BYTES, MAX_CELLS, Grid, Row
from .xlsx import Book, elements, open_book, stored_value

_BAD_ARCHIVE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, OverflowError)
_BAD_CONTENT = (ParseError, LookupError, TypeError, ValueError, StopIteration)

Sheet = dict[int, dict[int, Cell]]  # the cells that hold something, by row and column


def sheet_grids(
    data: bytes, sheet: str | None, skip: Collection[int]
) -> tuple[list[Grid], list[str]]:
    """The sheet named, or else every visible one; and the names of those left out as hidden."""
    with _reporting_damage():
        archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(item.file_size for item in archive.infolist()) > MAX_BYTES:
        raise ValueError(f"unpacked, the workbook is over the limit of {MAX_BYTES // 10**6} MB")
    with _reporting_damage():
        book = open_book(archive)

    if sheet is None:
        names, left_out = [name for name in book.sheets if name not in book.hidden], book.hidden
    elif sheet in list(book.sheets):
        names, left_out = [sheet], []
    else:
        raise ValueError(f"there is no sheet {sheet!r}; the sheets are {list(book.sheets)}")

    grids, held = [], 0
    for name in names:
        with _reporting_damage():
            cells = _cells(book, name)
        grids.append(Grid(_rows(cells), skip, sheet=name))
        held += sum(len(row.cells) for row in grids[-1].head)
        if held > MAX_CELLS:
            raise ValueError(f"it is over the limit of {MAX_CELLS:,} cells; choose with sheet=")
    return grids, left_out


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except (*_BAD_ARCHIVE, *_BAD_CONTENT):
        raise ValueError(
            "this is not a readable xlsx workbook: it is damaged, or of another kind; open it and "
            "save it as .xlsx or CSV"
        ) from None


def _rows(cells: Sheet) -> Iterator[Row]:
    """The rows in the order that a spreadsheet shows, with each run of empty columns cut to one."""
    used = {column for row in cells.values() for column in row}
    kept = sorted(used | {column + 1 for column in used})
    positions = {column: position for position, column in enumerate(kept)}
    for number, row in sorted(cells.items()):
        line: list[Cell] = [""] * (positions[max(row)] + 1)
        for column, cell in row.items():
            line[positions[column]] = cell
        yield Row(number, line)


def _cells(book: Book, name: str) -> Sheet:
    """A formula that was never calculated gives its own text, so as not to pass for a number."""
    sheet: Sheet = {}
    formulas: dict[tuple[int, int], str] = {}
    for row, column, element, formula in _walk(book, name):
        cell = stored_value(book, element)
        if formula:
            formulas[row, column] = formula
            gives_text = element.get("t") == "str" and element.find("v") is not None
            if cell == "" and not (gives_text and book.calculated):
                cell = formula
        if cell != "" and sheet.setdefault(row, {}).setdefault(column, cell) != cell:
            raise ValueError(f"two values for row {row}, column {column}")

    # Programs that cannot calculate store 0. LibreOffice keeps it, and drops the flag that says so.
    zeros = [
        (row, column) for row, column in formulas if sheet.get(row, {}).get(column) in (0, "0")
    ]
    if not book.calculated or len(zeros) == len(formulas) > 2:
        for row, column in zeros:
            sheet[row][column] = formulas[row, column]
    return sheet


def _walk(book: Book, name: str) -> Iterator[tuple[int, int, Element, str]]:
    """Each stored cell: its row and column, its element, and the formula that fills it, if any."""
    filled_to: dict[int, int] = {}  # by column, the last row that an array formula fills
    row = 0
    for line in elements(book.archive, book.sheets[name], "row"):
        row, column = int(float(line.get("r", row + 1))), 0
        for element in line.iterfind("c"):
            address, formula = element.get("r"), element.find("f")
            column = coordinate_to_tuple(address)[1] if address else column + 1
            if formula is not None and formula.get("t") == "array":
                left, _, right, bottom = range_boundaries(formula.attrib["ref"])
                filled_to |= dict.fromkeys(range(left, right + 1), bottom)
            is_computed = formula is not None or row <= filled_to.get(column, 0)
            yield row, column, element, f"={element.findtext('f', '')}" if is_computed else ""
