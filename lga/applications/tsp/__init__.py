"""The travelling salesman: a short closed tour of up to 5,000 cities (Coley §4.1, §4.5).

Everyone mates, at random, by edge assembly crossover, and a child competes only with the parent
that it resembles. So good roads spread, but no one tour takes over. When the population stops
improving and there is time left, all but the best tour are replaced by new ones.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Integers, pick
from lga._core.checks import positive_seconds
from lga._core.errors import InputError
from lga._core.progress import Progress
from lga._core.seeds import Seed
from lga._core.tours.distances import checked_distances, square_table, tour_lengths
from lga._core.tours.edge_assembly import assembled
from lga._core.tours.roads import Roads, links, unshared
from lga.applications.tsp._assignment import MOST_TO_MATCH, patched_tour, without_tolls
from lga.applications.tsp._tour_search import greedy_tour, shortened
from lga.engine import evolve
from lga.operators import by_rank, permutations
from lga.population import Population
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings

__all__ = ["solve"]

_MOST_CITIES = 5000  # their distances fill 200 MB
_FEW_CITIES = 20  # so few are solved long before any likely budget is spent


def solve(
    distances: ArrayLike,
    seconds: float | None = None,
    local_search: bool = True,
    seed: Seed = None,
    observer: Callable[[Population], object] | None = None,
) -> Result:
    """Find a short tour. It is `result.best.genes`, and its length is `result.best.fitness`.

    Args:
        distances: a square table for 2 to 5,000 cities. `distances[a, b]` is from city a to city
            b, and need not equal the distance back. The diagonal is ignored.
        seconds: how long to search, though 20 cities or fewer may finish sooner. If None, the
            search ends by a rule that needs no clock, and only then does a seed fix the result.
        local_search: whether to start from greedily built tours and to shorten every child by
            2-opt and Or-opt. If false, the start is random and there is only selection, crossover
            and mutation. The crossover still uses the distances.
        seed: for the random numbers. If None, one is chosen, and the result reports it.
        observer: a function to call with each `Population`.

    Returns:
        The result. Its tour lists the cities from 0, and its length, in the unit of `distances`,
        includes the way home.

    Example:
        The corners of a rectangle, 3 by 4, are best visited round its edge.

        >>> distances = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]
        >>> float(lga.applications.tsp.solve(distances, seed=1).best.fitness)
        14.0
    """
    started = time.monotonic()
    seconds = None if seconds is None else positive_seconds(seconds)
    table = square_table(distances)
    if len(table) > _MOST_CITIES:
        raise InputError(
            f"There are {len(table):,} cities, and the limit is {_MOST_CITIES:,}. "
            "Divide them into regions, and find a tour of each."
        )
    table = checked_distances(table)
    settings = _settings(len(table), seconds, local_search)
    roads = Roads(table)
    if not roads.symmetric:
        roads = Roads(without_tolls(table))
    search = _Search(roads, local_search, deadline=started + (seconds or math.inf))

    with Progress(1) as bar:

        def watch(population: Population) -> None:
            search.note(population)
            spent = (time.monotonic() - started) / seconds if seconds else population.progress
            bar.show(min(spent, 1))
            if observer:
                observer(population)

        return evolve(
            Problem(
                partial(tour_lengths, table),
                permutation=len(table),
                minimize=True,
                vectorized=True,
                name=f"a tour of {len(table)} cities",
            ),
            settings,
            seed=seed,
            start=search.start if local_search else None,
            selection=_everyone,
            crossover=search.cross,
            mutation=search.mutate,
            improvement=search.improve if local_search else None,
            replacement=search.replace,
            stop=search.is_over,
            observer=watch,
            progress=False,
        )


def _settings(cities: int, seconds: float | None, local_search: bool) -> Settings:
    """Choose the largest population that should settle in the time, since more find better."""
    child = 5e-4 + 3e-7 * cities  # roughly the seconds that one takes on a laptop
    to_settle = 30 * math.sqrt(cities) if local_search else 5 * cities  # generations, with a margin
    affordable = (seconds or 8) / (child * to_settle)
    size = 2 * int(np.clip(min(affordable, 3 * cities) / 2, 2 if local_search else 8, 150))
    # With a budget the clock ends the run, so the limit on generations is set out of reach.
    generations = min(5000 * seconds + 10, 10**7) if seconds else 60 / (child * size)
    return Settings(population_size=size, generations=int(generations), crossover_probability=1)


@by_rank
def _everyone(fitness: Floats, count: int, rng: Generator) -> Integers:
    """Pair off the whole population at random. It is replacement that favours the fit."""
    return rng.random(fitness.shape).argsort(axis=-1)


def _parents(population: Population) -> Integers:
    """Say which individual each child began as."""
    assert population.parents is not None
    return population.parents


@dataclass
class _Search:
    """The steps of one run. Once time is up, each passes the remaining tours on as they are."""

    roads: Roads
    local_search: bool
    deadline: float

    best_mean: float = math.inf  # since the last fresh start
    idle: int = 0  # the generations since that fell

    @property
    def late(self) -> bool:
        """Whether the time is up."""
        return time.monotonic() >= self.deadline

    @property
    def settled(self) -> bool:
        """Whether the population has stopped improving."""
        return self.idle >= 10 + len(self.roads.table) // 20

    def note(self, population: Population) -> None:
        """Keep track of whether the population is improving."""
        mean = math.fsum(population.fitness[0] / population.fitness.size)
        if self.settled or mean < self.best_mean:
            self.best_mean, self.idle = mean, 0
        else:
            self.idle += 1

    def is_over(self, population: Population) -> bool:
        """Stop when the time is up or, if there is no budget, when progress has ceased."""
        cities, stagnation = len(self.roads.table), int(population.stagnation[0])
        if self.deadline == math.inf:
            return self.settled or stagnation >= 30 + cities // 5
        return self.late or (cities <= _FEW_CITIES and stagnation >= cities**2)

    def start(self, shape: tuple[int, ...], rng: Generator) -> Integers:
        """Make new tours. With local search, the first is a good one however short the time."""
        tours = rng.random(shape).argsort(axis=-1)
        can_patch = not self.roads.symmetric and shape[-1] <= MOST_TO_MATCH
        for number, tour in enumerate(tours[0] if self.local_search else []):
            if number == 0 or not self.late:
                build = patched_tour if can_patch and number % 2 else greedy_tour
                tour[:] = shortened(build(self.roads, rng), tour.tolist(), self.roads)
        return tours

    def cross(
        self, mothers: Integers, fathers: Integers, rng: Generator
    ) -> tuple[Integers, Integers]:
        """Do as `tours.edge_assembly` does, but without studying the distances afresh each time."""
        daughters, sons = mothers.copy(), fathers.copy()
        for pair, (mother, father) in enumerate(zip(mothers[0], fathers[0], strict=True)):
            if not self.late:
                daughters[0, pair] = assembled(mother, father, self.roads, rng)
                sons[0, pair] = assembled(father, mother, self.roads, rng)
        return daughters, sons

    def mutate(
        self, genes: Integers, probability: float, rng: Generator, population: Population
    ) -> Integers:
        """Mutate the children that crossover left as they were. If all has settled, start anew."""
        if self.settled:
            return self.start(genes.shape, rng)
        copies = (genes == pick(population.genes, _parents(population))).all(axis=-1)
        if not copies.any():
            return genes
        # Local search would undo an inversion at once, and on one-way roads it seldom helps.
        invert = self.roads.symmetric and not self.local_search
        mutation = permutations.inversion if invert else permutations.double_bridge
        genes = genes.copy()
        genes[copies] = mutation(genes[copies], probability, rng)
        return genes

    def improve(
        self, genes: Integers, score: object, rng: Generator, population: Population
    ) -> Integers:
        """Shorten each child. Its parent was searched already, so look only where they differ."""
        genes, parents = genes.copy(), pick(population.genes, _parents(population))
        for child, parent in zip(genes[0], parents[0], strict=True):
            if not self.late:
                new = unshared(links(child), links(parent), self.roads.symmetric)
                cities = np.flatnonzero(new.max(axis=0) >= 0)
                child[:] = shortened(child, cities.tolist(), self.roads)
        return genes

    def replace(self, old: Floats, new: Floats, rng: Generator, population: Population) -> Integers:
        """Let each child take its own parent's place, if it is no worse or is a fresh start."""
        parents, children = _parents(population), old.shape[-1] + np.arange(new.shape[-1])
        return np.where(self.settled | (new >= pick(old, parents)), children, parents)
