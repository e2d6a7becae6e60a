"""Crossover and mutation that keep a permutation a permutation (Coley §4.1).

Genes are the numbers 0 to L - 1 in some order. Think of them as cities on a tour. To follow an
example by hand, give any distinct labels: `pmx("ABCDEF", "CFAEBD", rng, cuts=(2, 4))`.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Flags, Genes, Integers
from lga._core.checks import whole_number
from lga._core.marks import suits
from lga.operators._labels import crosses_labels, moves_labels

__all__ = ["double_bridge", "inversion", "order", "pmx", "swap"]


@suits("permutations")
@crosses_labels
def pmx(
    mothers: Integers, fathers: Integers, rng: Generator, cuts: tuple[int, int] | None = None
) -> tuple[Integers, Integers]:
    """Exchange a section, then mend each repeat outside it with the city that it displaced.

    This is partially matched, or partially mapped, crossover (PMX, Coley §4.1).

    Args:
        mothers, fathers: orders of the same labels, as text, lists or arrays shaped (..., city).
        rng: the source of random numbers.
        cuts: the section's start and end, as in a slice. None draws them afresh for each pair.

    Returns:
        Two children for each pair, in the form that the mothers came in.

    Example:
        >>> rng = np.random.default_rng(1)
        >>> lga.operators.permutations.pmx("bcdeghfa", "cbgfadeh", rng, cuts=(2, 5))  # the book's
        ('bcgfahed', 'cbdegafh')
    """
    section, _ = _section(mothers, cuts, rng)

    def child(host: Integers, donor: Integers) -> Integers:
        stand_in = _by_city(donor, np.where(section, host, donor))
        # A stand-in may be a repeat too, so follow each chain to its end, doubling the stride.
        for _ in range(host.shape[-1].bit_length()):
            stand_in = _at(stand_in, stand_in)
        return np.where(section, donor, _at(stand_in, host))

    return child(mothers, fathers), child(fathers, mothers)


@suits("permutations")
@crosses_labels
def order(
    mothers: Integers, fathers: Integers, rng: Generator, cuts: tuple[int, int] | None = None
) -> tuple[Integers, Integers]:
    """Keep a section of one parent, and carry on from its end in the other parent's order.

    This is Davis's order crossover (OX, Michalewicz §1.3).

    Args:
        mothers, fathers: orders of the same labels, as text, lists or arrays shaped (..., city).
        rng: the source of random numbers.
        cuts: the section's start and end, as in a slice. None draws them afresh for each pair.

    Returns:
        Two children for each pair, in the form that the mothers came in.

    Example:
        >>> rng = np.random.default_rng(1)
        >>> lga.operators.permutations.order("ABCDEF", "CFAEBD", rng, cuts=(2, 4))
        ('AECDBF', 'CDAEFB')
    """
    section, end = _section(mothers, cuts, rng)
    length = mothers.shape[-1]
    from_the_end = (end + np.arange(length)) % length
    gaps = ~_at(section, from_the_end)

    def child(keeper: Integers, filler: Integers) -> Integers:
        tour, offered = _at(keeper, from_the_end), _at(filler, from_the_end)
        tour[gaps] = offered[~_at(_by_city(keeper, section), offered)]
        return _at(tour, (np.arange(length) - end) % length)

    return child(mothers, fathers), child(fathers, mothers)


@suits("permutations")
@moves_labels
def swap(genes: Integers, probability: float, rng: Generator) -> Integers:
    """Exchange two cities.

    This is a standard move. It is our own addition to Coley §4.1, where tours are not mutated.

    Args:
        genes: tours, as text, lists or an array shaped (..., city).
        probability: a tour of L cities gets L chances of the move, each of this probability.
        rng: the source of random numbers.

    Returns:
        A mutated copy, in the form that the tours came in.

    Example:
        >>> tours, rng = np.tile(np.arange(50), (1, 500, 1)), np.random.default_rng(1)
        >>> moved = (lga.operators.permutations.swap(tours, 0.01, rng) != tours).sum(axis=-1)
        >>> print(np.median(moved[moved > 0]))  # cities out of place in a typical mutant
        2.0
    """

    def swapped(places: Integers, first: Integers, last: Integers) -> Integers:
        return np.where((places == first) | (places == last), first + last - places, places)

    return _rearranged(genes, probability, swapped, rng)


@suits("permutations")
@moves_labels
def inversion(genes: Integers, probability: float, rng: Generator) -> Integers:
    """Reverse a stretch, which is the move of 2-opt (Croes 1958) made at random.

    Args:
        genes: tours, as text, lists or an array shaped (..., city).
        probability: a tour of L cities gets L chances of the move, each of this probability.
        rng: the source of random numbers.

    Returns:
        A mutated copy, in the form that the tours came in.

    Example:
        >>> tours, rng = np.tile(np.arange(50), (1, 500, 1)), np.random.default_rng(1)
        >>> mutants = lga.operators.permutations.inversion(tours, 0.01, rng)
        >>> new_roads = (abs(np.diff(mutants)) != 1).sum(axis=-1)
        >>> print(np.median(new_roads[new_roads > 0]))  # one at each end of the stretch
        2.0
    """

    def mirrored(places: Integers, first: Integers, last: Integers) -> Integers:
        return np.where((first <= places) & (places <= last), first + last - places, places)

    return _rearranged(genes, probability, mirrored, rng)


@suits("permutations")
@moves_labels
def double_bridge(genes: Integers, probability: float, rng: Generator, reach: int = 30) -> Integers:
    """Turn three stretches in a row, A B C, into C B A, each still running the same way.

    No single reversal undoes this, so it suits a hybrid with 2-opt. It is the kick of iterated
    local search (Martin, Otto and Felten 1991).

    Args:
        genes: tours, as text, lists or an array shaped (..., city).
        probability: a tour of L cities gets L chances of the move, each of this probability.
        rng: the source of random numbers.
        reach: the most cities in a stretch, which is also held to a third of the tour.

    Returns:
        A mutated copy, in the form that the tours came in.

    Example:
        >>> tours, rng = np.tile(np.arange(50), (1, 500, 1)), np.random.default_rng(1)
        >>> mutants = lga.operators.permutations.double_bridge(tours, 0.01, rng)
        >>> new_roads = ((np.roll(mutants, -1, axis=-1) - mutants) % 50 != 1).sum(axis=-1)
        >>> print(np.median(new_roads[new_roads > 0]))  # two bridges of two roads each
        4.0
    """
    length = genes.shape[-1]
    longest = min(whole_number("The reach", reach, 1), length // 3)
    tours = genes.reshape(-1, length).copy()
    moves = rng.binomial(length, probability if longest else 0, len(tours))
    for row in np.repeat(np.arange(len(tours)), moves):
        one, two, three = rng.integers(1, longest + 1, 3).cumsum()
        places = (rng.integers(length) + np.arange(three)) % length
        cities = tours[row, places]
        tours[row, places] = np.concatenate([cities[two:], cities[one:two], cities[:one]])
    return tours.reshape(genes.shape)


def _rearranged(
    genes: Integers,
    probability: float,
    move: Callable[[Integers, Integers, Integers], Integers],
    rng: Generator,
) -> Integers:
    length = genes.shape[-1]
    tours = genes.reshape(-1, length).copy()
    moves = rng.binomial(length, probability, len(tours))
    for made in range(moves.max()):
        rows = np.flatnonzero(moves > made)
        first, last = _two_different(length, (len(rows), 1), rng)
        tours[rows] = _at(tours[rows], move(np.arange(length), first, last))
    return tours.reshape(genes.shape)


def _section(
    tours: Integers, cuts: tuple[int, int] | None, rng: Generator
) -> tuple[Flags, Integers]:
    """Mark a section of each tour, and say where it ends."""
    length, shape = tours.shape[-1], (*tours.shape[:-1], 1)
    start, end = (
        (np.full(shape, cut) for cut in cuts) if cuts else _two_different(length + 1, shape, rng)
    )
    return (start <= np.arange(length)) & (np.arange(length) < end), end


def _two_different(among: int, shape: tuple[int, ...], rng: Generator) -> tuple[Integers, Integers]:
    """Draw pairs of different numbers below `among`, the smaller first."""
    one = rng.integers(among, size=shape)
    other = (one + rng.integers(1, among, size=shape)) % among
    return np.minimum(one, other), np.maximum(one, other)


def _at(rows: Genes, places: Integers) -> Genes:
    """Read each row at its own places."""
    return rows.take(_first_of_row(rows) + places)


def _by_city(tours: Integers, values: Genes) -> Genes:
    """Re-index values from their place in the tour to the city at that place."""
    table = np.empty(tours.size, values.dtype)
    table[_first_of_row(tours) + tours] = values
    return table.reshape(tours.shape)


def _first_of_row(rows: Genes) -> Integers:
    """Say where each row would start if they were laid end to end."""
    return np.arange(0, rows.size, rows.shape[-1]).reshape(*rows.shape[:-1], 1)
