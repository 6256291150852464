"""Figures and tables for the book's notebooks. Needs the ``notebooks`` extra."""

from .._inference.interval import settled
from ._annotations import level_line, mean_and_error, plus_minus
from ._explorer import power_explorer
from ._figures import COLORS, setup
from ._pins import in_words, pin
from ._tables import comparison, table

__all__ = [
    "COLORS",
    "comparison",
    "in_words",
    "level_line",
    "mean_and_error",
    "pin",
    "plus_minus",
    "power_explorer",
    "settled",
    "setup",
    "table",
]
