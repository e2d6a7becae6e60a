"""Checks on the numbers that users give, each with its message."""

import math
import secrets
from decimal import Decimal
from numbers import Integral, Real
from typing import SupportsFloat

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


def fresh_seed() -> int:
    """Choose a seed that is short enough to type again."""
    return secrets.randbelow(1_000_000)


def chosen_seed(seed: int | None) -> int:
    """Check the seed that was given or, if none was, choose one."""
    return fresh_seed() if seed is None else whole_number("The seed", seed, 0)
