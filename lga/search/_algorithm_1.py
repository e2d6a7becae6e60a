"""The book's first genetic algorithm, as an arrangement of the engine."""

from dataclasses import replace
from typing import Any

from lga._core.seeds import Seed
from lga.engine import evolve
from lga.operators.selection import truncation
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings


def algorithm_1(
    problem: Problem,
    settings: Settings | None = None,
    runs: int = 1,
    seed: Seed = None,
    **options: Any,
) -> Result:
    """Keep the better half, cross them in pairs, and mutate only the children (Coley §1.4).

    By default there are 8 individuals, 12 bits and 50 generations, as in the book. Given
    `settings`, every pair is crossed and the best always survives, whatever they say about
    crossover and elitism. Other `options` are those of `evolve`.
    """
    settings = settings or Settings(population_size=8, generations=50)
    settings = replace(settings, crossover_probability=1, elitism=False, scaling_constant=0)
    return evolve(
        problem, settings, runs, seed, selection=truncation, generation_gap=0.5, **options
    )
