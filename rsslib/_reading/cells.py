"""Cells as people type them, their rows and columns, and the limits on how many there may be."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from .. import _checks as check

MAX_BYTES = 20 * 10**6
MAX_ROWS = 200_000
MAX_COLUMNS = 16_384  # as in Excel
MAX_CELLS = 21 * 10**6  # more than a text file within MAX_BYTES can hold
HEADER_WITHIN = 100  # rows
PREVIEW = 2 * HEADER_WITHIN  # the rows from which to tell what a column holds
USUAL_SET_SIZE = 10  # people seldom rank more units than this at once
MOST_UNREAD = 50  # labels and rival measurements are looked for among so many columns
_LONGEST_LISTING = 2_000  # characters
_PREVIEW_CHARACTERS = 300_000  # fewer rows will do if they are very long

Cell = str | float  # only a workbook gives floats

DASHES = {"-", "--", "\u2013", "\u2014"}
MISSING = {"", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "null", "none", "missing"}
MISSING |= {".", "?", "\\n", "#nv", *DASHES}
_NOT_DETECTED = r"n[./]?d\.?|b\.?d\.?l\.?|b?lo[dq]|blq|trace|no[nt].?detect.*"
NON_DETECT = re.compile(rf"(?i)[<>≤≥].*|{_NOT_DETECTED}")  # in place of a number
MARK = re.compile(rf"(?i)[<>≤≥]=? ?[a-z]*|uj?|{_NOT_DETECTED}")  # beside one


def _number_pattern(mark: str, group_mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{group_mark} '\u2019][0-9]{{3}})+"  # as in 1,234 or 1 234
    digits = rf"(?:[0-9]+|{grouped})(?:[{mark}][0-9]*)?|[{mark}][0-9]+"
    number = rf"[+-]?(?:{digits})(?:[eE][+-]?[0-9]+)?"
    return re.compile(rf"(?:(?P<side>[<>]=?|[≤≥]) ?)?(?P<number>{number})")


NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}  # by decimal mark


def tidy(text: str) -> str:
    """Text with plain spaces and minus signs, and nothing around it."""
    return " ".join(text.replace("\u2212", "-").replace("\u200b", "").split())


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in MISSING


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number, or a limit such as <0.5, under either decimal mark."""
    return isinstance(cell, float) or any(form.fullmatch(cell) for form in NUMBER.values())


def parse_whole(cell: Cell) -> int | None:
    """The whole number in a cell such as 3, 3.0 or 3,0."""
    match = NUMBER["."].fullmatch(as_text(cell).replace(",", "."))
    number = float(plain(match[0], ".")) if match and not match["side"] else math.nan
    return int(number) if number.is_integer() else None


def parse_rank(cell: Cell) -> int | None:
    number = parse_whole(cell)
    return number if number is not None and 1 <= number <= check.MAX_SET_SIZE else None


def spelling(cell: Cell) -> str:
    """One spelling for Y and y, one for 1, 1.0 and TRUE, and one for 0.5 and 0,50."""
    text = as_text(cell).casefold().removesuffix(" 00:00:00")  # as a workbook gives a date
    if len(text) < 16 and re.fullmatch(r"[+-]?[0-9]+([.,][0-9]*)?", text):
        return as_text(float(text.replace(",", ".")))
    return {"true": "1", "false": "0"}.get(text, text)


def plain(number: str, mark: str) -> str:
    """A number as Python writes it: with a decimal point, and no grouping of digits."""
    number = number.replace(" ", "").replace("'", "").replace("\u2019", "")
    return number.replace(",", "") if mark == "." else number.replace(".", "").replace(",", ".")


LABEL_NAMES = ("cycle", "id", "plot")  # such a column holds neither ranks nor measurements
_SYNONYMS = {"ranks": "rank", "values": "value", "rankx": "xrank", "ranky": "yrank"}
_SYNONYMS |= {"xranks": "xrank", "yranks": "yrank"}
_UNITS = re.compile(r"[(\[](?!\s*[0-9xyXY]+\s*[)\]]).*[)\]]\s*$")  # (mm), but not (1) or (x)
_RANK_WORD = re.compile(r"(?<![a-z])[xy]?ran(k|g(?!e))")  # Rank or Rang, but not Frank or range
RSSAMPLING_RANK = re.compile(r"m(?: ?= ?|\.\.\.)([0-9]+)")  # "m = 1", or "m...1" in a data frame


@lru_cache(2**15)  # a wide header's names are asked for many times
def key(name: Cell, units: bool = False) -> str:
    """A name without its letter case, spaces, punctuation and, unless asked for, units."""
    text = unicodedata.normalize("NFKC", as_text(name))
    if not units:
        text = _UNITS.sub("", text)
    text = re.sub(r"[\W_]", "", text.casefold())
    return _SYNONYMS.get(text, text)


def says_rank(name: Cell) -> bool:
    text = as_text(name)
    return bool(_RANK_WORD.search(text.casefold()) or RSSAMPLING_RANK.fullmatch(text))


def holds_numbers(column: Iterable[Cell]) -> bool:
    """Whether at least half of what a column holds is numbers, or words for a non-detect."""
    present = [as_text(cell) for cell in column if not is_missing(cell)]
    numbers = [cell for cell in present if is_number(cell) or NON_DETECT.fullmatch(cell)]
    return 2 * len(numbers) >= len(present) > 0


def holds_ranks(column: Iterable[Cell]) -> bool:
    """Whether it holds only small whole numbers, or every one from 1 to its largest."""
    ranks = {parse_rank(cell) or 0 for cell in column if not is_missing(cell)}
    return bool(ranks) and 0 not in ranks and max(ranks) <= max(USUAL_SET_SIZE, len(ranks))


def counts_up(column: list[Cell], repeats: bool = False) -> bool:
    """Whether it runs 4, 5, 6, ... or, with repeats, 4, 4, 5, ..."""
    numbers = [number for number in map(parse_whole, column) if number is not None]
    steps = {after - before for before, after in pairwise(numbers)}
    return len(numbers) == len(column) and steps <= ({0, 1} if repeats else {1})


class Row(NamedTuple):
    number: int  # as a spreadsheet would show it
    cells: list[Cell]
    source: str = ""  # the text as written, if it has quotes
    hidden: bool = False  # in a workbook, by hand or by a filter

    def at(self, position: int) -> Cell:
        return self.cells[position] if position < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def first(self) -> Cell:
        return next(iter(self.filled), "")

    @property
    def opens_with_quote(self) -> bool:
        return self.source.startswith('"')


class Grid:
    """One way to see a file as rows: a worksheet, or text split at one delimiter.

    A row with no cells stands for one that was written, but holds nothing.
    """

    def __init__(
        self, rows: Iterable[Row], skip: Collection[int], sheet: str = "", delimiter: str = ""
    ) -> None:
        self.sheet, self.delimiter, self.skip = sheet, delimiter, skip
        self.skipped: list[Row] = []
        self.bare: list[int] = []  # the numbers of the first few such rows
        self.last = 0  # the number of the last row so far, which may be empty
        self.rest = self._unskipped(rows, skip)  # read only if the header is found here
        self.head: list[Row] = []
        size = 0
        for row in self.rest:
            self.head.append(row)
            size += sum(len(str(cell)) for cell in row.filled)
            if len(self.head) == PREVIEW or (size > _PREVIEW_CHARACTERS and len(self.head) > 5):
                break
        self.body = self.head[len(self.head) // 2 :]  # should be clear of titles
        self.width = median_low([len(row.cells) for row in self.body] or [0])

    def _unskipped(self, rows: Iterable[Row], skip: Collection[int]) -> Iterator[Row]:
        for row in rows:
            self.last = row.number
            if not row.cells:
                if len(self.bare) < PREVIEW and row.number not in skip:
                    self.bare.append(row.number)
            elif row.number in skip:
                self.skipped.append(row)
            else:
                yield row


def brief(cell: Cell, longest: int = 30) -> str:
    """A cell as a message shows it."""
    text = as_text(cell) or "blank"
    return text if len(text) <= longest else text[:longest] + "..."


def quoted(name: Cell) -> str:
    return repr(brief(name, longest=100)) if name != "" else "'' (no name)"


def opening(row: Row) -> list[str]:
    return [brief(cell) if cell != "" else "" for cell in row.cells[:6]]


def commonest(column: Iterable[Cell], most: int = 6) -> str:
    counts = Counter(column)
    shown = ", ".join(f"{brief(cell)} ({count})" for cell, count in counts.most_common(most))
    return shown + (f", and {len(counts) - most} more" if len(counts) > most else "")


def listing(lines: Iterable[str], count: int) -> str:
    """A line for each column, for as many as a message has room."""
    text = "" if count else " none"
    for shown, line in enumerate(lines):
        if len(text) > _LONGEST_LISTING:
            return f"{text}\n  and {count - shown:,} more columns"
        text += f"\n  {line}"
    return text
