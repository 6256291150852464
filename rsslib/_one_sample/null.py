"""The distribution of the sign count, and the test that each assumption about ranking gives."""

from __future__ import annotations

import numpy as np

from .. import _checks as check
from .._counts import adaptive
from .._counts.adaptive import AdaptiveTest
from .._counts.binomial_sum import BinomialSum, Groups
from .._counts.score import APPROXIMATION, ScoreTest
from .._counts.threshold import CountTest
from .._inference.tails import ExactTests
from .design import Design
from .ranking import Model, Ranking, is_named, rank_chances, ranking_model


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

    References
    ----------
    Koti & Babu (1996), Theorem 1 of Section 2, and Section 5 for a matrix. Other quantiles,
    unbalanced designs and `Concomitant` are our additions.

    Examples
    --------
    >>> from rsslib import Design
    >>> print(f"{null_distribution(Design.balanced(5, 5)).sf(15):.4f}")
    0.0414
    """
    check.instance("design", design, Design)
    quantile = check.fraction("quantile", quantile)
    model = ranking_model(ranking, design.set_size)
    return signs_above(design, model, quantile, 1 - quantile).total()


def signs_above(design: Design, model: Model, below: float, above: float) -> Groups:
    """Each rank's values above a point with these shares of the population on either side."""
    lower, upper = rank_chances(model, design.set_size, below, above)
    return Groups(np.array(design.counts), upper, lower)


def count_tests(
    design: Design,
    ranking: Ranking,
    quantile: float = 0.5,
    *,
    normal: bool = False,
    name: str = "ranking",
) -> tuple[CountTest, CountTest]:
    """The tests on the total above the null value and on the total below it."""
    if isinstance(ranking, str) and ranking not in ("perfect", "unknown"):
        raise ValueError(
            f"{name} must be 'perfect', 'adaptive', 'unknown', a misranking matrix or "
            f"Concomitant(rho); got {ranking!r}"
        )
    bound = False
    if is_named(ranking, "unknown"):
        _require_balanced(design, name)
        bound = design.set_size > 1
        design, ranking = Design.srs(design.size), "perfect"
    model = ranking_model(ranking, design.set_size, name)
    groups = signs_above(design, model, quantile, 1 - quantile)
    above, below = groups.total(), groups.flipped().total()
    if normal and above.var() == 0:
        raise ValueError("the null count has no variance at this quantile; use method='exact'")
    return CountTest(above, bound, normal), CountTest(below, bound, normal)


def adaptive_tests(design: Design, quantile: float = 0.5, *, name: str = "ranking") -> ExactTests:
    """The exact adaptive tests on the counts above and below the null value, rank by rank."""
    _require_adaptable(design, quantile, name)
    if design.set_size == 1:  # there is no ranker to guard against
        return count_tests(design, "perfect", quantile)
    if excess := adaptive.past_limit(design.counts, "ranks"):
        remedy = f"Pass {instead_of_exact(design)}."
        if name != "ranking":
            remedy = (
                f"Set {name} to the true ranking, as an approximation, or use {name}='unknown', "
                "which is exact for a balanced design."
            )
        raise ValueError(f"{name}='adaptive' {excess}. {remedy}")
    return AdaptiveTest(design.counts, 1 - quantile), AdaptiveTest(design.counts, quantile)


def instead_of_exact(design: Design) -> str:
    """The calls that need no ranking model, for a design past the exact adaptive test's limit."""
    asymptotic = f"ranking='adaptive', method='asymptotic' for {APPROXIMATION}"
    if design.is_balanced:
        return f"ranking='unknown' for an exact test without the gain from ranking, or {asymptotic}"
    return (
        f"{asymptotic}; or, if lost units made the counts unequal, keep them as NaN with "
        "nan_policy='conservative', which allows an exact test"
    )


def score_tests(design: Design, quantile: float) -> tuple[ScoreTest, ScoreTest]:
    """The asymptotic form of the adaptive tests."""
    _require_adaptable(design, quantile, "ranking")
    return ScoreTest(design.counts, 1 - quantile), ScoreTest(design.counts, quantile)


def _require_balanced(design: Design, name: str) -> None:
    if design.is_balanced:
        return
    remedies = ["give a ranking model, such as Concomitant(rho)"]
    if name == "ranking":
        remedies.insert(0, "keep lost units as NaN with nan_policy='conservative'")
    if 0 not in design.counts:
        remedies.insert(0, f"use {name}='adaptive'")
    raise ValueError(
        f"{name}='unknown' needs a balanced design, with every rank measured equally often; the "
        f"counts by rank are {design.counts}. Instead, {', or '.join(remedies)}."
        f"{_if_unranked(design)}"
    )


def _if_unranked(design: Design) -> str:
    """A file without ranks is read as rank 1 throughout, for which a ranking model is wrong."""
    return "" if any(design.counts[1:]) else " If the units were not ranked, set_size must be 1."


def _require_adaptable(design: Design, quantile: float, name: str) -> None:
    if 0 in design.counts:
        raise ValueError(
            f"{name}='adaptive' needs a value at every rank, but rank {design.counts.index(0) + 1} "
            f"has none; the counts by rank are {design.counts}. Check set_size. A design that "
            f"skips ranks needs a ranking model, such as Concomitant(rho).{_if_unranked(design)}"
        )
    if not adaptive.MIN_SHARE <= quantile <= 1 - adaptive.MIN_SHARE:
        raise ValueError(
            f"quantile must be at least {adaptive.MIN_SHARE:g} from 0 and from 1 for "
            f"{name}='adaptive'; got {quantile}"
        )
