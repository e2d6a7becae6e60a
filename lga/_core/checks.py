"""Checks on the numbers that users give, each with its message."""

import math
from decimal import Decimal
from numbers import Integral, Real
from typing import SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.errors import InputError

MEMORY_LIMIT = 2 * 10**9  # bytes: what a modest laptop can spare


def whole_number(name: str, value: object, least: int) -> int:
    """Return `value` as an int, if it is a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def finite_number(name: str, value: object) -> float:
    """Return `value` as a float, if it is a real number that a float can hold."""
    if type(value) is float and math.isfinite(value):  # operators ask in every generation
        return value
    if (
        isinstance(value, bool)
        or not isinstance(value, Real)
        or not abs(float_or_inf(value)) < math.inf
    ):
        raise InputError(f"{name} must be a finite number, not {value!r}.")
    return float(value)


def float_or_inf(value: SupportsFloat) -> float:
    """Convert to a float. Python's integers can outgrow one, and then count as infinite."""
    try:
        return float(value)
    except OverflowError:
        return math.inf


def probability(name: str, value: object) -> float:
    """Return `value` as a float, if it lies from 0 to 1."""
    number = finite_number(name, value)
    if not 0 <= number <= 1:
        hint = f" If you mean {number:g}%, give {number / 100:g}." if 1 < number <= 100 else ""
        raise InputError(f"{name} must be from 0 to 1, not {number:g}.{hint}")
    return number


def positive_seconds(value: object) -> float:
    """Return a limit on time as a float, if it is above 0."""
    if (seconds := finite_number("The number of seconds", value)) <= 0:
        raise InputError(f"The number of seconds must be above 0, not {seconds:g}.")
    return seconds


def fits_in_memory(size: int, remedy: str) -> None:
    """Refuse work of `size` bytes before it starts, if that is over the limit."""
    if size > MEMORY_LIMIT:
        raise InputError(
            f"This is too large: it would need about {Decimal(size) / 10**9:.3g} GB of memory, "
            f"and the limit is {MEMORY_LIMIT // 10**9} GB. {remedy}"
        )


def checked_range(name: str, lower: float, upper: float) -> tuple[float, float]:
    """Return the bounds of an unknown as floats, if there is room between them."""
    lower = finite_number(f"The lower bound of {name}", lower)
    upper = finite_number(f"The upper bound of {name}", upper)
    subject = f"The range of {name}, {lower:g} to {upper:g},"
    if lower > upper:
        raise InputError(f"{subject} is reversed. Give the lower bound first.")
    if lower == upper:
        raise InputError(
            f"{subject} is empty. Give a lower bound that is below the upper. "
            "Only a named unknown can be fixed, as in unknowns={'x': (2, 2)}."
        )
    if math.isinf(upper - lower):
        raise InputError(f"{subject} is too wide to compute with. Rescale the unknown.")
    return lower, upper


def finite_array(values: ArrayLike, wanted: str) -> Floats:
    """Return `values` as an array of finite floats. `wanted` says what they should have been."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(wanted) from None
    if not np.isfinite(array).all():
        raise InputError(f"{wanted} Replace any NaN or infinity.")
    return array
