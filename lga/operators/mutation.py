"""Mutation: small random changes to the children (Coley §2.5, §4.9, §4.11, §6.5; Xu §3.5)."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Genes, pick
from lga._core.checks import finite_number, whole_number
from lga._core.errors import InputError
from lga._core.marks import run_as, suits
from lga._core.quick import breeding as quick
from lga._core.ranks import best_first
from lga.operators._real_mutation import boundary, creep, dynamic, proportional, reset, shrinking
from lga.population import Population

__all__ = [
    "boiling",
    "boundary",
    "by_fitness",
    "by_generation",
    "by_position",
    "creep",
    "dynamic",
    "flip",
    "proportional",
    "reset",
    "shrinking",
]


@suits("bits")
@run_as(quick.flip)
def flip(genes: Genes, probability: float | Floats, rng: Generator) -> Genes:
    """Flip each bit, independently, with the given probability (Coley §2.5).

    The quick version has the same chances as these lines, but a seed gives it other flips.

    Args:
        genes: bits shaped (run, individual, gene).
        probability: Pm, or an array of chances that broadcasts to the genes.
        rng: the source of random numbers.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> zeros, rng = np.zeros((1, 1000, 10), int), np.random.default_rng(1)
        >>> round(float(lga.operators.mutation.flip(zeros, 0.2, rng).mean()), 1)
        0.2
    """
    flips = rng.random(genes.shape) < probability
    return genes ^ flips  # exclusive or: a bit changes where `flips` is true


@suits("bits")
def by_generation(
    genes: Genes, probability: float, rng: Generator, population: Population
) -> Genes:
    """Flip at a rate that falls evenly over the run, from twice `probability` to nothing.

    The idea is in Coley §4.11, and the straight line is our own choice.

    Args:
        genes: bits shaped (run, individual, gene).
        probability: the rate half-way through the run.
        rng: the source of random numbers.
        population: from the engine, to say how far the run has gone.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> seen, zeros, rng = [], np.zeros((1, 1000, 10), int), np.random.default_rng(1)
        >>> result = lga.evolve(lga.problems.F1, seed=1, observer=seen.append)  # 20 generations
        >>> mutants = [lga.operators.mutation.by_generation(zeros, 0.2, rng, now) for now in seen]
        >>> print(*(mutants[g - 1].mean().round(1) for g in (5, 10, 15, 20)))
        0.3 0.2 0.1 0.0
    """
    return flip(genes, 2 * probability * (1 - population.progress), rng)


@suits("bits")
def by_position(
    genes: Genes, probability: float, rng: Generator, population: Population, lengths: Sequence[int]
) -> Genes:
    """Flip evenly at first, then less in each substring's leading bits and more in its last.

    This is our own answer to Coley's Exercise 4.4, on an idea in §4.11.

    Args:
        genes: bits shaped (run, individual, gene).
        probability: the mean rate over a substring.
        rng: the source of random numbers.
        population: from the engine, to say how far the run has gone.
        lengths: the bits in each substring.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> seen, zeros, rng = [], np.zeros((1, 10_000, 3), int), np.random.default_rng(1)
        >>> result = lga.evolve(lga.problems.F1, seed=1, observer=seen.append)  # 20 generations
        >>> mutants = lga.operators.mutation.by_position(zeros, 0.2, rng, seen[-1], lengths=[3])
        >>> mutants[0].mean(axis=0).round(1).tolist()  # each bit's rate at the end
        [0.0, 0.2, 0.4]
    """
    tilt = np.concatenate([np.linspace(-1, 1, length) * (length > 1) for length in lengths])
    return flip(genes, probability * (1 + population.progress * tilt), rng)


@suits("bits")
def by_fitness(genes: Genes, probability: float, rng: Generator, population: Population) -> Genes:
    """Spare the child of the best parent, and flip that of the worst at twice `probability`.

    The idea is in Coley §4.11, and the use of ranks is our own. Under a constraint, the nearer to
    feasible ranks higher, whatever the fitness.

    Args:
        genes: bits shaped (run, individual, gene).
        probability: the rate for the child of a parent of middle rank.
        rng: the source of random numbers.
        population: from the engine, to rank the parents. It must have one objective.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> from dataclasses import replace
        >>> seen, zeros, rng = [], np.zeros((1, 20, 4), int), np.random.default_rng(1)
        >>> result = lga.evolve(lga.problems.F1, seed=1, observer=seen.append)
        >>> now = replace(seen[0], parents=seen[0].merit.argsort())  # from worst to best
        >>> lga.operators.mutation.by_fitness(zeros, 0.5, rng, now)[0, [0, -1]].tolist()
        [[1, 1, 1, 1], [0, 0, 0, 0]]
    """
    if population.problem.objectives > 1:
        raise InputError("The mutation 'by_fitness' needs a single objective. Use flip instead.")
    assert population.parents is not None  # the engine sets them before mutation
    order = best_first(population.merit, rng)
    if population.violation is not None:
        order = pick(order, pick(population.violation, order).argsort(axis=-1, kind="stable"))
    ranks = order.argsort(axis=-1)
    poorness = pick(ranks, population.parents[:, : genes.shape[1]]) / (ranks.shape[-1] - 1)
    return flip(genes, 2 * probability * poorness[..., None], rng)


@suits("bits")
def boiling(
    genes: Genes,
    probability: float,
    rng: Generator,
    population: Population,
    factor: float = 100,
    calm: int = 30,
    duration: int = 3,
) -> Genes:
    """Flip as usual, but much more often in short, regular bursts (Coley §6.5).

    Use it with elitism, or the best string is lost with the rest.

    Args:
        genes: bits shaped (run, individual, gene).
        probability: the rate between bursts.
        rng: the source of random numbers.
        population: from the engine, for the number of the generation.
        factor: 1 or more, to multiply the rate in a burst. It does not raise the rate past one
            half, which already makes a string wholly random.
        calm, duration: the generations between bursts, and in each.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> seen, zeros, rng = [], np.zeros((1, 1000, 10), int), np.random.default_rng(1)
        >>> result = lga.evolve(lga.problems.F1, lga.Settings(generations=33), observer=seen.append)
        >>> mutants = [lga.operators.mutation.boiling(zeros, 0.002, rng, now) for now in seen[-5:]]
        >>> print(*(each.mean().round(1) for each in mutants))  # generations 29 to 33
        0.0 0.2 0.2 0.2 0.0
    """
    if finite_number("The boiling factor", factor) < 1:
        raise InputError(f"The boiling factor must be at least 1, not {factor:g}. Try 100.")
    calm = whole_number("The number of calm generations", calm, 1)
    duration = whole_number("The duration of boiling", duration, 1)
    if population.generation % (calm + duration) >= calm:
        probability = max(probability, min(factor * probability, 0.5))
    return flip(genes, probability, rng)
