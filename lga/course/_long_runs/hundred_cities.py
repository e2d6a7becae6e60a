"""Michalewicz's 20,000 generations on 100 cities, with and without crossover, and two climbers.

Twenty tours for 20,000 generations cost 400,000 evaluations, so every method gets that many. All
start from random tours, and all but one have the same small move: reversing a random stretch.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Flags, Floats
from lga.companions import michalewicz
from lga.companions.hundred_cities import CITIES
from lga.operators import selection
from lga.population import Population
from lga.settings import Settings

SMALL = Settings(20, crossover_probability=0.25, mutation_probability=0.005)
LARGE = Settings(100, crossover_probability=0.5, mutation_probability=0.002)
OF_FOUR = partial(selection.tournament, size=4)
OF_TWO = selection.tournament
GENETIC = {
    "plain wheel": (michalewicz.settings_for(CITIES.problem()), selection.roulette),
    "small": (SMALL, OF_FOUR),
    "small no crossover": (replace(SMALL, crossover_probability=0), OF_FOUR),
    "large": (LARGE, OF_TWO),
    "large no crossover": (replace(LARGE, crossover_probability=0), OF_TWO),
    "large no mutation": (replace(LARGE, mutation_probability=0), OF_TWO),
}
METHODS = [*GENETIC, "hill climber", "annealing"]
HOT, COLD = 1000, 10  # a road in a good tour is about 760 long
PATIENCE = 10_000  # about twice the number of different reversals
STAGES = 8

SLICE = [{"method": method, "budget": 1600, "runs": 1, "seed": 1} for method in METHODS]
CASES = SLICE + [{"method": method, "budget": 400_000, "runs": 20, "seed": 2} for method in METHODS]
MINUTES = 4


def run(method: str, budget: int, runs: int, seed: int) -> list[dict[str, Any]]:
    """Give each run's shortest tour so far, after each eighth of the budget."""
    spent = np.arange(1, STAGES + 1) * (budget // STAGES)
    if method in GENETIC:
        lengths = _evolve(method, budget, runs, seed)[:, spent - 1]
    else:
        rng = np.random.default_rng(seed)
        lengths = np.array([_walk(method, budget, rng)[spent - 1] for _ in range(runs)])
    return [
        {"run": number + 1, "spent": spent[stage], "length": int(length)}
        for (number, stage), length in np.ndenumerate(lengths)
    ]


def _evolve(method: str, budget: int, runs: int, seed: int) -> Floats:
    """Give the shortest so far, for each run and each evaluation."""
    settings, select = GENETIC[method]
    size = settings.population_size
    result = michalewicz.evolve(
        CITIES.problem(),
        replace(settings, generations=budget // size),
        runs,
        seed,
        selection=select,
        stop=None if settings.mutation_probability else _all_alike,
        progress=False,
    )
    shortest = np.minimum.accumulate(result.best_fitness, axis=1)
    return shortest[:, np.minimum(np.arange(budget) // size, result.generations - 1)]


def _all_alike(population: Population) -> Flags:
    """Find the runs that hold only copies of one tour, which crossover can never change."""
    return np.asarray((population.genes == population.genes[:, :1]).all(axis=(1, 2)))


def _walk(method: str, budget: int, rng: Generator) -> Floats:
    """Try random reversals of one tour, and give the shortest so far at each evaluation.

    Annealing takes a loss with chance exp(-loss / T). The climber takes none, and starts afresh
    when it has stalled. A reversal changes two roads, so only those are measured.
    """
    road, count = CITIES.distances.tolist(), len(CITIES.names)
    temperatures = np.geomspace(HOT, COLD, budget) * (method == "annealing")
    allowed = (temperatures * rng.exponential(size=budget)).tolist()
    one = rng.integers(count, size=budget)
    other = (one + rng.integers(1, count, size=budget)) % count
    starts, ends = np.minimum(one, other).tolist(), np.maximum(one, other).tolist()

    lengths: list[float] = []
    tour: list[int] = []
    length, in_vain = 0.0, 0
    for start, end, most in zip(starts, ends, allowed, strict=True):
        if not tour or (method == "hill climber" and in_vain >= PATIENCE):
            tour = rng.permutation(count).tolist()
            length, in_vain = CITIES.length(tour), 0
        else:
            before, first = tour[start], tour[start + 1]
            last, after = tour[end], tour[(end + 1) % count]
            loss = road[before][last] + road[first][after] - road[before][first] - road[last][after]
            in_vain = 0 if loss < 0 else in_vain + 1
            if loss <= most:
                tour[start + 1 : end + 1] = tour[end:start:-1]
                length += loss
        lengths.append(length)
    return np.minimum.accumulate(lengths)
