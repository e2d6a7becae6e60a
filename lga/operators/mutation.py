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
    """Flip each bit, independently, with the given probability, which may be an array.

    The quick version has the same chances as these lines, but a seed gives it other flips.
    """
    flips = rng.random(genes.shape) < probability
    return genes ^ flips  # exclusive or: a bit changes where `flips` is true


@suits("bits")
def by_generation(
    genes: Genes, probability: float, rng: Generator, population: Population
) -> Genes:
    """Flip at a rate that falls evenly over the run, from twice `probability` to nothing."""
    return flip(genes, 2 * probability * (1 - population.progress), rng)


@suits("bits")
def by_position(
    genes: Genes, probability: float, rng: Generator, population: Population, lengths: Sequence[int]
) -> Genes:
    """Flip evenly at first, then less in each substring's leading bits and more in its last."""
    tilt = np.concatenate([np.linspace(-1, 1, length) * (length > 1) for length in lengths])
    return flip(genes, probability * (1 + population.progress * tilt), rng)


@suits("bits")
def by_fitness(genes: Genes, probability: float, rng: Generator, population: Population) -> Genes:
    """Spare the child of the best parent, and flip that of the worst at twice `probability`.

    Under a constraint, the nearer to feasible ranks higher, whatever the fitness.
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
    """Flip as usual for `calm` generations, then `factor` times as often for `duration`, in turn.

    Boiling does not raise the rate past one half, which already makes a string wholly random.
    Use it with elitism, or the best string is lost with the rest.
    """
    if finite_number("The boiling factor", factor) < 1:
        raise InputError(f"The boiling factor must be at least 1, not {factor:g}. Try 100.")
    calm = whole_number("The number of calm generations", calm, 1)
    duration = whole_number("The duration of boiling", duration, 1)
    if population.generation % (calm + duration) >= calm:
        probability = max(probability, min(factor * probability, 0.5))
    return flip(genes, probability, rng)
