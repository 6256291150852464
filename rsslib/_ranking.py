"""Ranking models: the chance that the unit judged to have each rank lies below a point."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from . import _checks as check
from ._checks import Floats


@dataclass(frozen=True)
class Concomitant:
    """Ranking by a second variable, instead of by the one that is measured.

    The two are jointly normal once each is put on a normal scale, so the measured variable may
    have any continuous distribution.

    Parameters
    ----------
    rho : float
        Their correlation on that scale: 1 is perfect ranking, 0 random, -1 reversed.

    Examples
    --------
    >>> from rsslib import Design, efficiency
    >>> round(efficiency(Design.balanced(3, 1), ranking=Concomitant(0.8)), 3)
    1.282
    """

    rho: float

    def __post_init__(self) -> None:
        if not -1 <= check.number("rho", self.rho) <= 1:
            raise ValueError(f"rho must lie between -1 and 1; got {self.rho}")


Ranking = Literal["perfect", "unknown"] | Concomitant | ArrayLike
Model = Concomitant | Floats


def is_named(ranking: Ranking | None, name: str) -> bool:
    return isinstance(ranking, str) and ranking == name


def ranking_model(ranking: Ranking, set_size: int, name: str = "ranking") -> Model:
    """A checked Concomitant or misranking matrix. Perfect ranking is the identity matrix."""
    if isinstance(ranking, Concomitant):
        return ranking if abs(ranking.rho) < 1 else np.eye(set_size)[:: int(ranking.rho)]
    if is_named(ranking, "perfect"):
        return np.eye(set_size)
    if ranking is None or np.isscalar(ranking):
        raise ValueError(
            f"{name} must be 'perfect', a misranking matrix or Concomitant(rho); got {ranking!r}. "
            "('unknown' is no model: only sign_test and assumed_ranking take it.)"
        )
    matrix = check.numbers(name, ranking)
    if matrix.shape != (set_size, set_size):
        raise ValueError(
            f"the {name} matrix must have shape ({set_size}, {set_size}) to match the set size; "
            f"got {matrix.shape}"
        )
    if not (matrix >= 0).all():
        raise ValueError(f"the {name} matrix must be doubly stochastic: no negative or NaN entry")
    for axis, line in (1, "row"), (0, "column"):
        sums = matrix.sum(axis)
        if abs(sums[worst := np.abs(sums - 1).argmax()] - 1) > 1e-8:
            raise ValueError(
                f"the {name} matrix must be doubly stochastic, with every row and column summing "
                f"to 1; {line} {worst + 1} sums to {sums[worst]:.10g}"
            )
    return matrix


def rank_chances(model: Model, set_size: int, below: float, above: float) -> tuple[Floats, Floats]:
    """For each judged rank, P(below) and P(above) a point that splits the population so."""
    if isinstance(model, Concomitant) and min(below, above) > 0:
        z = special.ndtri(below) if below < above else -special.ndtri(above)
        spread = np.sqrt(1 - model.rho**2)
        # The integrand has a step at z / rho, which grows sharp as |rho| nears 1.
        reach = 9 + abs(z)
        step = (z + spread * np.arange(-9, 10)) / (model.rho or 1)
        w, weights = gauss_panels(
            np.union1d(np.arange(-reach, reach, 0.5), step.clip(-reach, reach))
        )
        mass = rank_weights(set_size, special.ndtr(w), special.ndtr(-w)) * weights * normal_pdf(w)
        lower, upper = (mass @ special.ndtr(s * (z - model.rho * w) / spread) for s in (1, -1))
    else:
        # The j-th smallest is below the point when at least j of the set are.
        j = np.arange(set_size + 1)
        number_below = _choose(set_size) * below**j * above ** j[::-1]
        lower, upper = number_below[::-1].cumsum()[-2::-1], number_below.cumsum()[:-1]
        if not isinstance(model, Concomitant):
            lower, upper = lower @ model, upper @ model
    return lower / (lower + upper), upper / (lower + upper)


def median_densities(model: Model, set_size: int) -> Floats:
    """The density of each judged rank at the median, relative to the population's."""
    if not isinstance(model, Concomitant):
        return rank_weights(set_size, np.array([0.5]), np.array([0.5]))[:, 0] @ model
    noise, weights = gauss_panels(np.arange(-9, 9.1, 0.5))
    w = np.sqrt(1 - model.rho**2) * noise
    return rank_weights(set_size, special.ndtr(w), special.ndtr(-w)) @ (weights * normal_pdf(noise))


def rank_weights(set_size: int, below: Floats, above: Floats) -> Floats:
    """Each order statistic's density over the population's: Beta(j, k + 1 - j), on a new axis."""
    ways = set_size * _choose(set_size - 1)
    return np.array([w * below**j * above ** (set_size - 1 - j) for j, w in enumerate(ways)])


def gauss_panels(edges: Floats) -> tuple[Floats, Floats]:
    """Nodes and weights of a Gauss-Legendre rule on each interval between the edges."""
    nodes, weights = _legendre()
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def normal_pdf(z: Floats) -> Floats:
    return np.exp(-(z**2) / 2) / float(np.sqrt(2 * np.pi))


@cache
def _legendre() -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(14)


@cache
def _choose(n: int) -> Floats:
    return np.array([special.comb(n, j, exact=True) for j in range(n + 1)], dtype=float)
