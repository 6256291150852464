"""A kind of study, as a function of its number of cycles."""

from dataclasses import dataclass
from math import gcd
from typing import Any

from .._counts.binomial_sum import Groups
from .._counts.threshold import CountTest
from .._inference.tails import ExactTests
from .._one_sample.design import Design
from .._one_sample.null import adaptive_tests, count_tests, signs_above
from .._one_sample.power import shares_around_null
from .._one_sample.ranking import Ranking, is_named, ranking_model
from .._paired.design import PairedDesign
from .._paired.power import adaptive_design_tests, exact_design_tests, pairs_above


class OneSampleStudy:
    instead_of_adaptive = (
        "For an approximate plan, leave out assumed_ranking; it can be too small when the cycles "
        "are few. For a cautious one, with a balanced design, pass assumed_ranking='unknown'."
    )

    def __init__(
        self, template: Design, population: Any, ranking: Ranking, assumed: Ranking, quantile: float
    ) -> None:
        self._cycle = [count // gcd(*template.counts) for count in template.counts]
        self._model = ranking_model(ranking, template.set_size)
        self._shares = shares_around_null(population, quantile)
        self._assumed = assumed
        self.quantile = quantile

    def design(self, cycles: int) -> Design:
        return Design([count * cycles for count in self._cycle])

    def signs(self, cycles: int, shift: float) -> Groups:
        return signs_above(self.design(cycles), self._model, *self._shares(shift))

    def count_tests(self, cycles: int) -> tuple[CountTest, CountTest]:
        return count_tests(
            self.design(cycles), self._assumed, self.quantile, name="assumed_ranking"
        )

    def adaptive_tests(self, cycles: int) -> ExactTests:
        return adaptive_tests(self.design(cycles), self.quantile, name="assumed_ranking")


@dataclass(frozen=True)
class PairedStudy:
    template: PairedDesign
    rho: float
    sd_ratio: float

    quantile = 0.5
    instead_of_adaptive = (
        "Leave out assumed_ranking to plan for the exact test: with every label, it needs no "
        "symmetry."
    )

    def design(self, cycles: int) -> PairedDesign:
        return PairedDesign(self.template.set_size, self.template.labels, cycles)

    def signs(self, cycles: int, shift: float) -> Groups:
        return pairs_above(self.design(cycles), self.rho, shift, sd_ratio=self.sd_ratio)

    def count_tests(self, cycles: int) -> tuple[CountTest, CountTest]:
        return exact_design_tests(self.design(cycles))

    def adaptive_tests(self, cycles: int) -> ExactTests:
        return adaptive_design_tests(self.design(cycles))


Study = OneSampleStudy | PairedStudy


def check_paired_test(quantile: float, assumed: Ranking | None) -> None:
    if quantile != 0.5:
        raise ValueError("a PairedDesign takes no quantile: its test is of the median of x - y")
    if assumed is not None and not is_named(assumed, "adaptive"):
        raise ValueError("for a PairedDesign, assumed_ranking can only be 'adaptive' or left out")


@dataclass(frozen=True)
class Goal:
    """The power to reach, at a shift and a rate of loss, with this alternative and level."""

    power: float
    shift: float
    alternative: str
    alpha: float
    loss_rate: float

    def __str__(self) -> str:
        losses = f" and loss_rate={self.loss_rate:g}" if self.loss_rate else ""
        return f"shift={self.shift:g}{losses}"

    def signs(self, study: Study, cycles: int) -> Groups:
        return study.signs(cycles, self.shift).with_losses(self.loss_rate)
