"""The checks for Exercise 4.1: PMX, and the eight cities."""

from collections.abc import Callable
from functools import partial
from itertools import combinations, product
from typing import Any

import numpy as np
from numpy.random import Generator

from lga import problems
from lga._core.arrays import Floats, Genes
from lga.course._exercises._fairness import (
    expect_apart,
    expect_budget,
    expect_settings,
    expect_shares,
)
from lga.course._exercises._probing import Function, call_on_copies, read_children
from lga.course._exercises._repeating import fresh, library_variants, made_with, repeat, resembles
from lga.course._experiments import FEWEST_RUNS, expect_labelled_by, read_results
from lga.course._marking import WrongAnswer, expect, number
from lga.operators import permutations
from lga.result import Result

__all__ = ["CHECKS"]

_CUTS = list(combinations(range(9), 2))  # every section of a tour of the eight cities


def _check_pmx(pmx: Function) -> None:
    rng = np.random.default_rng(1)

    def right(mother: list[int], father: list[int], start: int, end: int) -> set[tuple[float, ...]]:
        pair = permutations.pmx(np.array(mother), np.array(father), rng, (start, end))
        return {tuple(child.tolist()) for child in pair}

    # The first needs no chain of replacements, so that simpler slips get their hints first.
    cases = [([0, 1, 2, 3, 4, 5, 6, 7], [3, 4, 7, 5, 0, 6, 2, 1], 2, 5)]
    for length in 3, 6, 9, 14:
        for start, end in combinations(range(length + 1), 2):
            mother, father = (rng.permutation(length).tolist() for _ in range(2))
            cases.append((mother, father, start, end))
    tour = list(range(12))
    cases += [(tour, tour[1:] + tour[:1], 1, 11), (tour, tour, 2, 5)]  # the longest chain, and none

    for case in cases:
        mother, father, start, end = case
        children = read_children(call_on_copies(pmx, *case), len(mother))
        if set(children) == right(*case):
            continue
        where = f"Try it on {case}."
        for early, late in product([-1, 0, 1], repeat=2):
            expect(
                set(children) != right(mother, father, start + early, end + late),
                f"A cut is out by one. The section is the slice [start:end]. {where}",
            )
        sections = [list(child[start:end]) for child in children]
        expect(
            sections[0] != sections[1] or mother[start:end] == father[start:end],
            "Both children have the same section. Did you overwrite one before you copied it?",
        )
        expect(
            sorted(sections) == sorted([mother[start:end], father[start:end]]),
            f"Each child should hold the other parent's section, unchanged. {where}",
        )
        expect(
            all(sorted(child) == sorted(mother) for child in children),
            f"A child visits a city twice. A replacement may need replacing too. {where}",
        )
        raise WrongAnswer(
            f"Those are tours, but not PMX's. Change only repeats, and use the matches. {where}"
        )


def _pair_by_pair(
    mothers: Genes, fathers: Genes, rng: Generator, swap: bool
) -> tuple[Genes, Genes]:
    """Do what the notebook's `for_pairs(random_pmx)` does, with the same random numbers."""
    first, second = mothers.copy(), fathers.copy()
    cuts = np.array([sorted(rng.permutation(9)[:2]) for _ in np.ndindex(mothers.shape[:2])])
    for section in _CUTS:
        pairs = (cuts == section).all(axis=1).reshape(mothers.shape[:2])
        if pairs.any():
            first[pairs], second[pairs] = permutations.pmx(
                mothers[pairs], fathers[pairs], rng, section
            )
    return (second, first) if swap else (first, second)


def _first_gains_are_possible(result: Result) -> bool:
    """Say whether PMX could have made the best tour of each run's second generation.

    The seed fixes the first parents, however the crossover goes on to draw its cuts.
    """
    lengths: list[Floats] = []

    def every_cut(mothers: Genes, fathers: Genes, rng: Generator) -> tuple[Genes, Genes]:
        children = [permutations.pmx(mothers, fathers, rng, section) for section in _CUTS]
        tours = np.moveaxis(np.array(children), 2, 0)
        lengths.extend(result.problem.evaluate(tours.reshape(-1, 8)).reshape(len(tours), -1))
        return mothers, fathers

    repeat(result, 2, crossover=every_cut)
    runs = zip(result.best_fitness[:, :2], lengths, strict=True)
    return all(after == before or after in possible for (before, after), possible in runs)


def _used_pmx(result: Result) -> bool:
    known = [permutations.pmx, *(partial(_pair_by_pair, swap=swap) for swap in (False, True))]
    if any(made_with(result, crossover=cross) for cross in known):
        return True
    return (
        not any(made_with(result, **options) for options in library_variants())
        and _first_gains_are_possible(result)
        and resembles(result, fresh(result, crossover=permutations.pmx))
    )


def _check_tours(tours: Any, shortest: Any, found: Any) -> None:
    row = read_results(tours, "tours", FEWEST_RUNS)
    expect(len(row) >= 2, "Try at least two population sizes.")
    expect_labelled_by(row, "population_size", "tours")
    expect_apart(row, "population_size", 2, "tours")
    for result in row.values():
        expect(result.problem == problems.EIGHT_CITIES.problem(), "Use CITIES.problem().")
        expect(result.settings.mutation_probability == 0, "Set mutation_probability to 0.")
    expect_settings(row, "tours", ["population_size", "mutation_probability"])
    expect_budget(row, "tours")
    for size, result in row.items():
        expect(
            result.generations == 1 or _used_pmx(result),
            f"tours[{size}] is not what PMX gives. Did your crossover reach the GA, and is it "
            "the only operator that you changed?",
        )
    best = min(result.best.fitness for result in row.values())
    number(shortest, best, "shortest should be the lowest cost that any of your runs saw.")
    shares = {
        size: float(np.mean([one.fitness == best for one in result.best_of_runs]))
        for size, result in row.items()
    }
    expect_shares(found, shares, "found", "Count the runs whose best tour was that short.")


CHECKS: dict[str, Callable[..., None]] = {
    "4.1a": _check_pmx,
    "4.1b": _check_tours,
}
