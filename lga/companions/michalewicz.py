"""The genetic algorithm of Michalewicz (1992), chapters 1 and 2, and his three test problems.

It is Coley's without scaling or elitism, which `settings_for` turns off. He also picks single
strings for crossover where Coley picks pairs, and this module's `evolve` does the same.
"""

import json
import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lga import engine
from lga._core.arrays import Floats, Genes, Integers
from lga._core.checks import whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed
from lga._core.strings import as_bits
from lga._io.bundle import DATA
from lga.companions._couples import couples, one_by_one
from lga.operators import crossover, encoding, mutation, permutations, selection
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings

__all__ = ["RIPPLES", "TWO_HILLS", "WAVE", "Replay", "couples", "evolve", "replay", "settings_for"]

_CROSSOVER_PROBABILITY, _MUTATION_PROBABILITY = 0.25, 0.01


def _wave(x: Floats) -> Floats:
    return x[0] * np.sin(10 * np.pi * x[0]) + 1


def _ripples(x: Floats) -> Floats:
    return 21.5 + x[0] * np.sin(4 * np.pi * x[0]) + x[1] * np.sin(20 * np.pi * x[1])


def _two_hills(bits: Integers) -> Integers:
    return abs(11 * bits.sum(axis=0) - 150)


#: The x sin(10πx) + 1 of §1.1. It dips below zero, so a roulette wheel gives a `FitnessWarning`.
WAVE = Problem(
    _wave,
    [(-1, 2)],
    vectorized=True,
    name="Michalewicz's wave",
    optimum=2.850273767,
    optimum_at=(1.850547466,),
)

#: The 30 bits of §1.4. All ones scores 180, and all zeros is a false summit of 150.
TWO_HILLS = Problem(
    _two_hills,
    bits=30,
    vectorized=True,
    name="Michalewicz's two hills",
    optimum=180,
    optimum_at=(1,) * 30,
)

#: The 21.5 + x1 sin(4πx1) + x2 sin(20πx2) of chapter 2.
RIPPLES = Problem(
    _ripples,
    [(-3, 12.1), (4.1, 5.8)],
    vectorized=True,
    name="Michalewicz's ripples",
    optimum=38.850294479,
    optimum_at=(11.625544704, 5.725044245),
)


def settings_for(
    problem: Problem, places: int = 4, population_size: int = 20, generations: int = 1000
) -> Settings:
    """Give Michalewicz's settings. The defaults are those of his chapter 2.

    Args:
        problem: whose ranges decide the substring lengths.
        places: the decimal places that each substring is just long enough to give. A problem
            that is stated on bits has no use for it.
        population_size, generations: as in `lga.Settings`.

    Returns:
        Settings with Pc = 0.25, Pm = 0.01, no elitism and no scaling.

    Example:
        >>> from lga.companions.michalewicz import RIPPLES, settings_for
        >>> settings_for(RIPPLES).substring_length  # 151,000 steps and 17,000
        (18, 15)
    """
    places = whole_number("The number of decimal places", places, 0)
    return Settings(
        population_size=population_size,
        substring_length=[_bits_needed(*each, places) for each in problem.ranges] or 1,
        generations=generations,
        crossover_probability=_CROSSOVER_PROBABILITY,
        mutation_probability=_MUTATION_PROBABILITY,
        elitism=False,
        scaling_constant=0,
    )


def _bits_needed(lower: float, upper: float, places: int) -> int:
    """Find the least l for which 2**l - 1 steps are enough."""
    width = Fraction(str(upper)) - Fraction(str(lower))  # in floats, 0.8 - 0.1 exceeds 0.7
    return math.ceil(width * 10**places).bit_length()


def evolve(
    problem: Problem,
    settings: Settings | None = None,
    runs: int = 1,
    seed: Seed = None,
    **options: Any,
) -> Result:
    """Do as `lga.evolve` does, but choose the strings to be crossed one by one, with `couples`.

    Args:
        problem, runs, seed: as for `lga.evolve`.
        settings: None means `settings_for(problem)`.
        options: those of `lga.evolve`, except `variation`, `generation_gap` and `islands`. The
            `crossover` is by default one-point or, for a permutation, order crossover. Any other
            must be a function of (mothers, fathers, rng).

    Returns:
        The `lga.Result` of all the runs.

    Example:
        With no elitism, a generation's best can be worse than the one before.

        >>> from lga.companions.michalewicz import RIPPLES, evolve, settings_for
        >>> result = evolve(RIPPLES, settings_for(RIPPLES, generations=30), runs=10, seed=1)
        >>> bool((np.diff(result.best_fitness) < 0).any())
        True
    """
    for name in "variation", "generation_gap", "islands":
        if name in options:
            raise InputError(f"Michalewicz's algorithm takes no {name}. Use lga.evolve.")
    if not isinstance(problem, Problem) or not isinstance(settings, Settings | None):
        raise InputError("Give a Problem, and then a Settings such as settings_for(problem).")
    settings = settings or settings_for(problem)
    usual = permutations.order if problem.permutation else crossover.one_point
    step = one_by_one(options.pop("crossover", None) or usual, settings)
    # The choice is made in our step, so the engine must pass every pair through it.
    everyone = replace(settings, crossover_probability=1)
    result = engine.evolve(problem, everyone, runs, seed, crossover=step, **options)
    return replace(result, settings=settings)


@dataclass(frozen=True, eq=False)
class Replay:
    """The worked generation of chapter 2, stage by stage. Places count from 0.

    Attributes:
        first: the twenty strings that it starts from, shaped (individual, gene).
        first_fitness: their fitness.
        selected: the place in `first` that each spin of the wheel picks.
        mated: the places in `selected` that are crossed, each neighbouring two as a pair.
        crossed: the strings after crossover.
        second: the strings after mutation.
        second_fitness: their fitness.
    """

    first: Genes
    first_fitness: Floats
    selected: Integers
    mated: Integers
    crossed: Genes
    second: Genes
    second_fitness: Floats


def replay(with_slips: bool = False) -> Replay:
    """Make chapter 2's generation by feeding the book's random numbers to the engine's operators.

    Args:
        with_slips: whether to misread the wheel twice and flip one wrong bit, as the book does.

    Returns:
        The strings at every stage, as a `Replay`.

    Example:
        These are the book's totals of fitness, before and after.

        >>> book = lga.companions.michalewicz.replay(with_slips=True)
        >>> print(f"{book.first_fitness.sum():.2f} {book.second_fitness.sum():.2f}")
        387.78 447.05
    """
    book = json.loads((DATA / "michalewicz-generation.json").read_text("utf-8"))
    first = as_bits(book["first_strings"])
    fitness = _ripples_fitness(first)

    [selected] = selection.roulette(fitness[None], len(first), _scripted([book["selection_draws"]]))
    if with_slips:
        selected = np.array(book["selected"]) - 1

    crossed = first[selected]
    mated = np.flatnonzero(np.array(book["crossover_draws"]) < _CROSSOVER_PROBABILITY)
    mothers, fathers = mated[0::2], mated[1::2]
    crossed[mothers], crossed[fathers] = crossover.one_point(
        crossed[mothers], crossed[fathers], _scripted(book["cuts"])
    )

    draws = np.ones(crossed.size)  # the book prints only the draws that cause a mutation
    bits = np.array(book["bits_that_differ" if with_slips else "mutation_bits"]) - 1
    draws[bits] = book["mutation_draws"]
    # Given a probability for each bit, `flip` draws a number for each bit, as the book does.
    second = mutation.flip(crossed, np.full(crossed.shape, _MUTATION_PROBABILITY), _scripted(draws))
    return Replay(first, fitness, selected, mated, crossed, second, _ripples_fitness(second))


def _ripples_fitness(genes: Genes) -> Floats:
    lengths = settings_for(RIPPLES).substring_lengths(2)
    return RIPPLES.evaluate(encoding.binary(genes, RIPPLES.ranges, lengths))


def _scripted(numbers: ArrayLike) -> Any:
    """Make a stand-in for a random number generator, which always draws these numbers."""

    class Script:
        def random(self, size: tuple[int, ...]) -> Genes:
            return np.reshape(numbers, size)

        def integers(self, low: int, high: int, size: tuple[int, ...]) -> Genes:
            return np.reshape(numbers, size)

    return Script()
