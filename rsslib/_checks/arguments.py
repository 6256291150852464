"""Arguments that hold one thing: an option, a flag, a number or a seed."""

import math
from collections.abc import Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from .._types import Seed

MAX_SET_SIZE = 100
MAX_OBSERVATIONS = 10**9


def option(name: str, value: object, allowed: Sequence[str]) -> None:
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}; got {value!r}")


def flag(name: str, value: object) -> None:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False; got {value!r}")


def instance(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be a {kind.__name__}; got {type(value).__name__}")


def number(name: str, value: Any) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, Real | Decimal):
        raise TypeError(f"{name} must be a single number; got {value!r}")
    try:
        result = float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large for a float") from None
    if not math.isfinite(result):
        raise ValueError(f"{name} must be finite; got {value}")
    return result


def fraction(name: str, value: float) -> float:
    if not 0 < (result := number(name, value)) < 1:
        raise ValueError(f"{name} must lie strictly between 0 and 1; got {value}")
    return result


def loss_rate(value: float) -> float:
    if not 0 <= (result := number("loss_rate", value)) < 1:
        raise ValueError(f"loss_rate must be at least 0 and below 1, as 0.03 for 3%; got {value}")
    return result


def whole(name: str, value: int, low: int = 1, high: int = MAX_OBSERVATIONS) -> int:
    if number(name, value) % 1 or not low <= value <= high:
        raise ValueError(f"{name} must be a whole number from {low} to {high:,}; got {value}")
    return int(value)


def set_size(value: int) -> int:
    return whole("set_size", value, high=MAX_SET_SIZE)


def generator(rng: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ValueError(
            f"rng must be a seed from 0 up, or a NumPy Generator; got {rng!r}"
        ) from None
