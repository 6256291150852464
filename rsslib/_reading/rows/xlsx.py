"""The parts of an xlsx file: its list of sheets, its strings and styles, and a cell's stored value.

They are parsed here because openpyxl's streaming reader drops rows that are stored out of order and
pads every row to the last formatted cell, while its other reader builds an object for every cell.
"""

import io
import math
import posixpath
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, iterparse

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from ..cells import Cell, tidy

_TRUE, _FALSE = ("1", "true"), ("0", "false")


@dataclass
class Book:
    archive: zipfile.ZipFile
    sheets: dict[str, str] = field(default_factory=dict)  # the path of each worksheet, by name
    hidden: list[str] = field(default_factory=list)
    strings: list[str] = field(default_factory=list)
    date_styles: set[int] = field(default_factory=set)
    from_1904: bool = False
    calculated: bool = True  # False if its writer left the formulas for a spreadsheet to work out


def open_book(archive: zipfile.ZipFile) -> Book:
    main = dict(_links(archive, "").values())["officeDocument"]
    links, book = _links(archive, main), Book(archive)
    for element in elements(archive, main, "sheet", "workbookPr", "calcPr"):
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

    stored = set(archive.namelist())
    shared = {kind: path for kind, path in links.values() if path in stored}
    if "sharedStrings" in shared:
        book.strings = [_text(item) for item in elements(archive, shared["sharedStrings"], "si")]
    if "styles" in shared:
        book.date_styles = _date_styles(archive, shared["styles"])
    return book


def stored_value(book: Book, element: Element) -> Cell:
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
    if int(element.get("s") or 0) in book.date_styles:
        try:
            return str(from_excel(value, MAC_EPOCH if book.from_1904 else WINDOWS_EPOCH))
        except (OverflowError, ValueError):
            return "#VALUE!"
    long_and_whole = abs(value) >= 2**53 and stored.lstrip("-").isdecimal()
    return stored if long_and_whole or not math.isfinite(value) else value


def elements(archive: zipfile.ZipFile, part: str, *tags: str) -> Iterator[Element]:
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
    for link in elements(archive, listing, "Relationship"):
        path = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        links[link.attrib["Id"]] = posixpath.basename(link.attrib["Type"]), path
    return links


def _date_styles(archive: zipfile.ZipFile, part: str) -> set[int]:
    formats, styles = dict(BUILTIN_FORMATS), []
    for group in elements(archive, part, "numFmts", "cellXfs"):
        if group.tag == "numFmts":
            formats |= {int(item.attrib["numFmtId"]): item.get("formatCode") for item in group}
        else:
            styles = [int(style.get("numFmtId", 0)) for style in group]
    return {style for style, code in enumerate(styles) if is_date_format(formats.get(code))}


def _text(string: Element) -> str:
    """A string's text, over all its runs of formatting but without its phonetic guide."""
    text = "".join(run.text or "" for path in ("t", "r/t") for run in string.findall(path))
    return tidy(text.replace("_x000D_", "\r"))  # Excel's spelling of a carriage return
