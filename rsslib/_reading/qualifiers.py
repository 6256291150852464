"""Marks such as < or U, which a laboratory puts in a column of their own beside the numbers."""

import re
from collections.abc import Iterable, Iterator, Mapping

from . import cells, other_columns
from .cells import MISSING, NUMBER, Row, as_text, is_missing, key, spelling
from .frame import as_cell
from .header import QUALIFIERS
from .table import Table

_SIGNS = {sign: sign for sign in ("<", "≤", "<=", ">", "≥", ">=")}
_BELOW = ("u", "uj", "nd", "bdl", "not detected")
_PLAIN = {"=", "j", *MISSING} - {"?", "missing"}
_YES_OR_NO = [{"y", "n"}, {"yes", "no"}, {"t", "f"}, {"1", "0"}]
_INTERVAL = re.compile(r"([(\[])(-inf|[-+.\de]+), (inf|[-+.\de]+)([)\]])")  # as pandas writes one


def meanings_of(
    marks: Mapping[str | float, str] | None, non_detects: Iterable[object] | None
) -> dict[str, str]:
    """What each mark means, by its spelling: a sign, "=" or "lost"."""
    if not isinstance(marks, Mapping | None):
        raise TypeError(f"marks must map marks to meanings, such as {{'E': '>'}}; got {marks!r}")
    below = {spelling(cells.tidy(str(m))) for m in (_BELOW if non_detects is None else non_detects)}
    plain = _PLAIN.union(*(pair for pair in _YES_OR_NO if pair & below))
    given: dict[str, str] = {}
    for mark, meaning in (marks or {}).items():
        if meaning not in (*_SIGNS, "=", "lost"):
            raise ValueError(
                f"in marks, {mark!r} must mean '<', '<=', '>', '>=', '=' or 'lost'; got {meaning!r}"
            )
        if given.setdefault(spelling(as_cell(mark)), meaning) != meaning:
            raise ValueError(f"marks gives {mark!r} two meanings; letter case does not count")
    return dict.fromkeys(plain, "=") | dict.fromkeys(below, "<") | _SIGNS | given


def find_qualifiers(table: Table) -> list[str]:
    """Tell the table the columns of marks for each value that has any. Returns what is in doubt."""
    given, roles = table.named.qualifiers, QUALIFIERS.get(table.layout.row_is, [])
    if any(names and role not in roles for role, names in given.items()):
        remedy = f"the keys are {roles}" if roles else "write each limit in its cell, as in <0.5"
        raise ValueError(f"{given} does not fit a row per {table.layout.row_is}; {remedy}")
    taken = {*table.layout.positions, *table.ignored}
    qualifiers: dict[int, list[int]] = {}
    doubts = []
    for role, value in zip(roles, table.layout.values, strict=False):
        if names := given.get(role):
            found = other_columns.find(table, "columns", names)
            if any(len(same) > 1 or taken.intersection(same) for same in found):
                raise ValueError(
                    f"{names} must each name one column, and none that has another role"
                )
            qualifiers[value] = [same[0] for same in found]
        elif role not in given and "qualifier" not in given:
            called = [i for i in table.unread if key(table.name(i)) == key(role)]
            if len(called) != 1 or called[0] in taken or _is_anothers(table, value, called[0]):
                continue
            qualifiers[value] = called
            if called[0] != value + 1 and called[0] in table.filled and _rivals(table, value):
                doubts.append(
                    f"column {table.name(called[0])!r} was read as the marks of "
                    f"{table.name(value)!r}, but other columns hold numbers too. If rightly, name "
                    'it as "qualifier" in columns=; if not, list it in ignore='
                )
    table.qualifiers = qualifiers
    return doubts


def _rivals(table: Table, value: int) -> list[int]:
    """The other measurements that a column called just "qualifier" might belong to."""
    if table.layout.row_is == "pair" or key(table.name(value)) == "value":
        return []
    return [
        i
        for i in table.unread[: cells.MOST_UNREAD]
        if cells.holds_numbers(table.preview(i)) and not other_columns.is_plain_label(table, i)
    ]


def _is_anothers(table: Table, value: int, qualifier: int) -> bool:
    """Of several columns of marks, as in Pb, Qualifier, Zn, Qualifier.1, the first is Pb's."""
    if not any(rival < value for rival in _rivals(table, value)):
        return False
    if qualifier < value:
        return sum("qualifier" in key(name) for name in table.header.cells) > 1
    return bool(re.fullmatch(r"qualifier\d+", key(table.name(qualifier + 1))))


def apply_marks(table: Table, meanings: Mapping[str, str], decimal: str) -> Iterator[str]:
    """Rewrite each marked number, so 2 beside U as <2. Yields what is in doubt."""
    _rewrite_intervals(table, decimal)
    unknown = {}
    for value, positions in table.qualifiers.items():
        meaning_of = {m: meanings.get(spelling(m)) for i in positions for m in set(table.column(i))}
        numberless = []
        for row in table.rows:
            said = [meaning_of[row.at(i)] or "=" for i in positions]
            signs = [sign for sign in said if sign in _SIGNS]
            if "lost" in said:
                row.cells.extend([""] * (value + 1 - len(row.cells)))
                row.cells[value] = "NA"
            elif signs and is_missing(row.at(value)):
                numberless.append(row.number)
            else:
                for sign in signs:
                    _write_limit(row, value, sign, decimal)
        if numberless:
            yield (
                f"rows are marked as beyond a limit but have no number, so they were read as lost. "
                f"Write the limit under {table.name(value)!r} in rows {numberless[: cells.PREVIEW]}"
            )
        for i in positions:
            if marks := [mark for mark in table.column(i) if meaning_of[mark] is None]:
                unknown[i] = f"{cells.quoted(table.name(i))}: {cells.commonest(marks, most=20)}"
    if unknown:
        yield (
            "these marks are not known, so their numbers were read as they stand:"
            f"{cells.listing(unknown.values(), len(unknown))}\n"
            'Say what each means, with marks={"MARK": "MEANING", ...}. The meaning is "<" if the '
            'value is below its number, ">" if it is above, "=" if it is that number, and "lost" '
            "if the result is rejected or absent."
        )


def _write_limit(row: Row, position: int, sign: str, decimal: str) -> None:
    cell = row.at(position)
    text = repr(cell).replace(".", decimal) if isinstance(cell, float) else cell
    match = NUMBER[decimal].fullmatch(text)
    if match and not match["side"]:
        row.cells[position] = sign + text
    elif match and (text[0] in "<≤") != (sign[0] in "<≤"):
        raise ValueError(f"row {row.number} has {text!r}, but its mark means {sign}")


def _rewrite_intervals(table: Table, decimal: str) -> None:
    """A frame that was read holds <0.5 as (-inf, 0.5), and so does the file that it is saved to."""
    for position in table.layout.values:
        limits = {}
        for cell in set(table.column(position)):
            if match := _INTERVAL.fullmatch(as_text(cell)):
                opening, low, high, closing = match.groups()
                if low == "-inf":
                    limits[cell] = ("<" if closing == ")" else "≤") + high.replace(".", decimal)
                elif high == "inf":
                    limits[cell] = (">" if opening == "(" else "≥") + low.replace(".", decimal)
        for row in table.rows if limits else []:
            if row.at(position) in limits:
                row.cells[position] = limits[row.at(position)]
