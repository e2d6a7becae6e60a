"""Keeping a population spread out: sharing, and rules on who mates (Coley §4.2, §4.12).

A `radius` is a distance between unknowns, each measured against its range, as a share of the
diagonal of the search space. For a problem on bits or permutations it is the share of genes that
differ.
"""

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Flags, Floats, Integers, interleave, pick
from lga._core.checks import finite_number, whole_number
from lga._core.errors import InputError
from lga._core.marks import by_rank
from lga._core.wheel import slot_widths
from lga.operators._distances import checked_radius, distances_within, sharing_values
from lga.operators.selection import roulette
from lga.population import Population

__all__ = ["against_like", "cellular", "like_with_like", "sharing", "sharing_by_class"]


def sharing(fitness: Floats, population: Population, radius: float = 0.1) -> Floats:
    """Divide each fitness among the individual and its neighbours. Use it as the `scaling`.

    Costs are measured from the generation's worst, so once mutation stops supplying poor
    individuals, the worst species has nothing to share and dies out.
    """
    return fitness / sharing_values(distances_within(population), radius).sum(axis=-1)


def sharing_by_class(
    fitness: Floats, population: Population, limit: float, classes: int = 5, objective: int = 0
) -> Floats:
    """Divide each fitness by the number of individuals in its class. Use it as the `scaling`.

    The classes are equal intervals of one `objective`, such as a cost, from 0 up to and including
    `limit`. All who are beyond the limit make one more class (Coley §6.8).
    """
    classes = whole_number("The number of classes", classes, 1)
    if finite_number("The limit of the classes", limit) <= 0:
        raise InputError(f"The limit of the classes must be above 0, not {limit:g}.")
    objectives = np.atleast_3d(population.fitness)
    if whole_number("The objective", objective, 0) >= objectives.shape[-1]:
        raise InputError(f"Choose an objective from 0 to {objectives.shape[-1] - 1}.")
    labels = np.ceil(objectives[..., objective] / limit * classes).clip(1, classes + 1)
    return fitness / (labels[..., :, None] == labels[..., None, :]).sum(axis=-1)


def like_with_like(
    fitness: Floats, count: int, rng: Generator, population: Population, radius: float = 0.1
) -> Integers:
    """Select by roulette, but find each mate within `radius`. A loner mates with itself."""
    return _restricted(fitness, count, distances_within(population) <= checked_radius(radius), rng)


def against_like(
    fitness: Floats, count: int, rng: Generator, population: Population, radius: float = 0.1
) -> Integers:
    """Select by roulette, but find each mate beyond `radius`, if anyone is that far away."""
    return _restricted(fitness, count, distances_within(population) > checked_radius(radius), rng)


def _restricted(fitness: Floats, count: int, allowed: Flags, rng: Generator) -> Integers:
    mothers = roulette(fitness, (count + 1) // 2, rng)
    suitors = pick(allowed, mothers)
    suitors |= ~suitors.any(axis=-1, keepdims=True)
    # Each mother has a wheel of her own. The sliver gives unfit suitors a chance if they all are.
    wheels = suitors * (slot_widths(fitness)[:, None] + 1e-300)
    fathers = roulette(wheels.reshape(-1, fitness.shape[-1]), 1, rng)
    return interleave(mothers, fathers).reshape(len(fitness), -1)[:, :count]


@by_rank
def cellular(
    fitness: Floats, count: int, rng: Generator, reach: int = 1, width: int | None = None
) -> Integers:
    """Choose each cell's parent by a tournament of two among the cells within `reach` of it.

    The cells form a ring or, given a `width`, a grid whose edges wrap round. Child i goes back
    into cell i, with the replacement `generational` or `if_better`.
    """
    runs, size = fitness.shape
    reach = whole_number("The reach", reach, 1)
    width = size if width is None else whole_number("The width", width, 1)
    if size % width:
        raise InputError(f"A population of {size} does not fill a grid {width} cells wide.")
    if count < size:  # the cells left out would never be anyone's parent
        raise InputError("cellular needs a child for every cell. Leave the generation gap at 1.")
    row, column = np.divmod(np.arange(count) % size, width)
    down, across = rng.integers(-reach, reach + 1, size=(2, 2, runs, count))
    first, second = (row + down) % (size // width) * width + (column + across) % width
    return np.where(pick(fitness, first) >= pick(fitness, second), first, second)
