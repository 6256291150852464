"""Drawing samples by the physical protocol: draw the sets, rank them, keep one unit of each."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from . import _checks as check
from ._checks import Floats, Integers, Seed
from ._designs import Design, PairedDesign
from ._ranking import Concomitant, Model, Ranking, is_named, ranking_model

BATCH_UNITS = 2**17  # units drawn at a time, which bounds the working memory
MAX_MEASURED = 10**8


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
    shape, generator = _shape(design, repeats, replace), check.generator(rng)
    model, k, ranks = ranking_model(ranking, design.set_size), design.set_size, design.ranks
    if rank_by is not None and not is_named(ranking, "perfect"):
        raise ValueError("give rank_by or a ranking model, not both")

    if hasattr(population, "cdf"):
        if rank_by is not None or not replace:
            raise ValueError("rank_by and replace=False need a finite population: a list of values")
        check.distribution_median(population)

        def measure(units: Integers) -> Floats:
            return np.asarray(_measure(population, model, k, ranks[units], generator), dtype=float)

        return Sample(_in_batches(measure, shape, k), ranks, None)

    check.aligned(population=population, rank_by=rank_by)
    values = check.vector("population", population)
    keys = values if rank_by is None else check.vector("rank_by", rank_by)
    check.same_length("rank_by", keys.size, values.size)
    _require_complete("population" if rank_by is None else "rank_by", keys)
    if isinstance(model, Concomitant):  # the stretch of the sorted population that each value fills
        ordered = np.sort(keys)
        start, stop = (np.searchsorted(ordered, keys, side) for side in ("left", "right"))

    def choose(units: Integers) -> Integers:
        rows = _draw_rows(values.size, units.size, k, design, replace, generator)
        if isinstance(model, Concomitant):
            scores = special.ndtri(generator.uniform(start[rows], stop[rows]) / values.size)
            return _select(rows, _with_noise(scores, model, generator), ranks[units])
        return _select(rows, keys[rows], _true_ranks(model, ranks[units], generator))

    rows = _in_batches(choose, shape, k, whole_samples=not replace)
    return Sample(values[rows], ranks, rows)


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

    Examples
    --------
    >>> from scipy import stats
    >>> pairs = stats.multivariate_normal(cov=[[1, 0.5], [0.5, 1]])
    >>> drawn = paired_sample(PairedDesign.optimal(2, 3), pairs, repeats=100, rng=1)
    >>> drawn.x.shape, drawn.x_ranks
    ((100, 6), array([1, 1, 1, 2, 2, 2]))
    """
    check.instance("design", design, PairedDesign)
    shape, generator = _shape(design, repeats, replace), check.generator(rng)
    x_ranks, y_ranks = np.repeat(np.array(design.labels), design.cycles, axis=0).T
    r = design.set_size

    def two_stages(pairs: Floats, pools: Integers, units: Integers) -> Integers:
        """From pools of row numbers into `pairs`, the row that each pool gives up."""
        rows = pools.reshape(-1, r)
        finalists = _select(rows, pairs[rows, 0], np.repeat(x_ranks[units], r)).reshape(-1, r)
        return _select(finalists, pairs[finalists, 1], y_ranks[units])

    if hasattr(population, "rvs") or callable(population):
        if not replace:
            raise ValueError("replace=False needs a finite population: a table of pairs")

        def measure(units: Integers) -> Floats:
            size = units.size * r * r
            if hasattr(population, "rvs"):
                drawn = np.atleast_2d(population.rvs(size=size, random_state=generator))
            else:
                try:
                    drawn = population(size, generator)
                except TypeError as error:
                    error.add_note("population is called as population(size, rng)")
                    raise
            pairs = _pair_table(drawn)
            check.same_length("what population returns", len(pairs), size)
            return pairs[two_stages(pairs, np.arange(size), units)]

        chosen, rows = _in_batches(measure, shape, r * r), None
    else:
        table = _pair_table(population)

        def choose(units: Integers) -> Integers:
            pools = _draw_rows(len(table), units.size, r * r, design, replace, generator)
            return two_stages(table, pools, units)

        rows = _in_batches(choose, shape, r * r, whole_samples=not replace)
        chosen = table[rows]
    return PairedSample(chosen[..., 0], chosen[..., 1], x_ranks, y_ranks, rows)


def _shape(design: Design | PairedDesign, repeats: int | None, replace: bool) -> tuple[int, ...]:
    check.flag("replace", replace)
    count = 1 if repeats is None else check.whole("repeats", repeats)
    if count * design.size > MAX_MEASURED:
        raise ValueError(
            f"repeats times the design's size is {count * design.size:,}; the limit for one call "
            f"is {MAX_MEASURED:,}"
        )
    return (design.size,) if repeats is None else (count, design.size)


def _in_batches(
    draw: Callable[[Integers], NDArray[Any]],
    shape: tuple[int, ...],
    drawn_per_unit: int,
    whole_samples: bool = False,
) -> NDArray[Any]:
    """Fill an array by calling `draw` on batches of positions within a sample."""
    size, total, step = shape[-1], int(np.prod(shape)), BATCH_UNITS // drawn_per_unit
    if whole_samples:
        step = max(step // size, 1) * size
    for start in range(0, total, step):
        batch = draw(np.arange(start, min(start + step, total)) % size)
        if start == 0:
            result = np.empty((total, *batch.shape[1:]), batch.dtype)
        result[start : start + step] = batch
    return result.reshape(*shape, *batch.shape[1:])


def _select(items: NDArray[Any], keys: Floats, ranks: Integers) -> NDArray[Any]:
    """From each row of items, the one whose key has the given rank.

    The units of a set arrive in random order, so leaving tied keys in order breaks ties at random.
    """
    sets = np.arange(len(ranks))
    return np.asarray(items[sets, np.argsort(keys, axis=1, kind="stable")[sets, ranks - 1]])


def _measure(
    population: Any, model: Model, set_size: int, ranks: Integers, rng: np.random.Generator
) -> Any:
    """One value from a scipy distribution for each judged rank."""
    sets, shape, frozen = np.arange(ranks.size), (ranks.size, set_size), hasattr(population, "rvs")
    if isinstance(model, Concomitant):
        # Only the chosen unit is measured, so only its value is drawn, given its concomitant.
        concomitant = np.sort(rng.standard_normal(shape))[sets, ranks - 1]
        share_below = special.ndtr(_with_noise(concomitant, model, rng))
        return population.ppf(share_below) if frozen else population.icdf(share_below)
    units = (
        population.rvs(size=shape, random_state=rng)
        if frozen
        else population.sample(shape, rng=rng)
    )
    return np.sort(units)[sets, _true_ranks(model, ranks, rng) - 1]


def _with_noise(scores: Floats, model: Concomitant, rng: np.random.Generator) -> Floats:
    return model.rho * scores + float(np.sqrt(1 - model.rho**2)) * rng.standard_normal(scores.shape)


def _true_ranks(matrix: Floats, judged: Integers, rng: np.random.Generator) -> Integers:
    if (matrix.diagonal() == 1).all():
        return judged
    steps = matrix.cumsum(axis=0).T[judged - 1, :-1]
    return np.asarray(1 + (rng.random((judged.size, 1)) >= steps).sum(axis=1))


def _draw_rows(
    available: int,
    sets: int,
    per_set: int,
    design: Design | PairedDesign,
    replace: bool,
    rng: np.random.Generator,
) -> Integers:
    if replace:
        return rng.integers(available, size=(sets, per_set))
    if design.units_ranked > available:
        raise ValueError(
            f"replace=False needs {design.units_ranked:,} units to rank, but population has "
            f"{available:,}; use a smaller design or replace=True"
        )
    samples = range(sets // design.size)
    drawn = [rng.choice(available, design.units_ranked, replace=False) for _ in samples]
    return np.reshape(drawn, (sets, per_set))


def _pair_table(population: ArrayLike) -> Floats:
    pairs = check.numbers("population", population)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or not pairs.size:
        raise ValueError(f"population must give pairs, in shape (n, 2); got shape {pairs.shape}")
    _require_complete("population", pairs)
    return pairs


def _require_complete(name: str, keys: Floats) -> None:
    if np.isnan(keys).any():
        raise ValueError(
            f"{name} has missing values (NaN), which cannot be ranked; drop those rows"
        )
