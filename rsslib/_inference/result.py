"""The result of either sign test, and its estimate."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .. import _checks as check
from .._types import Floats, Integers
from .interval import ConfidenceInterval, Inversion, order_statistic, settled
from .report import EXACT, Account, write_report


class _OnFirstRead:
    """A field that is given a p-value, or a function to call for it when it is first read.

    An adaptive p-value takes a search, which a simulation of intervals should not have to pay for.
    """

    def __set__(self, result: object, value: float | Callable[[], float]) -> None:
        vars(result)["pvalue"] = value

    def __get__(self, result: object, owner: type) -> float:
        if result is None:
            raise AttributeError("pvalue")  # tells the dataclass that the field has no default
        if callable(search := vars(result)["pvalue"]):
            vars(result)["pvalue"] = search()
        return float(vars(result)["pvalue"])


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SignTestResult:
    """The result of `sign_test` or `paired_sign_test`. It prints as a few plain lines.

    Attributes
    ----------
    statistic : int
        The number of values above the null value, or of pairs with x - y below it.
    pvalue : float
        A two-sided p-value is twice the smaller tail, capped at 1.
    estimate : float
        The estimated quantile, or median of x - y. For values that lie in intervals, it is midway
        between the estimates from their lower and upper ends, and NaN if one of those is infinite.
    n_used : int
        The values or pairs in the test. Tied ones are among them unless they were dropped.
    n_tied, n_missing : int
        The values or pairs that were tied, and that were missing.
    n_undecided : int
        Those that could lie on either side of the null value. With ``nan_policy="conservative"``
        the missing ones are among them, and among those used.
    null_value, quantile : float
        The question that was put. For pairs the quantile is 0.5.
    alternative, method : str
        As they were given to the test.
    """

    statistic: int
    pvalue: _OnFirstRead = _OnFirstRead()
    estimate: float
    n_used: int
    n_tied: int
    n_missing: int
    n_undecided: int
    null_value: float
    quantile: float
    alternative: str
    method: str
    _estimates: tuple[float, float]  # from the lower ends, and from the upper
    _inversion: Inversion
    # Only a result that is printed or reported pays for its words.
    _account: Callable[[], Account]
    _describe: Callable[[Account], list[str]]

    __match_args__ = ("statistic", "pvalue", "estimate", "n_used", "n_tied", "n_missing")

    def __repr__(self) -> str:
        shown = f"{settled(self.pvalue):.4g}" if self.pvalue else "below 1e-300"
        estimate = _in_words(self.estimate, *self._estimates)
        account = self._account()
        title, *details = self._describe(account)
        if self.method not in EXACT:
            details.append("note: this test is approximate, and can reject too often")
        details += [f"note: {note.printed}" for note in account.notes if note.printed]
        return "\n  ".join([title, f"p-value: {shown}", f"estimate: {estimate}", *details])

    def confidence_interval(self, confidence_level: float = 0.95) -> ConfidenceInterval:
        """The null values that the test does not reject; one-sided if the test is.

        For pairs it is the interval for the median of x - y that goes with the adaptive test, if
        that gave the p-value, and otherwise with the exact test and ``ties="conservative"``. So it
        can disagree with a paired p-value that is approximate, or that drops ties, as the default
        does. It can also disagree at a level that leaves one half or more in a tail.

        Parameters
        ----------
        confidence_level : float
            The coverage to reach.

        Returns
        -------
        ConfidenceInterval

        References
        ----------
        Koti & Babu (1996), Section 3, for the median with perfect ranking.
        """
        return self._inversion.interval(1 - check.fraction("confidence_level", confidence_level))

    def report(
        self,
        confidence_level: float = 0.95,
        *,
        quantity: str = "",
        unit: str = "",
        names: Sequence[str] | None = None,
    ) -> str:
        """A paragraph of plain text for a report: what was asked, found, assumed and allowed for.

        Pairs have two questions. A test that drops ties asks whether more pairs go one way than
        the other. Any other asks about the median of x - y. The estimate and the interval belong
        to that second question, so they are left out if a tied pair was dropped.

        Parameters
        ----------
        confidence_level : float
            The level of the interval.
        quantity, unit : str
            What was measured, and in what, such as "body mass" and "g".
        names : (str, str), optional
            For pairs, what x and y are, such as ``("the score before", "the score after")``.

        Returns
        -------
        str
        """
        check.instance("quantity", quantity, str)
        check.instance("unit", unit, str)
        level = check.fraction("confidence_level", confidence_level)
        if names is not None:
            _check_names(names, is_paired=len(self._inversion.signs.columns) == 2)
        return write_report(self, self._account(), level, quantity, unit, names)


def _check_names(names: Sequence[str], is_paired: bool) -> None:
    if not is_paired:
        raise ValueError("names is for the x and y of pairs; name one sample with quantity=")
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        raise TypeError(f"names must be two strings, such as ('before', 'after'); got {names!r}")
    if len(names) != 2 or names[0] == names[1] or not all(map(str.strip, names)):
        raise ValueError(f"names must be two different names, for x and for y; got {names!r}")


def result(
    inversion: Inversion,
    pvalue: float | Callable[[], float],
    estimator: Callable[[Floats], float],
    describe: Callable[[Account], list[str]],
    account: Callable[[], Account],
    *,
    quantile: float,
    method: str,
    statistic: int,
    n_used: int,
) -> SignTestResult:
    """The result of a test, whose `estimator` is applied to each end of the values."""
    signs = inversion.signs
    estimate = low = high = estimator(signs.low)
    if not signs.is_plain and (high := estimator(signs.high)) != low:
        estimate = low / 2 + high / 2 if np.isfinite([low, high]).all() else np.nan
    return SignTestResult(
        statistic=statistic,
        pvalue=pvalue,
        estimate=estimate,
        n_used=n_used,
        n_tied=signs.n_tied,
        n_missing=signs.n_missing,
        n_undecided=signs.n_undecided,
        null_value=signs.null_value,
        quantile=quantile,
        alternative=inversion.alternative,
        method=method,
        _estimates=(low, high),
        _account=account,
        _inversion=inversion,
        _describe=describe,
    )


def _in_words(estimate: float, low: float, high: float) -> str:
    if not low < high:
        return f"{estimate:.7g}"
    if np.isfinite(estimate):
        return f"{estimate:.7g}, midway between {low:.7g} and {high:.7g}"
    if np.isfinite(low):
        return f"above {low:.7g}"
    return f"below {high:.7g}" if np.isfinite(high) else "unknown"


def equal_weight_quantile(values: Floats, groups: Integers, quantile: float) -> float:
    """A quantile of the values when every group weighs the same, however many values it has.

    It is the mean of the weighted quantile function over one average value's share of the weight.
    With equal groups, that is the usual interpolation between two order statistics.
    """
    sizes = np.bincount(groups)
    if (sizes == sizes[0]).all():
        return order_statistic(values, quantile * values.size + 0.5)
    order = np.lexsort((groups, values))  # so that not even round-off depends on the rows' order
    weights = values.size / (sizes.size * sizes[groups[order]])  # their mean is 1
    edges = np.concatenate([[0], weights.cumsum()])
    centre = quantile * values.size
    overlap = np.diff(edges.clip(centre - 0.5, centre + 0.5))
    inside = overlap > 1e-6
    near = values[order][inside]
    if near[0] == near[-1]:
        return float(near[0])
    with np.errstate(invalid="ignore"):
        return float(np.average(near, weights=overlap[inside]))
