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
    """Cut both parents at one random place, and exchange their tails (Coley §2.8).

    Args:
        mothers, fathers: genes shaped (run, pair, gene).
        rng: the source of random numbers.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> zeros, rng = np.zeros((1, 500, 4), int), np.random.default_rng(1)
        >>> daughters, sons = lga.operators.crossover.one_point(zeros, zeros + 1, rng)
        >>> np.unique(daughters[0], axis=0).tolist()  # every daughter of 0000 and 1111
        [[0, 0, 0, 1], [0, 0, 1, 1], [0, 1, 1, 1]]
    """
    length = mothers.shape[-1]
    cuts = rng.integers(1, max(length, 2), size=mothers.shape[:-1])  # one gene has no tail
    tails = np.arange(length) >= cuts[..., None]
    return np.where(tails, fathers, mothers), np.where(tails, mothers, fathers)


@suits("bits", "reals")
def two_point(mothers: Genes, fathers: Genes, rng: Generator) -> tuple[Genes, Genes]:
    """Cut at two different places, and exchange what lies between them (Coley §4.7).

    Args:
        mothers, fathers: genes shaped (run, pair, gene).
        rng: the source of random numbers.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> zeros, rng = np.zeros((1, 500, 4), int), np.random.default_rng(1)
        >>> daughters, sons = lga.operators.crossover.two_point(zeros, zeros + 1, rng)
        >>> np.unique(daughters[0], axis=0).tolist()  # every daughter of 0000 and 1111
        [[0, 0, 1, 0], [0, 1, 0, 0], [0, 1, 1, 0]]
    """
    return multi_point(mothers, fathers, rng, points=2)


@suits("bits", "reals")
def multi_point(
    mothers: Genes, fathers: Genes, rng: Generator, points: int = 3
) -> tuple[Genes, Genes]:
    """Cut at several different places, and exchange every other piece (Coley §4.7).

    Args:
        mothers, fathers: genes shaped (run, pair, gene).
        rng: the source of random numbers.
        points: how many cuts, 1 or more. A string too short for them is cut at every place.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> zeros, rng = np.zeros(4, int), np.random.default_rng(1)
        >>> print(*lga.operators.crossover.multi_point(zeros, zeros + 1, rng, points=3))
        [0 1 0 1] [1 0 1 0]
    """
    cuts = np.zeros(mothers.shape, bool)  # true at the first gene of each later piece
    cuts[..., 1 : 1 + whole_number("The number of points", points, 1)] = True
    cuts[..., 1:] = rng.permuted(cuts[..., 1:], axis=-1)
    return exchange(mothers, fathers, np.logical_xor.accumulate(cuts, axis=-1))


@suits("bits", "reals")
def uniform(mothers: Genes, fathers: Genes, rng: Generator) -> tuple[Genes, Genes]:
    """Exchange each gene with probability one half (Coley §4.7).

    Args:
        mothers, fathers: genes shaped (run, pair, gene).
        rng: the source of random numbers.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> zeros, rng = np.zeros((1, 500, 4), int), np.random.default_rng(1)
        >>> daughters, sons = lga.operators.crossover.uniform(zeros, zeros + 1, rng)
        >>> len(np.unique(daughters[0], axis=0))  # 0000 and 1111 can have any child at all
        16
    """
    return exchange(mothers, fathers, rng.integers(2, size=mothers.shape, dtype=bool))


@suits("bits", "reals")
def parameterised(
    mothers: Genes, fathers: Genes, rng: Generator, chance: float = 0.7
) -> tuple[Genes, Genes]:
    """Exchange each gene with the given `chance` (Coley §4.7).

    Args:
        mothers, fathers: genes shaped (run, pair, gene).
        rng: the source of random numbers.
        chance: from 0 to 1. Far from one half, it disrupts little.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> zeros, rng = np.zeros((1, 500, 20), int), np.random.default_rng(1)
        >>> daughters, sons = lga.operators.crossover.parameterised(zeros, zeros + 1, rng)
        >>> round(float(daughters.mean()), 1)  # the share that came from the father
        0.7
    """
    return exchange(mothers, fathers, rng.random(mothers.shape) < probability("The chance", chance))


@suits("bits", "reals")
def reduced_surrogate(mothers: Genes, fathers: Genes, rng: Generator) -> tuple[Genes, Genes]:
    """Cut once, between genes in which the parents differ, so that children are new (Coley §4.7).

    Parents that differ in fewer than two genes are copied.

    Args:
        mothers, fathers: genes shaped (run, pair, gene).
        rng: the source of random numbers.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> mother, father = np.array([[0, 0, 0, 0, 0, 0], [0, 0, 1, 0, 1, 0]])
        >>> rng = np.random.default_rng(1)
        >>> print(*lga.operators.crossover.reduced_surrogate(mother, father, rng))
        [0 0 0 0 1 0] [0 0 1 0 0 0]
    """
    differences_so_far = (mothers != fathers).cumsum(axis=-1)
    cuts = rng.integers(1, np.maximum(differences_so_far[..., -1:], 2))
    return exchange(mothers, fathers, differences_so_far > cuts)


@suits("reals")
def blend(
    mothers: Floats, fathers: Floats, rng: Generator, reach: float = 0.25
) -> tuple[Floats, Floats]:
    """Move each gene its own random share of the way to the other parent's (Coley §4.9).

    This is also known as BLX-α, where α is the `reach`.

    Args:
        mothers, fathers: genes shaped (run, pair, gene).
        rng: the source of random numbers.
        reach: 0 or more. The share runs from `-reach` to `1 + reach`.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> zeros, rng = np.zeros((1, 5000, 1)), np.random.default_rng(1)
        >>> daughters, sons = lga.operators.crossover.blend(zeros, zeros + 4, rng)
        >>> print(daughters.min().round(1), daughters.max().round(1))  # parents at 0 and 4
        -1.0 5.0
    """
    if finite_number("The reach", reach) < 0:
        raise InputError(f"The reach cannot be negative, as {reach:g} is. Try 0.25.")
    step = rng.uniform(-reach, 1 + reach, mothers.shape) * (fathers - mothers)
    return mothers + step, fathers - step


@suits("reals")
def arithmetic(
    mothers: Floats, fathers: Floats, rng: Generator, chance: float = 1
) -> tuple[Floats, Floats]:
    """Move the parents towards each other, by one random share for all their genes (Xu §3.4.4).

    Args:
        mothers, fathers: genes shaped (run, pair, gene).
        rng: the source of random numbers.
        chance: the probability that a gene takes part. Otherwise it is copied.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> mother, father, rng = np.zeros(3), np.array([1.0, 2, 4]), np.random.default_rng(1)
        >>> daughter, son = lga.operators.crossover.arithmetic(mother, father, rng)
        >>> (daughter / daughter[0]).round(2).tolist()  # she lies on the line between them
        [1.0, 2.0, 4.0]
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

    Args:
        mothers, fathers: genes shaped (run, pair, gene).
        rng: the source of random numbers.
        population: from the engine, to say which parent is better. It must have one objective.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> from lga.operators import crossover, encoding
        >>> slope, start = lga.Problem(sum, ranges=[(0, 3)]), np.linspace(0, 2, 20)[:, None]
        >>> steps = {"encoding": encoding.real, "crossover": crossover.heuristic}
        >>> settings = lga.Settings(population_size=20, mutation_probability=0)
        >>> lga.evolve(slope, settings, seed=1, start=start, **steps).best.fitness > 2
        True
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
    """Blend the parents at one random gene, and exchange the genes after it.

    This is the continuous mating of Haupt and Haupt's Appendix of pseudocode.

    Args:
        mothers, fathers: genes shaped (run, pair, gene).
        rng: the source of random numbers.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> zeros, rng = np.zeros(6), np.random.default_rng(1)
        >>> daughter, son = lga.operators.crossover.one_point_blend(zeros, zeros + 1, rng)
        >>> int(((0 < daughter) & (daughter < 1)).sum())  # genes that neither parent had
        1
    """
    places = np.arange(mothers.shape[-1])
    point = rng.integers(len(places), size=(*mothers.shape[:-1], 1))
    step = (places == point) * rng.random(point.shape) * (fathers - mothers)
    return exchange(mothers + step, fathers - step, places > point)


@run_as(quick.exchange)
def exchange(mothers: Genes, fathers: Genes, swap: Flags) -> tuple[Genes, Genes]:
    """Make two children: copies of the parents, with genes swapped where `swap` is true.

    This is a helper for writing crossovers like those of Coley §4.7.

    Args:
        mothers, fathers: genes of one shape.
        swap: flags that broadcast to that shape.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> mother, father = np.array([[0, 0, 0, 1, 0, 0, 1, 1, 1], [1, 1, 1, 0, 1, 1, 0, 0, 0]])
        >>> middle = np.isin(range(9), [2, 3, 4, 5])  # the book's two-point example
        >>> print(*lga.operators.crossover.exchange(mother, father, middle))
        [0 0 1 0 1 1 1 1 1] [1 1 0 1 0 0 0 0 0]
    """
    return np.where(swap, fathers, mothers), np.where(swap, mothers, fathers)
