"""Drawing a bivariate ranked-set sample by the physical protocol."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import _checks as check
from .._ranked_sets import draw_rows, in_batches, require_complete, result_shape, select
from .._types import Floats, Integers, Seed
from .design import PairedDesign


@dataclass(frozen=True, eq=False)
class PairedSample:
    """The result of `paired_sample`.

    Attributes
    ----------
    x, y : ndarray
        The measurements, of shape (size,) or (repeats, size).
    x_ranks, y_ranks : ndarray
        The label of each pair, of shape (size,): the same in every repeat.
    rows : ndarray or None
        For a finite table, the positions (from 0, as for ``iloc``) of the pairs to measure.
    """

    x: Floats
    y: Floats
    x_ranks: Integers
    y_ranks: Integers
    rows: Integers | None


def paired_sample(
    design: PairedDesign,
    population: Any,
    *,
    repeats: int | None = None,
    replace: bool = True,
    rng: Seed = None,
) -> PairedSample:
    """Draw a bivariate ranked-set sample, or many. Ties in the ranking are broken at random.

    Parameters
    ----------
    design : PairedDesign
        The labels to measure.
    population : scipy distribution, callable or array_like
        A bivariate distribution; a function ``population(size, rng)`` that returns independent
        pairs in an array of shape (size, 2); or a finite table with two columns, x then y. To
        rank by auxiliary columns, pass those as the table and measure the ``rows`` it returns.
    repeats : int, optional
        The number of independent samples.
    replace : bool
        For a finite table, as in `sample`.
    rng : int or numpy.random.Generator, optional
        The source of randomness.

    Returns
    -------
    PairedSample

    References
    ----------
    Samawi & Pararai (2007), Sections 1 and 2.

    Examples
    --------
    >>> from scipy import stats
    >>> pairs = stats.multivariate_normal(cov=[[1, 0.5], [0.5, 1]])
    >>> drawn = paired_sample(PairedDesign.optimal(2, 3), pairs, repeats=100, rng=1)
    >>> drawn.x.shape, drawn.x_ranks
    ((100, 6), array([1, 1, 1, 2, 2, 2]))
    """
    check.instance("design", design, PairedDesign)
    shape, generator = result_shape(design, repeats, replace), check.generator(rng)
    x_ranks, y_ranks = np.repeat(np.array(design.labels), design.cycles, axis=0).T
    r = design.set_size

    def two_stages(pairs: Floats, pools: Integers, units: Integers) -> Integers:
        """From pools of row numbers into `pairs`, the row that each pool gives up."""
        rows = pools.reshape(-1, r)
        finalists = select(rows, pairs[rows, 0], np.repeat(x_ranks[units], r)).reshape(-1, r)
        return select(finalists, pairs[finalists, 1], y_ranks[units])

    if hasattr(population, "rvs") or callable(population):
        if not replace:
            raise ValueError("replace=False needs a finite population: a table of pairs")

        def measure(units: Integers) -> Floats:
            size = units.size * r * r
            pairs = _draw_pairs(population, size, generator)
            return pairs[two_stages(pairs, np.arange(size), units)]

        chosen, rows = in_batches(measure, shape, r * r), None
    else:
        table = _pair_table(population)

        def choose(units: Integers) -> Integers:
            pools = draw_rows(len(table), units.size, r * r, design, replace, generator)
            return two_stages(table, pools, units)

        rows = in_batches(choose, shape, r * r, whole_samples=not replace)
        chosen = table[rows]
    return PairedSample(chosen[..., 0], chosen[..., 1], x_ranks, y_ranks, rows)


def _draw_pairs(population: Any, size: int, rng: np.random.Generator) -> Floats:
    if hasattr(population, "rvs"):
        drawn = np.atleast_2d(population.rvs(size=size, random_state=rng))
    else:
        try:
            drawn = population(size, rng)
        except TypeError as error:
            error.add_note("population is called as population(size, rng)")
            raise
    pairs = _pair_table(drawn)
    check.same_length("what population returns", len(pairs), size)
    return pairs


def _pair_table(population: ArrayLike) -> Floats:
    if isinstance(population, pd.DataFrame):
        names = [str(name).lower() for name in population.columns]
        if names == ["y", "x"]:
            raise ValueError("population's columns are read as x then y, but are named y then x")
    pairs = check.numbers("population", population)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or not pairs.size:
        raise ValueError(f"population must give pairs, in shape (n, 2); got shape {pairs.shape}")
    require_complete("population", pairs)
    return pairs
