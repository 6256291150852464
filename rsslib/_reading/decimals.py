"""Which mark is the decimal one: 1.234 and 1,234 can each be read in two ways."""

from .cells import is_missing, parse
from .tables.table import Table

_MARK_NAMES = {".": "point", ",": "comma"}
_USUAL_MARKS = {",": ".", " ": ".", ";": ","}  # by delimiter


def decimal_mark(table: Table) -> str:
    """The decimal mark that the values show, or that their delimiter implies."""
    positions = table.layout.values
    cells = (cell for i in positions for cell in dict.fromkeys(table.cells(i)))
    texts = [cell for cell in cells if isinstance(cell, str) and not is_missing(cell)]
    shown, unclear = _first_examples(texts)

    if len(shown) == 2:
        point, comma = (f"{table.place(shown[m], positions)} has {shown[m]!r}" for m in ".,")
        raise ValueError(f"decimal marks are mixed: {point}, but {comma}; use one throughout")
    if shown and any("." in text and "," in text for text in texts):
        return next(iter(shown))  # a cell such as 1,234.5 shows what each mark is for
    for mark, text in unclear.items():
        # Beside 1.5, the cell 1,234 could as well be a slip of the finger as a thousand.
        is_implied = mark in shown if shown else mark == _USUAL_MARKS.get(table.delimiter)
        if not is_implied:
            raise ValueError(
                f"{table.place(text, positions)} has {text!r}, where the {_MARK_NAMES[mark]} could "
                "mark decimals or thousands; say which mark is the decimal one with "
                "decimal='.' or decimal=','"
            )
    return next(iter(shown or unclear), ".")


def _first_examples(texts: list[str]) -> tuple[dict[str, str], dict[str, str]]:
    """By mark: a cell such as 1.5 that shows it to be the decimal one, and one such as 1.234."""
    shown: dict[str, str] = {}
    unclear: dict[str, str] = {}
    for text in texts:
        if all(mark in shown or mark not in text for mark in ".,"):
            continue  # it has nothing new to show
        fits = [mark for mark in ".," if parse(text, mark) is not None]
        if len(fits) == 1:
            shown.setdefault(fits[0], text)
        elif fits:
            unclear.setdefault("." if "." in text else ",", text)
    return shown, unclear
