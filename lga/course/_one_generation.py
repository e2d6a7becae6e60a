"""Watching the engine breed one generation, without changing what it does."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Genes, Integers
from lga._core.breeding import Breeding
from lga._core.errors import InputError
from lga._core.seeds import Seed
from lga.engine import evolve
from lga.operators import crossover, mutation, selection
from lga.population import Population
from lga.problem import Problem
from lga.result import Result
from lga.search import algorithm_1
from lga.settings import Settings

if TYPE_CHECKING:
    from lga._core.film import Film

LONGEST_STRING = 20  # any more bits could not be read


def one_generation(
    algorithm: Callable[..., Result], problem: Problem, settings: Settings, seed: Seed = None
) -> "Film":
    """Show, a step at a time, how `lga.algorithm_1` or `lga.evolve` breeds its second generation.

    It is the very generation that `algorithm(problem, settings, seed=seed)` makes.

    Args:
        algorithm: `lga.algorithm_1` or `lga.evolve`, with no brackets after it.
        problem: one fitness to maximise, with no constraint, on strings of at most 20 bits.
        settings: with a population of 4 or 8. For `lga.evolve`, 2 and 6 will do too.
        seed: a number or a `Generator`. None gives a new generation each time.

    Returns:
        An animation that plays by itself in a notebook. Its `buttons()` step forwards and back,
        its `frames` are the pictures, and `seconds` says for how long each is shown.

    Example:
        There is a frame each for scoring, selecting, pairing, cutting, swapping, mutating and
        replacing.

        >>> settings = lga.Settings(population_size=4, substring_length=4)
        >>> lga.course.one_generation(lga.algorithm_1, lga.problems.SQUARE, settings, seed=1)
        <An animation of 7 frames>
    """
    from lga import plots  # here, so that checking an answer does not load matplotlib

    return plots.breeding(watch(algorithm, problem, settings, seed))


def watch(
    algorithm: Callable[..., Result], problem: Problem, settings: Settings, seed: Seed
) -> Breeding:
    """Run two generations with the usual operators, and note what each of them did."""
    _check(algorithm, problem, settings)
    seen: dict[str, Any] = {}

    # A copy of the generator foretells its next numbers, and uses none of them up.
    def spin(fitness: Floats, count: int, rng: Generator) -> Integers:
        widths = fitness[0] if fitness.any() else np.ones(count)
        seen.update(slots=widths / widths.sum(), balls=deepcopy(rng).random(count))
        return selection.roulette(fitness, count, rng)

    def cross(mothers: Genes, fathers: Genes, rng: Generator, population: Population) -> Any:
        # Crossing zeros with ones shows where the cuts fall, even between equal parents.
        tails, _ = crossover.one_point(np.zeros_like(mothers), np.ones_like(fathers), rng)
        # The engine's next numbers decide which pairs keep these children.
        is_kept = deepcopy(rng).random(tails.shape[1]) < population.settings.crossover_probability
        seen.update(cuts=tails[0].argmax(axis=-1) * is_kept)
        return crossover.exchange(mothers, fathers, tails.astype(bool))

    def mutate(genes: Genes, probability: float, rng: Generator, population: Population) -> Genes:
        mutated = mutation.flip(genes, probability, rng)
        assert population.parents is not None  # the engine sets them before mutation
        seen.update(parents=population.parents[0], crossed=genes[0], mutated=mutated[0].copy())
        return mutated

    operators: dict[str, Any] = {"crossover": cross, "mutation": mutate}
    if algorithm is evolve:
        operators["selection"] = spin
    settings = replace(settings, generations=2)
    history = algorithm(problem, settings, seed=seed, record=True, **operators).history
    assert history is not None
    (old, new), (old_fitness, new_fitness) = history.genes[0], history.fitness[0]
    if old.shape[1] > LONGEST_STRING:
        raise InputError(
            f"The picture has room for strings of {LONGEST_STRING} bits, not {old.shape[1]}. "
            "Use a smaller substring_length, or fewer unknowns."
        )
    return Breeding(old=old, old_fitness=old_fitness, new=new, new_fitness=new_fitness, **seen)


def _check(algorithm: object, problem: Problem, settings: Settings) -> None:
    if algorithm is not algorithm_1 and algorithm is not evolve:
        raise InputError("Give lga.algorithm_1 or lga.evolve first, with no brackets after it.")
    if not isinstance(problem, Problem) or not isinstance(settings, Settings):
        raise InputError("After the algorithm, give an lga.Problem and then an lga.Settings.")
    is_constrained = problem.constraint or problem.equality
    if problem.minimize or problem.objectives > 1 or problem.permutation or is_constrained:
        raise InputError(
            "The steps can be shown only for strings of bits, with one fitness to maximise and "
            "no constraint."
        )
    sizes = (4, 8) if algorithm is algorithm_1 else (2, 4, 6, 8)
    if settings.population_size not in sizes:
        raise InputError(
            f"To be paired off and fit the picture, the population size must be one of {sizes}, "
            f"not {settings.population_size}."
        )
