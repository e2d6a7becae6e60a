"""The GA of P. J. Bentley's thesis, *Generic Evolutionary Design of Solid Objects*, chapter 6.

The engine's population is his external population, and its children are his internal one. His
solid shapes, hierarchical crossover and mutation of whole shapes are defined in other chapters,
and are not here: strings are flat lists of 16-bit alleles, crossed at one point. The first
generation fills the whole external population, where his fills 160 of its 200 places.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from lga import engine
from lga._core.arrays import Floats, Genes, Integers, pick
from lga._core.checks import finite_number, probability
from lga._core.errors import InputError
from lga._core.marks import Operator
from lga._core.ranks import best_first
from lga._core.seeds import Seed
from lga.operators import by_rank, encoding, pareto, replacement
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings

__all__ = [
    "ALLELE_RANGE",
    "F1",
    "F2",
    "F3",
    "F4",
    "RANKINGS",
    "SETTINGS",
    "evolve",
    "ranking",
    "top_share",
]

#: A sign and 15 bits, counting in steps of 1/128, reach the ±255.992 of §6.5.2.
ALLELE_RANGE = (-32767 / 128, 32767 / 128)

# The chapter gives no number of generations, so that one is ours.
#: Bentley's settings. The chapter gives no number of generations, so that one is ours.
SETTINGS = Settings(
    population_size=200,
    substring_length=16,
    generations=50,
    crossover_probability=1,
    mutation_probability=0.001,
    elitism=False,
    scaling_constant=0,
)

#: The six multi-objective rankings of §6.5.3. See `ranking`.
RANKINGS = ("SWO", "NDS", "WMR", "WAR", "SWR", "SWGR")


def _f1(x: Floats) -> Any:
    return x[0] ** 2 + x[1] ** 2 + x[2] ** 2


def _f2(x: Floats) -> list[Any]:
    return [x[0] ** 2, (x[0] - 2) ** 2]


def _f3(x: Floats) -> list[Any]:
    zigzag = np.select([x[0] <= 1, x[0] <= 3, x[0] <= 4], [-x[0], x[0] - 2, 4 - x[0]], x[0] - 4)
    return [zigzag, (x[0] - 5) ** 2]


def _f4(x: Floats) -> list[Any]:
    return [1 - np.exp(-((x[0] - side) ** 2) - (x[1] + side) ** 2) for side in (1, -1)]


# Table 6.1. It gives no ranges, so each unknown has all that an allele can hold.
_costs = partial(Problem, minimize=True, vectorized=True)
#: The sum of three squares, a single cost whose least is 0.
F1 = _costs(_f1, [ALLELE_RANGE] * 3, name="Bentley's f1", optimum=0, optimum_at=(0, 0, 0))
#: Two costs, x² and (x − 2)². The Pareto set is from 0 to 2.
F2 = _costs(_f2, [ALLELE_RANGE], objectives=2, name="Bentley's f2")
#: Two costs, a zigzag and (x − 5)². The Pareto set is in two parts, from 1 to 2 and from 4 to 5.
F3 = _costs(_f3, [ALLELE_RANGE], objectives=2, name="Bentley's f3")
#: Two costs, with wells at (1, −1) and (−1, 1). The Pareto set is the line between them.
F4 = _costs(_f4, [ALLELE_RANGE] * 2, objectives=2, name="Bentley's f4")


def ranking(name: str, importance: Sequence[float] | None = None) -> Operator:
    """Give one of six ways to turn several objectives into one fitness (Bentley §6.5.3).

    Args:
        name: "SWO" (sum of weighted objectives), "NDS" (non-dominated sorting, which here counts
            dominators), "WMR" (weighted maximum ranking), "WAR" (weighted average ranking), "SWR"
            (sum of weighted ratios) or "SWGR" (sum of weighted global ratios).
        importance: a weight for each objective. None makes them equal, and NDS takes no other.

    Returns:
        A `ranking` for `evolve` or `lga.evolve`. It takes objectives shaped (run, individual,
        objective), and gives a fitness shaped (run, individual). In both, higher is better.

    Example:
        >>> rank = lga.companions.bentley.ranking("SWO", importance=[1, 10])
        >>> rank(np.array([[[3, 1], [1, 2]]])).tolist()
        [[13.0, 21.0]]
    """
    if name not in RANKINGS:
        raise InputError(f"There is no ranking {name!r}. Choose from {', '.join(RANKINGS)}.")
    if name == "NDS":
        if importance is not None:
            raise InputError("NDS only counts dominators, so leave the importance out.")
        return partial(pareto.pareto_ranking, radius=0)
    if name == "SWGR":
        return pareto.SumOfWeightedGlobalRatios(importance=importance)
    functions = {
        "SWO": pareto.sum_of_weighted_objectives,
        "WMR": pareto.weighted_maximum_ranking,
        "WAR": pareto.weighted_average_ranking,
        "SWR": pareto.sum_of_weighted_ratios,
    }
    return partial(functions[name], importance=importance)


@by_rank
def top_share(
    fitness: Floats, count: int, rng: Generator, share: float = 0.8, anywhere: float = 0.01
) -> Integers:
    """Draw parents evenly from the best, a form of truncation selection (Bentley §6.6.3).

    Args:
        fitness: shaped (run, individual). Only its order matters.
        count: the number of parents for each run.
        rng: the source of random numbers.
        share: the part of the population that counts as the best. It holds at least one.
        anywhere: the chance that a parent is drawn from the whole population instead.

    Returns:
        The parents' places, shaped (run, count).
    """
    runs, size = fitness.shape
    top = max(1, round(probability("The share", share) * size))
    is_free = rng.random((runs, count)) < probability("The chance of anywhere", anywhere)
    return pick(best_first(fitness, rng), rng.integers(np.where(is_free, size, top)))


def evolve(
    problem: Problem,
    settings: Settings = SETTINGS,
    runs: int = 1,
    seed: Seed = None,
    *,
    share: float = 0.8,
    lifespan: int | None = 6,
    seeding: Sequence[float | None] | None = None,
    mapping: Callable[[Floats], Any] | None = None,
    **options: Any,
) -> Result:
    """Run Bentley's GA. Several objectives are ranked by SWGR, unless a `ranking` is given.

    Args:
        problem, settings, runs, seed: as for `lga.evolve`.
        share: the part of the external population from which parents come.
        lifespan: the most generations that anyone may live, or None for no limit.
        seeding: for each unknown, the value that all of generation 1 begin with, or None to
            leave it random (§6.3.2).
        mapping: turns the decoded unknowns into the phenotype, which may be longer (§6.4). The
            fitness function and any constraint see that. The result holds the unmapped unknowns.
        options: any others of `lga.evolve`. The `generation_gap` is the size of the internal
            population as a share of the external, by default 160/200.

    Returns:
        The `lga.Result` of all the runs.

    Example:
        The population gathers between 0 and 2, where F2's two costs pull against each other.

        >>> result = lga.companions.bentley.evolve(lga.companions.bentley.F2, seed=1)
        >>> bool(0 <= np.median(result.final.unknowns) <= 2)
        True
    """
    steps: dict[str, Any] = {
        "encoding": encoding.sign_and_magnitude if problem.ranges else None,
        "ranking": ranking("SWGR") if problem.objectives > 1 else None,
        "selection": partial(top_share, share=share),
        "replacement": replacement.one_at_a_time
        if lifespan is None
        else partial(replacement.with_lifespan, lifespan=lifespan),
        "generation_gap": 0.8,
    }
    if seeding is not None:
        if options.keys() & {"start", "encoding"}:
            raise InputError("Seeding makes its own strings. Leave out start and encoding.")
        steps["start"] = _seeded(seeding, problem, settings)
    if mapping is not None:
        if not callable(mapping):
            raise InputError(f"The mapping must be a function, not {mapping!r}.")
        if problem.unknowns:
            raise InputError("A mapping works on a vector, so state the problem with ranges.")
        problem = replace(
            problem,
            fitness=partial(_after, mapping, problem.fitness),
            constraint=problem.constraint and partial(_after, mapping, problem.constraint),
            equality=problem.equality and partial(_after, mapping, problem.equality),
            optimum=None,  # the mapping may not be able to reach it
            optimum_at=None,
        )
    return engine.evolve(problem, settings, runs, seed, **steps | options)


def _after(mapping: Callable[[Floats], Any], function: Callable[..., Any], x: Floats) -> Any:
    return function(np.asarray(mapping(x)))


def _seeded(seeding: Sequence[float | None], problem: Problem, settings: Settings) -> Operator:
    """Make a `start` whose strings are random, apart from the alleles that were given."""
    if not problem.ranges or np.array(seeding, object).shape != (len(problem.ranges),):
        raise InputError("The seeding needs a number, or None, for each of the problem's ranges.")
    if not problem._space.plain:
        raise InputError("Seeding needs plain ranges. For these unknowns, give a start.")
    values = []
    for given, (lower, upper) in zip(seeding, problem.ranges, strict=True):
        values.append(lower if given is None else finite_number("Each seeded value", given))
        if not lower <= values[-1] <= upper:
            raise InputError(f"The seeded value {given} must be from {lower:g} to {upper:g}.")
    lengths = settings.substring_lengths(len(values))
    string = encoding.to_sign_and_magnitude(values, problem.ranges, lengths)
    is_given = np.repeat([given is not None for given in seeding], lengths)

    def start(shape: tuple[int, ...], rng: Generator) -> Genes:
        return np.where(is_given, string, rng.integers(2, size=shape))

    return start
