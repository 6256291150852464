"""Upper-tail log probabilities of a long sum of binomials, by exponential tilting.

Multiplying P(S = j) by exp(theta * j) gives another sum of binomials. With theta chosen to put
its mean on the count of interest, that count is no longer in a tail: a short FFT finds its
probability to nearly full precision, and undoing the tilt is an addition of logarithms.
"""

import numpy as np
from scipy import fft, optimize, special

from ._checks import Floats, Integers


def upper_logs(trials: Integers, p: Floats, q: Floats, counts: Integers) -> Floats:
    """Rows log P(S = j) and log P(S >= j), for sorted counts j from the rounded mean to the top.

    Every success probability `p` and failure probability `q` must be positive.
    """
    logs = np.empty((2, counts.size))
    done = 0
    while done < counts.size:
        first = counts[done]
        window = _window(trials, p, q, int(first))
        stop = int(np.searchsorted(counts, first + window.shape[1]))
        logs[:, done:stop] = window[:, counts[done:stop] - first]
        done = stop
    return logs


def _window(trials: Integers, p: Floats, q: Floats, first: int) -> Floats:
    """The same two rows for first, first + 1, ..., as far as one tilt stays accurate."""
    size = int(trials.sum())
    log_p, log_q = np.log(p), np.log(q)
    theta = _tilt(trials, log_p - log_q, min(first, size - 0.5))
    logit = log_p - log_q + theta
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
    """The shift of every logit that moves the mean up to `target`; 0 if it is there already."""

    def excess(theta: float) -> float:
        return float(trials @ special.expit(logit + theta)) - target

    if excess(0.0) >= 0:
        return 0.0
    enough = special.logit(target / trials.sum()) - logit.min() + 1
    return float(optimize.brentq(excess, 0.0, enough, xtol=1e-7))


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
