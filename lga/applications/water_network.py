"""The cheapest pipes that keep up the pressure in a two-loop water network (Coley §6.3).

The network is Alperovits and Shamir's, and the method is Savic and Walters's. A design is eight
diameters in inches, and many designs are shaped (..., pipe). The book's node 1 is node 0 here.
"""

from functools import partial
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga.applications import hydraulics
from lga.problem import Problem
from lga.settings import Settings

__all__ = [
    "MINIMUM_HEAD",
    "NETWORK",
    "PRICES",
    "SETTINGS",
    "cost",
    "diameters",
    "heads",
    "problem",
    "shortfall",
]

#: Figure 6.3.1 and Table 6.3.1, in metres and m³/s. The table's demands are in m³ an hour.
NETWORK = hydraulics.Network(
    pipes=[(0, 1), (1, 2), (1, 3), (3, 4), (3, 5), (5, 6), (2, 4), (4, 6)],
    lengths=[1000] * 8,
    demands=np.array([-1120, 100, 100, 120, 270, 330, 200]) / 3600,
    ground_levels=[210, 150, 160, 155, 150, 165, 160],
    source_head=210,
)
#: The head needed everywhere but at the reservoir, in metres above the ground.
MINIMUM_HEAD = 30

# The two columns of Table 6.3.2.
_INCHES = np.array([1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24])
_PER_METRE = np.array([2, 5, 8, 11, 16, 23, 32, 50, 60, 90, 130, 170, 300, 550])
#: The price of a metre of pipe in units of money, by its diameter in inches (Table 6.3.2).
PRICES = MappingProxyType(dict(zip(_INCHES.tolist(), _PER_METRE.tolist(), strict=True)))

#: The settings for searching `problem`, with four bits for each pipe.
SETTINGS = Settings(
    population_size=50,
    substring_length=4,
    generations=500,
    crossover_probability=1,
    mutation_probability=0.03,
    elitism=True,
    scaling_constant=0,
)

# Four bits give 16 codes for 14 sizes, so the two widest pipes have two codes each.
_INCHES_OF_CODE = np.sort(np.append(_INCHES, _INCHES[-2:]))
_METRES_PER_INCH = 0.0254
_ROUGHNESS = 130
_OMEGA = 10.9031  # the most pessimistic of the published values, and that of Table 6.3.3


def diameters(codes: ArrayLike) -> Floats:
    """Turn the unknowns of `problem`, which are codes from 0 to 15, into inches.

    Args:
        codes: of any shape. Each is rounded, and the two widest pipes have two codes each.

    Returns:
        Diameters in inches, in the same shape.

    Example:
        >>> lga.applications.water_network.diameters([0, 4, 12, 13, 14, 15]).tolist()
        [1, 6, 22, 22, 24, 24]
    """
    nearest = np.rint(codes)
    if not ((nearest >= 0) & (nearest <= 15)).all():
        raise InputError("The code for a pipe must be from 0 to 15. Are these already inches?")
    inches: Floats = _INCHES_OF_CODE[nearest.astype(int)]
    return inches


def cost(inches: ArrayLike) -> Floats:
    """Add up the price of the pipes (Equation 6.3.1).

    Args:
        inches: diameters that are in `PRICES`, shaped (..., pipe).

    Returns:
        The cost of each design, in the book's units of money.

    Example:
        >>> float(lga.applications.water_network.cost([18, 10, 16, 4, 16, 10, 10, 1]))
        419000.0
    """
    design = _checked(inches)
    sizes = np.searchsorted(_INCHES[:-1], design)
    if (unsold := design[_INCHES[sizes] != design]).size:
        raise InputError(f"No {unsold[0]:g}-inch pipe is on sale. Choose from {list(PRICES)}.")
    total: Floats = _PER_METRE[sizes] @ np.asarray(NETWORK.lengths)
    return total


def heads(inches: ArrayLike, omega: float = _OMEGA) -> Floats:
    """Give the head above the ground at the six nodes that draw water, the book's 2 to 7.

    Args:
        inches: any diameters above zero, shaped (..., pipe).
        omega: the Hazen–Williams constant for SI units. The default is that of Table 6.3.3.

    Returns:
        Heads in metres, shaped (..., 6).

    Example:
        To the nearest metre, these are the heads of the first GA design in Table 6.3.3.

        >>> lga.applications.water_network.heads([18, 10, 16, 4, 16, 10, 10, 1]).round().tolist()
        [53.0, 30.0, 43.0, 33.0, 30.0, 30.0]
    """
    metres = _checked(inches) * _METRES_PER_INCH
    resistances = hydraulics.resistance(NETWORK.lengths, metres, _ROUGHNESS, omega)
    return hydraulics.heads(NETWORK, resistances)[..., 1:]


def shortfall(inches: ArrayLike, omega: float = _OMEGA) -> Floats:
    """Give the amount by which the lowest head misses `MINIMUM_HEAD`.

    Args:
        inches: any diameters above zero, shaped (..., pipe).
        omega: the Hazen–Williams constant for SI units. A higher one loses more head.

    Returns:
        Metres for each design, or 0 if no head falls short.

    Example:
        All the water passes through the first pipe, which loses 6.9 m at 18 inches and 12.3 at 16.

        >>> designs = [[18, 10, 16, 4, 16, 10, 10, 1], [16, 10, 16, 4, 16, 10, 10, 1]]
        >>> lga.applications.water_network.shortfall(designs).round().tolist()
        [0.0, 5.0]
    """
    missing: Floats = np.maximum(MINIMUM_HEAD - heads(inches, omega).min(axis=-1), 0)
    return missing


def problem(omega: float = _OMEGA) -> Problem:
    """State the search: eight codes of four bits, the least cost, and no shortfall.

    Args:
        omega: the Hazen–Williams constant for SI units. A higher one loses more head.

    Returns:
        A problem whose fitness is the `cost`, and whose violation is the `shortfall` in metres.
        `diameters` turns its unknowns into inches.

    Example:
        Eight kilometres of one-inch pipe are cheap, but cannot keep up the pressure.

        >>> pipes = lga.applications.water_network.problem()
        >>> pipes.score([0] * 8), bool(pipes.violation([0] * 8) > 0)
        (16000.0, True)
    """
    return Problem(
        _cost_of_codes,
        ranges=[(0, 15)] * len(NETWORK.pipes),
        constraint=partial(_shortfall_of_codes, omega=omega),
        minimize=True,
        vectorized=True,
        name="two-loop network",
    )


def _cost_of_codes(codes: Floats) -> Floats:
    return cost(diameters(np.transpose(codes)))


def _shortfall_of_codes(codes: Floats, omega: float) -> Floats:
    return shortfall(diameters(np.transpose(codes)), omega)


def _checked(inches: ArrayLike) -> Floats:
    design = np.asarray(inches, dtype=float)
    if design.shape[-1:] != (len(NETWORK.pipes),):
        raise InputError(f"A design is eight diameters, not an array shaped {design.shape}.")
    return design
