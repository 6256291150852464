"""`cycles_needed` and its result."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from .. import _checks as check
from .._inference.interval import settled
from .._inference.tails import ALTERNATIVES, ExactTests, regions, rejection, tail_levels
from .._one_sample.design import Design
from .._one_sample.ranking import Concomitant, Ranking, is_named
from .._paired.design import PairedDesign
from . import adaptive_search, count_search
from .studies import Goal, OneSampleStudy, PairedStudy, Study, check_paired_test

MAX_PLANNED = 100_000


@dataclass(frozen=True)
class Plan:
    """The result of `cycles_needed`.

    Attributes
    ----------
    design : Design or PairedDesign
        The smallest design that reaches the target.
    cycles : int
        Its number of cycles.
    power, true_size : float
        Its exact chances of rejecting at the shift, and at no shift, with any losses.
    units_measured, units_ranked : int
        The units, or pairs, to measure, and to draw in all.
    steady_cycles : int
        The number of cycles from which every larger study reaches the target too.
    srs_size : int or None
        The smallest simple random sample that reaches the target with the same `loss_rate`, or
        None if the losses put the target out of its reach.
    alpha : float
        The level. The true size can exceed it if the test assumes the wrong ranking.
    checked_cycles : int or None
        For the adaptive test, the largest study whose power was computed. `steady_cycles` speaks
        only of studies up to this one.
    alternative, assumed_ranking
        The test that was planned, as `power` takes it. For pairs, `assumed_ranking` is "adaptive",
        or None for the exact test.
    loss_rate : float
        The chance of losing each unit or pair that the plan allows for.
    """

    design: Design | PairedDesign
    cycles: int
    power: float
    true_size: float
    units_measured: int
    units_ranked: int
    steady_cycles: int
    srs_size: int | None
    alpha: float
    checked_cycles: int | None = None
    alternative: str | None = field(default=None, kw_only=True, compare=False)
    assumed_ranking: Ranking | None = field(default=None, kw_only=True, compare=False)
    loss_rate: float = field(default=0.0, kw_only=True)

    def __str__(self) -> str:
        ranks = f", by rank {self.design.counts}" if isinstance(self.design, Design) else " pairs"
        srs = f"measure {self.srs_size}" if self.srs_size else "not reach the target"
        lines = [
            f"{self.cycles} cycles: draw {self.units_ranked}, measure {self.units_measured}{ranks}",
            f"power {settled(self.power):.4f}, true size {settled(self.true_size):.4f}",
            self._steadiness(),
            f"a simple random sample would {srs}",
        ]
        if self.loss_rate:
            lost = f"{100 * self.loss_rate:.4g}% lost"
            lines.append(f"both allow for {lost} at random, counted against the alternative")
        if self.alternative is not None:
            lines.append(f"test: {self.alternative!r} at level {self.alpha:g}, {self._method()}")
        if self.true_size > self.alpha * (1 + 1e-9):
            lines.append(f"warning: this test does not hold its level of {self.alpha:g}")
        return "\n  ".join(lines)

    def _method(self) -> str:
        assumed = self.assumed_ranking
        if isinstance(self.design, PairedDesign):
            return f"method={assumed or 'exact'!r}"
        named = isinstance(assumed, str | Concomitant)
        return f"ranking={assumed!r}" if named else "with the given misranking matrix"

    def _steadiness(self) -> str:
        steady, checked = self.steady_cycles, self.checked_cycles
        if checked is None:
            return f"every study of {steady} cycles or more reaches the target"
        if steady > checked:
            return f"{checked} cycles, the most that the exact test allows, fall short again"
        return (
            f"every study of {steady} to {checked} cycles reaches the target (no more were tried)"
        )


def cycles_needed(
    design: Design | PairedDesign,
    shift: float,
    *,
    population: Any = None,
    rho: float | None = None,
    quantile: float = 0.5,
    power: float = 0.8,
    alpha: float = 0.05,
    alternative: str = "two-sided",
    ranking: Ranking = "perfect",
    assumed_ranking: Ranking | None = None,
    sd_ratio: float = 1.0,
    loss_rate: float = 0.0,
) -> Plan:
    """Find the smallest study in which the exact test reaches a target power.

    Exact power is saw-toothed: one more cycle can lower it. The plan gives both the first number
    of cycles that reaches the target and the first from which no larger one falls short. Plans are
    our addition to the papers.

    By default the test is two-sided and is told the true ranking, unlike in `power`. To plan for a
    test that needs no such knowledge, pass ``assumed_ranking="adaptive"``. Any search that may
    take more than some seconds warns first.

    The power is for values that are not rounded or censored. If yours may be, check the plan with
    `power_from_chances`, or rehearse the study with `sample` and `sign_test`.

    Parameters
    ----------
    design : Design or PairedDesign
        The kind of design; its size is ignored. A cycle of a `Design` is the smallest one with
        the same shares of ranks, so give an even `Design.median` an even size.
    shift : float
        The effect to detect, as in `power` or `paired_power`.
    population : scipy distribution
        For a `Design`: the shape and scale of the population.
    rho : float
        For a `PairedDesign`: the correlation of the bivariate normal pairs.
    quantile : float
        For a `Design`: the share of the population below the quantile that is tested.
    power : float
        The target. It must be within reach of 100,000 measurements.
    alpha : float
        The level.
    alternative : {"two-sided", "greater", "less"}
        As in the test.
    ranking : "perfect", array_like or Concomitant
        For a `Design`: how well the sets will really be ranked.
    assumed_ranking : "perfect", "adaptive", "unknown", array_like or Concomitant, optional
        What the test will be told; the default is `ranking`. A `PairedDesign` takes only
        "adaptive", which plans for that method.
    sd_ratio : float
        For a `PairedDesign`: sd(Y) / sd(X), from 0.1 to 10.
    loss_rate : float
        The chance that a unit or pair is lost, as in `power`. In a tail, even a small rate can
        take much of the power.

    Returns
    -------
    Plan

    Examples
    --------
    >>> from scipy import stats
    >>> print(cycles_needed(Design.balanced(3, 1), 0.5, population=stats.norm()))
    13 cycles: draw 117, measure 39, by rank (13, 13, 13)
      power 0.8542, true size 0.0412
      every study of 13 cycles or more reaches the target
      a simple random sample would measure 51
      test: 'two-sided' at level 0.05, ranking='perfect'
    """
    paired = isinstance(design, PairedDesign)
    goal = _checked_goal(power, shift, alternative, alpha, loss_rate, paired)
    quantile = check.fraction("quantile", quantile)
    if isinstance(design, PairedDesign):
        check_paired_test(quantile, assumed_ranking)
        study, srs = _paired_studies(design, population, rho, sd_ratio, ranking)
    else:
        assumed_ranking = ranking if assumed_ranking is None else assumed_ranking
        study, srs = _one_sample_studies(
            design, population, rho, sd_ratio, ranking, assumed_ranking, quantile
        )

    adaptive = is_named(assumed_ranking, "adaptive") and design.set_size > 1
    if goal.loss_rate:
        _require_bearable_losses(study, goal, adaptive)
    tests: ExactTests
    if adaptive:
        cycles, steady, checked = adaptive_search.search(study, goal)
        tests = study.adaptive_tests(cycles)
    else:
        cycles, sure = count_search.first_cycles(study, goal, MAX_PLANNED)
        steady, checked = count_search.steady_cycles(study, goal, cycles, sure), None
        tests = study.count_tests(cycles)

    try:
        srs_size = count_search.first_cycles(srs, goal, check.MAX_OBSERVATIONS)[0]
    except ValueError:  # a design of well-chosen ranks can bear more losses than a random sample
        srs_size = None

    chosen, rejecting = study.design(cycles), regions(tests, alternative, goal.alpha)
    return Plan(
        design=chosen,
        cycles=cycles,
        power=rejection(rejecting, goal.signs(study, cycles)),
        true_size=rejection(rejecting, study.signs(cycles, 0.0).with_losses(goal.loss_rate)),
        units_measured=chosen.size,
        units_ranked=chosen.units_ranked,
        steady_cycles=steady,
        srs_size=srs_size,
        alpha=goal.alpha,
        checked_cycles=checked,
        alternative=alternative,
        assumed_ranking=assumed_ranking,
        loss_rate=goal.loss_rate,
    )


def _checked_goal(
    power: float, shift: float, alternative: str, alpha: float, loss_rate: float, paired: bool
) -> Goal:
    shift, power = check.number("shift", shift), check.fraction("power", power)
    alpha = check.fraction("alpha", alpha)
    check.option("alternative", alternative, ALTERNATIVES)
    if power <= alpha:
        raise ValueError(f"power must be above alpha={alpha}; got {power}")
    upwards = shift < 0 if paired else shift > 0  # a paired shift raises y, and so lowers x - y
    if shift == 0 or alternative == ("less" if upwards else "greater"):
        raise ValueError(
            f"power={power} is unreachable: shift={shift:g} does not favour "
            f"alternative={alternative!r}"
        )
    return Goal(power, shift, alternative, alpha, check.loss_rate(loss_rate))


def _require_bearable_losses(study: Study, goal: Goal, adaptive: bool) -> None:
    """Power grows only if a sign that is tested stays more common than the null expects."""
    signs = study.signs(1, goal.shift)
    if adaptive:  # every group weighs the same
        expected = [1 - study.quantile, study.quantile]
        found = signs.success.mean(), signs.failure.mean()
    else:
        expected = [test.null.mean() for test in study.count_tests(1)]
        found = signs.trials @ signs.success, signs.trials @ signs.failure
    tails = zip(expected, found, tail_levels(goal.alternative, goal.alpha), strict=True)
    limits = [1 - null / mean for null, mean, level in tails if level and mean > null]
    limit = max(limits, default=0)
    if goal.loss_rate >= limit:
        raise ValueError(
            f"power={goal.power} is unreachable at {goal}, however large the study: losses count "
            f"against the alternative, and from a rate of {limit:.3g} they cancel this shift. Plan "
            "for a larger shift, or replace or omit units that are lost at random."
        )


def _one_sample_studies(
    design: Design,
    population: Any,
    rho: float | None,
    sd_ratio: float,
    ranking: Ranking,
    assumed: Ranking,
    quantile: float,
) -> tuple[Study, Study]:
    """The study to plan, and the simple random sample to compare it with."""
    check.instance("design", design, Design)
    if population is None or rho is not None:
        raise ValueError("a Design needs population, and takes no rho: use Concomitant(rho)")
    if check.number("sd_ratio", sd_ratio) != 1:
        raise ValueError("sd_ratio is for a PairedDesign; a Design takes its scale from population")
    if is_named(assumed, "adaptive") and design.set_size == 1:
        assumed = ranking
    srs = OneSampleStudy(Design.srs(1), population, "perfect", "perfect", quantile)
    return OneSampleStudy(design, population, ranking, assumed, quantile), srs


def _paired_studies(
    design: PairedDesign, population: Any, rho: float | None, sd_ratio: float, ranking: Ranking
) -> tuple[Study, Study]:
    """The study to plan, and the simple random sample to compare it with."""
    if rho is None or population is not None or not is_named(ranking, "perfect"):
        raise ValueError("a PairedDesign needs rho, and takes no population or ranking")
    return PairedStudy(design, rho, sd_ratio), PairedStudy(PairedDesign.srs(1), rho, sd_ratio)
