"""Predicting the daylight in a room from five sensors on the roof (Coley §6.2).

The book's measurements are not available, so an invented room stands in: under an invented sky in
`synthetic_readings`, and under a real one in `readings_from`.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.checks import finite_number, whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed, generator
from lga.applications.weather import Year
from lga.engine import evolve
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings

__all__ = [
    "READINGS_A_DAY",
    "ROOM",
    "SENSORS",
    "SETTINGS",
    "Readings",
    "predict",
    "problem",
    "readings_from",
    "recursive_least_squares",
    "rms_error",
    "synthetic_readings",
    "track",
]

#: The faces of the cube on the roof, in the order of the readings and the coefficients.
SENSORS = ("top", "north", "east", "south", "west")
#: The invented room's coefficients, in lux indoors for each kilolux on a sensor.
ROOM = (6.0, 2.0, 4.0, 18.0, 9.0)
#: There is a reading every ten minutes, from 7 in the morning until 5 in the afternoon.
READINGS_A_DAY = 60
#: The settings for one fit of the coefficients.
SETTINGS = Settings(
    population_size=100,
    substring_length=10,
    generations=24,
    crossover_probability=0.6,
    mutation_probability=0.005,
    elitism=True,
    scaling_constant=0,
)

_LATITUDE = np.radians(50.7)  # Exeter
_KILOLUX = 0.11  # for each W/m² of daylight


@dataclass(frozen=True, eq=False)
class Readings:
    """Light levels in order of time. Slice them like a list: `readings[:60]`.

    Attributes:
        outside: on the roof, in kilolux, shaped (reading, sensor).
        inside: in the room, in lux, shaped (reading,).

    Example:
        >>> readings = lga.applications.daylight.Readings([[1, 2], [3, 4], [5, 6]], [10, 22, 34])
        >>> len(readings), readings[1:].inside.tolist()
        (3, [22.0, 34.0])
    """

    outside: Floats
    inside: Floats

    def __post_init__(self) -> None:
        outside, inside = np.asarray(self.outside, float), np.asarray(self.inside, float)
        if outside.ndim != 2 or not outside.size or inside.shape != outside.shape[:1]:
            raise InputError(
                "Give at least one reading, with outside shaped (reading, sensor) and inside "
                f"shaped (reading,), not {outside.shape} and {inside.shape}."
            )
        if not (np.isfinite(outside).all() and np.isfinite(inside).all()):
            raise InputError("Some readings are NaN or infinite. Leave those times out.")
        object.__setattr__(self, "outside", outside)
        object.__setattr__(self, "inside", inside)

    def __len__(self) -> int:
        return len(self.inside)

    def __getitem__(self, times: slice) -> "Readings":
        return Readings(self.outside[times], self.inside[times])


def synthetic_readings(
    days: int, seed: Seed = None, coefficients: ArrayLike = ROOM, noise: float = 20
) -> Readings:
    """Invent spring days of sun and cloud, and a room that obeys the model.

    Args:
        days: how many.
        seed: fixes the sky and the errors. None gives new ones each time.
        coefficients: in lux for each kilolux. There is one for each sensor or, for a room that
            changes, they are shaped (reading, sensor).
        noise: the standard deviation of the indoor sensor's error, in lux.

    Returns:
        `READINGS_A_DAY` readings for each day, in kilolux outside and lux inside.

    Example:
        >>> from lga.applications.daylight import ROOM, synthetic_readings
        >>> readings = synthetic_readings(days=2, seed=1, noise=0)
        >>> readings.outside.shape, np.allclose(readings.outside @ ROOM, readings.inside)
        ((120, 5), True)
    """
    days = whole_number("The number of days", days, 1)
    if finite_number("The noise", noise) < 0:
        raise InputError(f"The noise is a standard deviation, so it cannot be {noise:g}.")
    rng = generator(seed)
    outside = _roof(days, rng)
    if np.shape(coefficients) not in (outside.shape, outside.shape[1:]):
        raise InputError(
            f"Give {len(SENSORS)} coefficients, or an array shaped {outside.shape} with a row for "
            f"each reading, not one shaped {np.shape(coefficients)}."
        )
    inside = (outside * np.asarray(coefficients)).sum(axis=1)
    return Readings(outside, inside + rng.normal(0, noise, len(inside)))


def _roof(days: int, rng: np.random.Generator) -> Floats:
    """Light each face of the cube by the sky, the ground and, between clouds, the sun."""
    hours = np.arange(days * READINGS_A_DAY) % READINGS_A_DAY / 6 + 7
    angle = np.radians(15 * (hours - 12))
    # The direction of the sun at the equinox, as a unit vector.
    up, south = np.cos(_LATITUDE) * np.cos(angle), np.sin(_LATITUDE) * np.cos(angle)
    west = np.sin(angle)
    facing_sun = np.maximum(np.column_stack([up, -south, -west, south, west]), 0)

    # Smoothing over two hours makes clouds that linger.
    cloud = np.convolve(rng.normal(size=len(hours) + 11), np.ones(12) / np.sqrt(12), "valid")
    clear = 1 / (1 + np.exp(2 * cloud))
    sun = (50 * clear * np.sqrt(up))[:, None] * facing_sun
    # A wall sees half of the sky, and the sky is patchy, so each face sees its own brightness.
    patches = rng.lognormal(0, 0.1, facing_sun.shape)
    sky = (up * (30 - 12 * clear))[:, None] * [1, 0.5, 0.5, 0.5, 0.5] * patches
    ground = (sun + sky)[:, :1] * [0, 0.1, 0.1, 0.1, 0.1]
    return sun + sky + ground


def readings_from(year: Year, seed: Seed = None) -> Readings:
    """Put the cube and an invented room under a real sky, for 365 days from 1 January.

    The room's window faces the equator, and has an overhang, so like a real room it obeys the model
    only roughly. Hourly weather is joined by straight lines, which leaves out the quickest clouds.

    Args:
        year: from `weather.read`, which needs the extra `studies`.
        seed: fixes the indoor sensor's errors, whose standard deviation is 20 lux.

    Returns:
        `READINGS_A_DAY` readings for each day, in kilolux outside and lux inside.

    Example:
        Far north of the equator, the south face gets more light than the north face.

        >>> from lga.applications import daylight, weather
        >>> readings = daylight.readings_from(weather.read("Sand Point"), seed=1)
        >>> top, north, east, south, west = readings.outside.mean(axis=0)
        >>> len(readings), bool(south > north)
        (21900, True)
    """
    if not isinstance(year, Year):
        raise InputError(f'Give a year, such as weather.read("Sand Point"), not {year!r:.40}.')
    times = (24 * np.arange(365)[:, None] + 7 + np.arange(READINGS_A_DAY) / 6).ravel()
    beam, sky, diffuse, south, west, up = (
        np.interp(times, np.arange(365 * 24) + 0.5, hourly.ravel())
        for hourly in (year.beam, year.sky, year.diffuse, year.south, year.west, year.up)
    )
    facing_sun = np.maximum(np.column_stack([up, -south, -west, south, west]), 0)
    # Files have columns of lux too, but in pvlib's two years many values are 100 times too small.
    outside = _KILOLUX * (beam[:, None] * facing_sun + np.column_stack([sky, *[diffuse] * 4]))

    facing_window = south if year.latitude >= 0 else -south
    past_overhang = np.maximum(facing_window - 0.3 * np.maximum(up, 0), 0)
    # A glancing sun lights the side wall more than the desk.
    inside = 35 * _KILOLUX * (diffuse + beam * past_overhang * facing_window)
    return Readings(outside, inside + generator(seed).normal(0, 20, len(inside)))


def predict(coefficients: ArrayLike, readings: Readings) -> Floats:
    """Apply equation 6.2.2: multiply each sensor's light by its coefficient, and add up.

    Args:
        coefficients: in lux for each kilolux, shaped (..., sensor).
        readings: only the light outside is used.

    Returns:
        The light in the room, in lux, shaped (..., reading).

    Example:
        >>> from lga.applications.daylight import Readings, predict
        >>> predict([2, 5], Readings(outside=[[1, 2], [3, 4]], inside=[10, 22])).tolist()
        [12.0, 26.0]
    """
    sensors = readings.outside.shape[1]
    if np.shape(coefficients)[-1:] != (sensors,):
        raise InputError(
            f"Give one coefficient for each of the {sensors} sensors, along the last axis, not an "
            f"array shaped {np.shape(coefficients)}."
        )
    return np.asarray(coefficients) @ readings.outside.T


def rms_error(coefficients: ArrayLike, readings: Readings) -> Floats:
    """Give the root of the mean squared error of prediction.

    Args:
        coefficients: in lux for each kilolux, shaped (..., sensor).
        readings: those to predict.

    Returns:
        The error of each set of coefficients, in lux.

    Example:
        >>> from lga.applications.daylight import Readings, rms_error
        >>> readings = Readings(outside=[[1, 2], [3, 4]], inside=[10, 22])
        >>> rms_error([[2, 4], [2, 5]], readings).round(2).tolist()  # the second is out by 2 and 4
        [0.0, 3.16]
    """
    return np.sqrt(np.mean((predict(coefficients, readings) - readings.inside) ** 2, axis=-1))


def problem(readings: Readings) -> Problem:
    """Minimise Ω, the sum of squared errors (equation 6.2.4), with coefficients within ±100.

    Args:
        readings: those to fit.

    Returns:
        A problem with an unknown for each sensor, in lux for each kilolux. Ω is in lux squared.

    Example:
        >>> from lga.applications.daylight import Readings, problem
        >>> fitting = problem(Readings(outside=[[1, 2], [3, 4]], inside=[10, 22]))
        >>> fitting.score([2, 4]), fitting.score([2, 5])  # the second is out by 2 and 4
        (0.0, 20.0)
    """
    x, y = readings.outside, readings.inside
    # With the square multiplied out, the sums over the readings need only be made once.
    xx, xy, yy = x.T @ x, x.T @ y, y @ y

    def omega(a: Floats) -> Floats:
        return np.maximum((a * (xx @ a)).sum(axis=0) - 2 * xy @ a + yy, 0)

    ranges = [(-100, 100)] * x.shape[1]
    return Problem(omega, ranges, minimize=True, vectorized=True, name="daylight")


def recursive_least_squares(readings: Readings, forgetting: float = 1) -> Floats:
    """Give the best coefficients after each reading in turn.

    Args:
        readings: those to fit.
        forgetting: above 0 and at most 1. Each new reading multiplies the weight of all earlier
            ones by this. Just below 1, the method remembers about 1 / (1 - forgetting) readings,
            and can follow a room that changes.

    Returns:
        Coefficients in lux for each kilolux, shaped (reading, sensor).

    Example:
        >>> from lga.applications import daylight
        >>> readings = daylight.synthetic_readings(days=1, seed=1, noise=0)
        >>> daylight.recursive_least_squares(readings)[-1].round(2).tolist()  # ROOM
        [6.0, 2.0, 4.0, 18.0, 9.0]
    """
    if not 0 < finite_number("The forgetting factor", forgetting) <= 1:
        raise InputError(f"The forgetting factor must be above 0 and at most 1, not {forgetting}.")
    sensors = readings.outside.shape[1]
    estimate, doubt = np.zeros(sensors), 1e6 * np.eye(sensors)  # at first we know next to nothing
    estimates = []
    for x, measured in zip(readings.outside, readings.inside, strict=True):
        direction = doubt @ x
        spread = forgetting + x @ direction
        estimate = estimate + direction / spread * (measured - x @ estimate)
        doubt = (doubt - np.outer(direction, direction) / spread) / forgetting
        estimates.append(estimate)
    return np.array(estimates)


def track(
    readings: Readings,
    settings: Settings = SETTINGS,
    runs: int = 1,
    seed: Seed = None,
    *,
    window: int = 600,
    step: int = READINGS_A_DAY,
    **operators: Any,
) -> dict[int, Result]:
    """Follow a room that changes: fit the latest readings again and again with one population.

    Args:
        readings: at least `window` of them.
        settings: for each fit.
        runs: the number of independent populations. None of them is ever reset.
        seed: fixes the results.
        window: how many of the latest readings to fit.
        step: how many readings arrive between one fit and the next.
        **operators: given to `lga.evolve`.

    Returns:
        Each search's result, keyed by how many readings had arrived.

    Example:
        >>> from lga.applications import daylight
        >>> readings = daylight.synthetic_readings(days=3, seed=1)
        >>> list(daylight.track(readings, window=120, step=60, seed=1))
        [120, 180]
    """
    window, step = whole_number("The window", window, 1), whole_number("The step", step, 1)
    if window > len(readings):
        raise InputError(
            f"A window of {window} needs that many readings, but there are {len(readings)}. "
            "Give a narrower window."
        )
    rng = generator(seed)
    results, genes = {}, None
    for now in range(window, len(readings) + 1, step):
        latest, next_seed = problem(readings[now - window : now]), int(rng.integers(2**32))
        result = evolve(latest, settings, runs, next_seed, start=genes, record="last", **operators)
        if result.interrupted:  # or Ctrl-C would only move on to the next window
            raise KeyboardInterrupt
        assert result.final is not None
        results[now], genes = result, result.final.genes
    return results
