"""Label probabilities for bivariate normal pairs, by quadrature of Samawi & Pararai's (1.2).

A pair with label (a, b) has density f(x, y) B_a(F(x)) B_b(G_a(y)). Here B_j is the
Beta(j, r + 1 - j) density, F the cdf of x, and G_a the cdf of y among pairs of rank a on x.
The integrals run over the standardised difference of x and y and a second normal variable that is
independent of it, so the integrand stays smooth as the correlation nears 1 or -1.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np
from scipy import interpolate, special

from .. import _checks as check
from .._ranked_sets import gauss_panels, normal_pdf, rank_weights
from .._types import Floats
from .design import PairedDesign

MAX_QUADRATURE_SET_SIZE = 10
MAX_RHO = 0.99
MAX_SD_RATIO = 10
_REACH = 8.0  # standard deviations; beyond it no label has mass above 1e-13


def label_probabilities(
    design: PairedDesign, rho: float, shift: float = 0.0, *, sd_ratio: float = 1.0
) -> Floats:
    """P(X < Y + shift) for each label of a design, when the pairs are bivariate normal.

    This is the paper's plus sign. In `power_from_chances` it is ``below``, since x - y is negative.

    Parameters
    ----------
    design : PairedDesign
        Any design, symmetric or not, with set size up to 10.
    rho : float
        The correlation of X and Y, from -0.99 to 0.99. Both have mean 0, and X has variance 1.
    shift : float
        The amount added to Y.
    sd_ratio : float
        sd(Y) / sd(X), from 0.1 to 10.

    Returns
    -------
    ndarray
        In the order of ``design.labels``, each good to 1e-8.

    References
    ----------
    Samawi & Pararai (2007), the chances in Section 2, from equation 1.2.

    Examples
    --------
    >>> label_probabilities(PairedDesign.optimal(2, 1), 0.5).round(4)
    array([0.4737, 0.5263])
    """
    rho, sd_ratio = _checked(design, rho, sd_ratio)
    shift = check.number("shift", shift)
    return _pick(design, _probabilities(design.set_size, rho, sd_ratio, shift))


def label_densities(design: PairedDesign, rho: float, *, sd_ratio: float = 1.0) -> Floats:
    """The density of X - Y at 0 for each label of a design, when the pairs are bivariate normal.

    Parameters
    ----------
    design, rho, sd_ratio
        As in `label_probabilities`.

    Returns
    -------
    ndarray
        In the order of ``design.labels``, each good to 1e-8.

    References
    ----------
    Samawi & Pararai (2007), the densities in equation 3.2 of Section 3.

    Examples
    --------
    >>> label_densities(PairedDesign.srs(1), 0.5).round(4)
    array([0.3989])
    """
    rho, sd_ratio = _checked(design, rho, sd_ratio)
    return _pick(design, _densities(design.set_size, rho, sd_ratio))


def difference_sd(rho: float, sd_ratio: float) -> float:
    """The standard deviation of X - Y, in units of sd(X)."""
    return float(np.sqrt(1 - 2 * rho * sd_ratio + sd_ratio**2))


def _checked(design: PairedDesign, rho: float, sd_ratio: float) -> tuple[float, float]:
    check.instance("design", design, PairedDesign)
    rho, sd_ratio = check.number("rho", rho), check.number("sd_ratio", sd_ratio)
    if not 1 / MAX_SD_RATIO - 1e-12 <= sd_ratio <= MAX_SD_RATIO + 1e-12:
        raise ValueError(
            f"sd_ratio must lie between {1 / MAX_SD_RATIO} and {MAX_SD_RATIO}; got {sd_ratio}"
        )
    if abs(rho) > MAX_RHO + 1e-12:
        raise ValueError(f"rho must lie between -{MAX_RHO} and {MAX_RHO}; got {rho}")
    if design.set_size > MAX_QUADRATURE_SET_SIZE:
        raise ValueError(
            f"set_size must be at most {MAX_QUADRATURE_SET_SIZE} for the quadrature; got "
            f"{design.set_size}. Simulate larger sets with paired_sample."
        )
    return rho, sd_ratio


def _pick(design: PairedDesign, table: Floats) -> Floats:
    return np.array([table[a - 1, b - 1] for a, b in design.labels])


@lru_cache(maxsize=256)
def _probabilities(set_size: int, rho: float, sd_ratio: float, shift: float) -> Floats:
    end = shift / difference_sd(rho, sd_ratio)
    if end > 0:  # Theorem 2.1 turns the long integral into a short one
        return 1 - _probabilities(set_size, rho, sd_ratio, -shift)[::-1, ::-1]
    panels = 8 + set_size
    d, weights = gauss_panels(np.linspace(min(-_REACH, end - 1), end, panels + 1))
    return np.clip(_difference_density(set_size, rho, sd_ratio, d) @ weights, 0, 1)


@lru_cache(maxsize=256)
def _densities(set_size: int, rho: float, sd_ratio: float) -> Floats:
    standardised = _difference_density(set_size, rho, sd_ratio, np.zeros(1))[..., 0]
    return standardised / difference_sd(rho, sd_ratio)


def _difference_density(set_size: int, rho: float, sd_ratio: float, d: Floats) -> Floats:
    """The density of the standardised difference at each d, indexed [x_rank, y_rank, d]."""
    s, weights = _normal_grid(set_size)
    # Each measurement, in its own standard deviations, is its regression on d plus a residual.
    along, across = d[:, None], np.sqrt(1 - rho**2) * s
    x = ((1 - rho * sd_ratio) * along + sd_ratio * across) / difference_sd(rho, sd_ratio)
    y = ((rho - sd_ratio) * along + across) / difference_sd(rho, sd_ratio)
    first = rank_weights(set_size, special.ndtr(x), special.ndtr(-x)) * weights
    cdfs = _second_stage_cdfs(set_size, rho)(y.clip(-_REACH, _REACH)).clip(0, 1)
    second = rank_weights(set_size, cdfs, 1 - cdfs)
    density: Floats = np.einsum("ads,bads->abd", first, second) * normal_pdf(d)
    return density


@lru_cache(maxsize=256)
def _second_stage_cdfs(set_size: int, rho: float) -> Any:
    """G_a for every rank a, as one spline: the integral of the density below equation 1.2."""
    y, (noise, weights) = np.linspace(-_REACH, _REACH, 401), _normal_grid(set_size)
    x = rho * y[:, None] + np.sqrt(1 - rho**2) * noise
    density = rank_weights(set_size, special.ndtr(x), special.ndtr(-x)) @ weights * normal_pdf(y)
    return interpolate.make_interp_spline(y, density, k=5, axis=1).antiderivative()


def _normal_grid(set_size: int) -> tuple[Floats, Floats]:
    """The trapezoid rule for a normal mean. Larger sets have narrower peaks, so more nodes."""
    z = np.linspace(-_REACH, _REACH, 41 + 16 * set_size)
    return z, normal_pdf(z) * (z[1] - z[0])
