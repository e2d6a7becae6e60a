"""Designing a classroom block that needs little heating or cooling (Coley §6.6).

The method is the book's. The building is invented, because the original was not published, so the
numbers suit teaching and not a real design. So is the weather, unless a function is given
`weather`, such as `weather.read("Sand Point").typical_weeks()`. South of the equator the front
faces north, and a positive turn is still towards the west.

A design is a vector with one value for each of `ATTRIBUTES`. Many designs are an array shaped
(attribute, design), as a vectorized fitness function receives them.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.checks import finite_number
from lga._core.errors import InputError
from lga._core.seeds import Seed
from lga.applications.thermal import Trace, Weather, Zone, simulate, synthetic_weather
from lga.engine import evolve
from lga.operators import replacement, selection
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings

__all__ = [
    "ATTRIBUTES",
    "CEILING",
    "FLOOR_AREA",
    "HEIGHT",
    "PROBLEM",
    "SETTINGS",
    "Attribute",
    "annual_energy",
    "heating_and_cooling",
    "problem",
    "search",
    "shortlist",
    "weeks",
    "zone",
]


class Attribute(NamedTuple):
    """One choice that the designer makes, with its range and the length of its substring.

    Attributes:
        name: with its unit, if it has one. A board is 40 mm of insulation.
        kind: "real", "whole" or "yes or no".
        lower, upper: the least and greatest values, both allowed. No is 0 and yes is 1.
        bits: the length of its substring.
    """

    name: str
    kind: str
    lower: float
    upper: float
    bits: int


#: The designer's nine choices, in the order in which a design lists them. A whole number has as
#: many values as its substring has patterns, so decoding needs no rounding.
ATTRIBUTES = (
    Attribute("front length (m)", "real", 8, 20, 4),
    Attribute("turn from south (°)", "real", -45, 45, 4),
    Attribute("front glass (share)", "real", 0.1, 0.85, 4),
    Attribute("back glass (share)", "real", 0.1, 0.45, 3),
    Attribute("overhang (m)", "real", 0, 1.4, 3),
    Attribute("wall boards", "whole", 1, 4, 2),
    Attribute("roof boards", "whole", 1, 8, 3),
    Attribute("triple glazing", "yes or no", 0, 1, 1),
    Attribute("heavy structure", "yes or no", 0, 1, 1),
)

#: The floor area of every design, in m².
FLOOR_AREA = 120
#: The height from floor to roof, in m.
HEIGHT = 3
#: The book's A, in kWh/m² a year. It is more than any design uses in the invented weather.
CEILING = 150

_COMFORT = (20, 23)  # °C
_PEOPLE_AND_LIGHTS = 20 * FLOOR_AREA  # W
_BOARD = 0.04 / 0.035  # the resistance of 40 mm of insulation, in m²K/W
_AIR = 1200  # J/K for each m³
_AIR_CHANGES = 1  # an hour
_BATCH = 128  # designs simulated at once, which keeps the hourly arrays small

_WEATHER = synthetic_weather()
_DAY, _HOUR = np.divmod(np.arange(7 * 24), 24)
_OCCUPIED = ((_DAY < 5) & (_HOUR >= 8) & (_HOUR < 17))[:, None, None]


def zone(designs: ArrayLike) -> Zone:
    """Reduce the physical attributes to the five parameters of the thermal model.

    Args:
        designs: one design, or many shaped (attribute, design).

    Returns:
        A `thermal.Zone`, in W/K and J/K, with a value of each parameter for each design.

    Example:
        Here 18 m² of glass lose 1.6 W/K each, and ventilation loses 120 W/K.

        >>> design = [10, 0, 0.5, 0.1, 0, 1, 1, 0, 0]
        >>> round(float(lga.applications.buildings.zone(design).quick), 1)
        148.8
    """
    length, _, front, back, _, wall_boards, roof_boards, triple, heavy = _checked(designs)
    glass = (front + back) * length * HEIGHT
    walls = 2 * (length + FLOOR_AREA / length) * HEIGHT - glass
    surfaces = walls + 2 * FLOOR_AREA
    air = _AIR * FLOOR_AREA * HEIGHT
    return Zone(
        quick=glass * np.where(triple, 0.9, 1.6) + air * _AIR_CHANGES / 3600,
        inner=6 * surfaces,
        outer=walls / (0.5 + _BOARD * wall_boards)
        + FLOOR_AREA / (0.3 + _BOARD * roof_boards)
        + FLOOR_AREA * 0.2,
        air=5 * air,  # the furniture warms with the air
        structure=surfaces * np.where(heavy, 90e3, 25e3),
    )


def weeks(designs: ArrayLike, weather: Weather = _WEATHER) -> Trace:
    """Simulate each week of the weather, from Monday.

    From 8:00 to 17:00 on weekdays the block is in use, and is kept between 20 and 23 °C.

    Args:
        designs: one design, or many shaped (attribute, design).
        weather: the weeks to simulate.

    Returns:
        A `thermal.Trace`, in °C and W, shaped (hour, week, design) even for one design.

    Example:
        >>> trace = lga.applications.buildings.weeks([10, 0, 0.5, 0.1, 0, 1, 1, 0, 0])
        >>> mondays = trace.air[8:17]
        >>> mondays.shape, float(mondays.min()), float(mondays.max())
        ((9, 12, 1), 20.0, 23.0)
    """
    if not isinstance(weather, Weather):
        raise InputError(
            f"The weather must be a thermal.Weather, not {type(weather).__name__}. Give, for "
            'example, weather.read("Sand Point").typical_weeks().'
        )
    designs = _checked(designs).reshape(len(ATTRIBUTES), -1)
    hourly = (
        weather.temperature.reshape(len(_OCCUPIED), -1, 1),
        _sunshine(designs, weather) + _PEOPLE_AND_LIGHTS * _OCCUPIED,
        np.where(_OCCUPIED, _COMFORT[0], -np.inf),
        np.where(_OCCUPIED, _COMFORT[1], np.inf),
    )
    # Each week is lived twice. The first time only lets the structure forget how it started.
    outside, gains, lowest, highest = (np.concatenate([week, week]) for week in hourly)
    trace = simulate(zone(designs), outside, gains, lowest, highest)
    return Trace(*(values[len(_OCCUPIED) :] for values in trace))


def heating_and_cooling(designs: ArrayLike, weather: Weather = _WEATHER) -> Floats:
    """Give the heat put in and the heat taken out.

    Args:
        designs: one design, or many shaped (attribute, design).
        weather: the weeks that stand for the year.

    Returns:
        Heating and then cooling, in kWh a year for each m² of floor, shaped (2,) or (2, design).
        Neither is negative.

    Example:
        An overhang keeps out the sun, so the block needs more heating and less cooling.

        >>> from lga.applications.buildings import heating_and_cooling
        >>> bare = heating_and_cooling([10, 0, 0.5, 0.1, 0, 1, 1, 0, 0])
        >>> shaded = heating_and_cooling([10, 0, 0.5, 0.1, 1.4, 1, 1, 0, 0])
        >>> (shaded > bare).tolist()
        [True, False]
    """
    designs = _checked(designs)
    columns = designs.reshape(len(ATTRIBUTES), -1)
    watt_hours = np.empty((2, columns.shape[1]))
    for first in range(0, columns.shape[1], _BATCH):
        batch = slice(first, first + _BATCH)
        power = weeks(columns[:, batch], weather).power[_OCCUPIED.ravel()]
        watt_hours[0, batch] = np.maximum(power, 0).sum(axis=(0, 1))
        watt_hours[1, batch] = np.maximum(-power, 0).sum(axis=(0, 1))
    repeats = 365 / 7 / weather.temperature.shape[-1]  # each week stands for this many
    return watt_hours.reshape(2, *designs.shape[1:]) * repeats / 1000 / FLOOR_AREA


def annual_energy(designs: ArrayLike, weather: Weather = _WEATHER) -> Floats:
    """Give the book's E: heating plus cooling.

    Args:
        designs: one design, or many shaped (attribute, design).
        weather: the weeks that stand for the year.

    Returns:
        The energy of each design, in kWh a year for each m² of floor.

    Example:
        >>> from lga.applications.buildings import annual_energy
        >>> thin_roof = annual_energy([10, 0, 0.5, 0.1, 0, 1, 1, 0, 0])
        >>> thick_roof = annual_energy([10, 0, 0.5, 0.1, 0, 1, 8, 0, 0])
        >>> bool(thick_roof < thin_roof)
        True
    """
    return np.asarray(heating_and_cooling(designs, weather).sum(axis=0))


def _fitness(designs: Floats) -> Floats:
    return CEILING - annual_energy(designs)


#: The search in the invented weather, which maximises `CEILING` less the `annual_energy`.
PROBLEM = Problem(
    _fitness,
    [(attribute.lower, attribute.upper) for attribute in ATTRIBUTES],
    vectorized=True,
    name="classroom block",
)


def problem(weather: Weather) -> Problem:
    """State the search for some other weather, as a cost: minimise E.

    No one constant A suits every climate, so the engine takes the worst E of each generation.

    Args:
        weather: the weeks that stand for the year.

    Returns:
        A problem whose fitness is the `annual_energy`, in kWh/m² a year. Search it with the
        substring lengths of `SETTINGS`, which keep the whole numbers whole.

    Example:
        >>> from lga.applications import buildings, thermal
        >>> mild, design = thermal.synthetic_weather(), [10, 0, 0.5, 0.1, 0, 1, 1, 0, 0]
        >>> cold = mild._replace(temperature=mild.temperature - 10)
        >>> buildings.problem(cold).score(design) > buildings.problem(mild).score(design)
        True
    """
    energy = partial(annual_energy, weather=weather)
    return Problem(energy, PROBLEM.ranges, minimize=True, vectorized=True, name=PROBLEM.name)


#: The settings of `search`. The book gives only the population's size, and calls its mutation
#: rate high.
SETTINGS = Settings(
    population_size=50,
    substring_length=[attribute.bits for attribute in ATTRIBUTES],
    generations=60,
    mutation_probability=0.02,
    scaling_constant=2,
)


def search(
    settings: Settings = SETTINGS,
    runs: int = 1,
    seed: Seed = None,
    *,
    weather: Weather | None = None,
) -> Result:
    """Run the book's algorithm, recording every design and simulating none twice in a run.

    Args:
        settings: keep the substring lengths of `SETTINGS`.
        runs: the number of independent runs.
        seed: fixes the result. If None, one is chosen, and the result reports it.
        weather: the weeks that stand for the year, or None for the invented weather.

    Returns:
        The result, with its `history`. The fitness, in kWh/m² a year, is `CEILING` less the
        `annual_energy`. If `weather` is given, it is the energy itself, and is minimised.

    Example:
        >>> from dataclasses import replace
        >>> from lga.applications import buildings
        >>> best = buildings.search(replace(buildings.SETTINGS, generations=3), seed=1).best
        >>> round(float(best.fitness + buildings.annual_energy(best.unknowns)), 6)  # CEILING
        150.0
    """
    return evolve(
        PROBLEM if weather is None else problem(weather),
        settings,
        runs,
        seed,
        selection=selection.remainder,
        replacement=replacement.at_random,
        generation_gap=0.8,
        cache=settings.generations,
        record=True,
        progress=False,
    )


def shortlist(result: Result, margin: float = 0.05) -> tuple[Floats, Floats]:
    """Give the different designs of a search whose energy is within `margin` of the least.

    Args:
        result: from `search`, or from another search of these problems with `record=True`.
        margin: as a share of the least energy, so 0.05 is 5%.

    Returns:
        The designs, shaped (attribute, design), and their energies in kWh/m² a year, the lowest
        first. All the runs are pooled.

    Example:
        >>> from dataclasses import replace
        >>> from lga.applications.buildings import SETTINGS, search, shortlist
        >>> designs, energies = shortlist(search(replace(SETTINGS, generations=3), seed=1), 0.1)
        >>> len(designs), bool(energies[-1] <= 1.1 * energies[0])
        (9, True)
    """
    if finite_number("The margin", margin) < 0:
        raise InputError(f"The margin must be 0 or more, such as 0.05 for 5%, not {margin:g}.")
    if result.history is None or result.problem.name != PROBLEM.name:
        raise InputError("A shortlist needs a search for buildings, made with record=True.")
    scores = result.history.fitness.ravel()
    energies = scores if result.problem.minimize else CEILING - scores
    good = energies <= (1 + margin) * energies.min()
    seen = result.history.unknowns.reshape(len(energies), -1)
    designs, first = np.unique(seen[good], axis=0, return_index=True)
    order = energies[good][first].argsort()
    return designs[order].T, energies[good][first][order]


def _sunshine(designs: Floats, weather: Weather) -> Floats:
    """Give the solar heat that comes through the glass, in W, shaped (hour, week, design)."""
    length, turn, front, back, overhang, _, _, triple, _ = designs
    _, beam, diffuse, south, west, up = (values[..., None] for values in weather)
    facing = south * np.cos(np.radians(turn)) + west * np.sin(np.radians(turn))
    # The front glass is in strips from floor to roof, and the overhang shades the top of them.
    on_front = np.maximum(facing - overhang / HEIGHT * np.maximum(up, 0), 0)
    on_back = np.maximum(-facing, 0)
    opening = length * HEIGHT * np.where(triple, 0.4, 0.55)  # the glass turns the rest away
    direct = beam * (opening * (front * on_front + back * on_back))
    return np.reshape(
        direct + diffuse * (opening * (front + back)), (len(_OCCUPIED), -1, len(length))
    )


def _checked(designs: ArrayLike) -> Floats:
    values = np.asarray(designs, dtype=float)
    if values.shape[:1] != (len(ATTRIBUTES),):
        raise InputError(
            f"A design has {len(ATTRIBUTES)} attributes, along the first axis, but this array has "
            f"shape {values.shape}. See buildings.ATTRIBUTES."
        )
    for (name, kind, lower, upper, _), row in zip(ATTRIBUTES, values, strict=True):
        if not np.all((lower <= row) & (row <= upper)):
            raise InputError(f"'{name}' must be from {lower:g} to {upper:g}.")
        if kind != "real" and np.any(row % 1):
            raise InputError(
                f"'{name}' must be a whole number. In a search, keep the substring lengths of "
                "buildings.SETTINGS."
            )
    return values
