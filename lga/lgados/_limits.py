"""What the port cannot do, said clearly and before any harm is done."""

import numpy as np

from lga._core.arrays import Genes
from lga._core.checks import finite_number, fits_in_memory
from lga._core.errors import FitnessError, InputError
from lga.lgados._basic import LONG_BITS, Single
from lga.problem import Problem
from lga.settings import Settings

LARGEST_SINGLE = float(np.finfo(Single).max)
USE_THE_ENGINE = "use the engine (lga study, lga.evolve)"


def _check_settings(settings: Settings) -> None:
    """Refuse settings that the BASIC program could not have run."""
    size = settings.population_size
    if size % 2:
        raise InputError(
            f"LGADOS breeds in pairs, so the population size must be even, not {size}. "
            f"Try {size + 1}, or {USE_THE_ENGINE}."
        )
    if not isinstance(settings.substring_length, int):
        raise InputError(
            f"LGADOS takes one substring length for all unknowns. Give one, or {USE_THE_ENGINE}."
        )
    if settings.substring_length > LONG_BITS:
        raise InputError(
            f"A substring of {settings.substring_length} bits is too long for BASIC's LONG, "
            f"which holds {LONG_BITS}. Shorten it, or {USE_THE_ENGINE}."
        )
    if settings.scaling_constant > LARGEST_SINGLE:
        raise InputError("The scaling constant is too large. Values from 1 to 2 are usual.")


def check_limits(problem: Problem, settings: Settings, seed: float) -> None:
    """Refuse a run that the port cannot make."""
    _check_settings(settings)
    finite_number("The seed", seed)
    if problem.minimize or problem._constrained or problem.objectives > 1 or not problem.ranges:
        raise InputError(
            f"LGADOS only maximises one unconstrained function of ranges. "
            f"For this problem, {USE_THE_ENGINE}."
        )
    if not problem._space.plain or problem.undefined:
        raise InputError(
            "LGADOS spreads every unknown evenly over a range, and needs a fitness everywhere. "
            f"For this problem, {USE_THE_ENGINE}."
        )
    lengths = settings.substring_lengths(problem.number_of_unknowns)
    # Each individual is kept twice, as arrays for the result and as text for LGADOS.ALL.
    per_individual = 100 + 8 * sum(lengths) + 50 * len(lengths)
    fits_in_memory(
        (500 + settings.population_size * per_individual) * settings.generations,
        "LGADOS keeps every individual of every generation. "
        f"Lower the population size or the number of generations, or {USE_THE_ENGINE}.",
    )


def single_score(problem: Problem, unknowns: Genes) -> Single:
    """Work out a fitness in double precision, then round it once."""
    score = problem.score(unknowns)
    if score > LARGEST_SINGLE:
        raise FitnessError(
            f"The fitness is {score:.4g} at {problem._space.describe(unknowns)}, but BASIC's "
            f"single precision ends near 3.4e38. Scale the fitness down, or {USE_THE_ENGINE}."
        )
    return Single(max(score, -LARGEST_SINGLE))
