"""Xu's package as an arrangement of the engine."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from lga._core.checks import whole_number
from lga._core.errors import InputError
from lga._core.marks import Operator
from lga._core.seeds import Seed
from lga._core.steps import Rule
from lga.companions.xu._chromosome import CROSSOVERS, Chromosome
from lga.companions.xu._operators import (
    annealed_tournament,
    from_a_full_pool,
    in_place_of_the_worst,
    sparing_the_elite,
)
from lga.companions.xu._setup import Setup
from lga.companions.xu._stopping import SIMILAR, Stalled, converged
from lga.engine import evolve
from lga.operators import encoding, replacement, selection
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings

_SELECTIONS: dict[str, Operator] = {
    "Roulette Wheel": selection.roulette,
    "SUS": selection.universal,
    "Baker Rank": selection.baker_rank,
    "Reeves Rank": selection.linear_rank,
    "Tournament": selection.tournament,
}


def run(
    setup: Setup,
    fitness: Callable[..., Any],
    minimize: bool = False,
    runs: int = 1,
    seed: Seed = None,
    *,
    window: int = 50,
    **options: Any,
) -> Result:
    """Run Xu's genetic algorithm, many times if you like.

    Args:
        setup: the variables, and the methods to use.
        fitness: takes an array shaped (unknown, individual), and returns a number for each
            individual. The unknowns are the integers, then the floats, then each bit.
        minimize: whether less is better.
        runs: the number of independent runs.
        seed: overrides the setup's.
        window: the generations over which Fitness Progress is measured.
        options: for `lga.evolve`, such as `record` or `generation_gap`. They override the setup.

    Returns:
        The `lga.Result` of all the runs.

    Example:
        >>> setup = lga.companions.xu.Setup(integer_ranges=[(-3, 3), (-3, 3)], generations=20)
        >>> def cost(x): return (x[0] - 1) ** 2 + (x[1] + 2) ** 2
        >>> lga.companions.xu.run(setup, cost, minimize=True, seed=1).best.unknowns.tolist()
        [1.0, -2.0]
    """
    if not isinstance(setup, Setup):
        raise InputError(f"The setup must be a Setup, not {setup!r}. For a file, use read_setup.")
    if not setup.unknowns:
        raise InputError(
            "The setup has no variables. Give it integer_ranges, float_ranges or string_lengths."
        )
    chromosome = Chromosome(setup)
    problem = Problem(fitness, chromosome.ranges, minimize=minimize, vectorized=True)
    settings = Settings(
        population_size=setup.population_size,
        substring_length=chromosome.lengths,
        generations=setup.generations,
        crossover_probability=setup.crossover_rate,
        mutation_probability=setup.mutation_rate,
        scaling_constant=0,
    )
    survival, gap = _replacement(setup)
    steps: dict[str, Any] = {
        "selection": _selection(setup),
        "replacement": survival,
        "generation_gap": gap,
        "stop": _stopping_rule(chromosome, whole_number("The window", window, 1)),
    }
    if setup.encoding == "Bit String":
        steps |= {"encoding": chromosome.decode, "crossover": CROSSOVERS[setup.crossover_non_fp]}
    else:
        steps |= {
            "encoding": encoding.real,
            "start": chromosome.start,
            "crossover": chromosome.cross,
            "mutation": chromosome.mutate,
        }
    return evolve(problem, settings, runs, setup.seed if seed is None else seed, **steps | options)


def _selection(setup: Setup) -> Operator:
    if setup.selection == "Annealed Tournament":
        return partial(annealed_tournament, temperature=setup.temperature)
    if setup.children and setup.selection in ("SUS", "Baker Rank"):
        return partial(from_a_full_pool, selection=_SELECTIONS[setup.selection])
    return _SELECTIONS[setup.selection]


def _replacement(setup: Setup) -> tuple[Operator, float]:
    """Give the replacement, and its children as a share of the population."""
    share = setup.children / setup.population_size if setup.children else None
    if setup.replacement == "Steady State":
        return (in_place_of_the_worst, share) if share else (replacement.steady_state, 0.5)
    if setup.replacement == "Evolution Strategy":
        return replacement.fittest, share or 1
    if setup.elite > 1:  # the engine itself keeps one
        return partial(sparing_the_elite, elite=setup.elite), 1
    return replacement.generational, 1


def _stopping_rule(chromosome: Chromosome, window: int) -> Rule | None:
    setup = chromosome.setup
    similar = np.where(chromosome.whole, 0, SIMILAR * (chromosome.upper - chromosome.lower))
    alike = partial(
        converged,
        share=setup.converged_alleles,
        tolerance=similar if setup.encoding == "Mix" else 0,
    )
    stalled = Stalled(setup.fitness_progress, window)
    rules: dict[str, Rule | None] = {
        "Number of Generations": None,
        "Percentage of Converged Alleles": alike,
        "Fitness Progress": stalled,
        "Hybrid": lambda population: alike(population) | stalled(population),
    }
    return rules[setup.termination]
