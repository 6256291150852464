"""Tables whose HTML and text depend on the numbers alone, so that nbval can compare them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from .._inference.interval import settled
from ..replication._ledger import verdict
from ..replication._printed import decimal_places

_NUMBER = re.compile(r" *[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)? *")
_MARKS = {"last digit": "*", "close": "~", "differs": "\u2020"}


@dataclass(frozen=True, repr=False)
class Table:
    html: str
    text: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return self.text


def table(
    data: Any,
    digits: int | Mapping[Any, int] = 4,
    *,
    name: str | None = None,
    caption: str | None = None,
) -> Table:
    """Show a DataFrame or Series in full, with fixed decimals: one count, or one by column.

    Columns that the mapping leaves out get four. A default row index is not shown. The book
    numbers a table that has a `caption`, and a link to ``#name`` shows that number.
    """
    frame = pd.DataFrame(data)
    cells = frame.astype(object)
    for position, column in enumerate(frame.columns):
        places = digits if isinstance(digits, int) else digits.get(column, 4)
        cells.iloc[:, position] = [_text(value, places) for value in cells.iloc[:, position]]
    header = not isinstance(data, pd.Series) or data.name is not None
    wordy = any(len(value) > 24 for value in cells.to_numpy().flat)
    body = _render(cells.map(escape), cells, header, "wordy" if wordy else "numeric")
    return _titled(body, name, caption)


def comparison(
    rows: pd.DataFrame,
    index: str | list[str],
    columns: str | list[str],
    *,
    name: str | None = None,
    caption: str | None = None,
) -> Table:
    """Lay out a paper's table, with each printed number above the computed one.

    `rows` has a row for each number, as `rsslib.replication.compare` gives. It needs the columns
    ``printed`` (text, such as "0.50") and ``computed``, and those named by `index` and `columns`,
    which place the number. Without a column ``verdict``, the ledger's rule supplies one.

    The computed number has one more digit. It is marked * (last digit), ~ (close) or a dagger
    (differs) unless it matches. `name` and `caption` are as in `table`.
    """
    needed = ["printed", "computed", *np.ravel(index).tolist(), *np.ravel(columns).tolist()]
    if missing := [column for column in needed if column not in rows]:
        raise ValueError(f"rows lacks the columns {missing}; it has {list(rows.columns)}")
    for printed in rows["printed"]:
        if not (isinstance(printed, str) and _NUMBER.fullmatch(printed)):
            raise ValueError(f'printed must hold numbers as text, such as "0.50"; got {printed!r}')
    if "verdict" not in rows:
        pairs = zip(rows["printed"], rows["computed"], strict=True)
        rows = rows.assign(verdict=[verdict(*pair, table="") for pair in pairs])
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

    body = _render(grid(html), grid(rows["printed"] + " | " + ours), True, "compared")
    return _titled(body, name, caption)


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
    return Table(markup, plain)


def _titled(body: Table, name: str | None, caption: str | None) -> Table:
    """Put a table in its box, under its caption, with its name as the anchor."""
    if name is not None and not re.fullmatch(r"[a-z][a-z0-9]*(-[a-z0-9]+)*", name):
        raise ValueError(f"name must be lower-case words joined by hyphens, not {name!r}")
    if name and not caption:
        raise ValueError(f"the table {name!r} needs a caption, or it has no number to link to")
    anchor = f' id="{name}"' if name else ""
    title = f'<p class="caption"><em>{escape(caption, quote=False)}</em></p>' if caption else ""
    html = f'<div class="rss-table"{anchor} tabindex="0">{title}{body.html}</div>'
    return Table(html, f"{caption}\n{body.text}" if caption else body.text)
