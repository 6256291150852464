"""Ranking models: the chance that the unit judged to have each rank lies below a point."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .. import _checks as check
from .._ranked_sets import gauss_panels, normal_pdf, order_chances, rank_weights
from .._types import Floats


@dataclass(frozen=True)
class Concomitant:
    """Ranking by a second variable, instead of by the one that is measured.

    The two are jointly normal once each is put on a normal scale, so the measured variable may
    have any continuous distribution. Neither paper uses this model.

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
        rho = check.number("rho", self.rho)
        if not -1 <= rho <= 1:
            raise ValueError(f"rho must lie between -1 and 1; got {self.rho}")
        if not isinstance(self.rho, int):
            object.__setattr__(self, "rho", rho)


Ranking = Literal["perfect", "unknown", "adaptive"] | Concomitant | ArrayLike
Model = Concomitant | Floats


def is_named(ranking: Ranking | None, name: str) -> bool:
    return isinstance(ranking, str) and ranking == name


def ranking_model(ranking: Ranking, set_size: int, name: str = "ranking") -> Model:
    """A checked Concomitant or misranking matrix. Perfect ranking is the identity matrix."""
    if isinstance(ranking, Concomitant):
        if abs(ranking.rho) < 1:
            return ranking
        return np.eye(set_size) if ranking.rho == 1 else np.flipud(np.eye(set_size))
    if is_named(ranking, "perfect"):
        return np.eye(set_size)
    if ranking is None or np.isscalar(ranking):
        raise ValueError(
            f"{name} must be 'perfect', a misranking matrix or Concomitant(rho); got {ranking!r}. "
            "'adaptive' or 'unknown' is no model: only sign_test and assumed_ranking take those."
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
        worst = np.abs(sums - 1).argmax()
        if abs(sums[worst] - 1) > 1e-8:
            raise ValueError(
                f"the {name} matrix must be doubly stochastic, with every row and column summing "
                f"to 1; {line} {worst + 1} sums to {sums[worst]:.10g}"
            )
    return matrix


def rank_chances(model: Model, set_size: int, below: float, above: float) -> tuple[Floats, Floats]:
    """For each judged rank, P(below) and P(above) a point that splits the population so."""
    if not isinstance(model, Concomitant):
        lower, upper = order_chances(set_size, below, above)
        lower, upper = lower @ model, upper @ model
    elif min(below, above) > 0:
        lower, upper = _concomitant_chances(model.rho, set_size, below, above)
    else:  # the whole population is on one side, however it is ranked
        lower, upper = order_chances(set_size, below, above)
    total = lower + upper
    return lower / total, upper / total


@lru_cache(maxsize=16)  # a plan asks for the same ones for every size of study
def _concomitant_chances(
    rho: float, set_size: int, below: float, above: float
) -> tuple[Floats, Floats]:
    """Average the chance of each side of the point z over the chosen unit's concomitant w."""
    z = special.ndtri(below) if below < above else -special.ndtri(above)
    spread = np.sqrt(1 - rho**2)
    reach = 9 + abs(z)
    # The integrand has a step at z / rho, which grows sharp as |rho| nears 1.
    step = (z + spread * np.arange(-9, 10)) / (rho or 1)
    edges = np.union1d(np.arange(-reach, reach, 0.5), step.clip(-reach, reach))
    w, weights = gauss_panels(edges)
    mass = rank_weights(set_size, special.ndtr(w), special.ndtr(-w)) * weights * normal_pdf(w)
    distance = (z - rho * w) / spread
    return mass @ special.ndtr(distance), mass @ special.ndtr(-distance)


def rank_densities(model: Model, set_size: int, quantile: float) -> Floats:
    """The density of each judged rank at a quantile, relative to the population's."""
    if not isinstance(model, Concomitant):
        return rank_weights(set_size, np.array([quantile]), np.array([1 - quantile]))[:, 0] @ model
    noise, weights = gauss_panels(np.arange(-9, 9.1, 0.5))
    w = model.rho * special.ndtri(quantile) + np.sqrt(1 - model.rho**2) * noise
    return rank_weights(set_size, special.ndtr(w), special.ndtr(-w)) @ (weights * normal_pdf(noise))
