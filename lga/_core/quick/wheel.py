"""The roulette wheel and its scaling, quickly.

One run is a case apart, because NumPy is quicker with a number than with an array of one number.
"""

from typing import Any

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Integers, highest, highest_of_each, lowest, mean
from lga._core.wheel import slot_widths


def linear(fitness: Floats, scaling_constant: float) -> Floats:
    """Do the plain version's arithmetic, in the same order, but in place."""
    if scaling_constant == 0:
        return fitness
    average: Any
    if fitness.size == fitness.shape[-1]:
        average = mean(fitness).item()
        lead = highest(fitness) - average
        lead = lead if lead > 0 else np.inf
    else:
        average = mean(fitness)[..., None]
        lead = highest_of_each(fitness) - average
        lead[lead <= 0] = np.inf
    scaled = (fitness - average) / lead
    scaled *= scaling_constant - 1.0
    scaled += 1.0
    np.maximum(scaled, 0.0, out=scaled)
    scaled *= average
    return scaled


def roulette(fitness: Floats, count: int, rng: Generator) -> Integers:
    """Search for each ball's slot, and do not compare it with every edge."""
    spins = rng.random((len(fitness), count))
    if len(fitness) == 1 and 0 < (best := highest(fitness)) < np.inf and lowest(fitness) >= 0:
        return _slots_on_one_wheel(fitness[0] / best, spins)
    return slots_at(slot_widths(fitness), spins)


def slots_at(widths: Floats, spins: Floats) -> Integers:
    """Find the slot in which each spin stops, by binary search. A spin is a fraction of a turn."""
    runs, size = widths.shape
    edges = widths.cumsum(axis=-1)
    balls = spins * edges[:, -1:]
    first_of_run = np.arange(0, runs * size, size)[:, None]
    slots = first_of_run.repeat(spins.shape[-1], axis=-1)
    edges = edges.ravel()
    while size > 1:
        half = size // 2
        slots += half * (edges[half - 1 :].take(slots) <= balls)
        size -= half
    return slots - first_of_run


def _slots_on_one_wheel(widths: Floats, spins: Floats) -> Integers:
    edges = np.add.accumulate(widths)
    balls, per_sector = spins * edges[-1], 2 * len(edges) / edges[-1]
    edges[-1] = np.inf  # no ball passes the last edge
    if balls.size < 200:
        return edges.searchsorted(balls, "right")
    # Cut the wheel into equal sectors. A ball has passed the edges of every earlier sector, and
    # seldom more than one of its own, so few need a search.
    sectors = (edges[:-1] * per_sector).astype(np.intp)
    passed = np.add.accumulate(np.bincount(sectors + 1, minlength=2 * len(edges) + 1))
    slots = passed.take((balls * per_sector).astype(np.intp))
    slots += edges.take(slots) <= balls
    if np.count_nonzero(further := edges.take(slots) <= balls):
        slots[further] = edges.searchsorted(balls[further], "right")
    return slots
