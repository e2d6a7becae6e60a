"""From genes to scored individuals, by way of any cache and any workers."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Genes, Integers
from lga._core.scores import Scores
from lga._core.workers import scores_on
from lga.engine._cache import Cache
from lga.engine._plan import Plan
from lga.population import Individuals, Population


@dataclass
class Tally:
    """How many individuals the fitness function was given in all, and how many had no value."""

    calls: int = 0
    undefined: int = 0

    def add(self, scores: Scores, forgiving: bool) -> None:
        """Count one batch."""
        self.calls += scores.calls
        if forgiving:
            self.undefined += int(np.isinf(scores.fitness).sum()) // scores.fitness[0].size


class Scorer:
    """Scores one block of runs, and counts the evaluations that each run pays for.

    Attributes:
        first: the first points that it scored, with their scores, for a checkpoint to keep.
        rng: seeds the noise of a fitness function that takes an `rng`.
        spare: for each run, the most that a local search may spend in this generation.
    """

    def __init__(
        self,
        plan: Plan,
        executor: Any = None,
        tally: Tally | None = None,
        rng: Generator | None = None,
    ) -> None:
        self.rng, self.problem = rng, plan.problem
        self.plan, self.executor, self.tally = plan, executor, tally or Tally()
        self.cache = Cache(plan.cache) if plan.cache else None
        self.first: tuple[Genes, Scores] | None = None
        self.spare: Integers | float = math.inf

    def begin(self, generation: int, runs: Integers) -> bool:
        """Start on a generation, and say whether its fitness function differs from the last's."""
        self.generation, self.runs, self.spent = generation, runs, np.zeros(len(runs), np.intp)
        if not self.plan.approximation:
            return False
        stand_in = self.plan.stand_in(generation)
        self.problem = (
            replace(self.plan.problem, fitness=stand_in) if stand_in else self.plan.problem
        )
        changed = generation > 1 and stand_in != self.plan.stand_in(generation - 1)
        if changed and self.cache:
            self.cache.entries.clear()
        return changed

    def __call__(self, genes: Genes) -> Individuals:
        """Decode and score strings shaped (run, individual, gene)."""
        runs, size, _ = genes.shape
        unknowns = self.plan.genome.decode(genes)
        points = unknowns.reshape(runs * size, -1)
        if not self.cache:
            self.spent += size
            return scored(genes, unknowns, self.scores(points))

        def evaluate_some(indices: Integers) -> Floats:
            self.spent += np.bincount(indices // size, minlength=runs)
            scores = self.scores(points[indices])
            return _rows(scores.fitness, scores.violation, len(indices))

        rows = self.cache.scores(genes, self.runs, self.generation, evaluate_some)
        count = self.problem.objectives
        violation = rows[:, count] if self.problem._constrained else None
        fitness = rows[:, 0] if count == 1 else rows[:, :count]
        return scored(genes, unknowns, Scores(fitness, 0, violation))

    def scores(self, points: Genes) -> Scores:
        """Score rows of unknowns, whichever runs they come from."""
        seeds = None
        if self.rng and self.problem._wants_rng:
            seeds = self.rng.integers(2**63, size=(len(points), 1))
        scores = scores_on(self.executor, self.problem, points, seeds)
        self.tally.add(scores, bool(self.problem.undefined))
        if self.first is None:  # elitism does not touch generation 1, so no copy is needed
            self.first = points, scores
        return scores

    def merit(self, genes: Genes) -> Floats:
        """Score strings for a local search, to which an infeasible one is worthless.

        So is any that the budget cannot pay for, which ends the search.
        """
        genes = self.plan.genome.checked(np.asarray(genes), "The improvement")
        if self.spare is not math.inf and (self.spent + genes.shape[1] > self.spare).any():
            return np.full(genes.shape[:2], -np.inf)
        group = self(genes)
        merit = self.problem.merit(group.fitness)
        return merit if group.violation is None else np.where(group.violation > 0, -np.inf, merit)

    def remember(self, population: Population) -> None:
        """Keep the survivors in the cache, however long ago they were scored."""
        if self.cache:
            rows = _rows(population.fitness, population.violation, population.age.size)
            self.cache.remember(population._genes, population.runs, population.generation, rows)


def scored(genes: Genes, unknowns: Genes, scores: Scores) -> Individuals:
    """Share out rows of scores among the runs."""
    shape, fitness, violation = genes.shape[:2], scores.fitness, scores.violation
    return Individuals._of(
        genes,
        unknowns,
        fitness.reshape(shape + fitness.shape[1:]),
        None if violation is None else violation.reshape(shape),
    )


def _rows(fitness: Floats, violation: Floats | None, count: int) -> Floats:
    """Give each individual a row for the cache: its objectives, then any violation."""
    return np.hstack([each.reshape(count, -1) for each in (fitness, violation) if each is not None])
