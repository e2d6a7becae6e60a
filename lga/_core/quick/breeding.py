"""Crossover and mutation, quickly."""

import math
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.random import Generator

from lga._core.arrays import Flags, Floats, Genes, Integers, pick

LONGEST_TABLED = 1000  # bits: for longer strings, the table of `one_point_by_chance` is too large
_VERY_RARE = 0.01  # below this, it is quicker to visit the bits that flip than to pass over all
_RARE = 0.3  # up to this probability, it is quicker to draw a number for each flip than each bit


def exchange(mothers: Genes, fathers: Genes, swap: Flags) -> tuple[Genes, Genes]:
    """Swap whole numbers by flipping whatever differs, which is ten times as fast as choosing."""
    swap = np.asarray(swap, dtype=bool)
    if np.result_type(mothers, fathers).kind == "f":
        return np.where(swap, fathers, mothers), np.where(swap, mothers, fathers)
    changes = (mothers ^ fathers) * swap.view(np.uint8)
    return mothers ^ changes, fathers ^ changes


def one_point(mothers: Genes, fathers: Genes, rng: Generator) -> tuple[Genes, Genes]:
    """Look up the tail that follows each cut, and do not work it out."""
    length = mothers.shape[-1]
    cuts = rng.integers(1, max(length, 2), size=mothers.shape[:-1])
    return exchange(mothers, fathers, _tails(length)[cuts])


def one_point_by_chance(
    genes: Genes, parents: Integers, probability: float, rng: Generator
) -> Genes:
    """Do all that the engine does with `one_point` and bits: pair the parents, and cross some.

    The parents are laid end to end, so that each bit of a father lies `length` after the mother's.
    """
    length, pairs = genes.shape[-1], parents.size // 2
    cuts = rng.integers(1, max(length, 2), size=pairs)
    cuts *= rng.random(pairs) < probability  # 0 for a pair that is not crossed
    children = pick(genes, parents)
    bits = children.reshape(-1)
    hers, his = bits[:-length], bits[length:]
    changes = hers ^ his
    changes &= _mothers_tails(length).take(cuts, axis=0).ravel()[:-length]
    hers ^= changes
    his ^= changes
    return bits.reshape(children.shape)


@lru_cache(maxsize=8)
def _mothers_tails(length: int) -> Genes:
    """Give a table whose row c marks, in a pair laid end to end, the mother's bits from c on."""
    table = np.zeros((length + 1, 2 * length), np.uint8)
    table[1:, :length] = _tails(length)[1:]  # row 0 marks nothing
    return table


@lru_cache(maxsize=8)
def _tails(length: int) -> Flags:
    """Give a table whose row c is true from gene c on. Its rows overlap, to take little memory."""
    return sliding_window_view(np.arange(2 * length) >= length, length)[::-1]


def flip(genes: Genes, probability: float | Floats, rng: Generator) -> Genes:
    """Flip the bits of a copy."""
    return flip_in_place(genes.copy(), probability, rng)


def flip_in_place(genes: Genes, probability: float | Floats, rng: Generator) -> Genes:
    """Scatter hits at random, as radiation would, and flip each bit that is hit at all.

    With λ hits for each bit on average, a bit escapes with chance exp(-λ), whatever befalls the
    others. So every outcome is as likely as in the plain version, though a seed gives another.
    """
    if isinstance(probability, np.ndarray) or probability > _RARE:
        genes ^= (rng.random(genes.shape) < probability).view(_flags_for(genes))
        return genes
    hits = rng.integers(genes.size, size=rng.poisson(-math.log1p(-probability) * genes.size))
    bits = genes.reshape(-1)
    if probability < _VERY_RARE:
        bits[hits] ^= True
    else:
        is_hit: Genes = np.zeros(genes.size, _flags_for(genes))
        is_hit[hits] = True
        bits ^= is_hit
    return bits.reshape(genes.shape)


def _flags_for(genes: Genes) -> type:
    """Choose a type of flag that NumPy need not convert, if the genes are bytes."""
    return np.uint8 if genes.dtype == np.uint8 else bool
