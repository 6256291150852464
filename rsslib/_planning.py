"""The smallest study that reaches a target power."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import gcd
from typing import Any

from . import _checks as check
from ._binomial_sum import BinomialSum
from ._designs import Design, PairedDesign
from ._null import Tail, count_above, null_tails
from ._paired_power import paired_tails, pairs_above
from ._power import critical_counts, rejection, shares_around_null
from ._ranking import Ranking, is_named, ranking_model
from ._results import settled

MAX_MEASURED = 100_000

# A number of cycles and a shift give the design, its two tests and the count above.
Study = Callable[[int, float], tuple[Design | PairedDesign, tuple[Tail, Tail], BinomialSum]]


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
        Its exact chances of rejecting at the shift, and at no shift.
    units_measured, units_ranked : int
        The units, or pairs, to measure, and to draw in all.
    steady_cycles : int
        The number of cycles from which every larger study reaches the target too.
    srs_size : int
        The smallest simple random sample that reaches the target.
    alpha : float
        The level. The true size can pass it if the test assumes the wrong ranking.
    """

    design: Design | PairedDesign
    cycles: int
    power: float
    true_size: float
    units_measured: int
    units_ranked: int
    steady_cycles: int
    srs_size: int
    alpha: float

    def __str__(self) -> str:
        ranks = f", by rank {self.design.counts}" if isinstance(self.design, Design) else " pairs"
        lines = [
            f"{self.cycles} cycles: draw {self.units_ranked}, measure {self.units_measured}{ranks}",
            f"power {settled(self.power):.4f}, true size {settled(self.true_size):.4f}",
            f"every study of {self.steady_cycles} cycles or more reaches the target",
            f"a simple random sample would measure {self.srs_size}",
        ]
        if self.true_size > self.alpha * (1 + 1e-9):
            lines.append(f"warning: this test does not hold its level of {self.alpha:g}")
        return "\n  ".join(lines)


def cycles_needed(
    design: Design | PairedDesign,
    shift: float,
    *,
    population: Any = None,
    rho: float | None = None,
    power: float = 0.8,
    alpha: float = 0.05,
    alternative: str = "two-sided",
    ranking: Ranking = "perfect",
    assumed_ranking: Ranking | None = None,
) -> Plan:
    """Find the smallest study in which the exact test reaches a target power.

    Exact power is saw-toothed: one more cycle can lower it. The plan gives both the first number
    of cycles that reaches the target and the first from which no larger one falls short.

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
    power : float
        The target. It must be within reach of 100,000 measurements.
    alpha : float
        The level.
    alternative : {"two-sided", "greater", "less"}
        As in the test.
    ranking : "perfect", array_like or Concomitant
        For a `Design`: how well the sets will really be ranked.
    assumed_ranking : "perfect", "unknown", array_like or Concomitant, optional
        For a `Design`: the model that the test will use. The default is `ranking`.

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
    """
    shift, target = check.number("shift", shift), check.fraction("power", power)
    check.option("alternative", alternative, check.ALTERNATIVES)
    if target <= check.fraction("alpha", alpha):
        raise ValueError(f"power must be above alpha={alpha}; got {power}")
    if isinstance(design, PairedDesign):
        extras = population is not None or assumed_ranking is not None
        if rho is None or extras or not is_named(ranking, "perfect"):
            raise ValueError("a PairedDesign needs rho, and takes no population or ranking")
        study, srs = (_paired(each, rho) for each in (design, PairedDesign.srs(1)))
        favoured = "less" if shift > 0 else "greater"
    else:
        check.instance("design", design, Design)
        if population is None or rho is not None:
            raise ValueError("a Design needs population, and takes no rho: use Concomitant(rho)")
        assumed = ranking if assumed_ranking is None else assumed_ranking
        study = _one_sample(design, population, ranking, assumed)
        srs = _one_sample(Design.srs(1), population, "perfect", "perfect")
        favoured = "greater" if shift > 0 else "less"
    if shift == 0 or alternative not in (favoured, "two-sided"):
        raise ValueError(
            f"power={power} is unreachable: shift={shift:g} does not favour "
            f"alternative={alternative!r}"
        )

    cycles, steady = _search(study, shift, target, alternative, alpha, MAX_MEASURED)
    srs_size = next(_search(srs, shift, target, alternative, alpha, check.MAX_OBSERVATIONS))
    chosen, tails, count = study(cycles, shift)
    criticals = critical_counts(tails, alternative, alpha)
    attained, size = rejection(count, criticals), rejection(study(cycles, 0.0)[2], criticals)
    return Plan(
        chosen, cycles, attained, size, chosen.size, chosen.units_ranked, steady, srs_size, alpha
    )


def _one_sample(template: Design, population: Any, ranking: Ranking, assumed: Ranking) -> Study:
    model, shares = ranking_model(ranking, template.set_size), shares_around_null(population)
    cycle = [count // gcd(*template.counts) for count in template.counts]

    def study(cycles: int, shift: float) -> tuple[Design, tuple[Tail, Tail], BinomialSum]:
        design = Design([count * cycles for count in cycle])
        tails = null_tails(design, assumed, name="assumed_ranking")
        return design, tails, count_above(design, model, *shares(shift))

    return study


def _paired(template: PairedDesign, rho: float) -> Study:
    def study(cycles: int, shift: float) -> tuple[PairedDesign, tuple[Tail, Tail], BinomialSum]:
        design = PairedDesign(template.set_size, template.labels, cycles)
        return design, paired_tails(design), pairs_above(design, rho, shift)

    return study


def _search(
    study: Study,
    shift: float,
    target: float,
    alternative: str,
    alpha: float,
    limit: int,
) -> Iterator[int]:
    """Yield the first number of cycles that reaches the target, then the first that stays there.

    The teeth lie between two smooth, rising curves: the power of the randomized test, and of
    that test moved out by one count. So the scans can start where those reach the target.
    """

    def power_at(cycles: int, curve: str) -> float:
        _, tails, count = study(cycles, shift)
        above, below = critical_counts(tails, alternative, alpha, randomized=curve != "exact")
        return rejection(count, (above + 1, below + 1) if curve == "floor" else (above, below))

    def crossing(curve: str, limit: int) -> int:
        high, most = 1, max(limit // study(1, shift)[0].size, 1)
        while (reached := power_at(high, curve)) < target:
            if high == most:
                raise ValueError(
                    f"power={target} is unreachable within {limit:,} measurements at "
                    f"shift={shift:g} (about {reached:.3f} there); plan for a larger shift"
                )
            high = min(2 * high, most)
        return bisect_left(range(high), target, high // 2 + 1, key=lambda n: power_at(n, curve))

    margin = 5  # the curves waver for the smallest studies
    first = max(crossing("ceiling", limit) - margin, 1)
    while power_at(first, "exact") < target:
        first += 1
    yield first
    steady = crossing("floor", check.MAX_OBSERVATIONS) + margin
    while steady > first and power_at(steady - 1, "exact") >= target:
        steady -= 1
    yield steady
