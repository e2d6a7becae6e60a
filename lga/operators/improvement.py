"""Local search on the genes, which makes a hybrid, or memetic, algorithm (Coley §4.5).

`score(genes)` gives the fitness of any strings shaped (run, individual, gene), and the engine
counts each as an evaluation. Give one of these to `lga.evolve` as its `improvement`, to use it on
every child, or to `lga.climb`, to use it on the best string after a run.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Flags, Floats, Genes
from lga._core.checks import whole_number
from lga._core.marks import suits

__all__ = ["bit_flip", "plus_minus_one"]

Score = Callable[[Genes], Floats]


@suits("bits")
def bit_flip(genes: Genes, score: Score, rng: Generator) -> Genes:
    """Flip each bit in turn, from left to right, and keep the flips that help (Coley §4.5, §6.4).

    Args:
        genes: bits shaped (run, individual, gene).
        score: gives the fitness of such an array. It is called once, and once more for each bit.
        rng: not used.

    Returns:
        The improved strings.

    Example:
        >>> genes, rng = np.array([[[0, 1, 0, 0]]]), np.random.default_rng(1)
        >>> lga.operators.improvement.bit_flip(genes, lambda bits: bits.sum(axis=-1), rng).tolist()
        [[[1, 1, 1, 1]]]
    """
    genes, fitness = genes.copy(), score(genes)
    for bit in range(genes.shape[-1]):
        genes[..., bit] ^= 1
        trial = score(genes)
        genes[..., bit] ^= trial <= fitness  # flip back
        fitness = np.maximum(fitness, trial)
    return genes


@suits("bits")
def plus_minus_one(
    genes: Genes, score: Score, rng: Generator, lengths: Sequence[int], steps: int | None = None
) -> Genes:
    """Take each substring in turn, and add 1 while that helps, or else subtract 1 (Coley §4.5).

    A walk ends at all zeros or all ones, and never wraps round. Substrings are read as plain
    binary: in a Gray code, the moves are not to neighbouring values.

    Args:
        genes: bits shaped (run, individual, gene).
        score: gives the fitness of such an array.
        rng: not used.
        lengths: the bits in each substring.
        steps: the most moves for each substring. With None it can cross a whole range, which for l
            bits takes `2**l` evaluations.

    Returns:
        The improved strings.

    Example:
        >>> thirteen, rng = np.array([[[1, 1, 0, 1]]]), np.random.default_rng(1)
        >>> near_six = lambda bits: -abs(bits @ [8, 4, 2, 1] - 6.0)
        >>> lga.operators.improvement.plus_minus_one(thirteen, near_six, rng, lengths=[4]).tolist()
        [[[0, 1, 1, 0]]]
    """
    limit = np.inf if steps is None else whole_number("The number of steps", steps, 1)
    genes, fitness = genes.copy(), score(genes).copy()
    for end, length in zip(np.cumsum(lengths), lengths, strict=True):
        substring = slice(end - length, end)
        moved = np.zeros(fitness.shape, bool)
        for carrying in 1, 0:  # adding carries through ones; subtracting borrows through zeros
            walking, taken = ~moved, 0  # whoever went up already knows that down is worse
            while walking.any() and taken < limit:
                trial = genes.copy()
                trial[..., substring] = _count_on(genes[..., substring], carrying)
                walking &= (genes[..., substring] != carrying).any(axis=-1)  # not yet at the end
                trial_fitness = _score_some(trial, walking, score)
                walking &= trial_fitness > fitness
                genes[walking], fitness[walking] = trial[walking], trial_fitness[walking]
                moved |= walking
                taken += 1
    return genes


def flip_one(genes: Genes, rng: Generator) -> Genes:
    """Flip one bit of each string, chosen at random."""
    length = genes.shape[-1]
    return genes ^ (np.arange(length) == rng.integers(length, size=genes.shape[:-1])[..., None])


def metropolis(
    offer: Floats, fitness: Floats, temperature: Floats | float, rng: Generator
) -> Flags:
    """Say which offers annealing takes: any gain, and a loss with chance exp(-loss / T)."""
    # An exponential draw exceeds loss / T with chance exp(-loss / T), and cannot overflow.
    return offer >= fitness - temperature * rng.exponential(size=fitness.shape)


def _count_on(bits: Genes, carrying: int) -> Genes:
    """Flip each bit that has only `carrying` bits to its right. 1 counts up, and 0 down."""
    flips = np.ones(bits.shape, bool)
    flips[..., -2::-1] = np.logical_and.accumulate(bits[..., :0:-1] == carrying, axis=-1)
    return bits ^ flips


def _score_some(genes: Genes, wanted: Flags, score: Score) -> Floats:
    """Score the wanted strings, and as few others as it takes to give every run the same number."""
    fitness = np.full(wanted.shape, -np.inf)
    if count := wanted.sum(axis=-1).max():
        chosen = np.arange(len(genes))[:, None], np.argsort(~wanted, kind="stable")[:, :count]
        fitness[chosen] = score(genes[chosen])
    return fitness
