"""The distribution of the sign count, and the counts at which a test rejects."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from . import _checks as check
from ._binomial_sum import BinomialSum
from ._designs import Design
from ._ranking import Model, Ranking, is_named, rank_chances, ranking_model


def null_distribution(
    design: Design, *, quantile: float = 0.5, ranking: Ranking = "perfect"
) -> BinomialSum:
    """The exact distribution of the number of measured values above a population quantile.

    Parameters
    ----------
    design : Design
        The ranks that are measured.
    quantile : float
        The share of the population below the point; 0.5 for the median.
    ranking : "perfect", array_like or Concomitant
        How well the sets are ranked. A matrix holds, at ``[i - 1, j - 1]``, the probability that
        the unit of true rank i is judged to have rank j; each row and column sums to 1.

    Returns
    -------
    BinomialSum

    Examples
    --------
    >>> from rsslib import Design
    >>> print(f"{null_distribution(Design.balanced(5, 5)).sf(15):.4f}")
    0.0414
    """
    check.instance("design", design, Design)
    quantile = check.fraction("quantile", quantile)
    return count_above(design, ranking_model(ranking, design.set_size), quantile, 1 - quantile)


def count_above(design: Design, model: Model, below: float, above: float) -> BinomialSum:
    """The count above a point with the shares `below` and `above` of the population either side."""
    q, p = rank_chances(model, design.set_size, below, above)
    return BinomialSum._of(np.array(design.counts), p, q)


@dataclass(frozen=True)
class Tail:
    """A one-sided test that rejects for large counts. A two-sided test is two of these.

    With `bound`, the null is a binomial standing in for an unknown sum with the same mean. Its
    tail is the heavier one only from mean + 1 outwards (Hoeffding's theorem), so nearer counts
    are never significant. With `normal`, p-values come from the normal approximation.
    """

    null: BinomialSum
    bound: bool = False
    normal: bool = False

    @property
    def _nearest(self) -> int:
        return int(np.ceil(self.null.mean() + 1 - 1e-9)) if self.bound else 0

    def pvalue(self, count: int) -> float:
        if self.normal:
            p = special.ndtr((self.null.mean() - count) / self.null.std())
        else:
            p = self.null.sf(count - 1)
        return float(max(p, 0.5) if count < self._nearest else p)

    def critical(self, alpha: float) -> int:
        """The smallest count whose p-value is at most alpha; it may be out of reach."""
        if self.normal:
            count = np.ceil(self.null.mean() - special.ndtri(alpha) * self.null.std())
        else:
            count = self.null.isf(alpha) + 1
        return max(int(count), self._nearest, 1)

    def randomized(self, alpha: float) -> float:
        """A critical value c - g: reject from c up, and at c - 1 with probability g."""
        count = self.critical(alpha)
        if count <= self._nearest:
            return count
        return count - float(
            np.clip((alpha - self.null.sf(count - 1)) / self.null.pmf(count - 1), 0, 1)
        )


def null_tails(
    design: Design,
    ranking: Ranking,
    quantile: float = 0.5,
    *,
    normal: bool = False,
    name: str = "ranking",
) -> tuple[Tail, Tail]:
    """The tests on the count above the null value and on the count below it."""
    bound = False
    if is_named(ranking, "unknown"):
        if not design.is_balanced:
            raise ValueError(
                f"{name}='unknown' needs a balanced design, with every rank measured equally "
                f"often; the counts by rank are {design.counts}. Keep lost units as NaN with "
                "nan_policy='omit', or give a ranking model."
            )
        design, ranking, bound = Design.srs(design.size), "perfect", design.set_size > 1
    null = count_above(
        design, ranking_model(ranking, design.set_size, name), quantile, 1 - quantile
    )
    if normal and null.var() == 0:
        raise ValueError("the null count has no variance at this quantile; use method='exact'")
    return Tail(null, bound, normal), Tail(null._failures, bound, normal)


def tail_levels(alternative: str, alpha: float) -> tuple[float, float]:
    """The shares of alpha given to the count above and the count below."""
    check.option("alternative", alternative, check.ALTERNATIVES)
    return {"greater": (alpha, 0.0), "less": (0.0, alpha)}.get(alternative, (alpha / 2, alpha / 2))


def combine(alternative: str, greater: float, less: float) -> float:
    """The p-value for an alternative, from the two one-sided ones."""
    return {"greater": greater, "less": less}.get(alternative, min(1.0, 2 * min(greater, less)))
