"""Checks of input. Each error names the argument, what was wrong and what would do."""

from .arguments import (
    MAX_OBSERVATIONS,
    MAX_SET_SIZE,
    flag,
    fraction,
    generator,
    instance,
    loss_rate,
    number,
    option,
    set_size,
    whole,
)
from .columns import aligned, counts, missing, numbers, ranks, same_length, same_units, vector
from .populations import continuous, distribution, drawable

__all__ = [
    "MAX_OBSERVATIONS",
    "MAX_SET_SIZE",
    "aligned",
    "continuous",
    "counts",
    "distribution",
    "drawable",
    "flag",
    "fraction",
    "generator",
    "instance",
    "loss_rate",
    "missing",
    "number",
    "numbers",
    "option",
    "ranks",
    "same_length",
    "same_units",
    "set_size",
    "vector",
    "whole",
]
