"""The parts of BASIC that LGADOS leans on: its numbers, RND, RANDOMIZE and PRINT."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import SupportsFloat

import numpy as np

from lga._core.errors import InputError

Single = np.float32  # any BASIC variable that is not declared otherwise
LONG_BITS = 31  # a LONG has 32, and one of them is the sign


class Rnd:
    """BASIC's random number generator. Call it for the next number, from 0 up to but not 1.

    Attributes:
        state: a whole number of 24 bits, from which the next is made.

    Example:
        >>> rnd = lga.lgados.Rnd()
        >>> print(f"{rnd():.7f} {rnd():.7f}")  # how RND begins if there is no RANDOMIZE
        0.7055475 0.5334240
    """

    def __init__(self) -> None:
        self.state = 327680

    def __call__(self) -> Single:
        """Take one step of the 24-bit linear congruential generator."""
        self.state = (self.state * 16598013 + 12820163) % 2**24
        return Single(self.state / 2**24)

    def randomize(self, seed: float) -> None:
        """Do as RANDOMIZE does: fold the seed into 16 bits, and put them atop the state.

        Args:
            seed: any number. The state's lowest 8 bits stay, so use a new `Rnd` to repeat a series.
        """
        high_half, _ = struct.unpack(">II", struct.pack(">d", seed))
        folded = (high_half ^ (high_half >> 16)) & 0xFFFF
        self.state = (folded << 8) | (self.state & 0xFF)


def number(value: SupportsFloat) -> str:
    """Write a number as PRINT does.

    Args:
        value: a finite number.

    Returns:
        A minus sign or a space, up to seven digits with any exponent, and then a space.

    Example:
        >>> [lga.lgados.number(value) for value in (2 / 3, -12, 1e10)]
        [' .6666667 ', '-12 ', ' 1E+10 ']
    """
    rounded = Decimal(f"{abs(float(value)):.6E}").normalize()
    digits = f"{rounded:f}".lstrip("0") or "0"
    if len(digits.replace(".", "")) > 7:
        mantissa, exponent = f"{rounded:E}".split("E")
        digits = f"{mantissa}E{int(exponent):+03d}"
    return f"{'-' if float(value) < 0 else ' '}{digits} "


@contextmanager
def overflow_reported() -> Iterator[None]:
    """Stop with a message when a number outgrows single precision."""
    try:
        with np.errstate(over="raise"):
            yield
    except FloatingPointError:
        raise InputError(
            "A number outgrew BASIC's single precision, which ends near 3.4e38. Scale the fitness "
            "or the ranges down, or use the engine (lga study, lga.evolve)."
        ) from None
