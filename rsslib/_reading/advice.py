"""The call that a refusal offers. It is only ever shown: nothing is read on its word."""

import re
from collections.abc import Iterable

from .._checks import MAX_SET_SIZE
from .arguments import PAIRED
from .columns import Column
from .names import key, says_rank


def likely_calls(columns: list[Column]) -> list[str]:
    """The arguments that might read these columns, the likeliest first."""
    named = [column for column in columns if key(column.name) and not column.is_cycle]
    ranks = _likely_ranks(named)
    values = _likely_values([column for column in named if column.name not in ranks])
    if not values:  # small counts look like ranks
        values, ranks = ranks[-1:], ranks[:-1]

    family = _numbered_family(values)
    rows_are_ranks = any(column.says_rank for column in columns)
    if family and rows_are_ranks and not says_rank(family[0]):
        return [f"cycle_columns={family}"]
    if len(ranks) > 1 and len(values) > 1:
        return [pair_call(values, ranks)]
    if family:
        return [f"rank_columns={family} (a row per cycle)"]

    singles = [unit_call(ranks[0] if ranks else None, value) for value in values[:3]]
    if len(values) < 2:
        return singles
    pairs = f"{pair_call(values, [None, None])} (pairs without ranks)"
    if ranks or len(values) > MAX_SET_SIZE:
        return [*singles, pairs]
    return [pairs, f"rank_columns={values} (a row per cycle)", singles[0]]


def unit_call(rank: str | None, value: str) -> str:
    return f"columns={ {'rank': rank, 'value': value} }"


def pair_call(values: list[str], ranks: Iterable[str | None]) -> str:
    return f"columns={dict(zip(PAIRED, [*values[:2], *ranks], strict=False))}"


def row_list(rows: Iterable[int]) -> str:
    """Row numbers, as they would be typed in a call."""
    numbers = sorted(rows)
    if len(numbers) > 8 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"range({numbers[0]}, {numbers[-1] + 1})"
    return str(numbers)


def _likely_ranks(columns: list[Column]) -> list[str]:
    """The columns of small whole numbers; of those, any whose name says rank."""
    small = [column for column in columns if column.holds_ranks]
    if named := [column.name for column in small if says_rank(column.name)]:
        return named
    if small and small[0] is columns[0] and small[0].is_consecutive(repeats=True):
        may_be_one_cycle = len(small) == 1 and len(small[0].cells) <= 3
        small = small if may_be_one_cycle else small[1:]  # the first column numbers the rows
    return [column.name for column in small]


def _likely_values(columns: list[Column]) -> list[str]:
    numeric = [column for column in columns if column.holds_numbers]
    measured = [column for column in numeric if column.holds_measurements]
    unlike_ranks = [column for column in measured if not column.holds_ranks]
    return [column.name for column in unlike_ranks or measured or numeric]


def _numbered_family(names: list[str]) -> list[str]:
    """The first names that differ only in a number, which counts from 1."""
    families: dict[tuple[str, str], dict[int, str]] = {}
    for name in names:
        if match := re.fullmatch(r"(\D*)([0-9]{1,9})(\D*)", name):
            before, number, after = match.groups()
            families.setdefault((before, after), {})[int(number)] = name
    for family in families.values():
        numbers = list(range(1, len(family) + 1))
        if 1 < len(family) <= MAX_SET_SIZE and sorted(family) == numbers:
            return [family[number] for number in numbers]
    return []
