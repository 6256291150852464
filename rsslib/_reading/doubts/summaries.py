"""Rows whose numbers can be worked out from the others: a mean, a total or a spread.

Data match such a statistic now and then by luck. So the odds of a summary start low, each line
multiplies them by its evidence, and the rows are refused if the odds end above even.

Under plots with 3.25, 2.81 and 3.96, take a named row with 3.34, their mean. A fourth plot would
give just that value about once in 190 times, so the odds go from 0.01 to 1.9, and it is refused.
"""

import math
import warnings
from collections.abc import Collection

import numpy as np
from scipy.special import stdtr

from ..cells import is_missing, is_number
from ..tables.table import Table
from ..values import Matrix
from .labels import numbered_throughout
from .stray_rows import refuse_rows

# These weights are guesses, not measurements.
_ODDS_IF_NAMED, _ODDS_IF_UNNAMED = 0.01, 1e-4  # people seldom add a summary without a name
_AT_THE_TOP = 0.01  # or put one above the data
_EASILY_MATCHED = 0.1  # two lines show little of the spread, and whole numbers recur
_RARER_STATISTIC = _UNKNOWN_STATISTIC = 0.1
_MOST_LINES, _MOST_COLUMNS = 8, 8


def refuse_summaries(table: Table, values: Matrix, ranks: Matrix, keep: Collection[int]) -> None:
    span = _rows_per_line(table, ranks)
    if span is None or numbered_throughout(table):
        return
    lines = values.reshape(len(values) // span, -1)[:, :_MOST_COLUMNS]
    odds = _ODDS_IF_NAMED if _has_a_name(table, span) else _ODDS_IF_UNNAMED
    with warnings.catch_warnings(action="ignore"):  # a column may be empty, or overflow
        summary = _summary_lines(lines, odds)
    rows = table.rows[summary.start * span : summary.stop * span]
    refuse_rows(table, rows, keep, "has the mean, total or spread of the other rows")


def _rows_per_line(table: Table, ranks: Matrix) -> int | None:
    """With a row per unit, a line of the summary would take a row for each rank, in order."""
    if table.layout.row_is != "unit" or ranks.size == 0:
        return 1
    span = int(ranks.max())
    in_cycles = len(ranks) % span == 0 and (ranks.reshape(-1, span) == range(1, span + 1)).all()
    return span if in_cycles else None


def _has_a_name(table: Table, span: int) -> bool:
    """Whether the last or first line has a name that no other has, as a summary would."""
    for column in table.unread[:2]:
        labels = table.cells(column.position)
        for label in [labels[-1], labels[0]] if column in table.leading else [labels[-1]]:
            if not (is_number(label) or is_missing(label)) and labels.count(label) <= span:
                return True
    return False


def _summary_lines(lines: Matrix, odds: float) -> range:
    """The last lines, or else the first, if they sum up the rest too well for luck."""
    size = len(lines)
    for cut in range(max(2, size - _MOST_LINES), size):
        data, summary = lines[:cut], lines[cut:]
        opening = _evidence(data, summary[0])
        if opening < 1:  # a summary opens with a statistic that is known
            continue
        evidence = [opening, *(_evidence(data, line) for line in summary[1:])]
        weight = _EASILY_MATCHED if len(data) == 2 or not (summary % 1 > 0).any() else 1
        if odds * weight * math.prod(evidence) > 1:
            return range(cut, size)
    if size > 3 and odds * _AT_THE_TOP * _evidence(lines[1:], lines[0]) > 1:
        return range(1)
    return range(0)


def _evidence(data: Matrix, line: Matrix) -> float:
    """How many times likelier this line is as a summary of the data than as more of them."""
    filled = ~np.isnan(line)
    data, line = data[:, filled], line[filled]
    if (data == line).all(axis=1).any():  # it is empty, or repeats a line
        return _UNKNOWN_STATISTIC
    units = np.array([_last_digit(number) for number in line])
    for weight, statistic in _statistics(data):
        for unit in units.min(), units:  # the line is rounded as a whole, or cell by cell
            if (abs(line - statistic) <= 0.5001 * unit).all():
                small_counts = units.min() == 1 and (abs(line) < 10).all()  # these prove nothing
                return 1 if small_counts else weight / _chance_of_drawing(line, unit, data)
    return _UNKNOWN_STATISTIC


def _statistics(data: Matrix) -> list[tuple[float, Matrix]]:
    """What people work out for each column, with a weight for how often they do."""
    count, sd = np.sum(~np.isnan(data), axis=0), np.nanstd(data, axis=0, ddof=1)
    mean = np.nanmean(data, axis=0)
    common = [mean, np.nansum(data, axis=0), sd, sd**2]
    quartiles = np.nanpercentile(data, [0, 25, 50, 75, 100], axis=0)
    spreads = [sd / np.sqrt(count), np.nanstd(data, axis=0), quartiles[-1] - quartiles[0]]
    rarer = [*quartiles, count, *spreads, sd / mean, 100 * sd / mean]
    return [(1, line) for line in common] + [(_RARER_STATISTIC, line) for line in rarer]


def _chance_of_drawing(line: Matrix, unit: Matrix, data: Matrix) -> np.float64:
    """A further draw from a normal population has a t distribution about the mean so far."""
    count, sd = np.sum(~np.isnan(data), axis=0), np.nanstd(data, axis=0, ddof=1)
    scale = np.fmax(sd, unit) * np.sqrt(1 + 1 / count)
    distance = abs(line - np.nanmean(data, axis=0))
    near, far = (stdtr(count - 1, -(distance + side * unit / 2) / scale) for side in (-1, 1))
    chances = np.nan_to_num(near - far, nan=1.0)  # one value shows no spread
    seen = np.mean(data == line, axis=0)  # a value that is common is likelier than the curve says
    return np.float64(np.prod(np.maximum(chances, seen)))


def _last_digit(number: np.float64) -> float:
    """The place of the last digit that a number needs, such as 0.01."""
    places = (d for d in range(12) if math.isclose(number, number.round(d), rel_tol=1e-13))
    return 10.0 ** -next(places, 12)
