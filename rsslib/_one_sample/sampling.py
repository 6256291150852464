"""Drawing a ranked-set sample by the physical protocol."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .. import _checks as check
from .._ranked_sets import draw_rows, in_batches, require_complete, result_shape, select
from .._types import Floats, Integers, Seed
from .design import Design
from .ranking import Concomitant, Model, Ranking, is_named, ranking_model


@dataclass(frozen=True, eq=False)
class Sample:
    """The result of `sample`.

    Attributes
    ----------
    values : ndarray
        The measurements, of shape (size,) or (repeats, size).
    ranks : ndarray
        The judged rank of each, of shape (size,): the same in every repeat.
    rows : ndarray or None
        For a finite population, the positions (from 0, as for ``iloc``) of the units to measure.
    """

    values: Floats
    ranks: Integers
    rows: Integers | None


def sample(
    design: Design,
    population: Any,
    *,
    ranking: Ranking = "perfect",
    rank_by: ArrayLike | None = None,
    repeats: int | None = None,
    replace: bool = True,
    rng: Seed = None,
) -> Sample:
    """Draw a ranked-set sample, or many. Ties in the ranking are broken at random.

    Parameters
    ----------
    design : Design
        The ranks to measure.
    population : scipy distribution or array_like
        A distribution, frozen or new-style, or the value of every unit of a finite population.
        With `rank_by`, values not yet measured may be NaN.
    ranking : "perfect", array_like or Concomitant
        The ranking model; see `null_distribution`.
    rank_by : array_like, optional
        Instead of a model: the auxiliary value of every unit of a finite population.
    repeats : int, optional
        The number of independent samples.
    replace : bool
        By default a finite population is drawn with replacement, so a unit can recur and the
        measurements are independent, as the tests assume. With False no unit enters a sample
        twice, even to be ranked.
    rng : int or numpy.random.Generator, optional
        The source of randomness.

    Returns
    -------
    Sample

    References
    ----------
    Koti & Babu (1996), Section 1, and Section 5 for a matrix.

    Examples
    --------
    >>> height = np.arange(100.0)
    >>> drawn = sample(Design.balanced(3, 2), height**2, rank_by=height, replace=False, rng=1)
    >>> drawn.ranks
    array([1, 1, 2, 2, 3, 3])
    >>> bool((drawn.values == height[drawn.rows] ** 2).all())
    True
    """
    check.instance("design", design, Design)
    shape, generator = result_shape(design, repeats, replace), check.generator(rng)
    model, k, ranks = ranking_model(ranking, design.set_size), design.set_size, design.ranks
    if rank_by is not None and not is_named(ranking, "perfect"):
        raise ValueError("give rank_by or a ranking model, not both")

    if hasattr(population, "cdf"):
        if rank_by is not None or not replace:
            raise ValueError("rank_by and replace=False need a finite population: a list of values")
        if isinstance(model, Concomitant):  # its values come from quantiles, not from SciPy's draws
            check.distribution(population)
        else:
            check.drawable(population)

        def measure(units: Integers) -> Floats:
            return np.asarray(_measure(population, model, k, ranks[units], generator), dtype=float)

        return Sample(in_batches(measure, shape, k), ranks, None)

    check.aligned(population=population, rank_by=rank_by)
    values = check.vector("population", population)
    keys = values if rank_by is None else check.vector("rank_by", rank_by)
    check.same_length("rank_by", keys.size, values.size)
    require_complete("population" if rank_by is None else "rank_by", keys)
    if isinstance(model, Concomitant):  # the stretch of the sorted population that each value fills
        ordered = np.sort(keys)
        start, stop = (np.searchsorted(ordered, keys, side) for side in ("left", "right"))

    def choose(units: Integers) -> Integers:
        rows = draw_rows(values.size, units.size, k, design, replace, generator)
        if isinstance(model, Concomitant):
            scores = special.ndtri(generator.uniform(start[rows], stop[rows]) / values.size)
            return select(rows, _with_noise(scores, model, generator), ranks[units])
        return select(rows, keys[rows], _true_ranks(model, ranks[units], generator))

    rows = in_batches(choose, shape, k, whole_samples=not replace)
    return Sample(values[rows], ranks, rows)


def _measure(
    population: Any, model: Model, set_size: int, ranks: Integers, rng: np.random.Generator
) -> Any:
    """One value from a scipy distribution for each judged rank."""
    sets, shape = np.arange(ranks.size), (ranks.size, set_size)
    frozen = hasattr(population, "rvs")
    if isinstance(model, Concomitant):
        # Only the chosen unit is measured, so only its value is drawn, given its concomitant.
        concomitant = np.sort(rng.standard_normal(shape))[sets, ranks - 1]
        share_below = special.ndtr(_with_noise(concomitant, model, rng))
        return population.ppf(share_below) if frozen else population.icdf(share_below)
    if frozen:
        units = population.rvs(size=shape, random_state=rng)
    else:
        units = population.sample(shape, rng=rng)
    return np.sort(units)[sets, _true_ranks(model, ranks, rng) - 1]


def _with_noise(scores: Floats, model: Concomitant, rng: np.random.Generator) -> Floats:
    return model.rho * scores + float(np.sqrt(1 - model.rho**2)) * rng.standard_normal(scores.shape)


def _true_ranks(matrix: Floats, judged: Integers, rng: np.random.Generator) -> Integers:
    """For each judged rank, a true rank drawn from its column of the misranking matrix."""
    if (matrix.diagonal() == 1).all():
        return judged
    steps = matrix.cumsum(axis=0).T[judged - 1, :-1]
    return np.asarray(1 + (rng.random((judged.size, 1)) >= steps).sum(axis=1))
