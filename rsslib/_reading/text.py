"""From a text file to rows of cells."""

import codecs
import csv
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import takewhile

from .cells import MAX_COLUMNS, Cell, Grid, Row, holds_numbers, is_missing, is_number, tidy


def text_grids(
    data: bytes, encoding: str | None, skip: Collection[int], row_names: bool | None = None
) -> list[Grid]:
    """The text, split at each delimiter that it might have, with the likeliest first."""
    text = _decode(data, encoding)
    grids, failures = [], []
    for delimiter in "\t;,|":
        try:
            grids.append(Grid(_split(text, delimiter), skip, delimiter=delimiter))
        except ValueError as error:
            failures.append(error)
    if failures and not any(len(row.cells) > 1 for grid in grids for row in grid.head):
        raise failures[0]

    # Spaces split any title or note, so they count only if they split the data best. They never
    # do if a whole line is one limit, such as "< 0.5".
    by_spaces = []
    if not re.search(r"(?m)^ *[<>≤≥]=? +[-+.,0-9eE]+ *$", text):
        with suppress(ValueError):
            by_spaces.append(Grid(_split(text, " "), skip, delimiter=" "))
    likeliest = _likeliest(grids + by_spaces, row_names)
    return [likeliest, *(grid for grid in grids if grid is not likeliest)]


def _likeliest(grids: list[Grid], row_names: bool | None) -> Grid:
    """The split that gives a row of names and the most numbers, unless no split is needed."""
    unsplit = grids[0]  # by tabs, so the lines are whole if they have none
    splits = [grid for grid in grids if grid.width > 1]
    best = max(splits, key=lambda grid: (_has_names(grid), _numbers_in_body(grid)), default=unsplit)
    if _has_names(best) or best.delimiter not in (",", " ") or row_names:
        return best
    # A line such as 1,5 or 1 234 is one number, unless its first part is quoted or its heading
    # splits too.
    lines_are_numbers = holds_numbers(row.at(0) for row in unsplit.body)
    quoted = row_names is None and all(row.opens_with_quote for row in best.body)
    return unsplit if lines_are_numbers and not (quoted or _is_heading_split(best)) else best


def _is_heading_split(grid: Grid) -> bool:
    """Whether the row above the numbers is split too, as "plot,2021" and ",0" are."""
    above = takewhile(lambda row: not is_number(row.at(0)), grid.head)
    headings = [row for row in above if row is grid.head[0] or str(row.at(0))[:1].isalpha()]
    return bool(headings) and len(headings[-1].cells) > 1


def _has_names(grid: Grid) -> bool:
    """Whether the split cuts a row of words to the table's width, less any row names."""
    widths = grid.width, max(grid.width - 1, 2)
    rows = [row.filled for row in grid.head if len(row.cells) in widths]
    return any(not any(is_number(cell) or is_missing(cell) for cell in row) for row in rows)


def _numbers_in_body(grid: Grid) -> int:
    cells = (cell for row in grid.body for cell in row.cells)
    return sum(is_number(cell) and " " not in str(cell) for cell in cells)


def _decode(data: bytes, encoding: str | None) -> str:
    if encoding is None:
        if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            encoding = "utf-32"
        elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        elif data.count(0) > len(data) / 4:  # UTF-16 without a mark: half of ASCII's bytes are 0
            encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode("utf-8" if encoding is None else encoding)
    except (UnicodeDecodeError, LookupError) as error:
        if encoding is not None:
            raise ValueError(f"cannot read it with encoding={encoding!r}: {error}") from None
        # Digits are the same in every Windows code page, so a wrong guess alters no number.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise ValueError("this is neither text nor an xlsx workbook; save it as CSV, TSV or xlsx")
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")


def _split(text: str, delimiter: str) -> Iterator[Row]:
    # Spaces may pad columns, unless R wrote them: then two in a row enclose an empty cell.
    padded = delimiter != " " or not text.startswith('"')
    in_hand: list[str] = []  # the lines that went into the row that the CSV parser is on
    passed_over = 0  # empty lines, which are taken in runs for speed

    def lines() -> Iterator[str]:
        nonlocal passed_over
        for match in re.finditer(r"(\n+)|.+\n?", text):
            if match[1] and not in_hand:
                passed_over += len(match[1])
                continue
            line = _double_escaped_quotes(match[0], delimiter)
            if delimiter == " " and padded:  # "m = 1" would be three cells
                line = re.sub(r"\b([mr]) = (?=\d)", r"\1=", line.lstrip(" "))
            in_hand.append(line)
            yield line

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=padded)
    shared = lru_cache(2**16)(tidy)  # equal cells share one string, which saves most of the memory
    try:
        for count, cells in enumerate(reader, 1):
            number, source = count + passed_over, "".join(in_hand)
            in_hand.clear()
            if len(cells) > MAX_COLUMNS:
                raise ValueError(f"row {number} is over the limit of {MAX_COLUMNS:,} columns")
            tidied: list[Cell] = list(map(shared, cells))
            if any(tidied) or source.strip() == '""':  # a lone column's missing value
                yield Row(number, tidied, source if '"' in source else "")
            elif len(cells) > 1:  # bare delimiters, as pandas writes a row of NaN
                yield Row(number, [])
    except csv.Error as error:
        start = in_hand[0][:40]
        raise ValueError(f"{error}, from {start!r} on; look for an unclosed quote") from None


def _double_escaped_quotes(line: str, delimiter: str) -> str:
    """R's write.table puts a backslash before a quote within a cell, where CSV doubles it."""
    if '\\"' not in line:
        return line
    cell = rf'(?<![^{delimiter}])"(?:[^"\\]|\\.)*+"(?![^{delimiter}\n])'
    return re.sub(cell, lambda match: match[0].replace('\\"', '""'), line)
