"""Is every row data, and do the columns fit another layout? Nothing here alters what is read.

What the file itself says is not data is refused, with a ValueError. Every other doubt is yielded,
as the text of a warning. Both name the argument, or the edit of the file, that settles the matter.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import accumulate, islice

import numpy as np

from .. import _checks as check
from . import cells
from .cells import Cell, Grid, Row, as_text, is_missing, is_number, key, parse_whole, says_rank
from .table import Table, could_have_row_names, reads_counters_as_values
from .values import Matrix

LAST_ROWS = 5  # a summary is sought by its numbers among so many

_SUMMARY = re.compile(r"(?i)(grand |sub)?(total|sum|mean|average|avg|median|sd)s?:?")
_LIKE_SUMMARY = re.compile(  # as in "Avg." or "Mean (mg/kg)"; "average" may grade a unit
    r"(?!average$)(?i:(grand |sub|overall )?(total|sum|mean|average|avg|median|s\.?d|std?\W*dev\w*)"
    r"s?( value| of .*| ?[(\[].*|\W*))"
)
_EXTREME = re.compile(r"(?i)(min|max)(imum)?:?")  # also a kind of tillage, or someone's name
_YEAR = re.compile("(19|20)[0-9]{2}")
_COUNTER = re.compile(r"\D*([0-9]{1,9})(?:[.,]0+)?")
_TIME_OR_DATE = re.compile(r"\d:\d\d|^\d+[-/.]\w+[-/.]\d+$")
_UNIT_IN_NAME = re.compile(
    r"[^\W\d]\w*(?: ?/ ?\w+)+|%|°[CF]|^in\W?$"
    r"|\b(?:[kdcmuµμn]?(?:[gmlLs]|mol)[23²³]?|pp[mbt]|lbs?|oz|ft|h|min)\b"
)
_HINT_OF_RANK = re.compile(r"(?i:low(est)?|high(est)?|1st|2nd)|m[12]")


def refuse_labelled_summaries(table: Table, keep: Collection[int]) -> None:
    labelled = _labelled(table, _label_positions(table), _SUMMARY)
    if rows := [row for row in labelled if row.number not in keep]:
        about = _about_rows(table, rows, keep, "is labelled as a summary")
        raise ValueError(f"{about}. To read just one kind of row, use where=")


def _labelled(table: Table, positions: list[int], label: re.Pattern[str]) -> list[Row]:
    """The rows with such a label, unless all have it, as they may have "Total" for a fraction."""
    rows: dict[int, Row] = {}
    for position in positions:
        labels = set(table.column(position))
        if len(labels) > 1 and (found := {cell for cell in labels if label.fullmatch(str(cell))}):
            rows |= {row.number: row for row in table.rows if row.at(position) in found}
    return sorted(rows.values())


def row_doubts(table: Table, values: Matrix, ranks: Matrix, keep: Collection[int]) -> Iterator[str]:
    rows, (breaking, numbered) = table.rows, _numbering(table)
    if hidden := [row for row in rows if row.hidden and row.number not in keep]:
        why = f"is hidden, but was read, like all hidden rows ({len(hidden)})"
        yield _about_rows(table, hidden, keep, why)
    yield from _stand_ins(table, values, keep)

    # A row with a rank and no value is a lost unit, whatever its label.
    lost = np.flatnonzero(np.isnan(values).all(axis=1) & bool(table.layout.ranks))
    settled = {*keep, *(rows[i].number for i in lost)}
    breakers = [i for i, r in enumerate(rows) if r.number in breaking and r.number not in settled]
    if means := [rows[i] for i in breakers[-LAST_ROWS:] if _statistics(values, ranks, i) - {"SD"}]:
        why = "breaks the numbering, and is the mean or total of the rows above"
        raise ValueError(_about_rows(table, means, keep, why))

    last = [i for i in range(len(rows))[-LAST_ROWS:] if rows[i].number not in numbered]
    # A single value equals a statistic too often by luck to try any row but the very last.
    tried = [i for i in last if values.shape[1] > 1 or i == len(rows) - 1]
    # If it stands alone, with no more digits than some value above, even that is likely luck.
    *above, digits = (len(as_text(cell)) for cell in table.column(table.layout.values[0]))
    is_bare = len(rows[-1].filled) == 1 and digits <= max(above, default=0)
    by_luck = {"mean", "SD"} if is_bare else set()
    start = next((i for i in tried if _statistics(values, ranks, i) - by_luck), len(rows))
    closing = [rows[i] for i in last if i >= start or _is_extreme(table, values, i)]
    valueless = [row for row in _valueless_ends(table) if row.number not in numbered]
    doubts = {
        "breaks the numbering, so it may be a summary or a heading": [rows[i] for i in breakers],
        "is labelled like a summary": _labelled(
            table, table.unread[: cells.MOST_UNREAD], _LIKE_SUMMARY
        ),
        "can be worked out from the rows above, so it may be a summary": closing,
        "holds no value. A lost unit is data, and a non-detect needs its limit written": valueless,
        "is unlike the rows below, so it may be a heading": _numbers_as_heading(table),
    }
    for why, doubtful in doubts.items():
        if fresh := [row for row in doubtful if row.number not in settled]:
            yield _about_rows(table, fresh, keep, why)
            settled.update(row.number for row in fresh)
    yield from _sets_without_one_row(table)


def _about_rows(table: Table, rows: list[Row], keep: Collection[int], why: str) -> str:
    return (
        f"row {rows[0].number}, {cells.opening(rows[0])}, {why}. If it is not data, pass "
        f"{table.skipping(rows)}; if it is, {_keeping(table, rows, keep)}"
    )


def _keeping(table: Table, rows: list[Row], keep: Collection[int]) -> str:
    kept = {*keep, *(row.number for row in rows)}
    is_long = len(kept) > 20 and not table.skip  # then a range is shorter to type
    return f"keep_rows={range(min(kept), max(kept) + 1) if is_long else sorted(kept)}"


def _stand_ins(table: Table, values: Matrix, keep: Collection[int]) -> Iterator[str]:
    """Beside a mark, laboratories may write 0 or -999 in place of the limit."""
    number = "-?[0.,]+" if (values < 0).any() else r"-?[0.,]+|-\d+([.,]0*)?"  # not among logarithms
    form = f"[<≤]=? ?({number})"
    with_limits = [table.layout.values[i] for i in np.flatnonzero(np.isinf(values).any(axis=0))]
    for position in with_limits:
        stand_ins = {cell for cell in set(table.column(position)) if re.fullmatch(form, str(cell))}
        if rows := [r for r in table.rows if r.at(position) in stand_ins and r.number not in keep]:
            yield (
                f"row {rows[0].number} was read as {rows[0].at(position)}, but that number looks "
                f"like a stand-in. Write the true limit under {table.name(position)!r}; if this is "
                f"it, pass {_keeping(table, rows, keep)}"
            )


def empty_rows(table: Table, grid: Grid) -> Iterator[str]:
    """With no rank or label, a lost unit's row is just like a gap. A frame seldom has gaps."""
    empty, in_frame = table.empty, not (grid.delimiter or grid.sheet)
    if grid.delimiter and table.layout.row_is != "unit":  # a lost pair or cycle leaves delimiters
        empty = [number for number in grid.bare if number > table.header.number]
    if not empty:
        return
    is_labelled = table.layout.ranks or any(all(table.preview(i)) for i in table.unread)
    if in_frame or not is_labelled:
        filler = 'NA there, as astype(object).fillna("NA") does' if in_frame else "NA there"
        remedy = "its rank there" if table.layout.ranks else filler
        yield (
            f"row {empty[0]} is empty, and was left out. For a lost unit, write {remedy}; if it "
            f"is only a gap, pass {table.skipping(Row(number, []) for number in empty)}"
        )


def _sets_without_one_row(table: Table) -> Iterator[str]:
    """The field sheet numbers its sets: right through, or afresh in each cycle."""
    position = {key(table.name(i)): i for i in table.unread if i not in table.ignored}
    if "set" not in position:
        return
    sets, cycles = _counters(table.column(position["set"])), [0] * len(table.rows)
    if "cycle" in position:  # a blank repeats the cycle above it
        labels = list(accumulate(table.column(position["cycle"]), _or_above))
        places = {label: place for place, label in enumerate(dict.fromkeys(labels), 1)}
        cycles = _counters(labels) if all(_counters(places)) else [places[c] for c in labels]
    rows = Counter((cycle, number) for cycle, number in zip(cycles, sets, strict=True) if number)
    if not rows:
        return
    if len({number for _, number in rows}) == len(rows):  # no number is in two cycles
        rows = Counter({(0, number): count for (_, number), count in rows.items()})
    every_cycle, every_set = (_in_full(set(numbers)) for numbers in zip(*rows, strict=True))
    expected = ((cycle, number) for cycle in every_cycle for number in every_set)
    absent = list(islice((place for place in expected if place not in rows), 13))
    repeated = [place for place in rows if rows[place] > 1]
    for fault, found, remedy in [
        ("no row", absent, "Give a lost unit its row, with its rank and no value"),
        ("several rows", repeated, "Keep one row for each, with where= or skip_rows="),
    ]:
        names = [f"{n} of cycle {c}" if c else str(n) for c, n in found[:12]]
        if names:
            yield (
                f"these sets have {fault}: {', '.join(names)}{', ...' if found[12:] else ''}. "
                f"{remedy}. If the numbers do not count the sets, list "
                f"{table.name(position['set'])!r} in ignore="
            )


def _or_above(above: Cell, cell: Cell) -> Cell:
    return above if cell == "" else cell


def _counters(labels: Iterable[Cell]) -> list[int]:
    """The number that ends each label, as in 7 or S7, or else 0."""
    matches = (_COUNTER.fullmatch(as_text(label)) for label in labels)
    return [int(match[1]) if match else 0 for match in matches]


def _in_full(numbers: set[int]) -> range:
    """They count from 1, unless they start so high as to be a later batch."""
    first = min(numbers) if min(numbers) > len(numbers) else min(1, *numbers)
    return range(first, max(numbers) + 1)


def _label_positions(table: Table) -> list[int]:
    """Labels stand to the left of all that is read, or in a column called cycle."""
    first_read = min(table.layout.positions)
    unread = table.unread[: cells.MOST_UNREAD]
    return [i for i in unread if i < first_read or key(table.name(i)) == "cycle"]


def _numbering(table: Table) -> tuple[set[int], set[int]]:
    """The rows that break the numbering of some column, and those that a named column numbers."""
    breaking, numbered = set(), set()
    for position in _label_positions(table):
        labels = table.column(position)
        numbers = _numbered_labels(set(labels), is_cycle=key(table.name(position)) == "cycle")
        if not numbers:
            continue
        others = {label for label in set(labels) - numbers if not is_missing(label)}
        # A blank repeats the label above it, unless it comes first, or blanks come only last.
        first = next(i for i, label in enumerate(labels) if label != "")
        rest = labels[first:]
        if not _TIME_OR_DATE.search(as_text(labels[first])):  # which may just not have been noted
            breaking |= {row.number for row in table.rows[:first]}
            if "" not in rest or set(rest[rest.index("") :]) == {""}:
                others.add("")
        breaking |= {row.number for row in table.rows if row.at(position) in others}
        if table.name(position):  # R and pandas number a row of totals too
            numbered |= {row.number for row in table.rows if row.at(position) in numbers}
    return breaking, numbered


def _numbered_labels(labels: set[Cell], is_cycle: bool) -> set[Cell]:
    """Those like 1, 2 or else like P1, P2, if they are two or more, and at least half of all."""
    present = {label for label in labels if not is_missing(label)}
    whole = {label for label in present if parse_whole(label) is not None}
    if not is_cycle and any(map(is_number, present - whole)):  # measurements, not labels
        return set()
    with_digit = {label for label in present if re.search(r"\d", as_text(label))}
    for numbers in whole, with_digit:
        if 2 * len(numbers) >= len(present) and len(numbers) >= (1 if is_cycle else 2):
            return numbers
    return set()


def _statistics(values: Matrix, ranks: Matrix, index: int) -> set[str]:
    """Which statistics, of two or more numbers above it, each number in this row equals."""
    line, held = values[index], {"mean", "total", "SD"}
    is_single_digits = np.isin(line[~np.isnan(line)], range(-9, 10)).all()
    if is_single_digits or np.isinf(line).any() or (values[:index] == line).all(axis=1).any():
        return set()  # single digits prove nothing, and nor does a repeat of a row above
    for column in (*values.T, *ranks.T):
        shown, above = float(column[index]), column[:index][np.isfinite(column[:index])]
        if np.isnan(shown):
            continue
        if len(above) < 2:
            return set()
        decimals = next((d for d in range(1, 9) if round(shown, d) == shown), 9)  # one at least
        with np.errstate(all="ignore"):  # a total may overflow
            exact = {"mean": above.mean(), "total": above.sum(), "SD": above.std(ddof=1)}
            held = {name for name in held if abs(exact[name] - shown) <= 0.5001 * 10.0**-decimals}
    return held


def _is_extreme(table: Table, values: Matrix, index: int) -> bool:
    """Whether a row is labelled Min or Max, and holds the least or greatest values above it."""
    labels = [str(table.rows[index].at(i)) for i in _label_positions(table)]
    if index < 2 or table.layout.ranks or not any(map(_EXTREME.fullmatch, labels)):
        return False
    least, greatest = np.fmin.reduce(values[:index]), np.fmax.reduce(values[:index])
    return bool((values[index] == least).all() or (values[index] == greatest).all())


def _valueless_ends(table: Table) -> list[Row]:
    """The first and last rows, if they have only blanks and dashes where their values would be."""
    rows, read, blank = table.rows, table.layout.positions, {"", *cells.DASHES}
    held = [i for i, row in enumerate(rows) if set(map(row.at, read)) - blank or not row.filled]
    ends = rows[: held[0]] + rows[held[-1] + 1 :] if held else rows
    # A marked row has a warning of its own, until the caller says which columns hold marks.
    marks = table.read if table.named.qualifiers else range(table.named_width)
    return [row for row in ends if not any(cells.MARK.fullmatch(str(row.at(i))) for i in marks)]


def _numbers_as_heading(table: Table) -> list[Row]:
    """A first row of years, or pandas' 0 for no name, if no value below has as many digits."""
    has_no_name = table.rows[0].number != table.header.number + 1 or not table.header.number
    for position in table.layout.values:
        first, *others = map(as_text, table.preview(position))
        is_zero = first == "0" and has_no_name and len(table.layout.positions) == 1
        whole_parts = (re.split("[.,]", other)[0] for other in others)
        is_year = _YEAR.fullmatch(first) and all(len(part) != len(first) for part in whole_parts)
        if not (is_year or (is_zero and not any(re.fullmatch(r"\d", other) for other in others))):
            return []
    return table.rows[:1] if len(table.rows) > 1 else []


def row_name_doubts(table: Table) -> Iterator[str]:
    """R's row names look like data once saved by a spreadsheet, or if the last cells are empty."""
    if len(table.rows) > 1 and could_have_row_names(table) and reads_counters_as_values(table):
        yield (
            f"column {table.name(0)!r} counts the rows, which have a cell more than the header. If "
            "each opens with a row name, pass row_names=True; if not, row_names=False"
        )


def column_doubts(table: Table) -> Iterator[str]:
    unread = {i: table.preview(i) for i in table.unread[: cells.MOST_UNREAD]}
    yield from _unequal_units(table)
    if table.layout.row_is == "rank":
        _refuse_ranks_out_of_order(table, unread)
    elif table.layout.guessed and table.layout.row_is == "cycle":
        yield from _transposed(table, unread)
        _refuse_ranks_astray(table)
    elif table.layout.guessed and len(table.header.filled) == 1:
        name = table.value_names[0]
        if cells.NON_DETECT.fullmatch(name):
            yield (
                f"row {table.header.number}, {name!r}, was taken for the column's name. If it is, "
                f"pass columns={ {'rank': None, 'value': name} }; if it is a non-detect, write the "
                "limit, as in <0.5"
            )


def _unequal_units(table: Table) -> Iterator[str]:
    """Brackets also hold words such as "before", so only what is written like a unit counts."""
    names = {}  # by unit
    for name in table.value_names:
        if unit := _UNIT_IN_NAME.findall(name.replace("[", "(").partition("(")[2]):
            names[key("".join(unit)).replace("μ", "u")] = name
    if len(names) > 1:
        yield (
            f"the columns {list(names.values())} have different units, and were not converted. "
            "Convert the numbers in the file, and write the same unit in each name"
        )


def _refuse_ranks_out_of_order(table: Table, unread: dict[int, list[Cell]]) -> None:
    """With a row per rank, the ranks are the rows' places, so nothing may say otherwise."""
    rule = "with cycle_columns, the rows must be rank 1, 2, ... in order"
    if len(table.rows) > check.MAX_SET_SIZE:
        raise ValueError(f"{rule}, and {check.MAX_SET_SIZE} is the limit")
    if empty := [n for n in table.empty if table.rows[0].number < n < table.rows[-1].number]:
        raise ValueError(f"{rule}, but row {empty[0]} is empty; delete it, or fill it with NA")
    in_order = list(range(1, len(table.rows) + 1))
    for position, labels in unread.items():
        matches = [re.fullmatch(r"\D*([0-9]{1,3})\D*", as_text(label)) for label in labels]
        numbers = [int(match[1]) for match in matches if match]
        is_shuffled = position < min(table.layout.values) and sorted(numbers) == in_order
        are_ranks = is_shuffled or says_rank(table.name(position)) or all(map(says_rank, labels))
        if are_ranks and numbers not in ([], in_order):
            raise ValueError(f"{rule}, not {labels[:8]}; sort them, with NA for a rank not taken")


def _transposed(table: Table, unread: dict[int, list[Cell]]) -> Iterator[str]:
    """R1, R2, ... may number repeats, with a row for each rank."""
    names = table.value_names
    if all(map(says_rank, names)):
        return
    advice = f"If each row is a rank, pass cycle_columns={names}; if a cycle, rank_columns={names}"
    is_hinted = bool(re.match(r"r( ?=|\.\.\.)", names[0]))  # RSSampling calls a cycle "r = 1"
    for position, labels in unread.items():
        name, first = key(table.name(position)), as_text(labels[0])
        are_ranks = all(says_rank(label) and re.search(r"\d", str(label)) for label in labels)
        if position < min(table.layout.values):
            counts = cells.counts_up([0.0, *labels])
            are_ranks |= counts and name in ("rank", "rang")
            is_hinted |= counts and bool(re.match("m$|order|ran[kg]", name))
            is_hinted |= bool(_HINT_OF_RANK.fullmatch(first))
        if are_ranks:
            raise ValueError(f"the matrix may be transposed, since {first!r} is a rank. {advice}")
    if is_hinted and "cycle" not in map(key, table.header.cells):
        yield f"the labels suggest that the matrix is transposed. {advice}"


def _refuse_ranks_astray(table: Table) -> None:
    names, ranks = table.value_names, table.layout.column_ranks
    if len(set(names)) < len(names):
        raise ValueError(f"two columns of ranks have the same name: {names}; rename one")
    if ranks != list(range(1, len(ranks) + 1)):
        raise ValueError(
            "the columns of ranks must run 1, 2, ... once each. If these ranks are meant, pass "
            f"rank_columns={dict(zip(names, ranks, strict=True))}"
        )


def refuse_two_columns_as_one(table: Table) -> None:
    """A lone column of 1,25 and 2,37 may be ranks or row names, and then values."""
    is_lone = table.layout.guessed and len(table.header.cells) == 1 and not table.unread
    if not is_lone or table.header.opens_with_quote:
        return
    lines = [as_text(cell) for cell in table.preview(table.layout.values[0])]
    parts = [re.split("[, ]", line) for line in lines]
    if any(len(part) < 2 for part in parts) or any(map(cells.NON_DETECT.fullmatch, lines)):
        return
    if table.header.number == 0:
        raise ValueError(
            f"no header found, unless each line, such as {lines[0]!r}, is one number. If it is, "
            "pass decimal=','; if not, add a row of column names"
        )
    firsts = {parse_whole(part[0]) for part in parts}
    if firsts == set(range(1, len(firsts) + 1)):
        raise ValueError(
            f"each line, such as {lines[0]!r}, may be one number or two cells. If it opens with a "
            "row name, pass row_names=True; if it is one number, row_names=False"
        )
