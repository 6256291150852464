"""Whether a matrix's numbers rise from row to row. Pass its transpose to ask this of columns."""

import math

import numpy as np
import pandas as pd

from ..values import Matrix

CLEAR = 3  # standard errors; chance gives so large a rise in about one table of 700
_LONG_ODDS = 200  # to one


def rise(values: Matrix) -> float:
    """How far the columns rise from top to bottom, in standard errors of Page's statistic."""
    height, width = values.shape
    if height < 2:
        return 0.0
    places = pd.DataFrame(values).rank()
    centred = (places - places.mean()).fillna(0).to_numpy()
    steps = np.arange(height) - (height - 1) / 2
    correlation = (steps @ centred).mean() / (steps @ steps)
    return float(correlation * math.sqrt((height - 1) * width))


def rises_clearly(values: Matrix) -> bool:
    """A small table cannot show a large rise, but can be in perfect order against long odds."""
    height, width = values.shape
    has_many_orders = width * math.lgamma(height + 1) > math.log(_LONG_ODDS)
    return rise(values) > CLEAR or (has_many_orders and rises_at_every_step(values))


def rises_at_every_step(values: Matrix) -> bool:
    return len(values) > 1 and bool((values[1:] > values[:-1]).all())
