"""A table of distances, arranged for searches that look only at nearby cities."""

from functools import cached_property

import numpy as np

from lga._core.arrays import Floats, Integers

NEIGHBOURS = 20  # a short tour seldom leaves a city for any but its nearest few


class Roads:
    """The distances between cities, and which cities are near which.

    Attributes:
        table: `table[a, b]` is the distance from a to b.
        symmetric: whether a stretch of a tour can be reversed without changing its length.
    """

    def __init__(self, table: Floats) -> None:
        self.table, self.symmetric = table, bool((table == table.T).all())

    @cached_property
    def near(self) -> Integers:
        """For each city, the nearest others, in order."""
        count = min(NEIGHBOURS, len(self.table) - 1)
        near = np.empty((len(self.table), count), np.intp)
        for city, row in enumerate(self.table):
            # Count from this city on, so that cities in one spot do not all choose the same few.
            others = np.concatenate([row[city + 1 :], row[:city]])
            nearest = np.flatnonzero(others <= np.partition(others, count - 1)[count - 1])
            nearest = nearest[others[nearest].argsort(kind="stable")[:count]]
            near[city] = (city + 1 + nearest) % len(row)
        return near

    @cached_property
    def near_lists(self) -> list[list[int]]:
        """The same as `near`, but quicker to read one number at a time."""
        return [row.tolist() for row in self.near]

    @cached_property
    def rows(self) -> list[memoryview]:
        """The same as `table`, but quicker to read one number at a time."""
        return [row.data for row in self.table]


def links(tour: Integers) -> Integers:
    """Give two rows: the city after each city, and the city before it."""
    both = np.empty((2, len(tour)), np.intp)
    after, before = both
    after[tour[:-1]], after[tour[-1]] = tour[1:], tour[0]
    before[tour[1:]], before[tour[0]] = tour[:-1], tour[-1]
    return both


def unshared(own: Integers, other: Integers, symmetric: bool) -> Integers:
    """Copy one tour's `links`, with -1 in place of each that the other tour has too."""
    shared = (own == other) | (own == other[::-1]) if symmetric else own == other
    return np.where(shared, -1, own)
