"""Every number that the two papers print, beside its recomputed value."""

from ._koti_babu import misranking_matrix, populations
from ._ledger import compare, ledger
from ._printed import iowa
from ._samawi_pararai import bootstrap_limit, normal_pairs, power_as_printed, variance_as_printed

__all__ = [
    "bootstrap_limit",
    "compare",
    "iowa",
    "ledger",
    "misranking_matrix",
    "normal_pairs",
    "populations",
    "power_as_printed",
    "variance_as_printed",
]
