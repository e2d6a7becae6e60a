"""One generation of Algorithm 3 (Coley §2.10), for many runs at once.

A generation is bred, scored and then settled. `Search` leaves the scoring to its user.
"""

from functools import partial

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Genes, Integers, interleave, pick
from lga._core.errors import InputError
from lga._core.quick.breeding import LONGEST_TABLED, flip_in_place, one_point_by_chance
from lga._core.steps import Step
from lga._core.wheel import wheel_fitness
from lga.engine._best import Leaders, best_so_far, fittest, restore_elite
from lga.engine._judge import judge, undefined_in
from lga.engine._plan import Plan
from lga.engine._scorer import Scorer
from lga.operators.crossover import one_point
from lga.operators.mutation import flip
from lga.operators.replacement import generational
from lga.operators.selection import roulette
from lga.population import Individuals, Population


def first_generation(runs: Integers, plan: Plan, score: Scorer, rng: Generator) -> Population:
    """Make and score generation 1."""
    founders = score(first_genes(runs, plan, score, rng))
    return founded(founders, runs, score.spent, plan)


def next_generation(old: Population, plan: Plan, score: Scorer, rng: Generator) -> Population:
    """Select, cross, mutate, score and replace."""
    score.remember(old)
    fitness_changed = score.begin(old.generation + 1, old.runs)
    old, genes = breed(old, plan, rng)
    if improvement := plan.steps.get("improvement"):
        if plan.budget:
            score.spare = plan.budget - old.evaluations - genes.shape[1]
        genes = _alter(improvement, old, genes, score.merit, plan, rng)
    children = score(genes)

    if fitness_changed:  # old scores can no longer be compared with new ones
        old = old._with(best=score(old.best._genes), stagnation=np.zeros_like(old.stagnation))
        if not _replaces_everyone(old, children, plan):
            old = old._with(score(old._genes))
            old = old._with(best=best_so_far(old.best, Leaders(old, plan.problem))[0])
    return settle(old, children, score.spent, plan, rng)


def first_genes(runs: Integers, plan: Plan, score: Scorer, rng: Generator) -> Genes:
    """Begin with random strings, apart from any that the user gave."""
    size = plan.settings.population_size
    genes = plan.genome.random(len(runs), size, rng)
    score.begin(1, runs)
    if plan.budget:
        score.spare = plan.budget - size
    if isinstance(plan.start, Step):
        offers = {"score": score.merit, "scatter": partial(plan.genome.random, len(runs), rng=rng)}
        made = plan.start.offered(offers, genes.shape, rng)
        given = plan.genome.given(made, len(runs), size)
        genes[:, : given.shape[1]] = given
    elif plan.start is not None:
        genes[:, : plan.start.shape[1]] = plan.start[runs]
    return genes


def founded(founders: Individuals, runs: Integers, spent: Integers, plan: Plan) -> Population:
    """Make generation 1 of its scored members."""
    return Population(
        **founders._arrays(),
        generation=1,
        memory={},
        runs=runs,
        age=np.zeros(founders.fitness.shape[:2], np.intp),
        best=fittest(founders, plan.problem),
        stagnation=np.zeros_like(runs),
        evaluations=spent,
        problem=plan.problem,
        settings=plan.settings,
    )


def breed(old: Population, plan: Plan, rng: Generator) -> tuple[Population, Genes]:
    """Give the old generation, which now knows who the parents were, and the children's genes."""
    if variation := plan.steps.get("variation"):
        return old, _vary(variation, old, plan, rng)
    count = plan.children(old.age.shape[1])
    parents = _select(old, count, plan, rng)
    old = old._with(parents=parents)
    genes = _cross(old, parents, count, plan, rng)
    probability = plan.settings.mutation_probability_for(plan.genome.length)
    if plan.steps["mutation"].operator is flip:  # these genes are nobody else's, so need no copy
        return old, flip_in_place(genes, probability, rng)
    return old, _alter(plan.steps["mutation"], old, genes, probability, plan, rng)


def settle(
    old: Population, children: Individuals, spent: Integers, plan: Plan, rng: Generator
) -> Population:
    """Decide who lives on, now that the children have their scores."""
    leaders = Leaders(children, plan.problem)
    best, improved = best_so_far(old.best, leaders)
    survivors, age = _replace(old, children, plan, rng)
    if plan.settings.elitism and plan.problem.objectives == 1:
        if survivors is not children:
            leaders = Leaders(survivors, plan.problem)
        restore_elite(best, leaders, rng)
    return old._with(
        survivors,
        generation=old.generation + 1,
        age=age,
        best=best,
        stagnation=(old.stagnation + 1) * ~improved,
        evaluations=old.evaluations + spent,
        parents=None,
    )


def _select(old: Population, children: int, plan: Plan, rng: Generator) -> Integers:
    fitness = judge(old, plan)
    if scaling := plan.steps.get("scaling"):
        is_cost = plan.problem.objectives == 1 and bool(plan.problem.minimize)
        fitness = scaling.shaped(scaling(old, wheel_fitness(fitness, is_cost)), fitness.shape)
        if plan.problem.undefined:  # scaling can hand back a slot on the wheel
            fitness = np.where(undefined_in(old), np.minimum(fitness.min(), 0), fitness)
    (runs, size), selection = fitness.shape, plan.steps["selection"]
    count = children + children % 2  # parents come in pairs
    parents = selection(old, fitness, count, rng)
    if selection.operator is roulette:  # its tests spare us the check
        return parents
    return selection.indices(parents, (runs, count), size)


def _cross(old: Population, parents: Integers, count: int, plan: Plan, rng: Generator) -> Genes:
    """Cross every pair, then give a pair its children or its own copies, as chance decides."""
    crossover, probability = plan.steps["crossover"], plan.settings.crossover_probability
    is_tabled = plan.genome.kind == "bits" and plan.genome.length <= LONGEST_TABLED
    if crossover.operator is one_point and is_tabled:  # what the lines below give, in fewer steps
        return one_point_by_chance(old._genes, parents, probability, rng)[:, :count]
    mothers, fathers = pick(old._genes, parents[:, 0::2]), pick(old._genes, parents[:, 1::2])
    choices = np.empty((2, 2, *mothers.shape), mothers.dtype)  # crossed?, sibling, run, pair, gene
    choices[0, 0], choices[0, 1] = mothers, fathers
    children = crossover(old, crossover.handed(mothers), crossover.handed(fathers), rng)
    if not isinstance(children, tuple | list) or len(children) != 2:
        raise InputError(f"{crossover.title} must return two arrays of children.")
    for sibling, genes in enumerate(children):
        choices[1, sibling] = plan.genome.checked(
            crossover.shaped(genes, mothers.shape), crossover.title
        )

    runs, pairs, length = mothers.shape
    crossed = rng.random(runs * pairs) < probability
    first = np.arange(runs * pairs) + crossed * (2 * runs * pairs)
    rows = interleave(first, first + runs * pairs).reshape(runs, -1)
    return choices.reshape(-1, length).take(rows[:, :count], axis=0)


def _alter(
    step: Step, old: Population, genes: Genes, argument: object, plan: Plan, rng: Generator
) -> Genes:
    altered = step(old, step.handed(genes), argument, rng)
    return plan.genome.checked(step.shaped(altered, genes.shape), step.title)


def _vary(variation: Step, old: Population, plan: Plan, rng: Generator) -> Genes:
    runs, size, length = old._genes.shape
    genes = np.asarray(variation(old, variation.handed(old._genes), judge(old, plan), rng))
    if genes.ndim != 3 or genes.shape[::2] != (runs, length) or not 0 < genes.shape[1] <= size:
        raise InputError(
            f"{variation.title} must return shape ({runs}, children, {length}), with 1 to {size} "
            f"children, but returned shape {genes.shape}."
        )
    genes = plan.genome.checked(genes, variation.title)
    return genes if genes.flags.writeable else genes.copy()  # it may have handed back the parents


def _replaces_everyone(old: Population, children: Individuals, plan: Plan) -> bool:
    return (
        plan.steps["replacement"].operator is generational
        and children.fitness.shape == old.fitness.shape
    )


def _replace(
    old: Population, children: Individuals, plan: Plan, rng: Generator
) -> tuple[Individuals, Integers]:
    """Give the survivors and their ages."""
    newborn = np.zeros(children.fitness.shape[:2], np.intp)
    if _replaces_everyone(old, children, plan):
        return children, newborn  # what the lines below would give, without the copying
    # Penalties and ranks are relative, so the old and the new are judged together.
    everyone = old._with(old._joined(children), age=np.concatenate([old.age + 1, newborn], axis=1))
    merit, replacement = judge(everyone, plan), plan.steps["replacement"]
    runs, size = old.age.shape
    chosen = replacement(old, merit[:, :size], merit[:, size:], rng)
    chosen = replacement.indices(chosen, (runs, size), merit.shape[1])
    return everyone._map(lambda array: pick(array, chosen)), pick(everyone.age, chosen)
