"""Edge assembly crossover, for one child. An edge is a road that a tour uses."""

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Integers
from lga._core.tours.roads import Roads, links, unshared


def assembled(host: Integers, donor: Integers, roads: Roads, rng: Generator) -> Integers:
    """Trade a few of the host's edges for the donor's, then join up any separate loops."""
    cycle = _alternating_cycle(host, donor, roads.symmetric, rng)
    if not cycle:
        return host
    return joined(_traded(host, cycle), roads)


def joined(loops: list[Integers], roads: Roads) -> Integers:
    """Make one tour of separate loops."""
    while len(loops) > 1:
        loops = _join_smallest(loops, roads)
    return loops[0]


def _alternating_cycle(
    host: Integers, donor: Integers, symmetric: bool, rng: Generator
) -> list[int]:
    """Walk along an edge that only the host has, then one of the donor's, until the walk closes.

    The list's first two cities are the ends of a host's edge. It is empty if no trade is made.
    """
    ours, theirs = links(host), links(donor)
    unused = unshared(ours, theirs, symmetric), unshared(theirs, ours, symmetric)
    starts = np.flatnonzero(unused[0][0] >= 0)
    if not len(starts):
        return []
    city, parent = int(starts[rng.integers(len(starts))]), 0
    walk: dict[tuple[int, int], int] = {}  # when it left each city, by each parent's edge
    while (city, parent) not in walk:
        walk[city, parent] = len(walk)
        edges = unused[parent]
        way = parent  # on one-way roads, go forwards along the host and backwards along the donor
        if symmetric:
            way = int(edges[0, city] < 0 or (edges[1, city] >= 0 and rng.random() < 0.5))
        onward = int(edges[way, city])
        edges[way, city] = edges[1 - way, onward] = -1
        city, parent = onward, 1 - parent
    cycle = [each for each, _ in walk][walk[city, parent] :]
    if len(cycle) // 2 > len(starts) / 2:
        return []  # the child would be more like the donor, whose copies would soon take over
    return cycle[parent:] + cycle[:parent]


def _traded(host: Integers, cycle: list[int]) -> list[Integers]:
    """Cut the host at its edges in the cycle, and join the stretches by the donor's.

    Each city still has two edges, so the result is one or more closed loops.
    """
    size, place_of = len(host), np.empty_like(host)
    place_of[host] = np.arange(size)
    # A cut at place p leaves two loose ends: number 2p on its right, and 2p - 1 on its left.
    ends, places = [], place_of[cycle].tolist()
    for one, other in zip(places[0::2], places[1::2], strict=True):
        forwards = (one + 1) % size == other
        ends += [2 * other - 1, 2 * other] if forwards else [2 * one, 2 * one - 1]
    joined_to = dict(zip(ends[1::2], ends[2::2] + ends[:1], strict=True))
    joined_to |= {other: one for one, other in joined_to.items()}

    cuts, twice_round = sorted(end // 2 for end in ends if end % 2 == 0), np.concatenate([host] * 2)
    stretches = {}  # for each end, the cities from there on, and the end at which they stop
    for first, last in zip(cuts, [*cuts[1:], cuts[0] + size], strict=True):
        head, tail = 2 * first, 2 * (last % size) - 1
        stretches[tail] = twice_round[first:last][::-1], head
        stretches[head] = twice_round[first:last], tail

    loops = []
    while stretches:
        end, loop = next(reversed(stretches)), []  # a head, so that one-way loops run forwards
        while end in stretches:
            cities, far_end = stretches.pop(end)
            del stretches[far_end]
            loop.append(cities)
            end = joined_to[far_end]
        loops.append(np.concatenate(loop))
    return loops


def _join_smallest(loops: list[Integers], roads: Roads) -> list[Integers]:
    """Splice the smallest loop into another, where that adds the least distance."""
    small, *others = sorted(loops, key=len)
    table = roads.table
    before, owner = np.full((2, len(table)), -1)
    for number, loop in enumerate(others):
        before[loop[1:]], before[loop[0]], owner[loop] = loop[:-1], loop[-1], number

    # Try leaving the small loop at each city a, for a city d near it but outside.
    near = roads.near[small]
    place, rank = np.nonzero(owner[near] >= 0)
    d = near[place, rank]
    if not len(d):  # the loop is a cluster, far from all else
        d = np.flatnonzero(owner >= 0)
        place = table[small[:, None], d].argmin(axis=0)
    # The edges a-b and c-d give way to a-d and c-b. Two-way roads let b lie on either side of a.
    steps = np.array([[1], [-1]] if roads.symmetric else [[1]])
    a, b, c = small[place], small[(place + steps) % len(small)], before[d]
    added = table[a, d] - table[c, d] + table[c, b] - table[a, b]
    way, best = divmod(int(added.argmin()), len(d))

    cut, large = place[best] + 1 - way, others.pop(owner[d[best]])
    opened = np.concatenate([small[cut:], small[:cut]])[:: steps[way, 0]]
    gap = (large == d[best]).argmax()
    return [*others, np.concatenate([large[:gap], opened, large[gap:]])]
