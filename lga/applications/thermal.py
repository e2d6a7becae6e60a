"""A room as a circuit of three resistors and two capacitors, and weather for it (Coley §6.6).

With the air at Ti, the structure at Tw, the outside at To and a heat supply q,

    ca dTi/dt = ki (Tw - Ti) + kl (To - Ti) + q
    cw dTw/dt = ki (Ti - Tw) + ko (To - Tw)

The book prints ki for kl in the first equation. Its text and its list of parameters need kl.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.errors import InputError

__all__ = ["Trace", "Weather", "Zone", "simulate", "synthetic_weather"]

_HOUR = 3600  # seconds
_LATITUDE = np.radians(51)
_CLEARNESS = np.array([0.5, 0.1, 0.8, 0.0, 0.3, 0.7, 0.0])  # of the sky, Monday to Sunday


@dataclass(frozen=True)
class Zone:
    """The five parameters of a heated space. Each is a number, or an array for many designs.

    Attributes:
        quick: kl, from the air straight to the outside, by windows and ventilation, in W/K.
        inner: ki, from the air to the structure, in W/K.
        outer: ko, from the structure to the outside, in W/K.
        air: ca, the heat capacity of the air and furniture, in J/K.
        structure: cw, the heat capacity of the structure, in J/K.

    Example:
        Two paths of 100 W/K in series pass 50 W/K, and the quick path adds its own.

        >>> from lga.applications.thermal import Zone
        >>> Zone(quick=30, inner=100, outer=100, air=1e5, structure=1e6).heat_loss
        80.0
    """

    quick: float | Floats
    inner: float | Floats
    outer: float | Floats
    air: float | Floats
    structure: float | Floats

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not np.all(np.isfinite(value) & (value > 0)):
                raise InputError(f"A zone's {name} must be a finite number above zero.")

    @property
    def heat_loss(self) -> float | Floats:
        """The steady power that keeps the air one degree above the outside, in W/K."""
        return self.quick + 1 / (1 / self.inner + 1 / self.outer)

    @property
    def time_constants(self) -> tuple[Floats, Floats]:
        """The short and the long time over which a disturbance dies away, in hours."""
        air_rate = (self.inner + self.quick) / self.air
        structure_rate = (self.inner + self.outer) / self.structure
        coupling = self.inner**2 / (self.air * self.structure)
        middle = (air_rate + structure_rate) / 2
        spread = np.sqrt((air_rate - structure_rate) ** 2 / 4 + coupling)
        return 1 / (_HOUR * (middle + spread)), 1 / (_HOUR * (middle - spread))


class Trace(NamedTuple):
    """What happened, hour by hour along the first axis.

    Attributes:
        air, structure: the temperatures at the end of the hour, in °C.
        power: the heating during the hour, in W. Cooling is negative.
    """

    air: Floats
    structure: Floats
    power: Floats


def simulate(
    zone: Zone,
    outside: ArrayLike,
    gains: ArrayLike = 0,
    lowest: ArrayLike = -np.inf,
    highest: ArrayLike = np.inf,
    start: float = 20,
) -> Trace:
    """Step a zone through the hours, solving the equations exactly within each.

    In each hour the plant gives the least steady power that brings the air between `lowest` and
    `highest` by the end. The arrays have hours along the first axis, and any other axes broadcast
    with the zone's.

    Args:
        zone: one design, or many.
        outside: the temperature in each hour, in °C.
        gains: the free heat, in W.
        lowest, highest: the limits for the air, in °C. Infinite ones mean no heating or cooling.
        start: the first temperature of both the air and the structure, in °C.

    Returns:
        The temperatures in °C and the power in W, for each hour.

    Example:
        Once it has settled, a zone that loses 80 W/K needs 1,600 W to stay 20 degrees warmer.

        >>> from lga.applications.thermal import Zone, simulate
        >>> zone = Zone(quick=30, inner=100, outer=100, air=1e5, structure=1e6)
        >>> round(float(simulate(zone, outside=np.zeros(48), lowest=20).power[-1]))
        1600
    """
    try:
        outside, gains, lowest, highest = np.broadcast_arrays(outside, gains, lowest, highest)
        shape = np.broadcast_shapes(outside.shape[1:], *map(np.shape, vars(zone).values()))
    except ValueError:
        raise InputError(
            "The arrays do not fit together. Give each the same hours, and the same designs."
        ) from None
    if outside.ndim == 0:
        raise InputError("Give an outside temperature for each hour, such as np.full(24, 5).")
    if np.any(lowest > highest):
        raise InputError("The lowest temperature is above the highest. Swap them.")

    (air_from_air, air_from_structure), (structure_from_air, structure_from_structure) = _fade(zone)
    # One watt, left on for ever, would raise the temperatures this far. An hour gets part way.
    air_limit = 1 / zone.heat_loss
    structure_limit = air_limit * zone.inner / (zone.inner + zone.outer)
    air_per_watt = (1 - air_from_air) * air_limit - air_from_structure * structure_limit
    structure_per_watt = (
        1 - structure_from_structure
    ) * structure_limit - structure_from_air * air_limit

    trace = Trace(*np.empty((3, len(outside), *shape)))
    air = structure = np.full(shape, float(start))
    for hour, (weather, free) in enumerate(zip(outside, gains, strict=True)):
        air_excess, structure_excess = air - weather, structure - weather
        unaided = weather + air_from_air * air_excess + air_from_structure * structure_excess
        unaided += air_per_watt * free
        air = np.minimum(np.maximum(unaided, lowest[hour]), highest[hour])
        power = (air - unaided) / air_per_watt
        structure = weather + structure_from_air * air_excess
        structure += structure_from_structure * structure_excess
        structure += structure_per_watt * (free + power)
        trace.air[hour], trace.structure[hour], trace.power[hour] = air, structure, power
    return trace


def _fade(zone: Zone) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
    """Give the matrix that carries the two temperatures, less the outside's, through an hour."""
    # Sylvester's formula: for a 2 by 2 matrix M, exp(M) = constant * I + slope * M.
    fast, slow = (-1 / hours for hours in zone.time_constants)
    slope = (np.exp(slow) - np.exp(fast)) / (slow - fast)
    constant = np.exp(slow) - slope * slow
    air, structure = slope * _HOUR / zone.air, slope * _HOUR / zone.structure
    return (
        (constant - air * (zone.inner + zone.quick), air * zone.inner),
        (structure * zone.inner, constant - structure * (zone.inner + zone.outer)),
    )


class Weather(NamedTuple):
    """Weeks that stand for a year, usually one a month. Arrays broadcast to (day, hour, week).

    Attributes:
        temperature: in °C.
        beam: the direct sunshine on a surface that faces the sun, in W/m².
        diffuse: the light from the sky and the ground on any wall, in W/m².
        south, west, up: the parts of a unit vector that points at the sun. South of the equator,
            `south` is the part towards the north.
    """

    temperature: Floats
    beam: Floats
    diffuse: Floats
    south: Floats
    west: Floats
    up: Floats


def synthetic_weather() -> Weather:
    """Invent a year a little like southern England's. It is the same every time.

    Returns:
        Twelve weeks, one for each month from January, in °C and W/m².

    Example:
        >>> temperature = lga.applications.thermal.synthetic_weather().temperature
        >>> temperature.shape, round(float(temperature.mean()), 1)
        ((7, 24, 12), 10.0)
    """
    clearness = _CLEARNESS[:, None, None]
    hour = np.arange(24.0)[None, :, None] + 0.5
    season = 2 * np.pi * (np.arange(12) + 0.5) / 12  # measured from New Year

    declination = np.radians(-23.44) * np.cos(season + 2 * np.pi * 10 / 365)
    from_noon = 2 * np.pi * (hour - 12) / 24
    polar, equatorial = np.sin(declination), np.cos(declination) * np.cos(from_noon)
    up = np.sin(_LATITUDE) * polar + np.cos(_LATITUDE) * equatorial
    south = np.sin(_LATITUDE) * equatorial - np.cos(_LATITUDE) * polar
    west = np.cos(declination) * np.sin(from_noon)

    # A low sun shines through more air, and a clear day has a colder night and a warmer afternoon.
    beam = clearness * 1000 * np.exp(-0.17 / np.maximum(up, 1e-3)) * (up > 0)
    diffuse = 130 * np.maximum(up, 0)
    daily_swing = (2 + 3 * clearness) * np.cos(2 * np.pi * (hour - 15) / 24)
    temperature = 10 - 6.5 * np.cos(season - 0.4) + daily_swing
    return Weather(temperature, beam, diffuse, south, west, up)
