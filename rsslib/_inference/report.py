"""A result as a paragraph that can be published: every statement in it is read from the result."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .interval import ConfidenceInterval, plainly, settled
from .signs import Note, Signs, rounding
from .values import TIE_TOLERANCE

if TYPE_CHECKING:
    from .result import SignTestResult

ALIKE = "all drawn and ranked in the same way"
EXACT = ("exact", "adaptive")  # any other method is approximate


class Account(NamedTuple):
    """What only the test knows of its study. The defaults are for a sample without ranks."""

    notes: tuple[Note, ...]
    design: str = "a sample of {}"
    assumed: str = "a simple random sample"
    ranking: str = "none (a simple random sample)"  # the same in brief, for the printed result
    is_adaptive: bool = False
    keeps_omitted: bool = False  # it counts the lost units, although it was asked to omit them
    by_direction: bool = False  # it asks if more pairs go one way, not what their median is
    overrules_drop: bool = False  # it keeps the ties, although it was asked to drop them


def relation(alternative: str) -> str:
    return {"greater": "is above", "less": "is below", "two-sided": "differs from"}[alternative]


def write_report(
    result: "SignTestResult",
    account: Account,
    level: float,
    quantity: str,
    unit: str,
    names: Sequence[str] | None,
) -> str:
    signs = result._inversion.signs
    x, y = names or ("x", "y")
    null, difference = _with_unit(_null(signs), unit), f"{x} minus {y}"
    if _row(signs) == "unit":
        subject, reference = "the value", null
    else:
        subject, reference = (difference, null) if signs.null_value else (x, y)

    if account.by_direction:
        compared = f"compared {x} and {y} on {quantity}, and " if quantity else ""
        question = f"{compared}tested whether {_direction(result, subject, reference)}"
    else:
        target = _target(result)
        if _row(signs) == "pair":
            target += f" in {quantity} ({difference})" if quantity else f" ({difference})"
        elif quantity:
            target += f" of {quantity}"
        question = f"tested whether the {target} {relation(result.alternative)} {null}"
    study = account.design.format(_counted(signs.missing.size, _row(signs)))
    sentences = [
        f"In {study}, we {question}.",
        *_counts(signs, account, subject, reference),
        _test(result, account, level),
    ]
    if account.by_direction and result.n_tied:
        sentences.append("This does not test the median difference, which is another question.")
    else:
        if account.by_direction:
            also = f"the p-value also tests the median difference ({difference})"
            sentences.append(f"There was no tie to drop, so {also}.")
        if names:
            sentences.append(f"A positive difference means that {x} is the larger.")
        sentences += [*_estimate(result, unit), *_interval(result, account, level, unit)]
    sentences += [f"The analysis assumes {account.assumed}.", *_allowances(signs, account, unit)]
    return " ".join([*sentences, *(note.reported for note in account.notes if note.reported)])


def _direction(result: "SignTestResult", subject: str, reference: str) -> str:
    side, other = ("below", "above") if result.alternative == "less" else ("above", "below")
    reverse = ", or the reverse" if result.alternative == "two-sided" else ""
    return f"{subject} is more often {side} {reference} than {other} it{reverse}"


def _counts(signs: Signs, account: Account, subject: str, reference: str) -> Iterator[str]:
    counts = [
        f"above {reference} in {_counted(signs.above.sum(), _row(signs))}",
        f"below it in {signs.below.sum()}",
    ]
    if signs.n_tied:
        counts.append(f"tied with it in {signs.n_tied}")
    if signs.n_undecided:
        counts.append(f"undecided (not known to be on one side) in {signs.n_undecided}")
    yield f"We found {subject} {_listed(counts)}."

    if signs.n_tied and account.by_direction:
        yield "Tied pairs were dropped."
    elif signs.n_tied:
        yield "Ties count against the alternative."
    if signs.n_undecided:
        yield f"Undecided {_row(signs)}s count against the alternative."
    if account.overrules_drop and (signs.n_tied or signs.n_undecided > signs.n_missing):
        yield "This test keeps any ties, since it cannot drop them."


def _test(result: "SignTestResult", account: Account, level: float) -> str:
    name = "adaptive sign test" if account.is_adaptive else "sign test"
    sides = "two-sided" if result.alternative == "two-sided" else "one-sided"
    found = f"gave {_pvalue(result.pvalue, 1 - level)} ({sides})"
    if result.method not in EXACT:
        return f"An approximate ({result.method}) {name}, which can reject too often, {found}."
    if account.is_adaptive:
        found += ", maximised numerically over all rankers"
    return f"An exact {name} {found}."


def _estimate(result: "SignTestResult", unit: str) -> Iterator[str]:
    signs = result._inversion.signs
    low, high = (plainly(_without_noise(end, signs), _digits(signs)) for end in result._estimates)
    has_low, has_high = np.isfinite(result._estimates)
    if low == high != "nan":
        estimate = f"is {_with_unit(low, unit)}"
    elif has_low and has_high:
        estimate = f"lies between {low} and {_with_unit(high, unit)}"
        estimate += ", since not every value is known exactly"
    elif has_low:
        estimate = f"is at least {_with_unit(low, unit)}"
    elif has_high:
        estimate = f"is at most {_with_unit(high, unit)}"
    else:
        estimate = "is unknown"
    yield f"The estimated {_target(result)} {estimate}."

    is_upper = result.quantile > 0.5
    beyond = signs.low > result._estimates[0] if is_upper else signs.high < result._estimates[1]
    expected = settled(beyond.size * min(result.quantile, 1 - result.quantile))
    if result.quantile != 0.5 and expected < 1 and beyond.sum() <= 1:
        extreme, fault = ("largest", "low") if is_upper else ("smallest", "high")
        yield (
            f"With so few values, that estimate rests on the {extreme} of them, and may be far too "
            f"{fault}."
        )


def _interval(result: "SignTestResult", account: Account, level: float, unit: str) -> Iterator[str]:
    inversion, interval = result._inversion, result.confidence_interval(level)
    signs, percent_outside = inversion.signs, float(plainly(settled(100 * (1 - level)), 3))
    name = f"{100 - percent_outside:.12g}% confidence interval"
    if result.alternative != "two-sided":
        name = f"one-sided {name}"
    is_approximate = result.method not in EXACT
    if is_approximate and _row(signs) == "pair":
        name = f"exact test's {name}, which need not agree with this p-value,"
    elif is_approximate:
        name = f"approximate {name}"
    yield f"The {name} is {_ends(interval, signs, unit)}."

    counted = signs.planned if account.keeps_omitted else signs.trials
    lower_in_reach, upper_in_reach = inversion.significant(1 - level, counted, counted)
    # A one-sided interval may still have the bound, since it spends all of alpha on one tail.
    bound = "bound in a two-sided interval" if result.alternative == "two-sided" else "bound"
    if result.alternative != "less" and interval.low == -np.inf:
        yield _no_bound(f"a lower {bound}", lower_in_reach, signs)
    if result.alternative != "greater" and interval.high == np.inf:
        yield _no_bound(f"an upper {bound}", upper_in_reach, signs)


def _ends(interval: ConfidenceInterval, signs: Signs, unit: str) -> str:
    low, high = (_bound(end, interval, signs) for end in interval)
    if interval.low == -np.inf and interval.high == np.inf:
        return "unbounded"
    if interval.low == -np.inf:
        reach = "up to" if interval.high in interval else "below"
        return f"everything {reach} {_with_unit(high, unit)}"
    if interval.high == np.inf:
        low = _with_unit(low, unit)
        return f"{low} or more" if interval.low in interval else f"everything above {low}"
    excluded = [_bound(end, interval, signs) for end in interval if end not in interval]
    ends = f"{low} to {_with_unit(high, unit)}"
    return f"{ends}, excluding {_listed(excluded)}" if excluded else ends


def _no_bound(bound: str, is_in_reach: bool, signs: Signs) -> str:
    if not is_in_reach:
        return f"The sample is too small for {bound} at this level."
    is_infinite = signs.is_plain and np.isinf(signs.low).any()
    lacking = "finite" if is_infinite else "known closely enough"
    return f"Too few values are {lacking} for {bound}."


def _allowances(signs: Signs, account: Account, unit: str) -> Iterator[str]:
    limits = sum(column.is_limit[~signs.missing].sum() for column in signs.columns)
    ranges = sum(column.is_interval[~signs.missing].sum() for column in signs.columns) - limits
    lost, allowed = _counted(signs.n_missing, f"lost {_row(signs)}"), []
    if (steps := signs.steps).size:
        allowed.append(f"rounding {_with_unit(rounding(steps), unit)}")
        unrounded = ((c.steps == 0) & ~c.is_interval & ~signs.missing for c in signs.columns)
        if exact := sum(map(np.count_nonzero, unrounded)):
            yield f"It takes {_counted(exact, 'value')} as exact."
    else:
        yield "It takes the values as recorded."
    if limits:
        allowed.append(f"{_counted(limits, 'value')} known only to lie beyond a limit")
    if ranges:
        allowed.append(f"{_counted(ranges, 'value')} known only to lie in a range")
    if signs.n_omitted and not account.keeps_omitted:
        allowed.append(f"{lost}, assumed to be lost at random")
    elif signs.n_missing:
        allowed.append(f"{lost}, whatever the cause of the loss")
    if allowed:
        yield f"It allows for {_listed(allowed)}."


def _row(signs: Signs) -> str:
    return "pair" if len(signs.columns) == 2 else "unit"


def _target(result: "SignTestResult") -> str:
    if result.quantile == 0.5:
        return "median difference" if _row(result._inversion.signs) == "pair" else "median"
    percent = settled(100 * result.quantile)
    if percent % 1 or percent == 100:
        return f"{plainly(result.quantile)} quantile"
    last_digit = 0 if 10 < percent < 20 else int(percent) % 10
    ending = {1: "st", 2: "nd", 3: "rd"}.get(last_digit, "th")
    return f"{percent:.0f}{ending} percentile"


def _pvalue(p: float, alpha: float) -> str:
    """Three digits, or as many as keep it on its own side of the level."""
    p, alpha = settled(p), settled(alpha)
    shown = (f"{p:.{digits}g}" for digits in range(3, 13))
    faithful = (text for text in shown if np.sign(float(text) - alpha) == np.sign(p - alpha))
    return f"p = {next(faithful)}" if p else "p < 1e-300"


def _null(signs: Signs) -> str:
    """The null value, with enough digits to keep each value on its own side of it."""
    null = signs.null_value
    with np.errstate(over="ignore"):
        gaps = np.abs(np.concatenate([signs.low, signs.high]) - null)
    nearest = gaps[gaps > TIE_TOLERANCE * abs(null)].min(initial=np.inf)
    shown = (plainly(null, digits) for digits in range(_digits(signs), 18))
    return next((text for text in shown if 2 * abs(float(text) - null) < nearest), str(null))


def _bound(end: float, interval: ConfidenceInterval, signs: Signs) -> str:
    """An end, with enough digits to keep it on its own side of the null value."""
    if (tidy := _without_noise(end, signs)) == _without_noise(signs.null_value, signs):
        is_the_null = (end in interval) == (signs.null_value in interval)
        return _null(signs) if is_the_null else str(end)
    null = float(_null(signs))
    shown = (plainly(tidy, digits) for digits in range(_digits(signs), 18))
    faithful = (text for text in shown if np.sign(float(text) - null) == np.sign(tidy - null))
    return next(faithful, str(end))


def _without_noise(value: float, signs: Signs) -> float:
    """Less the digits that round-off explains, such as a subtraction of typical values leaves."""
    if not math.isfinite(value) or float(value).is_integer():
        return value
    sizes = np.abs(np.concatenate([column.low.values for column in signs.columns]))
    typical = np.median(np.append(sizes[np.isfinite(sizes)], abs(value)))
    tolerance = max(np.median(column.low.tolerance) for column in signs.columns)
    noise = tolerance * max(typical, abs(value))
    return round(float(value), -math.ceil(math.log10(noise))) if noise else value


def _digits(signs: Signs) -> int:
    """Seven, and more for values that share their leading digits, as latitudes on a site do."""
    known = signs.low[np.isfinite(signs.low)] / 2  # halved, so that the range cannot overflow
    if not known.size or not np.ptp(known):
        return 7
    return int(np.clip(5 + np.log10(np.abs(known).max() / np.ptp(known)), 7, 17))


def _with_unit(number: str, unit: str) -> str:
    """A unit such as "points" cannot be made singular, but it may follow 1.0."""
    needs_decimal = re.search(r"(^-?|\s)1$", number) and re.search(r"\w{3}s\b", unit)
    return f"{number}{'.0' if needs_decimal else ''} {unit}".rstrip()


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def _listed(items: list[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
