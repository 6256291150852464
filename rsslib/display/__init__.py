"""Figures and tables for the book's notebooks. Needs the ``book`` extra."""

from ._figures import COLORS, setup
from ._tables import comparison, table

__all__ = ["COLORS", "comparison", "setup", "table"]
