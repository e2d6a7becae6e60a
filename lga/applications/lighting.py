"""A controller that switches the lamps off when it predicts enough daylight (Coley §6.2).

A fitter is a function that takes the readings seen so far, and gives the model's coefficients.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Flags, Floats
from lga._core.checks import finite_number, whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed, generator
from lga.applications.daylight import READINGS_A_DAY, SETTINGS, Readings, predict, problem
from lga.engine import evolve
from lga.settings import Settings

__all__ = ["Lamps", "control", "genetic", "last_reading", "least_squares"]

Fitter = Callable[[Readings], ArrayLike]


class Lamps(NamedTuple):
    """What the lamps did at each reading, shaped (day, reading).

    Attributes:
        on: whether they were left on until the next reading.
        blinks: whether they were switched off by mistake, and so straight on again.
    """

    on: Flags
    blinks: Flags

    @property
    def saving(self) -> float:
        """The share of the energy saved, against lamps that burn all day."""
        return float(1 - self.on.mean())

    @property
    def switches(self) -> float:
        """The switchings in a day, counting two for a blink and none for the end of the day."""
        changes = np.diff(self.on, prepend=False).sum()
        return float((changes + 2 * self.blinks.sum()) / len(self.on))


def control(
    readings: Readings,
    fit: Fitter,
    wanted: float = 500,
    margin: float = 50,
    *,
    window: int = 600,
    training_days: int = 7,
) -> Lamps:
    """Run the lamps through whole days of readings. Each day begins with them off.

    While they are off, the desk's sensor sees the daylight, and switches them on below `wanted`.
    Then the model is fitted, and they go off again when it predicts over `wanted + margin`.

    Args:
        readings: whole days of `daylight.READINGS_A_DAY`, and more than the training days.
        fit: a fitter, such as `least_squares`, `last_reading` or one from `genetic`.
        wanted: the least daylight that will do, in lux.
        margin: in lux.
        window: `fit` is given up to this many of the latest readings made with the lamps off.
        training_days: so many first days are only watched, with the lamps off.

    Returns:
        What the lamps did on each day after the training days.

    Example:
        The desk has 100 lux for the first quarter of a day, and then 1,000.

        >>> from lga.applications import daylight, lighting
        >>> roof = np.repeat([10, 100], [15, 45])
        >>> day = daylight.Readings(outside=roof[:, None], inside=10 * roof)
        >>> lamps = lighting.control(day, lighting.least_squares, training_days=0)
        >>> lamps.saving, lamps.switches
        (0.75, 2.0)
    """
    enough = finite_number("The light wanted", wanted) + finite_number("The margin", margin)
    window = whole_number("The window", window, 1)
    first = whole_number("The number of training days", training_days, 0) * READINGS_A_DAY
    if len(readings) % READINGS_A_DAY or len(readings) <= first:
        raise InputError(
            f"Give whole days of {READINGS_A_DAY} readings, and more than the {training_days} "
            f"training days, not {len(readings)} readings."
        )
    on, blinks = np.zeros((2, len(readings)), bool)
    seen = list(range(first))
    predicted = np.zeros(len(readings))
    for now, light in enumerate(readings.inside[first:], first):
        was_on = now % READINGS_A_DAY > 0 and on[now - 1]
        if was_on and predicted[now] <= enough:
            on[now] = True
            continue
        seen.append(now)
        if light < wanted:
            on[now], blinks[now] = True, was_on
            latest, ahead = seen[-window:], slice(now, now + READINGS_A_DAY)
            coefficients = fit(Readings(readings.outside[latest], readings.inside[latest]))
            if np.ndim(coefficients) != 1 or not np.isfinite(coefficients).all():
                raise InputError("The fitter must return one finite number for each sensor.")
            predicted[ahead] = predict(coefficients, readings[ahead])
    return Lamps(*(flags[first:].reshape(-1, READINGS_A_DAY) for flags in (on, blinks)))


def least_squares(seen: Readings) -> Floats:
    """Fit all the readings as well as the model can.

    Args:
        seen: the readings so far.

    Returns:
        A coefficient for each sensor, in lux for each kilolux.

    Example:
        >>> seen = lga.applications.daylight.Readings(outside=[[1, 2], [3, 4]], inside=[10, 22])
        >>> lga.applications.lighting.least_squares(seen).round(6).tolist()
        [2.0, 4.0]
    """
    return np.asarray(np.linalg.lstsq(seen.outside, seen.inside, rcond=None)[0], float)


def last_reading(seen: Readings) -> Floats:
    """Suppose that the desk keeps the share of the roof's light that it had when last seen.

    Readings under 100 lux are passed over, because the sensor's error would swamp them.

    Args:
        seen: the readings so far.

    Returns:
        The same coefficient for each sensor, in lux for each kilolux, or 0 if no reading will do.
    """
    roof = seen.outside.sum(axis=1)
    usable = np.flatnonzero((seen.inside >= 100) & (roof > 0))
    share = seen.inside[usable[-1]] / roof[usable[-1]] if len(usable) else 0.0
    return np.full(seen.outside.shape[1], share)


def genetic(settings: Settings = SETTINGS, seed: Seed = None, **operators: Any) -> Fitter:
    """Make a fitter that runs the GA, each time from the population that it had last time.

    Args:
        settings: for each fit.
        seed: fixes the whole series of fits.
        **operators: given to `lga.evolve`.

    Returns:
        A function from readings to the best coefficients found, in lux for each kilolux.

    Example:
        This room has 30 lux for each kilolux on its one sensor.

        >>> from lga.applications import daylight, lighting
        >>> fit = lighting.genetic(seed=1)
        >>> fit(daylight.Readings(outside=[[1], [2]], inside=[30, 60])).round(-1).tolist()
        [30.0]
    """
    rng, genes = generator(seed), None

    def fit(seen: Readings) -> Floats:
        nonlocal genes
        next_seed = int(rng.integers(2**32))
        result = evolve(
            problem(seen), settings, 1, next_seed, start=genes, record="last", **operators
        )
        if result.interrupted:  # or Ctrl-C would only move on to the next fit
            raise KeyboardInterrupt
        assert result.final is not None
        genes = result.final.genes
        return np.asarray(result.best.unknowns, float)

    return fit
