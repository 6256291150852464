"""What a cell holds: a number as people type it, a spelling of NA, or text."""

import math
import re

from .._checks import MAX_SET_SIZE

Cell = str | float  # only a workbook gives floats

DASHES = {"-", "--", "\u2013", "\u2014"}
MISSING = {"", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "null", "none", "missing"}
MISSING |= {".", "?", "\\n", "#nv", *DASHES}


def _number_pattern(mark: str, group_mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{group_mark} '\u2019][0-9]{{3}})+"  # as in 1,234 or 1 234
    digits = rf"(?:[0-9]+|{grouped})(?:[{mark}][0-9]*)?|[{mark}][0-9]+"
    return re.compile(rf"[+-]?(?:{digits})(?:[eE][+-]?[0-9]+)?")


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}  # by decimal mark


def tidy(text: str) -> str:
    """Text with plain spaces and minus signs, and nothing around it."""
    return " ".join(text.replace("\u2212", "-").replace("\u200b", "").split())


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in MISSING


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number under either decimal mark."""
    if isinstance(cell, float):
        return True
    return bool(_NUMBER["."].fullmatch(cell) or _NUMBER[","].fullmatch(cell))


def plain(text: str, mark: str) -> str:
    """A number as Python writes it: with a decimal point, and no grouping of digits."""
    text = text.replace(" ", "").replace("'", "").replace("\u2019", "")
    return text.replace(",", "") if mark == "." else text.replace(".", "").replace(",", ".")


def parse(cell: Cell, mark: str) -> float | None:
    """The number in a tidy cell with the given decimal mark; NaN if missing, None if unreadable."""
    if isinstance(cell, float):
        return cell
    if not _NUMBER[mark].fullmatch(cell):
        return math.nan if is_missing(cell) else None
    value = float(plain(cell, mark))
    return value if math.isfinite(value) else None


def parse_either(cell: Cell) -> float | None:
    """As `parse`, with a point or a comma taken for the decimal mark."""
    return parse(as_text(cell).replace(",", "."), ".")


def parse_whole(cell: Cell) -> int | None:
    """The whole number in a cell such as 3, 3.0 or 3,0."""
    value = parse_either(cell)
    return int(value) if value is not None and value.is_integer() else None


def parse_rank(cell: Cell) -> int | None:
    number = parse_whole(cell)
    return number if number is not None and 1 <= number <= MAX_SET_SIZE else None
