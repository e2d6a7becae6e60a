"""Operators for closed tours that know the distances between the cities (Coley §4.5).

`distances[a, b]` is the distance from city a to city b, and need not equal the distance back.
Supply it with `functools.partial`, as in `crossover=partial(nearest_city, distances=table)`.
"""

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Integers
from lga._core.marks import suits
from lga._core.tours.distances import checked_distances
from lga._core.tours.edge_assembly import assembled
from lga._core.tours.roads import Roads
from lga.operators.improvement import Score

__all__ = ["edge_assembly", "nearest_city", "two_opt"]


@suits("permutations")
def nearest_city(
    mothers: Integers, fathers: Integers, rng: Generator, distances: ArrayLike
) -> tuple[Integers, Integers]:
    """From each city, go on to the nearer of the two cities that the parents visit next.

    This is the heuristic crossover of Coley §4.5. Each child starts where its own parent does, and
    follows that parent in a tie. The book does not say what to do about repeats. Here, if one of
    the two cities has been visited the child takes the other, and if both, any that is left.

    Args:
        mothers, fathers: tours shaped (run, pair, city).
        rng: the source of random numbers.
        distances: a square table, with a row and a column for each city.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> table = abs(np.arange(4) - np.arange(4)[:, None])  # four cities along one road
        >>> mother, father = np.array([[0, 1, 3, 2], [0, 3, 1, 2]])
        >>> rng = np.random.default_rng(1)
        >>> lga.operators.tours.nearest_city(mother, father, rng, table)[0].tolist()
        [0, 1, 2, 3]
    """
    size = mothers.shape[-1]
    table = checked_distances(distances, size)
    parents = np.stack([mothers, fathers]).reshape(-1, size)
    row = np.arange(len(parents))
    own_next = np.empty_like(parents)
    own_next[row[:, None], parents] = np.roll(parents, -1, axis=-1)
    mates_next = np.roll(own_next, len(parents) // 2, axis=0)

    children = parents.copy()
    lottery = rng.random(parents.shape)  # the highest ticket is the way out of a dead end
    for place in range(1, size):
        here = children[:, place - 1]
        lottery[row, here] = -1  # visited
        offers = np.stack([own_next[row, here], mates_next[row, here]])
        lengths = np.where(lottery[row, offers] < 0, np.inf, table[here, offers])
        children[:, place] = offers[lengths.argmin(axis=0), row]
        stuck = np.isinf(lengths).all(axis=0)
        children[stuck, place] = lottery[stuck].argmax(axis=-1)
    daughters, sons = children.reshape(2, *mothers.shape)
    return daughters, sons


@suits("permutations")
def edge_assembly(
    mothers: Integers, fathers: Integers, rng: Generator, distances: ArrayLike
) -> tuple[Integers, Integers]:
    """Copy one parent, but trade a few of its roads for roads that the other parent uses.

    The trade may split the tour into loops, which are then joined by short new roads. A trade of
    over half the roads that differ is not made, and the child is then a plain copy. This is edge
    assembly crossover (EAX), after Nagata and Kobayashi (1997), and is not in the book.

    Args:
        mothers, fathers: tours shaped (run, pair, city).
        rng: the source of random numbers.
        distances: a square table, with a row and a column for each city.

    Returns:
        Two arrays of children, shaped like the parents.

    Example:
        >>> table = abs(np.arange(8) - np.arange(8)[:, None])  # eight cities along one road
        >>> mother, father = np.array([0, 2, 1, 3, 4, 6, 5, 7]), np.arange(8)  # she has two kinks
        >>> rng = np.random.default_rng(1)
        >>> daughter, son = lga.operators.tours.edge_assembly(mother, father, rng, table)
        >>> [int(table[tour, np.roll(tour, -1)].sum()) for tour in (mother, daughter, father)]
        [18, 16, 14]
    """
    size = mothers.shape[-1]
    roads = Roads(checked_distances(distances, size))

    def children(hosts: Integers, donors: Integers) -> Integers:
        pairs = zip(hosts.reshape(-1, size), donors.reshape(-1, size), strict=True)
        return np.reshape([assembled(*pair, roads, rng) for pair in pairs], hosts.shape)

    return children(mothers, fathers), children(fathers, mothers)


@suits("permutations")
def two_opt(genes: Integers, score: Score, rng: Generator, distances: ArrayLike) -> Integers:
    """Reverse stretches of each tour, until no reversal would shorten it: 2-opt (Croes 1958).

    Args:
        genes: tours shaped (run, individual, city).
        score, rng: not used. Savings are worked out from the distances, so the engine counts no
            evaluations for them. Compare such a hybrid with others by time.
        distances: a square table, with a row and a column for each city.

    Returns:
        The improved tours. The first city of each stays first.

    Example:
        >>> square = [[0, 10, 14, 10], [10, 0, 10, 14], [14, 10, 0, 10], [10, 14, 10, 0]]
        >>> crossed = np.array([0, 2, 1, 3])  # it takes both diagonals
        >>> lga.operators.tours.two_opt(crossed, None, None, square).tolist()
        [0, 1, 2, 3]
    """
    size = genes.shape[-1]
    table = checked_distances(distances, size)
    tours = genes.reshape(-1, size).copy()
    unfinished, places = np.arange(len(tours)), np.arange(size)
    while len(unfinished):
        changed = np.zeros(len(tours), bool)
        for first in range(1, size - 1):
            savings = _reversal_savings(tours[unfinished], first, table)
            helps = savings.max(axis=-1) > 0
            rows, last = unfinished[helps], first + savings[helps].argmax(axis=-1, keepdims=True)
            mirrored = np.where((first <= places) & (places <= last), first + last - places, places)
            tours[rows], changed[rows] = tours[rows[:, None], mirrored], True
        unfinished = np.flatnonzero(changed)
    return tours.reshape(genes.shape)


def _reversal_savings(tours: Integers, first: int, table: Floats) -> Floats:
    """Say what is saved by reversing from place `first` to each place from there on."""
    # The tour a [b ... c] d becomes a [c ... b] d.
    a, b, c = tours[:, [first - 1]], tours[:, [first]], tours[:, first:]
    d = np.hstack([c[:, 1:], tours[:, :1]])
    old, new = table[a, b] + table[c, d], table[a, c] + table[b, d]
    # The roads inside the stretch count too, since the way back may be longer than the way there.
    slope = table[c[:, :-1], c[:, 1:]] - table[c[:, 1:], c[:, :-1]]
    savings, rounding = old - new, old + new
    savings[:, 1:] += slope.cumsum(axis=-1)
    rounding[:, 1:] += np.abs(slope).cumsum(axis=-1)
    return np.asarray(savings - 1e-12 * rounding)
