"""Values or pairs with no column called rank may have their ranks under another name."""

import re
from collections import Counter

from ..advice import pair_call, unit_call
from ..cells import parse_whole
from ..columns import USUAL_SET_SIZE, Column
from ..names import key, says_rank
from ..tables.table import Table


def refuse_unread_pair_ranks(table: Table) -> None:
    names = table.value_names
    x, y = map(key, names)
    small = [column for column in table.unread if column.name and column.holds_ranks]
    ranks = [column.name for column in small if _may_rank_pairs(column, small, x, y)]
    if not ranks:
        return
    ranks.sort(key=lambda name: key(name).count(y) - key(name).count(x))  # the ranks of x first
    if len(ranks) > 1:
        ranked = pair_call(names, ranks)
    else:  # one of the two is a concomitant
        ranked = " or ".join(unit_call(ranks[0], name) for name in names)
    raise ValueError(
        f"{ranks} may hold the ranks of these values. If so, pass {ranked}; for pairs that were "
        f"not ranked, pass {pair_call(names, [None, None])}"
    )


def _may_rank_pairs(column: Column, small: list[Column], x: str, y: str) -> bool:
    """Whether a column of small whole numbers is named like ranks, or has a twin that is too."""
    if says_rank(column.name) or key(column.name) in ("r", "r1"):
        return True

    def twins(difference: str) -> list[Column]:
        stem = re.sub(difference, "#", key(column.name))
        return [other for other in small if re.sub(difference, "#", key(other.name)) == stem]

    if len(twins(f"{x}|{y}|[xy]")) > 1:  # as rx and ry are
        return True
    # Names such as order1 and order2, or i and j, could be scores, unless a design has filled them.
    alike = twins("[12]$|^.$|(?<=^....).+")  # or any two that start with the same four letters
    return len(alike) > 1 and (key(column.name) == "r2" or all(map(_is_balanced, alike)))


def _is_balanced(column: Column) -> bool:
    """Whether each number in the column comes about equally often, as the ranks of a design do."""
    times = Counter(column.present).values()
    return max(times) - min(times) <= 1


def refuse_unread_ranks(table: Table) -> None:
    (value,) = table.value_names
    for column in table.unread:
        if column.name == "" and column not in table.leading:
            raise ValueError(f"the column after {value!r} has no name; give every column one")
        if _makes_groups(column):
            raise ValueError(
                f"no column is called rank, but {column.name!r} may hold the ranks. If so, and "
                f"they are 1, 2, ..., pass {unit_call(column.name, value)}; for a simple random "
                f"sample, {unit_call(None, value)}"
            )


def _makes_groups(column: Column) -> bool:
    """Whether the column could be ranks: counted from 1 or from 0, or in words such as "low"."""
    distinct = set(column.cells)
    repeats = len(distinct) < len(column.cells)
    if not column.holds_numbers:
        return repeats and len(distinct - {""}) > 1
    is_long = len(distinct) > USUAL_SET_SIZE
    numbers_the_rows = column.is_consecutive() and (column.name == "" or column.is_id or is_long)
    counted_from_zero = repeats and 0 in map(parse_whole, distinct)
    return counted_from_zero or (column.holds_ranks and not numbers_the_rows)


def refuse_two_columns_as_one(table: Table) -> None:
    """A lone column of 1,25 and 2,37 may be ranks or row names, and then values."""
    if len(table.header.cells) > 1 or table.header.opens_with_quote or table.unread:
        return
    lines = table.preview(table.layout.values[0]).labels
    parts = [re.split("[, ]", line) for line in lines]
    if any(len(part) < 2 for part in parts):
        return
    firsts = {parse_whole(part[0]) for part in parts}
    if table.header.number == 0:
        raise ValueError(
            f"no header found, unless each line, such as {lines[0]!r}, is one number. If it is, "
            "pass decimal=','; if not, add a row of column names"
        )
    if firsts == set(range(1, len(firsts) + 1)):
        raise ValueError(
            f"each line, such as {lines[0]!r}, may be one number or two cells. If it opens with a "
            "row name, pass row_names=True; if it is one number, row_names=False"
        )
