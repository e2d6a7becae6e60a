"""Crossover: making two children from each pair of parents (Coley §2.8, §4.7, §4.9; Xu §3.4)."""

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Flags, Floats, Genes, pick
from lga._core.checks import finite_number, probability, whole_number
from lga._core.errors import InputError
from lga._core.marks import run_as, suits
from lga._core.quick import breeding as quick
from lga.population import Population

__all__ = [
    "arithmetic",
    "blend",
    "exchange",
    "heuristic",
    "multi_point",
    "one_point",
    "one_point_blend",
    "parameterised",
    "reduced_surrogate",
    "two_point",
    "uniform",
]


@suits("bits", "reals")
@run_as(quick.one_point)
def one_point(mothers: Genes, fathers: Genes, rng: Generator) -> tuple[Genes, Genes]:
    """Cut both parents at one random place, and exchange their tails."""
    length = mothers.shape[-1]
    cuts = rng.integers(1, max(length, 2), size=mothers.shape[:-1])  # one gene has no tail
    tails = np.arange(length) >= cuts[..., None]
    return np.where(tails, fathers, mothers), np.where(tails, mothers, fathers)


@suits("bits", "reals")
def two_point(mothers: Genes, fathers: Genes, rng: Generator) -> tuple[Genes, Genes]:
    """Cut at two different places, and exchange what lies between them."""
    return multi_point(mothers, fathers, rng, points=2)


@suits("bits", "reals")
def multi_point(
    mothers: Genes, fathers: Genes, rng: Generator, points: int = 3
) -> tuple[Genes, Genes]:
    """Cut at `points` different places, or all there are, and exchange every other piece."""
    cuts = np.zeros(mothers.shape, bool)  # true at the first gene of each later piece
    cuts[..., 1 : 1 + whole_number("The number of points", points, 1)] = True
    cuts[..., 1:] = rng.permuted(cuts[..., 1:], axis=-1)
    return exchange(mothers, fathers, np.logical_xor.accumulate(cuts, axis=-1))


@suits("bits", "reals")
def uniform(mothers: Genes, fathers: Genes, rng: Generator) -> tuple[Genes, Genes]:
    """Exchange each gene with probability one half."""
    return exchange(mothers, fathers, rng.integers(2, size=mothers.shape, dtype=bool))


@suits("bits", "reals")
def parameterised(
    mothers: Genes, fathers: Genes, rng: Generator, chance: float = 0.7
) -> tuple[Genes, Genes]:
    """Exchange each gene with the given `chance`. Far from one half, it disrupts little."""
    return exchange(mothers, fathers, rng.random(mothers.shape) < probability("The chance", chance))


@suits("bits", "reals")
def reduced_surrogate(mothers: Genes, fathers: Genes, rng: Generator) -> tuple[Genes, Genes]:
    """Cut once, between genes in which the parents differ, so that the children are new."""
    differences_so_far = (mothers != fathers).cumsum(axis=-1)
    cuts = rng.integers(1, np.maximum(differences_so_far[..., -1:], 2))
    return exchange(mothers, fathers, differences_so_far > cuts)


@suits("reals")
def blend(
    mothers: Floats, fathers: Floats, rng: Generator, reach: float = 0.25
) -> tuple[Floats, Floats]:
    """Move each gene a random share of the way to the other parent's, from -reach to 1 + reach."""
    if finite_number("The reach", reach) < 0:
        raise InputError(f"The reach cannot be negative, as {reach:g} is. Try 0.25.")
    step = rng.uniform(-reach, 1 + reach, mothers.shape) * (fathers - mothers)
    return mothers + step, fathers - step


@suits("reals")
def arithmetic(
    mothers: Floats, fathers: Floats, rng: Generator, chance: float = 1
) -> tuple[Floats, Floats]:
    """Move the parents towards each other, by one random share of the way for all their genes.

    Each gene takes part with the given `chance`, and is otherwise copied (Xu §3.4.4).
    """
    takes_part = rng.random(mothers.shape) < probability("The chance", chance)
    step = takes_part * rng.random((*mothers.shape[:-1], 1)) * (fathers - mothers)
    return mothers + step, fathers - step


@suits("reals")
def heuristic(
    mothers: Floats, fathers: Floats, rng: Generator, population: Population
) -> tuple[Floats, Floats]:
    """Carry on past the better parent, by a random share of the way from the worse (Xu §3.4.5).

    Each child draws its own share, and the engine puts back a gene that leaves its range. Under a
    constraint, the nearer to feasible is the better, whatever the fitness.
    """
    if population.problem.objectives > 1:
        raise InputError("The crossover 'heuristic' needs a single objective. Use blend instead.")
    assert population.parents is not None  # the engine sets them before crossover
    merit = pick(population.merit, population.parents)
    father_wins = merit[:, 1::2] >= merit[:, 0::2]
    if population.violation is not None:
        violation = pick(population.violation, population.parents)
        hers, his = violation[:, 0::2], violation[:, 1::2]
        father_wins = np.where(hers == his, father_wins, his < hers)
    better, worse = exchange(mothers, fathers, father_wins[..., None])
    first, second = better + rng.random((2, *mothers.shape[:-1], 1)) * (better - worse)
    return first, second


@suits("reals")
def one_point_blend(mothers: Floats, fathers: Floats, rng: Generator) -> tuple[Floats, Floats]:
    """Blend the parents at one random gene, and exchange the genes after it (Haupt and Haupt)."""
    places = np.arange(mothers.shape[-1])
    point = rng.integers(len(places), size=(*mothers.shape[:-1], 1))
    step = (places == point) * rng.random(point.shape) * (fathers - mothers)
    return exchange(mothers + step, fathers - step, places > point)


@run_as(quick.exchange)
def exchange(mothers: Genes, fathers: Genes, swap: Flags) -> tuple[Genes, Genes]:
    """Make two children: copies of the parents, with genes swapped where `swap` is true."""
    return np.where(swap, fathers, mothers), np.where(swap, mothers, fathers)
