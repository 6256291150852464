"""Tables whose HTML and text depend on the numbers alone, so that nbval can compare them."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from .._results import settled
from ..replication._printed import decimal_places

_MARKS = {"last digit": "*", "close": "~", "differs": "\u2020"}


@dataclass(frozen=True, repr=False)
class Table:
    html: str
    text: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return self.text


def table(data: Any, digits: int | Mapping[Any, int] = 4) -> Table:
    """Show a DataFrame or Series in full, with fixed decimals: one count, or one by column.

    Columns that the mapping leaves out get four. A default row index is not shown.
    """
    frame = pd.DataFrame(data)
    cells = frame.astype(object)
    for position, name in enumerate(frame.columns):
        places = digits if isinstance(digits, int) else digits.get(name, 4)
        cells.iloc[:, position] = [_text(value, places) for value in cells.iloc[:, position]]
    header = not isinstance(data, pd.Series) or data.name is not None
    wordy = any(len(value) > 24 for value in cells.to_numpy().flat)
    return _render(cells.map(escape), cells, header, "wordy" if wordy else "numeric")


def comparison(rows: pd.DataFrame, index: str | list[str], columns: str | list[str]) -> Table:
    """Lay out rows of `rsslib.replication.compare`, with each printed number above the computed.

    The computed number has one more digit. It is marked * (last digit), ~ (close) or a dagger
    (differs) unless it matches.
    """
    places = max(map(decimal_places, rows["printed"])) + 1
    ours = rows["computed"].map(lambda v: _text(v, places)) + rows["verdict"].map(_MARKS).fillna("")
    kind = rows["verdict"].str.replace(" ", "-")
    html = rows["printed"] + '<br><span class="computed ' + kind + '">' + ours + "</span>"

    def grid(cells: Any) -> pd.DataFrame:
        wide = rows.assign(_cell=cells).pivot(index=index, columns=columns, values="_cell")
        down, across = (rows.set_index(key).index.unique() for key in (index, columns))
        if pd.api.types.is_numeric_dtype(down):
            down = down.sort_values()
        return wide.reindex(index=down, columns=across).fillna("")

    return _render(grid(html), grid(rows["printed"] + " | " + ours), True, "compared")


def _text(value: Any, places: int) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else f"{settled(float(value)):z.{places}f}"
    return str(value)


def _render(html: pd.DataFrame, text: pd.DataFrame, header: bool, kind: str) -> Table:
    def flat(frame: pd.DataFrame) -> pd.DataFrame:
        """The names of the axes go into the header, where pandas would give them a row each."""
        if name := frame.columns.name:
            frame = frame.rename(columns=lambda label: f"{name} = {label}").rename_axis(
                columns=None
            )
        frame = frame.set_axis(frame.columns.set_names([None] * frame.columns.nlevels), axis=1)
        if not any(frame.index.names):
            return frame
        return frame.rename(index=str).reset_index(col_level=-1)

    html, text = flat(html), flat(text)
    index = not isinstance(html.index, pd.RangeIndex)
    with pd.option_context("display.max_colwidth", None):
        markup = html.to_html(index=index, header=header, escape=False, border=0, classes=kind)
        plain = text.to_string(index=index, header=header)
    return Table(f'<div class="rss-table" tabindex="0">{markup}</div>', plain)
