"""Differential evolution, with rates that adapt: `lga.evolve(problem, variation=variation)`.

The differences between individuals are the steps, so they shrink as the population closes in, and
line up with any valley that it lies along. This is Tanabe and Fukunaga's L-SHADE (2014), after
Storn and Price (1997), with a simpler archive.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Integers, pick
from lga._core.checks import whole_number
from lga._core.marks import suits
from lga.population import Population

__all__ = ["replacement", "variation"]

_REMEMBERED = 6  # generations whose successful rates are drawn on
_LEADERS = 0.11  # the share of the breeders that others are drawn towards


@suits("reals")
def variation(
    genes: Floats,
    fitness: Floats,
    rng: Generator,
    population: Population,
    ranges: Sequence[tuple[float, float]],
    fewest: int = 10,
) -> Floats:
    """Move each parent towards a leader, and by the difference between two other individuals.

    This is differential evolution (DE), after the L-SHADE of Tanabe and Fukunaga (2014).

    Args:
        genes: reals shaped (run, individual, gene).
        fitness: shaped (run, individual).
        rng: the source of random numbers.
        population: from the engine. Its memory keeps the rates that did well.
        ranges: (lower, upper) for each gene.
        fewest: 2 or more. At first everyone breeds, and by the last generation only this many.

    Returns:
        A child for each breeder, shaped (run, breeder, gene), with the best parent's first.

    Example:
        >>> bowl = lga.Problem(lambda x: (x[0] - 3) ** 2, ranges=[(-10, 10)], minimize=True)
        >>> variation = lga.operators.differential.variation
        >>> result = lga.evolve(bowl, budget=1000, seed=1, variation=variation)
        >>> result.best.unknowns.round(2).tolist()
        [3.0]
    """
    (runs, size, length), memory = genes.shape, population.memory
    if "rates" not in memory:
        whole_number("The fewest breeders", fewest, 2)
        memory["rates"] = np.full((runs, _REMEMBERED, 2), 0.5)
        memory["displaced"] = genes.copy()  # the last individual to lose each place
    count = round(size * min(1, fewest / size) ** population.progress)
    places = (-fitness).argsort(axis=1)[:, :count]
    parents = pick(genes, places)

    draws = rng.random((6, runs, count))
    among = np.array([_REMEMBERED, max(2, _LEADERS * count), count, 2 * count, length])
    recalled, leader, one, other, surely = (draws[:5] * among[:, None, None]).astype(np.intp)
    rates = pick(memory["rates"], recalled)
    weight, chance = rates[..., 0], rates[..., 1]
    # A Cauchy draw, above zero, for the size of the step. A normal one for the share of genes.
    lowest = np.arctan(-10 * weight)
    weight[:] = np.minimum(weight + 0.1 * np.tan(lowest + draws[5] * (np.pi / 2 - lowest)), 1)
    chance[:] = np.minimum(np.maximum(chance + 0.1 * rng.standard_normal(chance.shape), 0), 1)
    memory["tried"], memory["places"] = rates, places

    pool = np.concatenate([parents, pick(memory["displaced"], places)], axis=1)
    step = pick(pool, leader) - parents + pick(pool, one) - pick(pool, other)
    changed = rng.random(parents.shape) < chance[..., None]
    changed |= np.arange(length) == surely[..., None]
    children = parents + changed * weight[..., None] * step

    lower, upper = np.array(ranges).T
    inside = np.minimum(np.maximum(children, lower), upper)
    return np.where(inside == children, children, (parents + inside) / 2)  # half-way to the bound


def replacement(old: Floats, new: Floats, rng: Generator, population: Population) -> Integers:
    """Let each child replace its own parent, unless it is worse, and note which rates did well.

    This is the other half of Tanabe and Fukunaga (2014), and `variation` brings it with it. With
    any other replacement, its rates stay as they began.

    Args:
        old, new: the fitness of the generation and of its children, shaped (run, individual).
        rng: not used.
        population: from the engine. Its memory, filled by `variation`, says whose each child is.

    Returns:
        The survivors, shaped like `old`, as indices into old followed by new.

    Example:
        >>> from lga.operators.differential import replacement, variation
        >>> seen, steps = [], {"variation": variation, "replacement": replacement}
        >>> result = lga.evolve(lga.problems.F1, seed=1, observer=seen.append, **steps)
        >>> bool((np.diff([now.merit for now in seen], axis=0) < 0).any())  # does a place worsen?
        False
    """
    (runs, size), memory = old.shape, population.memory
    run, places = np.arange(runs)[:, None], memory["places"]
    gain = new / 2 - old[run, places] / 2  # halves cannot overflow
    winner, child = np.nonzero(gain >= 0)
    place = places[winner, child]
    memory["displaced"][winner, place] = population.genes[winner, place]

    # The Lehmer mean leans to the larger rates, because small steps succeed too easily.
    credit = np.maximum(gain, 0)[:, None] / gain.shape[1]
    squares, total = credit @ memory["tried"] ** 2, credit @ memory["tried"]
    latest = memory["rates"][:, population.generation % _REMEMBERED, None]
    np.divide(squares, total, out=latest, where=total > 0)

    survivors = np.arange(size)[None].repeat(runs, axis=0)
    survivors[winner, place] = size + child
    return survivors


vars(variation)["replacement"] = replacement
