"""Two searches that move one string, a bit at a time (Michalewicz §1.4).

They are called like those in `lga.operators.improvement`, so `lga.climb` and `lga.evolve` take
them too. Each of the strings, shaped (run, individual, gene), searches alone for a higher `score`.
"""

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Genes
from lga._core.checks import finite_number, whole_number
from lga._core.errors import InputError
from lga.operators import suits
from lga.operators.improvement import Score, flip_one, metropolis

__all__ = ["annealing", "steepest_ascent"]


@suits("bits")
def steepest_ascent(genes: Genes, score: Score, rng: Generator) -> Genes:
    """Hill-climb by the best single flip, again and again until none helps (Michalewicz §1.4).

    Args:
        genes: the bits to start from, shaped (run, individual, gene).
        score: gives the fitness of any such array, shaped (run, individual). Higher is better.
        rng: not used.

    Returns:
        The summit that each string reached, shaped like `genes`.

    Example:
        On his two hills, 13 ones lead to the false summit and 14 to the true one.

        >>> genes = np.array([[[1] * 13 + [0] * 17, [1] * 14 + [0] * 16]])
        >>> def score(genes): return abs(11 * genes.sum(axis=-1) - 150)
        >>> tops = lga.companions.climbers.steepest_ascent(genes, score, np.random.default_rng(1))
        >>> score(tops).tolist()
        [[150, 180]]
    """
    runs, size, length = genes.shape
    flips = np.eye(length, dtype=genes.dtype)
    fitness = score(genes)
    while True:
        neighbours = (genes[:, :, None] ^ flips).reshape(runs, size * length, length)
        offers = score(neighbours).reshape(runs, size, length)
        better = offers.max(axis=-1) > fitness
        if not better.any():
            return genes
        genes = genes ^ (flips[offers.argmax(axis=-1)] & better[..., None])
        fitness = np.maximum(fitness, offers.max(axis=-1))


@suits("bits")
def annealing(
    genes: Genes, score: Score, rng: Generator, hot: float = 20, cold: float = 1, steps: int = 2000
) -> Genes:
    """Search by simulated annealing, one random flip at a time (Michalewicz §1.4).

    A loss is accepted with chance exp(-loss / T). The temperature T falls by equal ratios.

    Args:
        genes: the bits to start from, shaped (run, individual, gene).
        score: gives the fitness of any such array, shaped (run, individual). Higher is better.
        rng: the source of random numbers.
        hot, cold: the first and the last T, in the units of fitness. Both must be above 0.
        steps: the number of flips that each string tries.

    Returns:
        The best string that each search saw, shaped like `genes`.

    Example:
        From 13 ones, steepest ascent always ends at 150. Some of these hundred searches escape.

        >>> genes = np.tile([1] * 13 + [0] * 17, (1, 100, 1))
        >>> def score(genes): return abs(11 * genes.sum(axis=-1) - 150)
        >>> rng = np.random.default_rng(1)
        >>> best = lga.companions.climbers.annealing(genes, score, rng, steps=500)
        >>> int(score(best).max())
        180
    """
    if not finite_number("hot", hot) >= finite_number("cold", cold) > 0:
        raise InputError(
            f"The temperature must fall and stay above 0, but hot is {hot:g} and cold is {cold:g}. "
            "Try about twice the loss from one bad flip for hot, and a twentieth of that for cold."
        )
    fitness = score(genes)
    best, best_fitness = genes.copy(), fitness.copy()
    for temperature in np.geomspace(hot, cold, whole_number("The number of steps", steps, 1)):
        trial = flip_one(genes, rng)
        offer = score(trial)
        accepted = metropolis(offer, fitness, temperature, rng)
        genes = np.where(accepted[..., None], trial, genes)
        fitness = np.where(accepted, offer, fitness)
        record = fitness > best_fitness
        best[record], best_fitness[record] = genes[record], fitness[record]
    return best
