"""A liquid crystal that twists as well as tilts, with as many unknowns as the book's (Coley §6.5).

This is the invented film of `liquid_crystals`, cut into more slices. Its unknowns are a thickness,
two refractive indices, each slice's tilt, and then each slice's twist. So 3, 12 and 26 slices give
the book's 9, 27 and 55 unknowns. The book does not list its own.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.checks import finite_number, whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed, generator
from lga.applications import berreman, liquid_crystals
from lga.applications.liquid_crystals import _ABSORPTION, _PLATE, _PRISM, _WAVELENGTH
from lga.problem import Problem
from lga.settings import Settings

__all__ = [
    "ANGLES",
    "AZIMUTHS",
    "CURVES",
    "fitting_problem",
    "measure",
    "misses",
    "ranges",
    "reflectivities",
    "roughness",
    "settings",
    "true_film",
]

#: The angles of incidence that are measured, in degrees, inside the prism.
ANGLES = np.linspace(48, 68, 16)
#: In degrees. The film is measured, turned by 45 degrees on its table, and measured again.
AZIMUTHS = (0, 45)
#: The four reflectivities, in order. So "ps" is the share of p light that returns as s.
CURVES = ("pp", "ps", "sp", "ss")
_SLICES_AT_ONCE = 200  # a whole population at once would overflow the processor's cache


def true_film(slices: int) -> Floats:
    """Give the unknowns of the invented film. Its tilt bulges, and its twist grows with depth.

    Args:
        slices: how many to cut it into, at least 1.

    Returns:
        The thickness in micrometres, two indices, and then the tilts and the twists in degrees.

    Example:
        >>> from lga.applications.twisted_crystals import true_film
        >>> [len(true_film(slices)) for slices in (3, 12, 26)]
        [9, 27, 55]
    """
    depth = (np.arange(whole_number("The number of slices", slices, 1)) + 0.5) / slices
    tilts = 10 + 15 * depth + 40 * np.sin(np.pi * depth)
    twists = 10 - 45 * np.cos(np.pi * depth)
    return np.concatenate([liquid_crystals.TRUTH[:3], tilts, twists])


def ranges(slices: int) -> list[tuple[float, float]]:
    """Give the lowest and highest value of each unknown.

    Args:
        slices: how many the model has.

    Returns:
        A pair for the thickness in micrometres, each index, and each tilt and twist in degrees.

    Example:
        >>> lga.applications.twisted_crystals.ranges(slices=1)
        [(1.0, 1.4), (1.49, 1.55), (1.65, 1.75), (0, 90), (-90, 90)]
    """
    slices = whole_number("The number of slices", slices, 1)
    return [*liquid_crystals.RANGES[:3], *[(0, 90)] * slices, *[(-90, 90)] * slices]


def settings(slices: int) -> Settings:
    """Give the settings of Algorithm 6.5.2, with enough bits for steps of 0.7 degrees.

    Args:
        slices: how many the model has.

    Returns:
        `liquid_crystals.SETTINGS`, with a substring length for each of these unknowns.
    """
    slices = whole_number("The number of slices", slices, 1)
    lengths = (8, 7, 7, *[7] * slices, *[8] * slices)
    return replace(liquid_crystals.SETTINGS, substring_length=lengths)


def reflectivities(unknowns: ArrayLike, angles: ArrayLike = ANGLES) -> Floats:
    """Model the `CURVES`, for light of wavelength 0.6328 micrometres.

    Args:
        unknowns: shaped (unknown, ...). The thickness is in micrometres, and the tilts and twists
            are in degrees, with the prism's slice first.
        angles: of incidence, in degrees, inside the prism.

    Returns:
        Shares of the light's power, shaped (..., curve, azimuth, angle).

    Example:
        With no twist, p light turns into s only after the film has been turned on its table.

        >>> pp, ps, sp, ss = lga.applications.twisted_crystals.reflectivities([1, 1.5, 1.7, 30, 0])
        >>> (ps.max(axis=-1) > 1e-6).tolist()
        [False, True]
    """
    values = np.array(unknowns, dtype=float, ndmin=1)
    slices = _slices_in(values)
    films = values.reshape(len(values), -1)
    step = max(1, _SLICES_AT_ONCE // slices)
    starts = range(0, films.shape[1], step)
    curves = np.concatenate([_curves(films[:, n : n + step], slices, angles) for n in starts])
    return curves.reshape(values.shape[1:] + curves.shape[1:])


def _curves(films: Floats, slices: int, angles: ArrayLike) -> Floats:
    values = films[..., None, None]  # shaped (unknown, film, azimuth, angle)
    stack = berreman.Stack(
        thickness=values[0:1] / slices,
        ordinary=values[1:2] + _ABSORPTION,
        extraordinary=values[2:3] + _ABSORPTION,
        tilt=values[3:-slices],
        twist=values[-slices:] + np.array(AZIMUTHS)[:, None],
    )
    glass = {"above": _PRISM, "below": _PLATE, "wavelength": _WAVELENGTH}
    return berreman.reflectivities(stack, angles, **glass).swapaxes(0, 1)


def measure(slices: int, noise: float = 0, seed: Seed = None) -> Floats:
    """Simulate the true film's curves at `ANGLES`.

    Args:
        slices: how many the true film has.
        noise: the standard deviation of the errors, as a share of the light that arrives.
        seed: fixes the errors. None gives new ones each time.

    Returns:
        Reflectivities shaped (curve, azimuth, angle). Noise may take them outside 0 to 1.

    Example:
        >>> from lga.applications.twisted_crystals import measure
        >>> errors = measure(3, noise=0.01, seed=1) - measure(3)
        >>> errors.shape, round(float(errors.std()), 2)
        ((4, 2, 16), 0.01)
    """
    if finite_number("The noise", noise) < 0:
        raise InputError(f"The noise cannot be negative, as {noise:g} is. Try 0.005.")
    return generator(seed).normal(reflectivities(true_film(slices)), noise)


def misses(data: ArrayLike) -> Callable[[Floats], Floats]:
    """Make a function of the unknowns that gives model minus data, for `least_squares.descend`.

    Args:
        data: reflectivities shaped (curve, azimuth, angle), as `measure` gives them.

    Returns:
        A function from unknowns shaped (unknown, ...) to misses shaped (..., data point).

    Example:
        >>> from lga.applications.twisted_crystals import measure, misses, true_film
        >>> missed = misses(measure(3) + 0.1)(true_film(3))
        >>> missed.shape, np.unique(missed.round(6)).tolist()
        ((128,), [-0.1])
    """
    measured, shape = np.asarray(data, dtype=float), (len(CURVES), len(AZIMUTHS), len(ANGLES))
    if measured.shape != shape or not np.isfinite(measured).all():
        raise InputError(
            f"The data must be finite numbers for each curve, azimuth and angle, shaped {shape}, "
            f"but their shape is {measured.shape}. measure() makes some."
        )
    return lambda unknowns: (reflectivities(unknowns) - measured).reshape(
        *np.shape(unknowns)[1:], measured.size
    )


def fitting_problem(data: ArrayLike, slices: int) -> Problem:
    """Minimise the sum of squares (SOS) between model and data.

    Args:
        data: reflectivities shaped (curve, azimuth, angle), as `measure` gives them.
        slices: how many the model has. The film that was measured may have had more or fewer.

    Returns:
        A problem with the unknowns of `ranges(slices)`.

    Example:
        >>> from lga.applications.twisted_crystals import fitting_problem, measure, true_film
        >>> round(fitting_problem(measure(3) + 0.1, 3).score(true_film(3)), 6)  # 128 misses of 0.1
        1.28
    """
    each_miss = misses(data)

    def sum_of_squares(unknowns: Floats) -> Floats:
        return (each_miss(unknowns) ** 2).sum(axis=-1)

    return Problem(
        sum_of_squares, ranges(slices), minimize=True, vectorized=True, name="twisted crystal"
    )


def roughness(unknowns: ArrayLike) -> Floats:
    """Give the change of tilt, and of twist, from each slice to the next.

    They are scaled so that a smooth film has much the same sum of squares however it is sliced.

    Args:
        unknowns: shaped (unknown, ...).

    Returns:
        Degrees times the square root of the number of slices, shaped (..., change), tilts first.

    Example:
        With four slices, each change is doubled.

        >>> tilts, twists = [10, 20, 30, 40], [0, 0, 5, 5]
        >>> lga.applications.twisted_crystals.roughness([1.1, 1.5, 1.7, *tilts, *twists]).tolist()
        [20.0, 20.0, 20.0, 0.0, 10.0, 0.0]
    """
    values = np.array(unknowns, dtype=float, ndmin=1)
    slices = _slices_in(values)
    changes = [np.diff(angles, axis=0) for angles in np.split(values[3:], 2)]
    return np.sqrt(slices) * np.moveaxis(np.concatenate(changes), 0, -1)


def _slices_in(unknowns: Floats) -> int:
    slices, odd = divmod(len(unknowns) - 3, 2)
    if slices < 1 or odd:
        raise InputError(
            "A film needs a thickness, two refractive indices, and then as many twists as tilts. "
            f"That makes 5, 7, 9 or more unknowns, not {len(unknowns)}."
        )
    return slices
