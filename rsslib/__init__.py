"""Exact sign tests for ranked-set samples, of single values and of matched pairs."""

from . import replication
from ._counts.binomial_sum import BinomialSum
from ._inference.interval import ConfidenceInterval
from ._inference.result import SignTestResult
from ._one_sample.design import Design
from ._one_sample.null import null_distribution
from ._one_sample.power import efficiency, power
from ._one_sample.ranking import Concomitant
from ._one_sample.sampling import Sample, sample
from ._one_sample.sign import sign_test
from ._paired.design import PairedDesign
from ._paired.labels import label_densities, label_probabilities
from ._paired.power import paired_efficiency, paired_power
from ._paired.sampling import PairedSample, paired_sample
from ._paired.sign import paired_sign_test
from ._planning.chances import power_from_chances
from ._planning.plan import Plan, cycles_needed
from ._reading.reader import read_sample

__version__ = "0.5.0"

__all__ = [
    "BinomialSum",
    "Concomitant",
    "ConfidenceInterval",
    "Design",
    "PairedDesign",
    "PairedSample",
    "Plan",
    "Sample",
    "SignTestResult",
    "cycles_needed",
    "efficiency",
    "label_densities",
    "label_probabilities",
    "null_distribution",
    "paired_efficiency",
    "paired_power",
    "paired_sample",
    "paired_sign_test",
    "power",
    "power_from_chances",
    "read_sample",
    "replication",
    "sample",
    "sign_test",
]
