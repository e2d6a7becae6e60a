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
    """Divide each fitness among the individual and its neighbours: fitness sharing (Coley §4.2).

    Use it as the `scaling`. Costs are measured from the generation's worst, so once mutation stops
    supplying poor individuals, the worst species has nothing to share and dies out.

    Args:
        fitness: shaped (run, individual), and not negative.
        population: from the engine, to say where the individuals are.
        radius: the distance at which sharing ends, as a share of the greatest possible. It is above
            0.

    Returns:
        The shared fitness.

    Example:
        >>> line = lga.Problem(sum, ranges=[(0, 1)])
        >>> seen, trio = [], lga.Settings(population_size=3)
        >>> result = lga.evolve(line, trio, start=[[0], [0], [1]], observer=seen.append)
        >>> lga.operators.niching.sharing(np.array([[6.0, 6, 6]]), seen[0]).tolist()
        [[3.0, 3.0, 6.0]]
    """
    return fitness / sharing_values(distances_within(population), radius).sum(axis=-1)


def sharing_by_class(
    fitness: Floats, population: Population, limit: float, classes: int = 5, objective: int = 0
) -> Floats:
    """Divide each fitness by the number of individuals in its class (Coley §6.8).

    Use it as the `scaling`. The classes are equal intervals of one objective, such as a cost.

    Args:
        fitness: shaped (run, individual), and not negative.
        population: from the engine, for the objectives.
        limit: the classes run from 0 up to and including this. All beyond it make one more class.
        classes: how many there are up to the limit.
        objective: which one to go by, counted from 0.

    Returns:
        The shared fitness.

    Example:
        >>> line = lga.Problem(sum, ranges=[(0, 1)])
        >>> seen, trio = [], lga.Settings(population_size=3)
        >>> result = lga.evolve(line, trio, start=[[0], [0], [1]], observer=seen.append)
        >>> fitness = np.array([[6.0, 6, 6]])
        >>> lga.operators.niching.sharing_by_class(fitness, seen[0], limit=1).tolist()
        [[3.0, 3.0, 6.0]]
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
    """Select by roulette, but find each mate within `radius`. A loner mates with itself.

    This is our own form of the mating restriction in Coley §4.2.

    Args:
        fitness: shaped (run, individual), and not negative.
        count: the parents wanted for each run.
        rng: the source of random numbers.
        population: from the engine, to say where the individuals are.
        radius: a distance above 0, as a share of the greatest possible.

    Returns:
        Indices shaped (run, count), with each mother followed by her mate.

    Example:
        >>> line, two = lga.Problem(sum, ranges=[(0, 1)]), lga.Settings(population_size=2)
        >>> seen, rng = [], np.random.default_rng(1)
        >>> result = lga.evolve(line, two, start=[[0], [1]], observer=seen.append)
        >>> parents = lga.operators.niching.like_with_like(np.ones((1, 2)), 100, rng, seen[0])
        >>> np.unique(parents.reshape(-1, 2), axis=0).tolist()  # the couples that occur
        [[0, 0], [1, 1]]
    """
    return _restricted(fitness, count, distances_within(population) <= checked_radius(radius), rng)


def against_like(
    fitness: Floats, count: int, rng: Generator, population: Population, radius: float = 0.1
) -> Integers:
    """Select by roulette, but find each mate beyond `radius`, if anyone is that far away.

    This is our own form of Eshelman and Schaffer's incest prevention (Coley §4.2).

    Args:
        fitness: shaped (run, individual), and not negative.
        count: the parents wanted for each run.
        rng: the source of random numbers.
        population: from the engine, to say where the individuals are.
        radius: a distance above 0, as a share of the greatest possible.

    Returns:
        Indices shaped (run, count), with each mother followed by her mate.

    Example:
        >>> line, two = lga.Problem(sum, ranges=[(0, 1)]), lga.Settings(population_size=2)
        >>> seen, rng = [], np.random.default_rng(1)
        >>> result = lga.evolve(line, two, start=[[0], [1]], observer=seen.append)
        >>> parents = lga.operators.niching.against_like(np.ones((1, 2)), 100, rng, seen[0])
        >>> np.unique(parents.reshape(-1, 2), axis=0).tolist()  # the couples that occur
        [[0, 1], [1, 0]]
    """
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

    This is our own form of the cellular, or diffusion, GA of Coley §4.12. Child i goes back into
    cell i, with the replacement `generational` or `if_better`.

    Args:
        fitness: shaped (run, individual), with one individual in each cell.
        count: the parents wanted for each run, at least one for each cell.
        rng: the source of random numbers.
        reach: in cells, 1 or more, both across and down.
        width: of a grid whose edges wrap round, which the population must fill. None makes a ring.

    Returns:
        Indices shaped (run, count), in the order of the cells.

    Example:
        >>> fitness, rng = np.ones((100, 8)), np.random.default_rng(1)
        >>> parents = lga.operators.niching.cellular(fitness, 8, rng)
        >>> np.unique(parents[:, 0]).tolist()  # who can breed in cell 0 of a ring of 8
        [0, 1, 7]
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
