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
    """List every string that changes one place. The `options` include leaving it as it is."""
    places = whole_number("The number of places", places, 1)
    options = whole_number("The number of options", options, 2)
    return np.array([(place, choice) for place in range(places) for choice in range(1, options)])


def expand(genes: ArrayLike, places: int) -> Integers:
    """Write messy strings out as whole plans, with a decision for every place."""
    where, what = _halves(genes)
    if where.min() < 0 or where.max() >= places or _repeats(where).any():
        raise InputError(f"A messy string must name different places, from 0 to {places - 1}.")
    plans = np.zeros((*where.shape[:-1], places), np.intp)
    np.put_along_axis(plans, where, what, axis=-1)
    return plans


def lengthen(genes: ArrayLike, blocks: ArrayLike, places: int, rng: Generator) -> Integers:
    """Add one of the elements in `blocks` to each string, at a random place if its own is taken."""
    where, what = _halves(genes)
    added = rng.choice(np.asarray(blocks, np.intp), where.shape[:-1])
    where = np.concatenate([where, added[..., :1]], axis=-1)
    return _mended(where, np.concatenate([what, added[..., 1:]], axis=-1), places, rng)


@suits("reals")
def crossover(
    mothers: Genes, fathers: Genes, rng: Generator, ranges: _Ranges
) -> tuple[Genes, Genes]:
    """Cross the places at two points, then the decisions at two of their own. Mend any repeats."""
    where, what = (
        two_point(hers, his, rng)
        for hers, his in zip(_halves(mothers), _halves(fathers), strict=True)
    )
    places = int(ranges[0][1]) + 1
    return _mended(where[0], what[0], places, rng), _mended(where[1], what[1], places, rng)


@suits("reals")
def redraw(genes: Genes, probability: float, rng: Generator, ranges: _Ranges) -> Genes:
    """Mutate any string of whole numbers, by drawing a gene afresh from all of its range."""
    lower, upper = np.array(ranges, np.intp).T
    fresh = rng.integers(lower, upper + 1, genes.shape)
    return np.where(rng.random(genes.shape) < probability, fresh, genes)


@suits("reals")
def mutation(genes: Genes, probability: float, rng: Generator, ranges: _Ranges) -> Genes:
    """Redraw places and decisions alike. Mend any repeats."""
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
