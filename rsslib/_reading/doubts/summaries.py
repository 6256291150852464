"""Rows whose numbers can be worked out from the others: a mean, a total or a spread.

Data match such a statistic now and then by luck. So a match counts only if luck is a less likely
cause than a summary would be.
"""

import warnings
from collections.abc import Collection

import numpy as np
from scipy.special import stdtr

from ..cells import is_missing, is_number
from ..tables.table import Table
from ..values import Matrix
from .stray_rows import numbered_throughout, refuse_rows

# Our guesses at the share of tables that have a summary. People seldom add one without a name.
_SHARE_IF_NAMED, _SHARE_IF_UNNAMED = 0.01, 1e-4
_TENTH_AS_LIKELY = 10  # the weight against a rarer statistic, an unknown one, or a weaker sign
_MOST_LINES, _MOST_COLUMNS = 8, 8


def refuse_summaries(table: Table, values: Matrix, ranks: Matrix, keep: Collection[int]) -> None:
    span = _rows_per_line(table, ranks)
    if span is None or numbered_throughout(table):
        return
    lines = values.reshape(len(values) // span, -1)[:, :_MOST_COLUMNS]
    share = _SHARE_IF_NAMED if _has_a_name(table, span) else _SHARE_IF_UNNAMED
    with warnings.catch_warnings(action="ignore"):  # a column may be empty, or overflow
        summary = _summary_lines(lines, share)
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


def _summary_lines(lines: Matrix, share: float) -> range:
    """The last lines, or else the first, if they sum up the rest too well for luck."""
    size = len(lines)
    for cut in range(max(2, size - _MOST_LINES), size):
        data = lines[:cut]
        chances = [_chance_of_match(data, line) for line in lines[cut:]]
        # Two lines show little of the spread, and short whole numbers recur.
        is_weak = len(data) == 2 or not (lines[cut:] % 1 > 0).any()
        limit = share / _TENTH_AS_LIKELY if is_weak else share
        if chances[0] <= 1 and np.prod(chances) < limit:
            return range(cut, size)
    if size > 3 and _chance_of_match(lines[1:], lines[0]) < share / _TENTH_AS_LIKELY**2:
        return range(1)
    return range(0)


def _chance_of_match(data: Matrix, line: Matrix) -> float:
    """The chance of drawing this line as data, if it is a statistic of the data; else over 1."""
    count, sd = np.sum(~np.isnan(data), axis=0), np.nanstd(data, axis=0, ddof=1)
    mean = np.nanmean(data, axis=0)
    common = [mean, np.nansum(data, axis=0), sd, sd**2]
    rarer = [*np.nanpercentile(data, [0, 25, 50, 75, 100], axis=0), count, sd / np.sqrt(count)]
    rarer.append(np.nanstd(data, axis=0))

    unit = _last_digit(line)

    def matches(statistics: list[Matrix]) -> bool:
        return any((abs(line - statistic) <= 0.5001 * unit).all() for statistic in statistics)

    if not matches(common + rarer) or (data == line).all(axis=1).any():
        return _TENTH_AS_LIKELY
    if unit == 1 and (abs(line) < 10).all():  # small counts match something or other all the time
        return 1.0
    # A further draw from a normal population has a t distribution about the mean so far.
    scale, distance = np.fmax(sd, unit) * np.sqrt(1 + 1 / count), abs(line - mean)
    beyond = [stdtr(count - 1, -(distance + side * unit / 2) / scale) for side in (-1, 1)]
    chances = np.nan_to_num(beyond[0] - beyond[1], nan=1.0)  # one value shows no spread
    chances = np.maximum(chances, np.mean(data == line, axis=0))
    return float(np.prod(chances)) * (1 if matches(common) else _TENTH_AS_LIKELY)


def _last_digit(line: Matrix) -> float:
    """The place of the last digit that these numbers need, such as 0.01."""
    places = (d for d in range(12) if np.allclose(line, line.round(d), rtol=1e-13, atol=0))
    return 10.0 ** -next(places, 12)
