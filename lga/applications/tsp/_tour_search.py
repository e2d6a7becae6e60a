"""Building one tour and shortening it, fast enough for thousands of cities."""

from collections.abc import Iterable

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Integers
from lga._core.tours.roads import Roads

# A move must save more than rounding could explain, or the search might go round in circles.
_ALMOST = 1 - 1e-12


def greedy_tour(roads: Roads, rng: Generator) -> Integers:
    """Start anywhere, and always go on to the nearest city that is still unvisited."""
    size, near = len(roads.table), roads.near_lists
    barred = np.zeros(size)
    tour = [int(rng.integers(size))]
    for _ in range(size - 1):
        here = tour[-1]
        barred[here] = np.inf
        city = next((city for city in near[here] if not barred[city]), None)
        tour.append(int((roads.table[here] + barred).argmin()) if city is None else city)
    return np.array(tour)


def shortened(tour: Integers, cities: Iterable[int], roads: Roads) -> Integers:
    """Look for a helpful move at each of `cities`, and again wherever a move changes the tour."""
    search, waiting = _Search(tour, roads), dict.fromkeys(cities)  # a set that keeps its order
    while waiting:
        city, _ = waiting.popitem()
        if roads.symmetric:
            changed = (
                search.reverse(city, 1)
                or search.reverse(city, -1)
                or search.exchange(city, 1)
                or search.exchange(city, -1)
            )
        else:
            changed = search.exchange(city, 1)
        waiting.update(dict.fromkeys(changed))
    return search.tour


class _Search:
    """A tour and two kinds of move.

    Each move starts by breaking the road from city `a` to the next, going forwards if `step` is 1
    and backwards if it is -1. It returns the cities whose roads it changed, if any.
    """

    def __init__(self, tour: Integers, roads: Roads) -> None:
        self.distance, self.near, self.size = roads.rows, roads.near_lists, len(tour)
        self.tour, self.places = np.empty((2, self.size), np.intp)
        self.city_at, self.place_of = self.tour.data, self.places.data  # quick views of the two
        self._become(tour)

    def reverse(self, a: int, step: int) -> tuple[int, ...]:
        """Turn a [b ... c] d into a [c ... b] d, if that is shorter. This is 2-opt."""
        distance, city_at, place_of, size = self.distance, self.city_at, self.place_of, self.size
        b = city_at[(place_of[a] + step) % size]
        from_a = distance[a]
        for c in self.near[a]:
            if from_a[c] >= from_a[b]:
                break
            d = city_at[(place_of[c] + step) % size]
            if from_a[c] + distance[b][d] < _ALMOST * (from_a[b] + distance[c][d]):
                ring, end = self._read_from(b, step), (place_of[d] - place_of[b]) * step % size
                self._become(ring[:end][::-1], ring[end:])
                return a, b, c, d
        return ()

    def exchange(self, a: int, step: int) -> tuple[int, ...]:
        """Turn a [b ... c] [d ... e] f into a [d ... e] [b ... c] f, if that is shorter.

        Nothing is reversed, so this suits one-way distances. With one short stretch it is Or-opt.
        """
        distance, city_at, place_of, size = self.distance, self.city_at, self.place_of, self.size
        start = (place_of[a] + step) % size
        b, from_a = city_at[start], distance[a]
        for d in self.near[a]:
            if from_a[d] >= from_a[b]:
                break
            c, middle = city_at[(place_of[d] - step) % size], (place_of[d] - start) * step % size
            from_c = distance[c]
            broken = from_a[b] + from_c[d]
            for f in self.near[c]:
                joined = from_a[d] + from_c[f]
                if joined >= broken:
                    break
                end = (place_of[f] - start) * step % size
                if end > middle:
                    e = city_at[(place_of[f] - step) % size]
                    if joined + distance[e][b] < _ALMOST * (broken + distance[e][f]):
                        ring = self._read_from(b, step)
                        self._become(ring[middle:end], ring[:middle], ring[end:])
                        return a, b, c, d, e, f
        return ()

    def _read_from(self, city: int, step: int) -> Integers:
        cut = self.place_of[city] + (step < 0)
        return np.concatenate([self.tour[cut:], self.tour[:cut]])[::step]

    def _become(self, *stretches: Integers) -> None:
        np.concatenate(stretches, out=self.tour)
        self.places[self.tour] = np.arange(self.size)
