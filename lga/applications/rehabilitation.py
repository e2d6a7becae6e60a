"""Spending a small budget on an ageing water network, by the structured messy GA (Coley §6.8).

A plan gives each pipe one of the eight `OPTIONS`, by number. The book does not print its networks,
prices or weights, so all of those here are invented.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from lga._core.arrays import Floats, Genes, Integers
from lga._core.checks import whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed, generator
from lga.applications._plans import Search, joined
from lga.applications._simple_planners import climber, greedy, sparse_guesses
from lga.applications._town import OPTIONS, Town, invented_town
from lga.engine import evolve
from lga.operators import crossover, encoding, messy, niching, pareto
from lga.population import Population
from lga.problem import Problem
from lga.settings import Settings

__all__ = [
    "OPTIONS",
    "Search",
    "Town",
    "climber",
    "greedy",
    "invented_town",
    "messy_ga",
    "sparse_guesses",
    "standard_ga",
]

_POPULATION = 40
_Classes = int | Callable[[int], int]


def messy_ga(
    town: Town,
    length: int,
    evaluations: int = 5000,
    runs: int = 1,
    seed: Seed = None,
    *,
    classes: _Classes = 5,
    patience: int = 3,
) -> Search:
    """Run the structured messy GA, with strings that grow to name `length` pipes.

    It is a multi-objective search, for low cost and high benefit.

    Args:
        town: the network and its budget.
        length: from 2 to the number of pipes.
        evaluations: the most for each run. The first enumeration takes 7 for each pipe, and the
            lengths share the rest, in generations of 40. Each needs at least one.
        runs: the number of runs.
        seed: fixes the result.
        classes: fitness is shared within this many classes of cost. It may be a function that
            gives the number for each generation, counting from 0 through all the lengths.
        patience: end early if so many lengths in a row add nothing to the front of any run.

    Returns:
        Every plan that was tried, in order, with its cost and benefit.

    Example:
        >>> from lga.applications.rehabilitation import invented_town, messy_ga
        >>> search = messy_ga(invented_town(), length=3, evaluations=300, seed=1)
        >>> int(np.count_nonzero(search.plans, axis=-1).max())  # the most pipes worked on
        3
    """
    if whole_number("The length", length, 2) > town.pipes:
        raise InputError(f"The length cannot be more than the number of pipes, {town.pipes}.")
    runs, patience = (
        whole_number("The number of runs", runs, 1),
        whole_number("The patience", patience, 1),
    )
    rng = generator(seed)

    # Steps 1 and 2: try every single decision, and keep the better ones as building blocks.
    generations = _generations_after_step_1(town, evaluations, length - 1)
    search, blocks = _building_blocks(town, runs)
    genes = np.stack([np.resize(blocks, (_POPULATION, 2))] * runs)

    idle = 0
    for share in np.array_split(range(generations), length - 1):
        # Steps 3 and 4: add a block to every string, and run a GA on the longer strings.
        genes = messy.lengthen(genes, blocks, town.pipes, rng)
        named = genes.shape[-1] // 2
        ranges = [(0, town.pipes - 1)] * named + [(0, len(OPTIONS) - 1)] * named
        stage, genes = _evolve(
            town,
            partial(messy.expand, places=town.pipes),
            ranges,
            share.tolist(),
            classes,
            runs=runs,
            seed=int(rng.integers(2**32)),
            start=genes,
            crossover=messy.crossover,
            mutation=messy.mutation,
        )
        earlier, search = search.cost.shape[1], joined(search, stage)

        # Step 5: go round again, unless longer strings have stopped helping.
        improved = any((search.front(run) >= earlier).any() for run in range(runs))
        idle = 0 if improved else idle + 1
        if idle == patience:
            break
    return search


def standard_ga(
    town: Town,
    evaluations: int = 5000,
    runs: int = 1,
    seed: Seed = None,
    *,
    classes: _Classes = 5,
    same_start: bool = False,
) -> Search:
    """Run the same GA on strings with one gene for every pipe, beginning with random plans.

    Args:
        town: the network and its budget.
        evaluations: the most for each run. They are spent in whole generations of 40.
        runs: the number of runs.
        seed: fixes the result.
        classes: of cost, within which fitness is shared, as for `messy_ga`.
        same_start: whether to pay for the messy GA's steps 1 and 2, and begin as that GA does:
            each plan is two building blocks. The same seed gives both the same first generation.

    Returns:
        Every plan that was tried, in order, with its cost and benefit.

    Example:
        >>> from lga.applications.rehabilitation import invented_town, standard_ga
        >>> standard_ga(invented_town(), evaluations=100, runs=3, seed=1).plans.shape
        (3, 80, 15)
    """
    run = partial(
        _evolve,
        town,
        lambda genes: genes.astype(np.intp),
        [(0, len(OPTIONS) - 1)] * town.pipes,
        classes=classes,
        runs=runs,
        crossover=crossover.two_point,
        mutation=messy.redraw,
    )
    if not same_start:
        return run(
            range(
                whole_number("The number of evaluations", evaluations, _POPULATION) // _POPULATION
            ),
            seed=seed,
            start=lambda shape, rng: rng.integers(len(OPTIONS), size=shape),
        )[0]

    runs = whole_number("The number of runs", runs, 1)
    rng = generator(seed)
    generations = _generations_after_step_1(town, evaluations, 1)
    search, blocks = _building_blocks(town, runs)
    singles = np.stack([np.resize(blocks, (_POPULATION, 2))] * runs)
    start = messy.expand(messy.lengthen(singles, blocks, town.pipes, rng), town.pipes)
    return joined(search, run(range(generations), seed=int(rng.integers(2**32)), start=start)[0])


def _generations_after_step_1(town: Town, evaluations: int, least: int) -> int:
    step_1 = town.pipes * (len(OPTIONS) - 1)
    whole_number("The number of evaluations", evaluations, step_1 + least * _POPULATION)
    return (evaluations - step_1) // _POPULATION


def _building_blocks(town: Town, runs: int) -> tuple[Search, Integers]:
    """Try every single decision. Give that work, and the best-ranked third of the decisions."""
    elements = messy.elements(town.pipes, len(OPTIONS))
    plans = messy.expand(elements, town.pipes)
    cost, benefit = town.cost(plans), town.benefit(plans)
    ranks = pareto.front_numbers(np.column_stack([-cost, benefit]))
    blocks = elements[np.lexsort([ranks, cost > town.budget])[: len(elements) // 3]]
    work = Search(
        town, np.stack([plans] * runs), np.stack([cost] * runs), np.stack([benefit] * runs)
    )
    return work, blocks


def _evolve(
    town: Town,
    as_plans: Callable[[Genes], Integers],
    ranges: list[tuple[int, int]],
    generations: Sequence[int],
    classes: _Classes,
    **options: Any,
) -> tuple[Search, Genes]:
    """Run the GA that both methods share. Give all its generations, and the genes of the last."""

    def shared(fitness: Floats, population: Population) -> Floats:
        now = classes(generations[population.generation - 1]) if callable(classes) else classes
        return niching.sharing_by_class(fitness, population, town.budget, now)

    problem = Problem(
        lambda genes: [town.cost(as_plans(genes.T)), town.benefit(as_plans(genes.T))],
        ranges,
        objectives=2,
        minimize=[True, False],
        constraint=lambda genes: town.cost(as_plans(genes.T)) - town.budget,
        vectorized=True,
    )
    result = evolve(
        problem,
        Settings(population_size=_POPULATION, generations=len(generations)),
        encoding=encoding.real,
        ranking=partial(pareto.nondominated_sorting, radius=0),  # fitness is 1 / rank
        scaling=shared,
        record=True,
        progress=False,
        **options,
    )
    if result.interrupted:  # or Ctrl-C would only move the search on to its next length
        raise KeyboardInterrupt
    assert result.history is not None
    genes, fitness = result.history.genes, result.history.fitness
    plans = as_plans(genes.reshape(result.runs, -1, len(ranges)))
    cost, benefit = np.moveaxis(fitness.reshape(result.runs, -1, 2), -1, 0)
    return Search(town, plans, cost, benefit), genes[:, -1]
