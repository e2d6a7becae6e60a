"""Finding how a liquid crystal's molecules lie, from the light that it reflects (Coley §6.5).

The book's measurements are not available, so this is an invented film with a known answer, between
a prism and a glass plate. It is far simpler than a real cell. It has three sub-layers and six
unknowns, its molecules tilt but do not twist, and it has no electrodes or aligning coats.
`twisted_crystals` has the larger problem.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.checks import finite_number, whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed, generator
from lga.applications import optics
from lga.operators import mutation, scaling
from lga.problem import Problem
from lga.result import Result
from lga.search import Improved, Rounds, direct_search, shrink_bounds
from lga.settings import Settings

__all__ = [
    "ANGLES",
    "NAMES",
    "RANGES",
    "SETTINGS",
    "TRUTH",
    "Fit",
    "boil_and_shrink",
    "fitting_problem",
    "hybrid",
    "measure",
    "part_of_the_data",
    "reflectivities",
    "sharpened",
]

_WAVELENGTH = 0.6328  # micrometres: a helium-neon laser
_PRISM, _PLATE = 1.8, 1.46  # refractive indices
_ABSORPTION = 0.005j  # without any, all the light would come back beyond the critical angle

#: The angles of incidence that are measured, in degrees, inside the prism.
ANGLES = np.linspace(48, 68, 32)
#: The unknowns, in order. The thickness is in micrometres, and tilts in degrees from the surface.
NAMES = ("thickness", "ordinary index", "extraordinary index", "tilt 1", "tilt 2", "tilt 3")
#: The lowest and highest value of each unknown.
RANGES = ((1.0, 1.4), (1.49, 1.55), (1.65, 1.75), (0, 90), (0, 90), (0, 90))
#: The invented film's thickness in micrometres, its two indices, and its tilts in degrees.
TRUTH = (1.13, 1.517, 1.694, 21.0, 43.0, 62.0)

_CALM, _BOILING, _REPEATS, _ROUNDS = 30, 3, 6, 5
#: The settings for each round of `hybrid`.
SETTINGS = Settings(
    population_size=60,
    substring_length=(8, 7, 7, 7, 7, 7),
    generations=_REPEATS * (_CALM + _BOILING),
    crossover_probability=0.5,
    mutation_probability=0.0016,
    scaling_constant=2,  # the book gives neither this nor the lengths
)


def reflectivities(unknowns: ArrayLike, angles: ArrayLike = ANGLES) -> Floats:
    """Model Rpp and Rss, for light of wavelength 0.6328 micrometres.

    Args:
        unknowns: shaped (unknown, ...), in the order of `NAMES`. The thickness is in micrometres.
            Each tilt, in degrees, makes one sub-layer, the prism's first. One or more will do.
        angles: of incidence, in degrees, inside the prism.

    Returns:
        The shares of p light and of s light that are reflected, shaped (..., 2, angle).

    Example:
        Only p light feels the tilt.

        >>> from lga.applications.liquid_crystals import reflectivities
        >>> flat, upright = reflectivities([1.1, 1.5, 1.7, 0]), reflectivities([1.1, 1.5, 1.7, 90])
        >>> np.allclose(flat[0], upright[0]), np.allclose(flat[1], upright[1])
        (False, True)
    """
    values = np.array(unknowns, dtype=float, ndmin=1)
    if len(values) < 4:
        raise InputError("A film needs a thickness, two refractive indices and at least one tilt.")
    thickness, ordinary, extraordinary, *tilts = values[..., None]
    indices = ordinary + _ABSORPTION, extraordinary + _ABSORPTION
    sliced = [optics.Layer(thickness / len(tilts), *indices, tilt) for tilt in tilts]
    whole = [optics.Layer(thickness, *indices)]  # s light cannot feel the tilt
    reflect = partial(optics.reflectivity, above=_PRISM, below=_PLATE, wavelength=_WAVELENGTH)
    return np.stack([reflect(sliced, angles, "p"), reflect(whole, angles, "s")], axis=-2)


def measure(noise: float = 0, seed: Seed = None) -> Floats:
    """Simulate Rpp and Rss of the true film at `ANGLES`.

    Args:
        noise: the standard deviation of the errors, as a share of the light that arrives.
        seed: fixes the errors. None gives new ones each time.

    Returns:
        Reflectivities shaped (2, angle). Noise may take them outside 0 to 1.

    Example:
        >>> from lga.applications.liquid_crystals import measure
        >>> errors = measure(noise=0.01, seed=1) - measure()
        >>> errors.shape, round(float(errors.std()), 2)
        ((2, 32), 0.01)
    """
    if finite_number("The noise", noise) < 0:
        raise InputError(f"The noise cannot be negative, as {noise:g} is. Try 0.005.")
    return generator(seed).normal(reflectivities(TRUTH), noise)


def fitting_problem(data: ArrayLike, every: int = 1) -> Problem:
    """Minimise the sum of squares (SOS) between model and data.

    Args:
        data: Rpp and Rss at `ANGLES`, shaped (2, angle), as `measure` gives them.
        every: compare only one angle in this many.

    Returns:
        A problem with the unknowns of `NAMES`, within `RANGES`.

    Example:
        >>> from lga.applications.liquid_crystals import TRUTH, fitting_problem, measure
        >>> round(fitting_problem(measure() + 0.1).score(TRUTH), 6)  # 64 misses of 0.1
        0.64
    """
    measured = np.asarray(data, dtype=float)
    if measured.shape != (2, len(ANGLES)):
        raise InputError(
            f"The data must be Rpp and Rss at each of ANGLES, shaped (2, {len(ANGLES)}), "
            f"not {measured.shape}. measure() makes some."
        )
    some = slice(None, None, whole_number("every", every, 1))

    def sum_of_squares(unknowns: Floats) -> Floats:
        misses = reflectivities(unknowns, ANGLES[some]) - measured[:, some]
        return np.asarray((misses**2).sum(axis=(-2, -1)))

    return Problem(sum_of_squares, RANGES, minimize=True, vectorized=True, name="liquid crystal")


def part_of_the_data(
    data: ArrayLike, stage: int = 10
) -> Callable[[int], Callable[..., Floats] | None]:
    """Make an `approximation`: a quarter of the angles for `stage` generations, half, then all.

    Args:
        data: Rpp and Rss at `ANGLES`, shaped (2, angle).
        stage: the generations in each of the first two stages.

    Returns:
        A function for `lga.evolve`. Given a generation, counted from 1, it gives a cheaper fitness
        function, or None for the true one.
    """
    stage = whole_number("The length of a stage", stage, 1)
    quarter, half = fitting_problem(data, 4).fitness, fitting_problem(data, 2).fitness
    return lambda generation: {0: quarter, 1: half}.get((generation - 1) // stage)


def sharpened(fitness: Floats, scaling_constant: float, power: float = 6) -> Floats:
    """Raise the fitness to a power, which separates the good from the best, then scale linearly.

    The engine supplies the book's A - SOS as the fitness, with A the generation's worst SOS.

    Args:
        fitness: not negative, with the individuals along the last axis.
        scaling_constant: the best becomes this many times the mean. 0 leaves out the scaling.
        power: what to raise the fitness to.

    Returns:
        The weights for selection, shaped like `fitness`.
    """
    return scaling.linear(fitness**power, scaling_constant)


@dataclass(frozen=True)
class Fit:
    """What `hybrid` found.

    Attributes:
        rounds: the genetic algorithm's rounds.
        best: where the direct search ended. Its `unknowns` are the film, and its `fitness` the SOS.
    """

    rounds: Rounds
    best: Improved

    @property
    def evaluations(self) -> int:
        """The fitness evaluations made in all."""
        return self.rounds.evaluations + self.best.evaluations


def hybrid(data: ArrayLike, seed: Seed = None) -> Fit:
    """Fit the film by Algorithm 6.5.2: boiling, shrinking bounds, and then direct search.

    Args:
        data: Rpp and Rss at `ANGLES`, shaped (2, angle), as `measure` gives them.
        seed: fixes the result. If None, one is chosen, and `rounds.seed` reports it.

    Returns:
        The fit. Its `best.unknowns` are in the order and units of `NAMES`.

    Example:
        The invented film is 1.13 micrometres thick. This takes a second or two.

        >>> from lga.applications.liquid_crystals import hybrid, measure
        >>> round(float(hybrid(measure(), seed=1).best.unknowns[0]), 2)
        1.13
    """
    problem = fitting_problem(data)
    rounds = boil_and_shrink(problem, SETTINGS, seed)
    return Fit(rounds, direct_search(problem, rounds.best.unknowns, budget=5000, tolerance=1e-7))


def boil_and_shrink(
    problem: Problem, settings: Settings, seed: Seed = None, **options: Any
) -> Rounds:
    """Take steps 1 to 5 of Algorithm 6.5.2: five rounds of a GA, within bounds that shrink.

    After every 30 calm generations, mutation boils the population for 3. The next round's bounds
    enclose the best from before each boil. They halve if they can, and keep within the problem's.

    Args:
        problem: any with ranges and one objective.
        settings: for each round.
        seed: fixes the result. If None, one is chosen, and the result reports it.
        **options: given to `lga.evolve`.

    Returns:
        The rounds, with their `best` and their `bounds`.

    Example:
        With only one calm spell there is little to enclose, so the range halves each round.

        >>> from lga.applications.liquid_crystals import boil_and_shrink
        >>> bowl = lga.Problem(lambda x: x[0] ** 2, [(-16, 16)], minimize=True, vectorized=True)
        >>> rounds = boil_and_shrink(bowl, lga.Settings(generations=30), seed=1)
        >>> np.diff(rounds.bounds).ravel().round(6).tolist()
        [32.0, 16.0, 8.0, 4.0, 2.0]
    """
    return shrink_bounds(
        problem,
        settings,
        _ROUNDS,
        seed,
        enclose=_best_before_each_boil,
        margin=1.2,
        reduction=2,  # our limit: six equal winners would otherwise leave no range at all
        mutation=partial(mutation.boiling, calm=_CALM, duration=_BOILING),
        scaling=sharpened,
        record=True,
        progress=False,
        **options,
    )


def _best_before_each_boil(result: Result) -> Floats:
    assert result.history is not None  # `hybrid` asks for it
    ends = np.arange(_CALM - 1, result.generations, _CALM + _BOILING)
    history, merit = result.history, result.problem.merit(result.history.fitness[0, ends])
    violation = np.zeros_like(merit) if history.violation is None else history.violation[0, ends]
    best = np.lexsort((-merit, violation))[:, 0]  # the nearest to feasible, and then the fittest
    return np.asarray(history.unknowns[0, ends, best])
