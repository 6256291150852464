"""Columns called rank 1, rank 2, ... need not hold a cycle in each row.

They may be the ranks that several people gave to one unit, or the matrix may be transposed.
"""

import math
import re

import numpy as np
import pandas as pd

from ..._checks import MAX_SET_SIZE
from ..advice import likely_calls
from ..cells import as_text
from ..columns import USUAL_SET_SIZE, Column
from ..names import RSSAMPLING_CYCLE, key, says_rank
from ..rows.grid import PREVIEW
from ..tables.table import Table
from ..values import Matrix

_CLEAR = 3  # standard errors; chance gives so large a trend in about one table of 700


def refuse_rival_matrices(table: Table, values: Matrix) -> None:
    names, values = table.value_names, values[:PREVIEW]
    if measurements := _measurements_that_were_ranked(table, values):
        rankers = [table.column(i) for i in table.layout.values]
        calls = likely_calls(measurements + [column for column in rankers if column.holds_ranks])
        raise ValueError(
            f"the columns {names} hold only ranks, and {measurements[0].name!r} looks like "
            f"measurements. If it is, pass {' or '.join(calls) or 'columns='}; if each row is a "
            f"cycle of counts, rank_columns={names}"
        )
    if _may_be_transposed(table, values):
        raise ValueError(
            f"the matrix may be transposed. If each row is a rank, pass cycle_columns={names}; "
            f"if each row is a cycle, rank_columns={names}"
        )
    ranks = table.layout.column_ranks
    if ranks != list(range(1, len(ranks) + 1)):
        raise ValueError(
            "the columns of ranks must run 1, 2, ... once each. If these ranks are meant, pass "
            f"rank_columns={dict(zip(names, ranks, strict=True))}"
        )
    if others := _possible_further_ranks(table):
        raise ValueError(
            f"it is not clear whether the column {others[0]!r} is one of the ranks. If not, pass "
            f"rank_columns={names}; if so, add it to that list"
        )


def _measurements_that_were_ranked(table: Table, values: Matrix) -> list[Column]:
    """The unread columns of measurements, if the numbers that were read could be their ranks."""
    has_a_cycle_per_row = any(
        column.is_cycle and len(set(column.present)) == len(values) for column in table.unread
    )
    if has_a_cycle_per_row or not _could_be_rankings(values):
        return []
    return [column for column in table.unread if _could_have_been_ranked(column, values)]


def _could_be_rankings(values: Matrix) -> bool:
    """Whether the numbers are ranks, as a cycle's small counts would not be."""
    numbers = values[~np.isnan(values)]
    is_tie = (numbers % 1 == 0.5) & (numbers > 1)  # a few ranks may be shared, as 1.5 is
    ranks = np.unique(numbers[~is_tie])
    if is_tie.sum() > len(numbers) / 4 or not Column(ranks.tolist()).holds_ranks:
        return False
    if _trend(values.T) > _CLEAR:  # cycles rise from left to right, and rankers do not
        return False
    set_size, frame = ranks[-1], pd.DataFrame(values)
    if set_size <= values.shape[1]:
        return True
    # For larger sets, one ranker has given every rank, or the rankers agree with one another.
    gives_every_rank = frame.nunique().max() >= set_size
    agree = frame.var(axis="columns").mean() <= frame.var(axis="index").mean()
    return bool(gives_every_rank or agree)


def _could_have_been_ranked(column: Column, rankings: Matrix) -> bool:
    """Whether a column holds measurements, and not flags or the plots' numbers."""
    is_flag = {label.removesuffix(".0") for label in column.labels} <= {"0", "1", "2"}
    is_sorted = len(column.cells) > 2 and min(column.steps or {-1}) >= 0
    # Had the rows been sorted by a measurement, its ranks would rise down the table with it.
    is_numbering = is_sorted and _trend(rankings) <= _trend(rankings.T)
    is_label = is_numbering or key(column.name) in ("id", "plot")
    return column.holds_measurements and not is_flag and not is_label


def _may_be_transposed(table: Table, values: Matrix) -> bool:
    """R1, R2, ... may number repeats, if the labels or the numbers suggest that rows are ranks."""
    names = table.value_names
    if all(map(says_rank, names)):
        return False
    if any(all(map(says_rank, column.cells)) for column in table.unread):
        return True
    if any(key(name) == "cycle" for name in table.header.cells):
        return False
    if RSSAMPLING_CYCLE.fullmatch(names[0]) or any(map(_may_label_ranks, table.leading)):
        return True
    is_dated = any(_holds_years(column) for column in table.leading)
    return not is_dated and _rises_down_but_not_across(values)


def _may_label_ranks(column: Column) -> bool:
    if says_rank(column.name) or (key(column.name) in ("m", "order") and column.holds_ranks):
        return True
    symbol = "m[0-9]+" if column.name else "[mrMR][0-9]+"  # under "plot", M1 is a plot's name
    return all(re.fullmatch(symbol, label) for label in column.labels)


def _holds_years(column: Column) -> bool:
    """Whether each label holds a year, or some other number too long for a rank."""
    return all(re.search(r"(?<![.,\d])\d{3}", label) for label in column.labels)


def _rises_down_but_not_across(values: Matrix) -> bool:
    height, width = values.shape
    if height > USUAL_SET_SIZE or np.isnan(values).any():
        return False
    by_column, by_row = pd.DataFrame(values).rank(axis="columns").sum(), values[1:] > values[:-1]
    rises_across = (np.diff(by_column) > 0).all() or _trend(values.T) > _CLEAR / 2
    # A small table cannot show a clear trend, but can be in perfect order against long odds.
    in_perfect_order = by_row.all() and math.factorial(height) ** width > 200
    return bool(not rises_across and (in_perfect_order or _trend(values) > _CLEAR))


def _trend(values: Matrix) -> float:
    """How far the columns rise from top to bottom, in standard errors of Page's statistic."""
    height, width = values.shape
    if height < 2:
        return 0.0
    places = pd.DataFrame(values).rank()
    centred = (places - places.mean()).fillna(0).to_numpy()
    steps = np.arange(height) - (height - 1) / 2
    correlation = (steps @ centred).mean() / (steps @ steps)
    return float(correlation * math.sqrt((height - 1) * width))


def _possible_further_ranks(table: Table) -> list[str]:
    """Unread columns such as "rank three" or "R3 dry", and nameless numbers that come next."""
    read = set(table.layout.values)
    next_rank = re.compile(rf"rank|(r|rang)?{len(read) + 1}(?![0-9])")
    unread = [as_text(name) for i, name in enumerate(table.header.cells) if i not in read]
    names = [name for name in unread if next_rank.match(key(name))]
    following = table.column(table.layout.values[-1] + 1)
    in_header = following.position < len(table.header.cells)
    if in_header and following.name == "" and following.holds_measurements:
        names.append("")
    return names


def refuse_ranks_out_of_order(table: Table) -> None:
    """With a row per rank, the ranks are the rows' places, so no label may say otherwise."""
    if len(table.rows) > MAX_SET_SIZE:
        raise ValueError(f"with cycle_columns, each row is a rank, and {MAX_SET_SIZE} is the limit")
    in_order = list(range(1, len(table.rows) + 1))
    for column in table.unread:
        matches = [re.fullmatch(r"\D*([0-9]{1,3})\D*", label) for label in column.labels]
        numbers = [int(match[1]) for match in matches if match]
        says_so = says_rank(column.name) or all(map(says_rank, column.cells))
        is_shuffled = column in table.leading and sorted(numbers) == in_order
        if (says_so or is_shuffled) and numbers not in ([], in_order):
            raise ValueError(
                "with cycle_columns, the rows must be rank 1, 2, ... in order, but they are "
                f"labelled {column.cells[:8]}; sort them, with a row of NA for any rank not taken"
            )
