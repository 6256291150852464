"""Koti & Babu (1996): the settings of each printed number. No printed value is read here."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy  # its slow stats module then loads on first use, not with rsslib

from .._one_sample.design import Design
from .._one_sample.null import null_distribution
from .._one_sample.power import power
from .._types import Floats


def misranking_matrix() -> Floats:
    """The matrix of Koti & Babu's Section 5: a quarter of the time, each neighbour is mistaken.

    References
    ----------
    Koti & Babu (1996), Section 5.

    Examples
    --------
    >>> misranking_matrix()[:2]
    array([[0.75, 0.25, 0.  , 0.  , 0.  ],
           [0.25, 0.5 , 0.25, 0.  , 0.  ]])
    """
    errors: Floats = (np.eye(5, k=1) + np.eye(5, k=-1)) / 4
    np.fill_diagonal(errors, 1 - errors.sum(axis=1))
    return errors


def populations() -> dict[str, Any]:
    """The three SciPy distributions of Koti & Babu's Table 1, by name.

    References
    ----------
    Koti & Babu (1996), Section 4, Examples 1 to 3.

    Examples
    --------
    >>> list(populations())
    ['laplace', 'cauchy', 'contaminated_normal']
    """
    mixture = scipy.stats.Mixture(
        [scipy.stats.Normal(), scipy.stats.Normal(mu=0, sigma=2)], weights=[0.9, 0.1]
    )
    return {
        "laplace": scipy.stats.laplace(),
        "cauchy": scipy.stats.cauchy(),
        "contaminated_normal": mixture,
    }


def table_1(population: str, test: str, shift: float) -> float:
    if test == "srs":
        return float(power(Design.srs(25), populations()[population], shift, critical_value=17))
    ranking = misranking_matrix() if test == "rss_imperfect" else np.eye(5)
    design = Design.balanced(5, 5)
    return float(
        power(design, populations()[population], shift, critical_value=16, ranking=ranking)
    )


def appendix(set_size: int, cycles: int, y: int) -> float:
    return float(null_distribution(Design.balanced(set_size, cycles)).pmf(y))
