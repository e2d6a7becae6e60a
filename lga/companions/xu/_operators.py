"""The ways to choose parents and survivors that only Xu's package uses (Xu §3.2, §3.3)."""

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Integers, pick
from lga._core.errors import InputError
from lga._core.marks import Operator
from lga.operators.replacement import generational
from lga.population import Population


def annealed_tournament(
    fitness: Floats, count: int, rng: Generator, population: Population, temperature: float
) -> Integers:
    """Draw two individuals, and take the fitter with a chance of 1 / (1 + exp(-lead / T)).

    T falls evenly from `temperature` to zero over the run, so what begins as the toss of a coin
    ends as a plain tournament (Xu §3.2.4).
    """
    first, second = rng.integers(fitness.shape[-1], size=(2, len(fitness), count))
    lead = pick(fitness, first) - pick(fitness, second)
    now = temperature * (1 - population.progress)
    # Logistic noise is below the lead with just that chance, and cannot overflow as exp can.
    return np.where(rng.logistic(0, now, lead.shape) < lead, first, second)


def from_a_full_pool(fitness: Floats, count: int, rng: Generator, selection: Operator) -> Integers:
    """Select N parents, as Xu does, and use only as many as are needed.

    Two pointers alone would always mate individuals from opposite sides of the wheel.
    """
    pool: Integers = selection(fitness, max(count, fitness.shape[-1]), rng)
    return pool[:, :count]


def in_place_of_the_worst(old: Floats, new: Floats, rng: Generator) -> Integers:
    """Let a few children take the places of the least fit, with no need to sort (Xu §3.3.2)."""
    size, children = old.shape[-1], new.shape[-1]
    if children > size:
        raise InputError(f"There are {children} children for {size} places. Make fewer.")
    worst = old.argpartition(children - 1, axis=-1)[:, :children]
    survivors = np.tile(np.arange(size), (len(old), 1))
    np.put_along_axis(survivors, worst, size + np.arange(children), axis=-1)
    return survivors


def sparing_the_elite(old: Floats, new: Floats, rng: Generator, elite: int) -> Integers:
    """Keep the `elite` best of the old generation, and fill up with children (Xu §3.3.4)."""
    if elite >= old.shape[-1]:
        raise InputError(f"An elite of {elite} leaves no room among {old.shape[-1]}. Lower it.")
    # Turn the list of children until the best is last, so that it is never one of those left out.
    turned = (np.arange(new.shape[-1]) + new.argmax(axis=-1, keepdims=True) + 1) % new.shape[-1]
    survivors = pick(generational(old, new, rng), turned)
    survivors[:, :elite] = (-old).argpartition(elite - 1, axis=-1)[:, :elite]
    return survivors
