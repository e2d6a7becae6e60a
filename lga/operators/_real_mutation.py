"""Mutations of real genes, which `mutation` makes public (Coley §4.9; Xu §3.5)."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats
from lga._core.checks import finite_number
from lga._core.errors import InputError
from lga._core.marks import suits
from lga.population import Population


@suits("reals")
def shrinking(
    genes: Floats,
    probability: float,
    rng: Generator,
    population: Population,
    ranges: Sequence[tuple[float, float]],
    reach: float = 0.3,
) -> Floats:
    """Nudge a gene by up to `reach` of its range, and by less as the run nears its end.

    This is our own variant of `proportional`, the rule of Coley §4.9.

    Args:
        genes: reals shaped (run, individual, gene).
        probability: the chance that each gene mutates.
        rng: the source of random numbers.
        population: from the engine, to say how far the run has gone.
        ranges: (lower, upper) for each gene.
        reach: 0 or more. It falls evenly to nothing over the run.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> seen, zeros, rng = [], np.zeros((1, 1000, 1)), np.random.default_rng(1)
        >>> result = lga.evolve(lga.problems.F1, seed=1, observer=seen.append)  # 20 generations
        >>> mutants = lga.operators.mutation.shrinking(zeros, 1, rng, seen[9], [(-50, 50)])
        >>> round(abs(mutants).max())  # half-way through, half of 0.3 of the range
        15
    """
    lower, upper = np.array(ranges).T
    return _nudged(genes, probability, _reach_now(reach, population) * (upper - lower), rng)


@suits("reals")
def proportional(
    genes: Floats, probability: float, rng: Generator, population: Population, reach: float = 0.5
) -> Floats:
    """Nudge a gene by up to `reach` of its own value, and by less as the run nears its end.

    This is the rule of Coley §4.9. It cannot move a gene that is zero, as `shrinking` can.

    Args:
        genes: reals shaped (run, individual, gene).
        probability: the chance that each gene mutates.
        rng: the source of random numbers.
        population: from the engine, to say how far the run has gone.
        reach: 0 or more. It falls evenly to nothing over the run.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> seen, genes, rng = [], np.tile([0.0, 100], (1, 2000, 1)), np.random.default_rng(1)
        >>> result = lga.evolve(lga.problems.F1, seed=1, observer=seen.append)  # 20 generations
        >>> mutants = lga.operators.mutation.proportional(genes, 1, rng, seen[9])
        >>> mutants[0].max(axis=0).round().tolist()  # half-way through, up to a quarter more
        [0.0, 125.0]
    """
    return _nudged(genes, probability, _reach_now(reach, population) * genes, rng)


@suits("reals")
def reset(
    genes: Floats, probability: float, rng: Generator, ranges: Sequence[tuple[float, float]]
) -> Floats:
    """Replace a gene by a fresh value from anywhere in its range: uniform mutation (Xu §3.5.1).

    Args:
        genes: reals shaped (run, individual, gene).
        probability: the chance that each gene mutates.
        rng: the source of random numbers.
        ranges: (lower, upper) for each gene.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> genes, rng = np.full((1, 1000, 1), 3.0), np.random.default_rng(1)
        >>> mutants = lga.operators.mutation.reset(genes, 1, rng, [(2, 5)])
        >>> print(mutants.min().round(1), mutants.max().round(1))
        2.0 5.0
    """
    lower, upper = np.transpose(ranges)
    return _replaced(genes, probability, rng.uniform(lower, upper, genes.shape), rng)


@suits("reals")
def boundary(
    genes: Floats, probability: float, rng: Generator, ranges: Sequence[tuple[float, float]]
) -> Floats:
    """Move a gene to one end of its range or the other, with equal chances (Xu §3.5.3).

    Args:
        genes: reals shaped (run, individual, gene).
        probability: the chance that each gene mutates.
        rng: the source of random numbers.
        ranges: (lower, upper) for each gene.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> genes, rng = np.full((1, 100, 1), 3.0), np.random.default_rng(1)
        >>> np.unique(lga.operators.mutation.boundary(genes, 1, rng, [(2, 5)])).tolist()
        [2.0, 5.0]
    """
    return _replaced(genes, probability, _either_end(genes.shape, ranges, rng), rng)


@suits("reals")
def dynamic(
    genes: Floats,
    probability: float,
    rng: Generator,
    population: Population,
    ranges: Sequence[tuple[float, float]],
    degree: float = 5,
) -> Floats:
    """Move a gene part of the way to one end of its range, and less far as the run goes on.

    This is Michalewicz's non-uniform mutation (Xu §3.5.2).

    Args:
        genes: reals shaped (run, individual, gene).
        probability: the chance that each gene mutates.
        rng: the source of random numbers.
        population: from the engine, to say how far the run has gone.
        ranges: (lower, upper) for each gene.
        degree: their b, 0 or more. The higher it is, the sooner the steps become small.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> seen, zeros, rng = [], np.zeros((1, 10_000, 1)), np.random.default_rng(1)
        >>> result = lga.evolve(lga.problems.F1, seed=1, observer=seen.append)  # 20 generations
        >>> mutants = lga.operators.mutation.dynamic(zeros, 1, rng, seen[9], [(-33, 33)])
        >>> print(abs(mutants).mean().round(1))  # half-way through, 1 / (1 + 2**5) of the way
        1.0
    """
    if finite_number("The degree", degree) < 0:
        raise InputError(f"The degree cannot be negative, as {degree:g} is. Try 5.")
    share = 1 - rng.random(genes.shape) ** ((1 - population.progress) ** degree)
    moved = genes + share * (_either_end(genes.shape, ranges, rng) - genes)
    return _replaced(genes, probability, moved, rng)


@suits("reals")
def creep(
    genes: Floats,
    probability: float,
    rng: Generator,
    ranges: Sequence[tuple[float, float]],
    reach: float = 0.1,
) -> Floats:
    """Nudge a gene by up to `reach` of its range, but not past either end (Xu §3.5.4).

    Args:
        genes: reals shaped (run, individual, gene).
        probability: the chance that each gene mutates.
        rng: the source of random numbers.
        ranges: (lower, upper) for each gene.
        reach: from 0 to 1. It stays the same throughout the run.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> genes, rng = np.full((1, 1000, 1), 95.0), np.random.default_rng(1)
        >>> mutants = lga.operators.mutation.creep(genes, 1, rng, [(0, 100)])
        >>> print(mutants.min().round(), mutants.max())
        85.0 100.0
    """
    if not 0 <= finite_number("The reach", reach) <= 1:
        raise InputError(f"The reach must be from 0 to 1, not {reach:g}. Try 0.1.")
    lower, upper = np.transpose(ranges)
    return np.clip(_nudged(genes, probability, reach * (upper - lower), rng), lower, upper)


def _reach_now(reach: float, population: Population) -> float:
    if finite_number("The reach", reach) < 0:
        raise InputError(f"The reach cannot be negative, as {reach:g} is. Try 0.3.")
    return reach * (1 - population.progress)


def _nudged(genes: Floats, probability: float, largest: Floats, rng: Generator) -> Floats:
    chosen = rng.random(genes.shape) < probability
    return genes + chosen * largest * rng.uniform(-1, 1, genes.shape)


def _replaced(genes: Floats, probability: float, values: Floats, rng: Generator) -> Floats:
    return np.where(rng.random(genes.shape) < probability, values, genes)


def _either_end(
    shape: tuple[int, ...], ranges: Sequence[tuple[float, float]], rng: Generator
) -> Floats:
    ends = np.array(ranges, dtype=float)
    return np.where(rng.random(shape) < 0.5, ends[:, 0], ends[:, 1])
