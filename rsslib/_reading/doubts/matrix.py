"""Columns called R1, R2, ... may number the cycles, or may not be all the ranks."""

import re

import numpy as np
import pandas as pd

from ..._checks import MAX_SET_SIZE
from ..cells import as_text
from ..columns import USUAL_SET_SIZE, Column
from ..names import RSSAMPLING_CYCLE, key, says_rank
from ..tables.table import Table
from ..values import Matrix
from .rise import CLEAR, rise, rises_at_every_step, rises_clearly


def refuse_rival_matrices(table: Table, values: Matrix) -> None:
    names = table.value_names
    if _may_be_transposed(table, values):
        raise ValueError(
            f"the matrix may be transposed. If each row is a rank, pass cycle_columns={names}; "
            f"if each row is a cycle, rank_columns={names}"
        )
    if len(set(names)) < len(names):
        raise ValueError(f"two columns of ranks have the same name: {names}; rename one")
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


def _may_be_transposed(table: Table, values: Matrix) -> bool:
    """R1, R2, ... may number repeats. Words decide first, then hints, and last the numbers."""
    names = table.value_names
    if all(map(says_rank, names)):
        return False
    rows_say_rank = any(all(map(says_rank, column.cells)) for column in table.unread)
    has_cycles = any(key(name) == "cycle" for name in table.header.cells)
    if rows_say_rank or has_cycles:
        return rows_say_rank

    hints_at_ranks = RSSAMPLING_CYCLE.fullmatch(names[0]) or any(
        map(_may_label_ranks, table.leading)
    )
    hints_at_cycles = any(column.is_id or _holds_years(column) for column in table.leading)
    if hints_at_ranks or hints_at_cycles:
        return bool(hints_at_ranks)
    return _rises_down_but_not_across(values)


def _may_label_ranks(column: Column) -> bool:
    if says_rank(column.name) or (re.match("m$|order", key(column.name)) and column.holds_ranks):
        return True
    if re.fullmatch("low(est)? high(est)?", f"{key(column.cells[0])} {key(column.cells[-1])}"):
        return True
    symbol = "m[0-9]+" if column.name else "[mrMR][0-9]+"  # under "plot", M1 is a plot's name
    return all(re.fullmatch(symbol, label) for label in column.labels)


def _holds_years(column: Column) -> bool:
    """Whether each label holds a year, or some other number too long for a rank."""
    return all(re.search(r"(?<![.,\d])\d{3}", label) for label in column.labels)


def _rises_down_but_not_across(values: Matrix) -> bool:
    if len(values) > USUAL_SET_SIZE or np.isnan(values).any():
        return False
    place_totals = pd.DataFrame(values).rank(axis="columns").sum()
    if (np.diff(place_totals) > 0).all() or rise(values.T) > CLEAR / 2:  # a mild rise will do
        return False
    falls_across = bool((values[:, 0] > values[:, -1]).all())
    return rises_clearly(values) or (falls_across and rises_at_every_step(values))


def _possible_further_ranks(table: Table) -> list[str]:
    """Unread columns such as "rank three", "R3 dry" or "rnak 3", and nameless numbers next."""
    read = set(table.layout.values)
    next_rank = re.compile(rf"rank|(r[angk]*)?{len(read) + 1}(?![0-9])")
    unread = [as_text(name) for i, name in enumerate(table.header.cells) if i not in read]
    names = [name for name in unread if next_rank.match(key(name))]
    following = table.preview(table.layout.values[-1] + 1)
    in_header = following.position < len(table.header.cells)
    if in_header and following.name == "" and following.holds_measurements:
        names.append("")
    return names


def refuse_ranks_out_of_order(table: Table) -> None:
    """With a row per rank, the ranks are the rows' places, so no label may say otherwise."""
    if len(table.rows) > MAX_SET_SIZE:
        raise ValueError(f"with cycle_columns, each row is a rank, and {MAX_SET_SIZE} is the limit")
    numbers_in_use = {row.number for row in (*table.rows, *table.skipped)}
    span = range(table.rows[0].number, table.rows[-1].number)
    if empty := next((number for number in span if number not in numbers_in_use), None):
        raise ValueError(
            f"with cycle_columns, each row is a rank, but row {empty} is empty; delete it, or "
            "fill it with NA if that rank was not taken"
        )
    in_order = list(range(1, len(table.rows) + 1))
    for column in table.unread:
        matches = [re.fullmatch(r"\D*([0-9]{1,3})\D*", label) for label in column.labels]
        numbers = [int(match[1]) for match in matches if match]
        is_shuffled = column in table.leading and sorted(numbers) == in_order
        if (column.says_rank or is_shuffled) and numbers not in ([], in_order):
            raise ValueError(
                "with cycle_columns, the rows must be rank 1, 2, ... in order, but they are "
                f"labelled {column.cells[:8]}; sort them, with a row of NA for any rank not taken"
            )
