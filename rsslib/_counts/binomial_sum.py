"""The distribution of a sum of independent binomial counts.

A short sum is convolved, and a long one is tilted. Multiplying P(S = j) by exp(theta * j) gives
another sum of binomials. With theta chosen to put its mean on the count of interest, that count is
no longer in a tail: a short FFT finds its probability to nearly full precision, and undoing the
tilt is an addition of logarithms.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, special

from .. import _checks as check
from .._types import Floats, Integers

MAX_BINOMIALS = 100_000
CONVOLVE_UP_TO = 400  # trials; beyond this, tilting is faster than a table of every probability
_SMALLEST_TABLED = 1e-280  # below this, a convolution may have lost terms to underflow
_POINT, _TAIL = 0, 1  # the rows that hold P(S = j) and P(S >= j)


@dataclass(frozen=True, eq=False)
class Groups:
    """Independent groups of trials. Failure has its own chance: 1 - p would lose a tiny one."""

    trials: Integers
    success: Floats
    failure: Floats
    undecided: Floats | float = 0.0  # the chance of neither, as for a lost unit

    def flipped(self) -> Groups:
        """The same trials, with the other sign counted."""
        return Groups(self.trials, self.failure, self.success, self.undecided)

    def with_losses(self, rate: float) -> Groups:
        """The same trials, when each is lost with this chance and then gives neither sign."""
        kept, undecided = 1 - rate, rate + (1 - rate) * self.undecided
        return Groups(self.trials, kept * self.success, kept * self.failure, undecided)

    def total(self) -> BinomialSum:
        """The distribution of the number of successes."""
        return BinomialSum._of(self.trials, self.success, self.failure + self.undecided)


class BinomialSum:
    """The number of successes in independent groups of trials, each with its own probability.

    The methods are those of a frozen SciPy distribution, and take a number or an array. Both
    tails keep their relative accuracy, and the log methods go on where floats underflow.

    Parameters
    ----------
    trials : array_like
        The number of trials in each group.
    probabilities : array_like
        The success probability in each group. 0 and 1 are allowed.

    Examples
    --------
    >>> count = BinomialSum([1, 1, 1], [1 / 8, 1 / 2, 7 / 8])
    >>> count.pmf([0, 1, 2, 3]) * 128
    array([ 7., 57., 57.,  7.])
    >>> print(f"{BinomialSum([10**6], [0.5]).logsf(600_000):.2f}")
    -20141.93
    """

    def __init__(self, trials: ArrayLike, probabilities: ArrayLike) -> None:
        check.aligned(trials=trials, probabilities=probabilities)
        n, p = check.counts("trials", trials), check.vector("probabilities", probabilities)
        check.same_length("probabilities", p.size, n.size)
        if n.size > MAX_BINOMIALS:
            raise ValueError(f"trials has {n.size:,} groups; the limit is {MAX_BINOMIALS:,}")
        if (bad := ~((p >= 0) & (p <= 1))).any():
            raise ValueError(f"probabilities must lie between 0 and 1; found {p[bad][0]}")
        self._store(n, p, 1 - p)

    @classmethod
    def _of(cls, trials: Integers, p: Floats, q: Floats) -> BinomialSum:
        """Built without the checks, from probabilities that the library computed."""
        self = cls.__new__(cls)
        self._store(trials, p, q)
        return self

    def _store(self, trials: Integers, p: Floats, q: Floats) -> None:
        self._groups = trials, p.copy(), q.copy()
        self._size = int(trials.sum())
        uncertain = (trials > 0) & (p > 0) & (q > 0)
        self._uncertain = trials[uncertain], p[uncertain], q[uncertain]
        self._lowest = int(trials @ (q == 0))
        self._highest = self._lowest + int(trials @ uncertain)
        self._middle = round(self.mean())

    def __repr__(self) -> str:
        trials, p, _ = self._groups
        return f"BinomialSum({trials.tolist()}, {p.round(12).tolist()})"

    def mean(self) -> float:
        """The expected count."""
        trials, p, _ = self._groups
        return float(trials @ p)

    def var(self) -> float:
        """The variance of the count."""
        trials, p, q = self._groups
        return float(trials @ (p * q))

    def std(self) -> float:
        """The standard deviation of the count."""
        return float(np.sqrt(self.var()))

    def support(self) -> tuple[int, int]:
        """Zero and the total number of trials."""
        return 0, self._size

    def pmf(self, k: ArrayLike) -> Any:
        """P(S = k)."""
        return self._point(check.numbers("k", k), log=False)

    def logpmf(self, k: ArrayLike) -> Any:
        """The natural logarithm of P(S = k)."""
        return self._point(check.numbers("k", k), log=True)

    def cdf(self, k: ArrayLike) -> Any:
        """P(S <= k)."""
        return self._tail(k, upper=False, log=False)

    def logcdf(self, k: ArrayLike) -> Any:
        """The natural logarithm of P(S <= k)."""
        return self._tail(k, upper=False, log=True)

    def sf(self, k: ArrayLike) -> Any:
        """P(S > k). For P(S >= k), use ``sf(k - 1)``."""
        return self._tail(k, upper=True, log=False)

    def logsf(self, k: ArrayLike) -> Any:
        """The natural logarithm of P(S > k)."""
        return self._tail(k, upper=True, log=True)

    def ppf(self, q: ArrayLike) -> Any:
        """The smallest k with P(S <= k) >= q."""
        return np.vectorize(self._quantile, otypes=[float])(check.numbers("q", q), False)[()]

    def isf(self, q: ArrayLike) -> Any:
        """The smallest k with P(S > k) <= q."""
        return np.vectorize(self._quantile, otypes=[float])(check.numbers("q", q), True)[()]

    @cached_property
    def _failures(self) -> BinomialSum:
        """The number of failures, whose upper tail is this distribution's lower tail."""
        trials, p, q = self._groups
        return self._of(trials, q, p)

    @cached_property
    def _table(self) -> Floats:
        """Rows P(S = j) and P(S >= j) from the lowest count up. No step subtracts."""
        pmf = np.ones(1)
        for trials, p, q in zip(*self._uncertain, strict=True):
            square = np.array([q, p])
            for bit in reversed(f"{trials:b}"):
                if bit == "1":
                    pmf = np.convolve(pmf, square)
                square = np.convolve(square, square)
        return np.array([pmf, np.cumsum(pmf[::-1])[::-1]])

    def _upper(self, k: Floats, row: int, log: bool) -> Floats:
        """P(S = k) or P(S >= k), for whole k from the middle count up."""
        result = np.full(k.shape, -np.inf if log else 0.0)
        todo = (k <= self._highest).nonzero()[0]
        counts = k[todo].astype(np.int64) - self._lowest
        if self._highest - self._lowest <= CONVOLVE_UP_TO:
            values = self._table[row, counts]
            good = values > _SMALLEST_TABLED
            result[todo[good]] = np.log(values[good]) if log else values[good]
            todo, counts = todo[~good], counts[~good]
        if todo.size:
            order = counts.argsort()
            logs = _upper_logs(*self._uncertain, counts[order])[row]
            result[todo[order]] = logs if log else np.exp(logs)
        return result

    def _point(self, k: Floats, log: bool) -> Any:
        result = np.where(np.isnan(k), np.nan, -np.inf if log else 0.0)
        whole = k == np.floor(k)
        high, low = whole & (k >= self._middle), whole & (k < self._middle)
        if high.any():
            result[high] = self._upper(k[high], _POINT, log)
        if low.any():
            result[low] = self._failures._upper(self._size - k[low], _POINT, log)
        return result[()]

    def _tail(self, k: ArrayLike, upper: bool, log: bool) -> Any:
        """The tail away from the mean is computed; only the other is found as a complement."""
        shaped = np.floor(check.numbers("k", k))
        k, result = shaped.ravel(), np.full(shaped.size, np.nan)
        high, low = k >= self._middle, k < self._middle
        if np.count_nonzero(high):
            result[high] = self._from(k[high] + 1, log, complement=not upper)
        if np.count_nonzero(low):
            result[low] = self._failures._from(self._size - k[low], log, complement=upper)
        return result.reshape(shaped.shape)[()]

    def _from(self, k: Floats, log: bool, complement: bool) -> Floats:
        """P(S >= k) or its complement, for whole k from the middle count up."""
        if not complement:
            return self._upper(k, _TAIL, log)
        tail = self._upper(k, _TAIL, log=False)
        return np.log1p(-tail) if log else 1 - tail

    def _quantile(self, level: float, upper: bool) -> float:
        if level in (0, 1):
            at_bottom = level == 1 if upper else level == 0
            return -1 if at_bottom else self._size
        if np.isnan(level) or not 0 < level < 1:
            return np.nan
        slack = 1e-10 * min(level, 1 - level)  # so that a level which is attained exactly counts

        @cache
        def reached(k: int) -> bool:
            return bool(self.sf(k) <= level + slack if upper else self.cdf(k) >= level - slack)

        # The normal approximation is rarely off by more than one, so widen a bracket from there.
        z = -special.ndtri(level) if upper else special.ndtri(level)
        high = int(np.ceil(self.mean() + z * self.std() - 0.5))
        low, step = high - 1, 1
        while not reached(high):
            low, high, step = high, high + step, 2 * step
        while reached(low):
            low, high, step = low - step, low, 2 * step
        return low + 1 + bisect_left(range(low + 1, high), True, key=reached)


def _upper_logs(trials: Integers, p: Floats, q: Floats, counts: Integers) -> Floats:
    """Rows log P(S = j) and log P(S >= j), for sorted counts j from the rounded mean to the top.

    Every success probability `p` and failure probability `q` must be positive.
    """
    logs = np.empty((2, counts.size))
    done = 0
    while done < counts.size:
        first = counts[done]
        window = _window(trials, p, q, int(first))
        stop = int(counts.searchsorted(first + window.shape[1]))
        logs[:, done:stop] = window[:, counts[done:stop] - first]
        done = stop
    return logs


def _window(trials: Integers, p: Floats, q: Floats, first: int) -> Floats:
    """The same two rows for first, first + 1, ..., as far as one tilt stays accurate."""
    size = int(trials.sum())
    log_p, log_q = np.log(p), np.log(q)
    logit = log_p - log_q
    theta = _tilt(trials, logit, min(first, size - 0.5))
    logit += theta
    pmf = _pmf_from(trials, special.expit(logit), special.expit(-logit), first)[: size - first + 1]

    # log(q + p exp(theta)). The first form keeps its digits for small theta; the second is finite
    # for large theta.
    growth = np.log1p(p * np.expm1(theta)) if theta < 1 else np.logaddexp(log_q, log_p + theta)
    log_pmf = np.log(np.maximum(pmf, 1e-300)) - theta * np.arange(pmf.size)
    log_tail = np.logaddexp.accumulate(log_pmf[::-1])[::-1]
    accurate = np.count_nonzero(pmf > 0.03 * pmf[0])  # FFT error is absolute: stay near the peak
    logs: Floats = np.array([log_pmf[:accurate], log_tail[:accurate]])
    return logs + float(trials @ growth - theta * first)


def _tilt(trials: Integers, logit: Floats, target: float) -> float:
    """A shift of every logit that moves the mean up to about `target`; 0 if it is there already.

    Any tilt is exact, so a rough one will do. This is Newton's method, kept within a bracket.
    """
    theta, low, high = 0.0, 0.0, math.log1p(2 * target) - float(logit.min()) + 1
    while True:
        p = special.expit(logit + theta)
        gap, variance = target - float(trials @ p), float(trials @ (p - p * p))
        if abs(gap) < 0.01 + 0.1 * variance**0.5 or (gap < 0 and theta == 0):
            return theta
        low, high = (theta, high) if gap > 0 else (low, theta)
        theta += gap / max(variance, 1e-300)
        if not low < theta < high:
            theta = (low + high) / 2


def _pmf_from(trials: Integers, p: Floats, q: Floats, first: int) -> Floats:
    """P(S = first), P(S = first + 1), ... over ten standard deviations from near the mean."""
    variance = float(trials @ (p * q))
    half = fft.next_fast_len(int(10 * variance**0.5) + 25, real=True)
    # The characteristic function is at most exp(-2 variance (t / pi)^2), so a few dozen
    # frequencies hold all of it that a float can see.
    t = np.pi / half * np.arange(half * 5 / max(variance**0.5, 5) + 1)[:, None]
    shrink = 4 * p * q * np.sin(t / 2) ** 2  # one less the squared modulus of a trial's factor
    real, imaginary = q + p * np.cos(t), p * np.sin(t)
    modulus = np.log(np.hypot(real, imaginary))
    modulus[shrink < 0.5] = 0.5 * np.log1p(-shrink[shrink < 0.5])  # keeps its digits near 0
    phase = np.arctan2(imaginary, real) @ trials - first * t[:, 0]
    pmf: Floats = np.fft.irfft(np.exp(modulus @ trials - 1j * phase), 2 * half)[:half]
    return pmf
