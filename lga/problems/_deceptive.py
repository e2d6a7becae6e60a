"""A problem built to mislead a genetic algorithm (Coley §3.3)."""

from functools import partial

import numpy as np

from lga._core.arrays import Integers
from lga._core.checks import whole_number
from lga.problem import Problem


def deceptive(blocks: int = 6, block_length: int = 5) -> Problem:
    """Make a row of trap functions, stated on bits. The best string is all zeros.

    A block of all zeros scores its length. Any other scores one less than its count of ones,
    so nearly every clue points to all ones, the second best.

    Args:
        blocks: the number of traps, whose scores are added.
        block_length: the bits in each, at least 3.

    Returns:
        A problem to maximise, whose optimum is the number of bits.

    Example:
        >>> trap = lga.problems.deceptive(blocks=1, block_length=3)
        >>> [int(trap.score(bits)) for bits in ([0, 0, 0], [0, 0, 1], [0, 1, 1], [1, 1, 1])]
        [3, 0, 1, 2]
    """
    bits = whole_number("The blocks", blocks, 1) * whole_number("The block length", block_length, 3)
    fitness = partial(_traps, block_length=block_length)
    return Problem(
        fitness, bits=bits, vectorized=True, name="deceptive", optimum=bits, optimum_at=(0,) * bits
    )


def _traps(bits: Integers, block_length: int) -> Integers:
    ones = bits.reshape(-1, block_length, bits.shape[-1]).sum(axis=1)
    return np.where(ones == 0, block_length, ones - 1).sum(axis=0)
