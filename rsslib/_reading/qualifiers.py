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
    if given.get("", "<" if "" in below else "=") != "=":
        plain -= MISSING  # a dash or NA may then be a way to write a blank, or may not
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
            if any(len(same) > 1 for same in found):
                raise ValueError(f"several columns are called {names}; rename one")
            if any(taken.intersection(same) for same in found):
                raise ValueError(f"{names} cannot be a qualifier and have another role too")
            qualifiers[value] = [same[0] for same in found]
        elif role not in given and "qualifier" not in given:
            called = [i for i in table.unread if key(table.name(i)) == key(role)]
            if len(called) != 1 or called[0] in taken:
                continue
            may_be_anothers = role == "qualifier" and key(table.name(value)) != "value"
            if may_be_anothers and _is_anothers(table, value, called[0]):
                continue
            qualifiers[value] = called
            is_apart = called[0] != value + 1 and called[0] in table.filled
            if may_be_anothers and is_apart and _rivals(table):
                doubts.append(
                    f"column {table.name(called[0])!r} was read as the marks of "
                    f"{table.name(value)!r}, but may be another column's. If rightly, name "
                    'it as "qualifier" in columns=; if not, list it in ignore='
                )
    table.qualifiers = qualifiers
    return doubts


def _rivals(table: Table) -> list[int]:
    """The other measurements, which may be blank if every one is a non-detect."""
    unread = [i for i in table.unread[: cells.MOST_UNREAD] if not _names_marks(table, i)]
    numeric = [i for i in unread if i not in table.filled or cells.holds_numbers(table.preview(i))]
    return [i for i in numeric if not other_columns.is_plain_label(table, i)]


def _names_marks(table: Table, position: int) -> bool:
    return "qualifier" in key(table.name(position))


def _is_anothers(table: Table, value: int, qualifier: int) -> bool:
    """Of several columns of marks, as in Pb, Qualifier, Zn, Qualifier.1, the first is Pb's."""
    twins = [i for i in table.unread if i != qualifier and _names_marks(table, i)]
    if not twins:
        return False
    rivals = _rivals(table)
    is_first = not any(rival < value for rival in rivals)
    if qualifier < value:  # if marks come before their numbers, then numbers follow the last marks
        return not (is_first and any(rival > twins[-1] for rival in rivals))
    return not is_first and key(table.name(qualifier + 1))[-1:].isdigit() and qualifier + 1 in twins


def apply_marks(table: Table, meanings: Mapping[str, str], decimal: str) -> Iterator[str]:
    """Rewrite each marked number, so 2 beside U as <2. Yields what is in doubt."""
    _rewrite_intervals(table, decimal)
    unknown = {}
    for value, positions in table.qualifiers.items():
        meaning_of = {m: meanings.get(spelling(m)) for i in positions for m in set(table.column(i))}
        if "NA" in meaning_of and "" not in meaning_of:  # R writes NA for a blank
            meaning_of["NA"] = meanings.get("na", meanings[""])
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
        if "blank" in meanings and "blank" not in map(spelling, meaning_of):
            yield 'no mark is the word "blank". In marks=, write an empty cell as ""'
    if unknown:
        yield (
            "these marks are not known, so their numbers were read as they stand:"
            f"{cells.listing(unknown.values(), len(unknown))}\n"
            'Say what each means, with marks={"MARK": "MEANING", ...}. The meaning is "<" if the '
            'value is below its number, ">" if it is above, "=" if it is that number, and "lost" '
            'if the result is rejected or absent. An empty cell is the mark "", and means "=" '
            "unless you say otherwise."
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
