"""Strings that name only what they change, and grow: the structured messy GA (Coley §6.8).

A plan makes one decision, a whole number, at each of many places, and 0 leaves a place as it is.
A messy string lists a few different places, then the decision for each. So [4, 1, 7, 2] takes
decision 7 at place 4 and decision 2 at place 1. A place with its decision is an element.

The genes ride on `encoding.real`. Their `ranges` are (0, places - 1) for the first half of the
string and (0, options - 1) for the second.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from lga._core.arrays import Genes, Integers
from lga._core.checks import whole_number
from lga._core.errors import InputError
from lga._core.marks import suits
from lga.operators.crossover import two_point

__all__ = ["crossover", "elements", "expand", "lengthen", "mutation", "redraw"]

_Ranges = Sequence[tuple[float, float]]


def elements(places: int, options: int) -> Integers:
    """List every string that changes one place: the first step of Coley §6.8.

    Args:
        places: how many there are in a plan.
        options: the decisions open at each place, including 0, which leaves it as it is.

    Returns:
        A row of (place, decision) for each.

    Example:
        >>> lga.operators.messy.elements(places=2, options=3).tolist()
        [[0, 1], [0, 2], [1, 1], [1, 2]]
    """
    places = whole_number("The number of places", places, 1)
    options = whole_number("The number of options", options, 2)
    return np.array([(place, choice) for place in range(places) for choice in range(1, options)])


def expand(genes: ArrayLike, places: int) -> Integers:
    """Write messy strings out as whole plans, with a decision for every place (Coley §6.8).

    Args:
        genes: messy strings, along the last axis.
        places: how many there are in a plan.

    Returns:
        Plans shaped (..., place), with 0 wherever the string is silent.

    Example:
        >>> lga.operators.messy.expand([4, 1, 7, 2], places=6).tolist()
        [0, 2, 0, 0, 7, 0]
    """
    where, what = _halves(genes)
    if where.min() < 0 or where.max() >= places or _repeats(where).any():
        raise InputError(f"A messy string must name different places, from 0 to {places - 1}.")
    plans = np.zeros((*where.shape[:-1], places), np.intp)
    np.put_along_axis(plans, where, what, axis=-1)
    return plans


def lengthen(genes: ArrayLike, blocks: ArrayLike, places: int, rng: Generator) -> Integers:
    """Add an element to each string, at a random place if its own is taken (Coley §6.8).

    Args:
        genes: messy strings, along the last axis.
        blocks: rows of (place, decision), from which each string draws one.
        places: how many there are in a plan.
        rng: the source of random numbers.

    Returns:
        The strings, each two genes longer.

    Example:
        >>> rng = np.random.default_rng(1)
        >>> lga.operators.messy.lengthen([4, 1, 7, 2], [[3, 5]], 6, rng).tolist()
        [4, 1, 3, 7, 2, 5]
    """
    where, what = _halves(genes)
    added = rng.choice(np.asarray(blocks, np.intp), where.shape[:-1])
    where = np.concatenate([where, added[..., :1]], axis=-1)
    return _mended(where, np.concatenate([what, added[..., 1:]], axis=-1), places, rng)


@suits("reals")
def crossover(
    mothers: Genes, fathers: Genes, rng: Generator, ranges: _Ranges
) -> tuple[Genes, Genes]:
    """Cross the places at two points, then the decisions at two of their own (Coley §6.8).

    Args:
        mothers, fathers: messy strings shaped (run, pair, gene).
        rng: the source of random numbers.
        ranges: (lowest, highest) for each gene. The first gives the number of places.

    Returns:
        Two arrays of children, in which a repeated place has moved to a free one at random.

    Example:
        >>> mother, father = np.array([[0, 1, 2, 1, 1, 1], [3, 4, 5, 2, 2, 2]])
        >>> ranges, rng = [(0, 5)] * 3 + [(0, 2)] * 3, np.random.default_rng(1)
        >>> print(*lga.operators.messy.crossover(mother, father, rng, ranges))
        [0 4 2 1 2 1] [3 1 5 2 1 2]
    """
    where, what = (
        two_point(hers, his, rng)
        for hers, his in zip(_halves(mothers), _halves(fathers), strict=True)
    )
    places = int(ranges[0][1]) + 1
    return _mended(where[0], what[0], places, rng), _mended(where[1], what[1], places, rng)


@suits("reals")
def redraw(genes: Genes, probability: float, rng: Generator, ranges: _Ranges) -> Genes:
    """Mutate any string of integers, by drawing a gene afresh from all of its range.

    This is our own form, for whole numbers, of uniform mutation (Xu §3.5.1).

    Args:
        genes: whole numbers shaped (run, individual, gene).
        probability: the chance that each gene is redrawn, perhaps as the value that it had.
        rng: the source of random numbers.
        ranges: (lowest, highest) for each gene, both included.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> zeros, rng = np.zeros((1, 100, 1), int), np.random.default_rng(1)
        >>> np.unique(lga.operators.messy.redraw(zeros, 1, rng, [(0, 3)])).tolist()
        [0, 1, 2, 3]
    """
    lower, upper = np.array(ranges, np.intp).T
    fresh = rng.integers(lower, upper + 1, genes.shape)
    return np.where(rng.random(genes.shape) < probability, fresh, genes)


@suits("reals")
def mutation(genes: Genes, probability: float, rng: Generator, ranges: _Ranges) -> Genes:
    """Redraw places and decisions alike, and move any repeated place to a free one.

    This is our own mutation for the strings of Coley §6.8.

    Args:
        genes: messy strings shaped (run, individual, gene).
        probability: the chance that each gene is redrawn.
        rng: the source of random numbers.
        ranges: (lowest, highest) for each gene. The first gives the number of places.

    Returns:
        A mutated copy of the genes.

    Example:
        >>> genes, rng = np.tile([0, 1, 5, 5], (1, 100, 1)), np.random.default_rng(1)
        >>> mutants = lga.operators.messy.mutation(genes, 1, rng, [(0, 1), (0, 1), (0, 7), (0, 7)])
        >>> np.unique(mutants[0, :, :2], axis=0).tolist()  # no place is ever named twice
        [[0, 1], [1, 0]]
    """
    where, what = _halves(redraw(genes, probability, rng, ranges))
    return _mended(where, what, int(ranges[0][1]) + 1, rng)


def _halves(genes: ArrayLike) -> tuple[Integers, Integers]:
    given = np.atleast_1d(genes)
    length, odd = divmod(given.shape[-1], 2)
    if odd or not length or (given % 1).any():
        raise InputError("A messy string is whole numbers: some places, then a decision for each.")
    whole = given.astype(np.intp)
    return whole[..., :length], whole[..., length:]


def _repeats(where: Integers) -> Genes:
    """Flag each place that was named earlier in its string."""
    return np.tril(where[..., :, None] == where[..., None, :], -1).any(axis=-1)


def _mended(where: Integers, what: Integers, places: int, rng: Generator) -> Integers:
    """Join the halves, having moved each repeat to a random place that its string does not name."""
    if where.shape[-1] > places:
        raise InputError(f"A messy string cannot name more than all {places} places. Shorten it.")
    lots = rng.random((*where.shape[:-1], places))
    np.put_along_axis(lots, where, 1, axis=-1)  # so the places already named sort last
    repeats = _repeats(where)
    spare = np.take_along_axis(lots.argsort(axis=-1), repeats.cumsum(axis=-1) - 1, axis=-1)
    return np.concatenate([np.where(repeats, spare, where), what], axis=-1)
