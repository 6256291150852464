"""From an xlsx workbook to rows of cells, as its author sees them.

The XML is parsed here because the usual readers lose data. python-calamine turns #DIV/0! and
uncalculated formulas into blanks or zeros. openpyxl drops rows stored out of order when it streams,
and is slow on merged columns when it does not. (For text, pandas misreads ditto marks.)
"""

import io
import math
import posixpath
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, ParseError, iterparse

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from .cells import MAX_BYTES, MAX_CELLS, Cell, Grid, Row, tidy

_BAD_ARCHIVE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, OverflowError)
_BAD_CONTENT = (ParseError, LookupError, TypeError, ValueError, StopIteration)
_TRUE, _FALSE = ("1", "true"), ("0", "false")
_EAST_ASIAN_DATES = dict.fromkeys([*range(27, 37), *range(50, 59)], "yyyy")  # openpyxl has none
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")

Sheet = dict[int, dict[int, Cell]]  # the cells that hold something, by row and column


@dataclass
class Book:
    archive: zipfile.ZipFile
    sheets: dict[str, str] = field(default_factory=dict)  # the path of each worksheet, by name
    hidden: list[str] = field(default_factory=list)
    strings: list[str] = field(default_factory=list)
    date_styles: dict[int, str] = field(default_factory=dict)  # the format of each
    from_1904: bool = False
    calculated: bool = True  # False if its writer left the formulas for a spreadsheet to work out
    hidden_rows: set[tuple[str, int]] = field(default_factory=set)  # by sheet and number
    cells_held: int = 0


def sheet_grids(
    data: bytes, sheet: str | None, skip: Collection[int]
) -> tuple[list[Grid], Iterator[Grid]]:
    """The sheet named, or else every visible one; and the hidden ones, parsed only on demand."""
    with _reporting_damage():
        archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(item.file_size for item in archive.infolist()) > MAX_BYTES:
        raise ValueError(f"unpacked, the workbook is over the limit of {MAX_BYTES // 10**6} MB")
    with _reporting_damage():
        book = _open_book(archive)
    if sheet is None:
        visible = [name for name in book.sheets if name not in book.hidden]
        return list(_grids(book, visible, skip)), _grids(book, book.hidden, skip)
    if sheet not in list(book.sheets):
        raise ValueError(f"there is no sheet {sheet!r}; the sheets are {list(book.sheets)}")
    return list(_grids(book, [sheet], skip)), iter([])


def _grids(book: Book, names: list[str], skip: Collection[int]) -> Iterator[Grid]:
    for name in names:
        with _reporting_damage():
            cells = _cells(book, name)
        hidden = {number for number in cells if (name, number) in book.hidden_rows}
        grid = Grid(_rows(cells, hidden), skip, sheet=name)
        book.cells_held += sum(len(row.cells) for row in grid.head)
        if book.cells_held > MAX_CELLS:
            raise ValueError(f"it is over the limit of {MAX_CELLS:,} cells; choose with sheet=")
        yield grid


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except (*_BAD_ARCHIVE, *_BAD_CONTENT):
        cause = "this is not a readable xlsx workbook: it is damaged, or of another kind"
        raise ValueError(f"{cause}; open it and save it as .xlsx or CSV") from None


def _rows(cells: Sheet, hidden: set[int]) -> Iterator[Row]:
    """The rows in the order that a spreadsheet shows, with each run of empty columns cut to one."""
    used = {column for row in cells.values() for column in row}
    kept = sorted(used | {column + 1 for column in used})
    positions = {column: position for position, column in enumerate(kept)}
    for number, row in sorted(cells.items()):
        line: list[Cell] = [""] * (positions[max(row)] + 1)
        for column, cell in row.items():
            line[positions[column]] = cell
        yield Row(number, line, hidden=number in hidden)


def _cells(book: Book, name: str) -> Sheet:
    """A formula that was never calculated gives its own text, so as not to pass for a number."""
    sheet: Sheet = {}
    formulas, zeros = 0, []
    for row, column, element, formula in _walk(book, name):
        cell = _stored_value(book, element)
        if formula:
            formulas += 1
            gives_text = element.get("t") == "str" and element.find("v") is not None
            if cell == "" and not (gives_text and book.calculated):
                cell = formula
            elif cell in (0, "0"):
                zeros.append((row, column, formula))
        if cell != "" and sheet.setdefault(row, {}).setdefault(column, cell) != cell:
            raise ValueError(f"two values for row {row}, column {column}")

    # Programs that cannot calculate store 0. LibreOffice keeps it, and drops the flag that says so.
    if not book.calculated or len(zeros) == formulas > 2:
        for row, column, formula in zeros:
            sheet[row][column] = formula
    return sheet


def _walk(book: Book, name: str) -> Iterator[tuple[int, int, Element, str]]:
    """Each stored cell: its row and column, its element, and the formula that fills it, if any."""
    filled_to: dict[int, int] = {}  # by column, the last row that an array formula fills
    row = 0
    for line in _elements(book.archive, book.sheets[name], "row"):
        row, column = int(float(line.get("r", row + 1))), 0
        if line.get("hidden") in _TRUE:
            book.hidden_rows.add((name, row))
        for element in line.iterfind("c"):
            address, formula = element.get("r"), element.find("f")
            column = coordinate_to_tuple(address)[1] if address else column + 1
            if formula is not None and formula.get("t") == "array":
                left, _, right, bottom = range_boundaries(formula.attrib["ref"])
                filled_to |= dict.fromkeys(range(left, right + 1), bottom)
            is_computed = formula is not None or row <= filled_to.get(column, 0)
            yield row, column, element, f"={element.findtext('f', '')}" if is_computed else ""


def _open_book(archive: zipfile.ZipFile) -> Book:
    main = dict(_links(archive, "").values())["officeDocument"]
    links, book = _links(archive, main), Book(archive)
    for element in _elements(archive, main, "sheet", "workbookPr", "calcPr"):
        if element.tag == "workbookPr":
            book.from_1904 |= element.get("date1904") in _TRUE
        elif element.tag == "calcPr":
            deferred = element.get("fullCalcOnLoad") in _TRUE or element.get("calcOnSave") in _FALSE
            book.calculated = not deferred
        else:
            link = next(value for name, value in element.items() if name.endswith("}id"))
            kind, path = links[link]
            if kind == "worksheet":
                book.sheets[element.attrib["name"]] = path
                if element.get("state", "visible") != "visible":
                    book.hidden.append(element.attrib["name"])
    if not book.sheets:
        raise ValueError(f"{main} lists no worksheet")

    stored = {name.lower(): name for name in archive.namelist()}  # Excel ignores their case
    shared = {kind: stored[path.lower()] for kind, path in links.values() if path.lower() in stored}
    if "sharedStrings" in shared:
        book.strings = [_text(item) for item in _elements(archive, shared["sharedStrings"], "si")]
    if "styles" in shared:
        book.date_styles = _date_styles(archive, shared["styles"])
    return book


def _stored_value(book: Book, element: Element) -> Cell:
    kind, stored = element.get("t", "n"), element.findtext("v")
    if kind == "inlineStr":
        return "".join(map(_text, element.findall("is")))
    if not stored:
        return ""
    if kind == "s":
        return book.strings[int(stored)]
    if kind == "b":
        return str(stored in _TRUE)
    if kind != "n":
        return tidy(stored)
    value = float(stored)
    if code := book.date_styles.get(int(element.get("s") or 0)):
        epoch = MAC_EPOCH if book.from_1904 else WINDOWS_EPOCH
        try:
            return str(from_excel(value, epoch, timedelta=is_timedelta_format(code)))
        except (OverflowError, ValueError):
            return "#VALUE!"
    long_and_whole = abs(value) >= 2**53 and stored.lstrip("-").isdecimal()
    return stored if long_and_whole or not math.isfinite(value) else value


def _elements(archive: zipfile.ZipFile, part: str, *tags: str) -> Iterator[Element]:
    """The elements with these tags, one at a time, and without their namespaces."""
    xml = archive.read(part)
    if b"<!DOCTYPE" in xml:  # its entities could expand past any limit
        raise ValueError(part)
    for _, element in iterparse(io.BytesIO(xml)):
        element.tag = element.tag.rpartition("}")[2]
        if element.tag in tags:
            yield element
            element.clear()


def _links(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that this one refers to, by its id."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    links = {}
    for link in _elements(archive, listing, "Relationship"):
        path = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        links[link.attrib["Id"]] = posixpath.basename(link.attrib["Type"]), path
    return links


def _date_styles(archive: zipfile.ZipFile, part: str) -> dict[int, str]:
    formats, styles = BUILTIN_FORMATS | _EAST_ASIAN_DATES, []
    for group in _elements(archive, part, "numFmts", "cellXfs"):
        if group.tag == "numFmts":
            formats |= {int(item.attrib["numFmtId"]): item.get("formatCode") for item in group}
        else:
            styles = [int(style.get("numFmtId", 0)) for style in group]
    return {style: formats[i] for style, i in enumerate(styles) if is_date_format(formats.get(i))}


def _text(string: Element) -> str:
    """A string's text, over all its runs of formatting but without its phonetic guide."""
    text = string.findtext("t", "")
    for run in string.iterfind("r"):
        is_raised = run.find("rPr/vertAlign[@val='superscript']") is not None  # 10³ is not 103
        text += run.findtext("t", "").translate(_RAISED if is_raised else {})
    return tidy(re.sub("_x000[9AaDd]_", " ", text))  # Excel's spelling of a tab or a line's end
