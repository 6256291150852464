"""What the chapters set beside a result: its standard error, and the level that it should keep."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from .._inference.interval import settled
from ._figures import COLORS


def plus_minus(estimate: float, error: float, digits: int = 4) -> str:
    """A simulated number and its standard error, as text for a table or a printed line.

    Parameters
    ----------
    estimate, error : float
        The number and its standard error.
    digits : int
        The decimal places of both.

    Returns
    -------
    str

    Examples
    --------
    >>> plus_minus(0.04432, 0.00251, 3)
    '0.044 ± 0.003'
    """
    if not (np.isfinite(estimate) and 0 <= error < np.inf):
        raise ValueError(
            f"estimate and error must be finite, and error not negative; got {estimate} and {error}"
        )
    return f"{settled(float(estimate)):z.{digits}f} ± {settled(float(error)):z.{digits}f}"


def mean_and_error(outcomes: ArrayLike, digits: int = 4) -> str:
    """The mean of independent simulated outcomes and its standard error, as `plus_minus` text.

    Parameters
    ----------
    outcomes : array_like
        One number, or one truth value, for each repeat of the simulation.
    digits : int
        The decimal places.

    Returns
    -------
    str

    Examples
    --------
    >>> mean_and_error([True, False, False, False], 2)
    '0.25 ± 0.25'
    """
    values = np.asarray(outcomes, dtype=float)
    if values.ndim != 1 or values.size < 2:
        raise ValueError(
            f"outcomes must hold one value for each of 2 or more repeats; got shape {values.shape}"
        )
    return plus_minus(values.mean(), values.std(ddof=1) / np.sqrt(values.size), digits)


def level_line(ax: Axes, level: float, *, label: str | None = None) -> Line2D:
    """Draw the book's thin dashed line across a plot, at a test's level or another target.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        The plot.
    level : float
        The height of the line.
    label : str, optional
        Its entry in the legend. By default it has none.

    Returns
    -------
    matplotlib.lines.Line2D
    """
    return ax.axhline(level, color=COLORS["neutral"], linestyle="--", linewidth=1, label=label)
