"""One plot style, and a text form of each figure for nbval to compare."""

import hashlib
from collections.abc import Iterator
from importlib import import_module
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib import category, collections, colors, image, lines, patches, text, ticker
from matplotlib.figure import Figure

from .._results import settled

# From Okabe and Ito's colour-blind-safe palette.
COLORS = {
    "srs": "#D55E00",
    "rss": "#0072B2",
    "imperfect": "#009E73",
    "optimal": "#CC79A7",
    "other": "#E69F00",
    "neutral": "#666666",
}


def setup() -> None:
    """Set the book's plot style and, in a notebook, make each figure describe its data."""
    plt.close(plt.figure())  # the inline backend resets style and formatters when it starts
    plt.style.use(
        {
            "figure.figsize": (5.8, 3.6),
            "figure.dpi": 120,
            "figure.constrained_layout.use": True,
            "font.size": 11,
            "axes.titlesize": 11,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "legend.frameon": False,
            "legend.fontsize": 10,
            "lines.markersize": 5,
        }
    )
    if shell := import_module("IPython").get_ipython():
        plain = shell.display_formatter.formatters["text/plain"]
        plain.for_type(Figure, lambda figure, printer, _: printer.text(describe(figure)))


def describe(figure: Figure) -> str:
    """The words of a figure and a digest of each set of axes. Fonts and layout play no part."""
    rows = [f"Figure {_words(figure)}"]
    for ax in figure.axes:
        titles = [ax.get_title(side) for side in ("left", "center", "right")]
        parts: list[Any] = [ax.get_xscale(), ax.get_yscale(), ax.get_visible(), ax.axison]
        limits = np.array([ax.get_xlim(), ax.get_ylim()])
        # Round-off noise is what a linear axis could never show; a log axis shows everything.
        linear = np.array([ax.get_xscale(), ax.get_yscale()]) == "linear"
        noise = 1e-10 * np.abs(limits).max(axis=1) * linear
        parts.append(_rounded(limits.T, noise))
        for axis in ax.xaxis, ax.yaxis:
            if isinstance(
                axis.get_major_locator(), ticker.FixedLocator | category.StrCategoryLocator
            ):
                parts += [(_rounded(t.get_position()), t.get_text()) for t in axis.get_ticklabels()]
        for artist in *ax.lines, *ax.patches, *ax.collections, *ax.images, *ax.texts:
            parts += [artist.get_visible(), artist.get_alpha(), *_content(artist, noise)]
        digest = hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
        words = [*filter(None, titles), ax.get_xlabel(), ax.get_ylabel(), *_words(ax)]
        rows.append(f"  axes {words} data {digest}")
    return "\n".join(rows)


def _words(owner: Any) -> list[str]:
    legends = owner.legends if isinstance(owner, Figure) else filter(None, [owner.get_legend()])
    texts = [*owner.texts, *(t for legend in legends for t in (legend.get_title(), *legend.texts))]
    return [t.get_text() for t in texts if t.get_text()]


def _content(artist: Any, noise: Any) -> Iterator[Any]:
    if isinstance(artist, lines.Line2D):
        yield _rounded(artist.get_xydata(), noise)
        yield colors.to_hex(artist.get_color()), artist.get_linestyle(), artist.get_marker()
        yield artist.get_drawstyle()
    elif isinstance(artist, patches.Patch):
        yield _rounded(artist.get_patch_transform().transform(artist.get_path().vertices), noise)
        yield _rounded([artist.get_facecolor(), artist.get_edgecolor()]), artist.get_hatch()
    elif isinstance(artist, text.Text):
        yield _rounded(getattr(artist, "xy", artist.get_unitless_position()), noise)  # type: ignore[attr-defined, unused-ignore]
    elif isinstance(artist, image.AxesImage):
        yield _rounded(artist.get_extent())
    elif isinstance(artist, collections.Collection):
        yield _rounded(artist.get_offsets(), noise), _rounded(getattr(artist, "get_sizes", list)())
        yield [_rounded(path.vertices, noise) for path in artist.get_paths()]
        if artist.get_array() is None:
            yield _rounded(artist.get_facecolor()), _rounded(artist.get_edgecolor())
    if hasattr(artist, "get_array") and (values := artist.get_array()) is not None:
        noise = (
            1e-10
            * np.abs(np.ma.masked_invalid(values)).max()
            * (type(artist.norm) is colors.Normalize)
        )
        yield np.shape(values), _rounded(values, noise)
        yield artist.get_cmap().name, _rounded(artist.get_clim(), noise)


def _rounded(values: Any, noise: Any = 0.0) -> str:
    """Six digits of each value, with those no larger than the noise set to zero."""
    array: Any = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
    array = np.where(np.abs(array) <= noise, 0.0, array)
    return " ".join(f"{settled(value):.6g}" for value in array.flat)
