"""Argument checks. Each error names the argument, what was wrong and what would do."""

import math
from collections.abc import Sequence
from itertools import combinations
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Seed = int | np.random.Generator | np.random.SeedSequence | None

MAX_SET_SIZE = 100
MAX_OBSERVATIONS = 10**9
ALTERNATIVES = ("two-sided", "greater", "less")


def option(name: str, value: object, allowed: Sequence[str]) -> None:
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}; got {value!r}")


def flag(name: str, value: object) -> None:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False; got {value!r}")


def instance(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be a {kind.__name__}; got {type(value).__name__}")


def numbers(name: str, values: ArrayLike) -> Floats:
    """Real numbers of any shape, with NaN for None, pd.NA and masked entries."""
    if isinstance(values, str):
        raise TypeError(f"{name} must be numbers, not text; for a column, pass table[{values!r}]")
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} must be numbers in rows of equal length") from None
    if array.dtype.kind == "O":
        array = np.where(pd.isna(array), np.nan, array)
        for item in array.flat:
            if not hasattr(item, "__float__") or isinstance(item, str):
                raise TypeError(f"{name} must be numbers; found {item!r}")
    elif array.dtype.kind not in "biuf":
        kind = "text" if array.dtype.kind in "US" else array.dtype
        raise TypeError(f"{name} must be real numbers, not {kind}; convert them first")
    floats = array.astype(float, copy=False)
    return np.where(values.mask, np.nan, floats) if np.ma.isMA(values) else floats


def vector(name: str, values: ArrayLike) -> Floats:
    array = numbers(name, values)
    if array.ndim != 1:
        raise ValueError(f"{name} must be a flat list of numbers; got shape {array.shape}")
    if array.size == 0:
        raise ValueError(f"{name} is empty; give at least one number")
    return array


def number(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a single number; got {value!r}")
    result = float(value)
    if not math.isfinite(result):
        raise ValueError(f"{name} must be finite; got {value}")
    return result


def fraction(name: str, value: float) -> float:
    if not 0 < (result := number(name, value)) < 1:
        raise ValueError(f"{name} must lie strictly between 0 and 1; got {value}")
    return result


def whole(name: str, value: int, low: int = 1, high: int = MAX_OBSERVATIONS) -> int:
    if number(name, value) % 1 or not low <= value <= high:
        raise ValueError(f"{name} must be a whole number from {low} to {high:,}; got {value}")
    return int(value)


def counts(name: str, values: ArrayLike) -> Integers:
    array = vector(name, values)
    if (bad := ~(array >= 0) | (array != np.floor(array))).any():
        raise ValueError(f"{name} must be whole numbers, none negative; found {array[bad][0]:g}")
    if (total := array.sum()) > MAX_OBSERVATIONS:
        raise ValueError(f"{name} add up to {total:,.0f}; the limit is {MAX_OBSERVATIONS:,}")
    return array.astype(np.int64)


def ranks(name: str, values: ArrayLike | None, set_size: int, size: int) -> Integers:
    """One rank in 1..set_size per observation. Set size 1 needs none."""
    if values is None:
        if set_size > 1:
            raise ValueError(f"{name} is needed when set_size is {set_size}; give one rank each")
        return np.ones(size, dtype=np.int64)
    if not (isinstance(values, np.ndarray) and values.dtype == np.int64 and values.ndim == 1):
        values = vector(name, values)
    if np.ma.is_masked(values) or np.isnan(values).any():
        raise ValueError(f"{name} has missing entries; every row needs the rank it was chosen for")
    same_length(name, len(values), size)
    if values.dtype.kind == "f" and (bad := values != np.floor(values)).any():
        raise ValueError(f"{name} must be whole numbers, not fractional; found {values[bad][0]:g}")
    low, high = values.min(), values.max()
    if low == 0:
        raise ValueError(f"{name} start at 1, but 0 was found; add 1 to zero-based ranks")
    if low < 1 or high > set_size:
        found = low if low < 1 else high
        raise ValueError(f"{name} must lie between 1 and set_size={set_size}; found {found:g}")
    return np.asarray(values, dtype=np.int64)


def same_length(name: str, length: int, expected: int) -> None:
    if length != expected:
        raise ValueError(f"{name} must have the same length as the data, {expected}; got {length}")


def aligned(**columns: object) -> None:
    """Columns are matched by position, so refuse Series that hold the same rows in other orders."""
    indexes = [(name, c.index) for name, c in columns.items() if isinstance(c, pd.Series)]
    for (first, one), (second, other) in combinations(indexes, 2):
        if not one.equals(other) and one.symmetric_difference(other, sort=False).empty:
            raise ValueError(
                f"{first} and {second} have the same index in different orders; reindex one, or "
                "pass arrays to match them by position"
            )


def generator(rng: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ValueError(
            f"rng must be a seed from 0 up, or a NumPy Generator; got {rng!r}"
        ) from None


def distribution_median(population: Any) -> float:
    """The median of one fully specified scipy distribution, frozen or new-style."""
    try:
        median = population.median() if hasattr(population, "cdf") else None
    except (TypeError, AttributeError):
        median = None
    if median is None:
        raise TypeError(
            "population must be a scipy distribution with its parameters, such as "
            f"scipy.stats.norm(0, 2); got {type(population).__name__}"
        )
    if np.ndim(median) or not np.isfinite(median):
        raise ValueError(f"population must be one valid distribution; its median is {median}")
    return float(median)


def missing(name: str, absent: NDArray[np.bool_], nan_policy: str) -> int:
    """The number of missing entries, if `nan_policy` allows any."""
    option("nan_policy", nan_policy, ("raise", "omit"))
    count = int(np.count_nonzero(absent))
    if count and nan_policy == "raise":
        raise ValueError(
            f"{name}: {count} of {absent.size} missing (NaN), the first at position "
            f"{absent.argmax()}; pass nan_policy='omit' to go on without them"
        )
    if count == absent.size:
        raise ValueError(f"{name}: all {count} are missing (NaN), so there is nothing to test")
    return count
