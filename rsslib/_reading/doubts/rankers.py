"""Columns R1, R2, ... may be the ranks that several people gave to a measurement beside them."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from ..advice import likely_calls
from ..cells import parse_either
from ..columns import Column
from ..names import key
from ..rows.grid import PREVIEW
from ..tables.table import Table
from ..values import Matrix
from .rise import rise, rises_clearly

_UNIT = re.compile(r"^[$€£]|(?<=\d) ?[^\d\s.,:-]+$")  # as in $14, 45% or 14.1 g
_CODES_FOR_MISSING = [-9999, -999, -99, -9, -1, 99, 999, 9999]
_MANY_CYCLES = 10


def refuse_rankers(table: Table, values: Matrix) -> None:
    values = np.where(np.isin(values[:PREVIEW], _CODES_FOR_MISSING), np.nan, values[:PREVIEW])
    if not _could_be_rankings(values):
        return
    measured = [
        column for column in map(_without_units, table.unread) if _was_ranked(column, table, values)
    ]
    if not measured:
        return
    names = table.value_names
    rankers = [table.preview(i) for i in table.layout.values]
    calls = likely_calls(measured + [column for column in rankers if column.holds_ranks])
    raise ValueError(
        f"the columns {names} hold only ranks, and {measured[0].name!r} looks like "
        f"measurements. If it is, pass {' or '.join(calls) or 'columns='}; if each row is a "
        f"cycle of counts, rank_columns={names}"
    )


def _could_be_rankings(values: Matrix) -> bool:
    """Whether the numbers are ranks, as a cycle's small counts would not be."""
    numbers = values[~np.isnan(values)]
    is_tie = (numbers % 1 == 0.5) & (numbers > 1)  # a few ranks may be shared, as 1.5 is
    ranks = np.unique(numbers[~is_tie])
    if is_tie.sum() > len(numbers) / 4 or not Column(ranks.tolist()).holds_ranks:
        return False
    if rises_clearly(values.T):  # cycles rise from left to right, and rankers do not
        return False
    set_size, frame = ranks[-1], pd.DataFrame(values)
    if set_size <= values.shape[1]:
        return True
    # For larger sets, one ranker has given every rank, or the rankers agree with one another.
    gives_every_rank = frame.nunique().max() >= set_size
    agree = frame.var(axis="columns").mean() <= frame.var(axis="index").mean()
    return bool(gives_every_rank or agree)


def _without_units(column: Column) -> Column:
    return replace(column, cells=[_UNIT.sub("", label) for label in column.labels])


def _was_ranked(column: Column, table: Table, rankings: Matrix) -> bool:
    """Whether these could be the rankings of this column."""
    if key(column.name) in ("y", "value"):
        return True
    if not _is_measured(column, rankings):
        return False
    has_a_cycle_per_row = any(
        other.is_cycle and len(set(other.present)) == len(rankings) for other in table.unread
    )
    if not has_a_cycle_per_row:
        return True
    # The file says that its rows are cycles, so it takes the numbers to raise a doubt.
    height, width = rankings.shape
    too_bounded_for_counts = height >= _MANY_CYCLES and np.nanmax(rankings) <= width
    return too_bounded_for_counts or _is_followed(column, rankings)


def _is_measured(column: Column, rankings: Matrix) -> bool:
    """Whether a column holds measurements, and not flags or the plots' numbers."""
    is_flag = {label.removesuffix(".0") for label in column.labels} <= {"0", "1", "2"}
    is_sorted = len(column.cells) > 2 and column.never_falls
    # Had the rows been sorted by a measurement, its ranks would rise down the table with it.
    is_numbering = column.is_id or (is_sorted and rise(rankings) <= rise(rankings.T))
    return column.holds_measurements and not is_flag and not is_numbering


def _is_followed(column: Column, rankings: Matrix) -> bool:
    """Whether the rankings rise with this column, by more than two standard errors."""
    numbers = [parse_either(cell) for cell in column.cells]
    return rise(rankings[np.argsort(np.array(numbers, dtype=float))]) > 2
