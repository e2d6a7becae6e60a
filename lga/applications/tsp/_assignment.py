"""Help with one-way distances, from the easier problem of assigning each city a next city.

An assignment may form several loops. But on one-way roads the cheapest is often nearly a tour.
"""

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Integers
from lga._core.tours.edge_assembly import joined
from lga._core.tours.roads import Roads

MOST_TO_MATCH = 400  # cities: matching more could take over a second


def without_tolls(table: Floats) -> Floats:
    """Take as much as possible off each row and each column, leaving no distance negative.

    Every tour leaves each city once and enters it once. So a toll for leaving or entering a city
    adds the same to all tours, and only hides which roads are worth taking.
    """
    table = table.copy()
    np.fill_diagonal(table, np.inf)
    table -= table.min(axis=1, keepdims=True)
    table -= table.min(axis=0, keepdims=True)
    if len(table) <= MOST_TO_MATCH:
        _match(table)
    np.fill_diagonal(table, 0)
    return table


def patched_tour(roads: Roads, rng: Generator) -> Integers:
    """Blur the distances a little, find the cheapest assignment, and join its loops."""
    table = roads.table
    short_road = np.median(np.take_along_axis(table, roads.near[:, :5], axis=1))
    blurred = table + rng.uniform(0, short_road, table.shape)
    np.fill_diagonal(blurred, np.inf)
    before, loops = dict(enumerate(_match(blurred).tolist())), []
    while before:
        loop = [next(iter(before))]
        while (city := before.pop(loop[-1])) != loop[0]:
            loop.append(city)
        loops.append(np.array(loop[::-1]))
    return joined(loops, roads)


def _match(table: Floats) -> Integers:
    """Give the row for each column in the cheapest assignment, by the Hungarian method.

    It works by shifting tolls, in the table itself, until that assignment costs nothing.
    """
    size = len(table)
    row_of = np.full(size, -1)  # the row that has claimed each column
    for newcomer in range(size):
        # Find the cheapest chain in which the newcomer takes a column, whose row takes another...
        cost, via = table[newcomer].copy(), np.full(size, -1)
        reached = np.zeros(size, bool)
        while row_of[column := np.where(reached, np.inf, cost).argmin()] >= 0:
            reached[column] = True
            onward = cost[column] + table[row_of[column]]
            cheaper = onward < cost
            cost[cheaper], via[cheaper] = onward[cheaper], column

        # ...then make that chain free, and let each row move along it.
        shift = cost[column] - cost[reached]
        table[:, reached] += shift
        table[row_of[reached]] -= shift[:, None]
        table[newcomer] -= cost[column]
        np.maximum(table, 0, out=table)  # against rounding
        while via[column] >= 0:
            row_of[column], column = row_of[via[column]], via[column]
        row_of[column] = newcomer
    return row_of
