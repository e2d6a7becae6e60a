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

    Args:
        problem: what to optimise.
        settings: by default 8 individuals, 12 bits and 50 generations, as in the book. Every pair
            is crossed and the best always survives, whatever they say of crossover and elitism.
        runs: the number of independent runs.
        seed: a whole number, which fixes the result, or a NumPy `Generator` from which to draw
            one. If None, one is chosen. The result reports the number.
        options: any others of `evolve`, but for `selection` and `generation_gap`.

    Returns:
        A `Result`, as from `evolve`.

    Example:
        >>> result = lga.algorithm_1(lga.problems.SQUARE, seed=1)
        >>> result.evaluations[0, :4].tolist()  # eight to begin with, then four children at a time
        [8, 12, 16, 20]
        >>> bool((np.diff(result.best_fitness) >= 0).all())  # the best is never lost
        True
    """
    settings = settings or Settings(population_size=8, generations=50)
    settings = replace(settings, crossover_probability=1, elitism=False, scaling_constant=0)
    return evolve(
        problem, settings, runs, seed, selection=truncation, generation_gap=0.5, **options
    )
