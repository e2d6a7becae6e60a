"""A population divided among islands, which breed apart and trade migrants (Coley §4.12)."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Integers, pick
from lga._core.checks import whole_number
from lga._core.errors import InputError
from lga._core.ranks import best_first
from lga._core.workers import map_on
from lga._io.archive import prefixed, unprefixed
from lga.engine._best import Leaders, best_so_far, fittest
from lga.engine._generation import next_generation
from lga.engine._judge import judge
from lga.engine._plan import Plan
from lga.engine._scorer import Scorer, Tally
from lga.population import Population


@dataclass(frozen=True)
class Islands:
    """The island model. Island k holds the k-th equal share of the population (Coley §4.12).

    The population size must be a multiple of `count`, and give each island at least two
    individuals, and at least twice its `migrants`.

    Attributes:
        count: the number of islands, at least 2, which lie in a ring.
        interval: the generations that they breed alone before each migration.
        migrants: how many of each island's best are copied over the next island's worst.

    Example:
        >>> settings = lga.Settings(population_size=8, generations=4, mutation_probability=0)
        >>> options = {"islands": lga.Islands(count=4, interval=1), "start": ["1"] + ["0"] * 7}
        >>> result = lga.evolve(lga.Problem(sum, bits=1), settings, record=True, **options)
        >>> result.history.genes.reshape(4, 4, 2).max(axis=2).tolist()  # the islands with a 1
        [[1, 0, 0, 0], [1, 0, 0, 0], [1, 1, 0, 0], [1, 1, 1, 0]]
    """

    count: int = 4
    interval: int = 10
    migrants: int = 1

    def __post_init__(self) -> None:
        whole_number("The number of islands", self.count, 2)
        whole_number("The interval between migrations", self.interval, 1)
        whole_number("The number of migrants", self.migrants, 0)


def check_islands(islands: Islands, plan: Plan) -> None:
    """Refuse islands that do not suit the plan."""
    if not isinstance(islands, Islands):
        raise InputError(f"Give islands such as lga.Islands(count=4), not {islands!r}.")
    size, left_over = divmod(plan.settings.population_size, islands.count)
    if left_over or size < max(2, 2 * islands.migrants):
        raise InputError(
            f"A population of {plan.settings.population_size} cannot fill {islands.count} equal "
            f"islands of at least {max(2, 2 * islands.migrants)}. Change the population size."
        )
    if plan.approximation:
        raise InputError("Islands cannot be combined with an approximation. Use one or the other.")
    if plan.budget and "improvement" in plan.steps:
        raise InputError(
            "Islands with an improvement cannot keep to a budget. Set the generations."
        )
    plan.cost = islands.count * plan.children(size)


def is_cut_short(old: Population, islands: Islands, plan: Plan) -> bool:
    """Say whether the runs will end before the next migration is due."""
    return _length(old, islands, plan) < islands.interval


def _length(old: Population, islands: Islands, plan: Plan) -> int:
    length = min(islands.interval, plan.settings.generations - old.generation)
    if plan.budget:
        return min(length, int(plan.budget - old.evaluations.max()) // plan.cost)
    return length


def epoch(
    old: Population, islands: Islands, plan: Plan, score: Scorer, rng: Generator
) -> list[Population]:
    """Migrate, let each island breed alone until the next migration, and list those generations."""
    if old.generation > 1:
        old = _migrated(old, islands, plan, rng)
    # Each island gets its own seed from here, so it does not matter where it then runs.
    seeds = rng.integers(2**63, size=islands.count).tolist()
    homes = np.split(np.arange(old.age.shape[1]), islands.count)
    tasks = [
        (_luggage(_island(old, number, home)), seed)
        for number, (home, seed) in enumerate(zip(homes, seeds, strict=True))
    ]
    work = partial(_breed_alone, plan, _length(old, islands, plan))
    stories, tallies = zip(*map_on(score.executor, work, tasks), strict=True)
    score.tally.calls += sum(tally.calls for tally in tallies)
    score.tally.undefined += sum(tally.undefined for tally in tallies)

    generations, before = [], old.evaluations
    for states in zip(*stories, strict=True):
        first, *others = parts = [_unpacked(state, plan) for state in states]
        challengers = first.best._joined(*(part.best for part in others))
        best, improved = best_so_far(old.best, Leaders(challengers, plan.problem))
        old = old._with(
            first._joined(*others),
            generation=first.generation,
            age=np.hstack([part.age for part in parts]),
            best=best,
            stagnation=np.where(improved, 0, old.stagnation + 1),
            evaluations=before + sum(part.evaluations for part in parts),
        )
        generations.append(old)
    for number, story in enumerate(stories):
        old.memory.update(prefixed(f"island {number}", story[-1]["memory"]))
    return generations


def _breed_alone(
    plan: Plan, length: int, task: tuple[dict[str, Any], int]
) -> tuple[list[dict[str, Any]], Tally]:
    luggage, seed = task
    population, rng = _unpacked(luggage, plan), np.random.default_rng(seed)
    score = Scorer(plan, rng=rng)
    story = []
    for _ in range(length):
        population = next_generation(population, plan, score, rng)
        story.append(_luggage(population))
    return story, score.tally


def _island(whole: Population, number: int, home: Integers) -> Population:
    members = whole._map(lambda array: array[:, home])
    return whole._with(
        members,
        age=whole.age[:, home],
        best=fittest(members, whole.problem),
        evaluations=np.zeros_like(whole.evaluations),
        memory=unprefixed(f"island {number}", whole.memory),
    )


def _migrated(old: Population, islands: Islands, plan: Plan, rng: Generator) -> Population:
    runs, size = old.age.shape
    first_of_island = np.arange(0, size, size // islands.count)[:, None]
    order = first_of_island + best_first(judge(old, plan).reshape(runs, islands.count, -1), rng)
    leaving, displaced = order[..., : islands.migrants], order[..., ::-1][..., : islands.migrants]
    sources = np.tile(np.arange(size), (runs, 1))
    sources[np.arange(runs)[:, None, None], displaced] = np.roll(leaving, 1, axis=1)
    return old._with(old._map(lambda array: pick(array, sources)), age=pick(old.age, sources))


def _luggage(population: Population) -> dict[str, Any]:
    """Leave out the problem, whose function may not survive the journey to or from a worker."""
    return vars(population._with(population, problem=None))


def _unpacked(luggage: dict[str, Any], plan: Plan) -> Population:
    fields: dict[str, Any] = luggage | {"problem": plan.problem}
    return Population(**fields)
