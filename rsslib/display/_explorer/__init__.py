"""Sliders over a table of power curves. Every number is computed here; the page only looks it up.

The controls are the browser's own range inputs, which work by keyboard and by touch. The markup
holds no generated id, so nbval can compare it, and loads nothing, so it works offline.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from importlib.resources import files
from typing import Any

import pandas as pd

from ..._inference.interval import settled

_NO_SCRIPT = "The sliders need JavaScript. In JupyterLab, run all cells to see them."


@dataclass(frozen=True, repr=False)
class Explorer:
    """Markup that a notebook shows as sliders."""

    html: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return "The sliders need a browser."


def power_explorer(
    curves: pd.DataFrame,
    *,
    start: Sequence[float],
    level: float,
    styles: Mapping[str, Mapping[str, Any]],
) -> Explorer:
    """Show power curves with a slider for each setting, and one for the shift.

    Parameters
    ----------
    curves : DataFrame
        A row per curve and a column per shift, rising from 0. The last level of the index names
        the test. The others are numeric settings, and every combination of them must be there.
        The names of the levels and of the columns label the sliders.
    start : sequence of float
        Where each slider starts, the shift last.
    level : float
        The nominal level. It is drawn, and a type I error rate above it is flagged.
    styles : mapping
        For each test, in the order to list them, its ``color`` and ``dashes`` as in Matplotlib.
    """
    *settings, _ = curves.index.names
    stops = [sorted(curves.index.unique(name)) for name in settings]
    shifts = [float(shift) for shift in curves.columns]
    if len(shifts) < 2 or shifts[0] != 0 or shifts != sorted(set(shifts)):
        raise ValueError(f"the columns of curves must be shifts that rise from 0; got {shifts}")
    grid = curves.reindex(pd.MultiIndex.from_product([*stops, list(styles)]))
    if (gaps := grid.isna().any(axis=1)).any():
        raise ValueError(f"curves lacks the row {gaps.idxmax()}")
    if len(start) != len(settings) + 1:
        raise ValueError(f"start needs a value for each of {[*settings, curves.columns.name]}")

    sliders = map(_slider, [*settings, curves.columns.name], [*stops, shifts], start)
    grid = grid.map(settled)
    data = {
        "sliders": list(sliders),
        "level": level,
        "tests": [
            {"name": escape(name), "color": escape(style["color"]), "dashes": style["dashes"]}
            for name, style in styles.items()
        ],
        "thousandths": [[round(1000 * round(p, 3)) for p in row] for row in grid.values.tolist()],
        "overLevel": [row for row, size in enumerate(grid[0]) if size > level],
    }
    css, script = (files(__name__).joinpath(f"explorer.{kind}") for kind in ("css", "js"))
    return Explorer(
        f'<div class="rss-explorer">\n<p>{_NO_SCRIPT}</p>\n'
        f"<style>\n{css.read_text('utf-8')}</style>\n"
        f'<script type="application/json">{json.dumps(data, separators=(",", ":"))}</script>\n'
        f"<script>\n{script.read_text('utf-8')}</script>\n</div>"
    )


def _slider(name: object, stops: Sequence[float], start: float) -> dict[str, Any]:
    values, first = [settled(stop) for stop in stops], settled(start)
    if first not in values:
        raise ValueError(f"start puts {name} at {start:g}, which is not among {values}")
    return {"name": escape(str(name)), "stops": values, "start": values.index(first)}
