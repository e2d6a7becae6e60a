"""The one way from `solve` to the fitness function: it keeps the count, the time and the best."""

import math
import time
import warnings
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Genes, Integers
from lga._core.dominance import undominated
from lga._core.progress import Progress
from lga._core.scores import Scores, joined
from lga._core.workers import MOST_TASKS, scores_on
from lga.engine import evolve
from lga.population import Individuals
from lga.problem import Problem
from lga.result import Result
from lga.search._journal import Journal
from lga.settings import Settings

KEPT = 16  # how many of the best points are kept, for noise to be given a second look


class SpentError(Exception):
    """Ends a search, however deep in a move it is: the evaluations or the seconds have run out."""


class DivergedError(Exception):
    """A resumed search has left the path in its checkpoint, and should go on from the best."""


@dataclass(frozen=True)
class _Metered(Problem):
    """The user's problem, scored by way of a meter."""

    meter: "Meter" = field(kw_only=True)

    def _scores(self, unknowns: Genes, seeds: Integers | None = None) -> Scores:
        return self.meter(unknowns)


class Meter:
    """Scores points until the budget is spent.

    Attributes:
        spent: how many individuals the fitness function has been given.
        reserve: evaluations that are held back from the search, for what comes after it.
        noisy: whether one point's fitness has been declared or seen to vary.
        curve: for each batch, the evaluations so far, the best feasible fitness and the mean.
        standing: the key of the best point so far, by which more is better.
        scale: how much the fitness varies among scattered points.
        nominees: points that a search thinks good under noise, though it may not have scored them.
    """

    def __init__(
        self,
        problem: Problem,
        budget: float = math.inf,
        seconds: float = math.inf,
        executor: Any = None,
        journal: Journal | None = None,
        progress: Progress | None = None,
        seed: int = 0,
    ) -> None:
        self.seed = seed
        self.problem, self.budget, self.executor, self.journal = problem, budget, executor, journal
        self.started, self.progress, self.all_seconds = time.monotonic(), progress, seconds
        self.seconds, self.timed = seconds, 0  # `timed` counts evaluations made in this process
        self.spent = self.undefined = self.reserve = 0
        self.noisy = problem.noisy
        self.curve: list[tuple[int, Any, Any]] = []
        self.nominees: list[Genes] = []
        self._kept: Individuals | None = None
        self.standing, self.scale = (-math.inf, -math.inf), 0.0
        facts = {each.name: getattr(problem, each.name) for each in fields(Problem)}
        self._metered = _Metered(**facts, meter=self)

    @property
    def left(self) -> int:
        """How many more evaluations the search can expect, at its pace so far if time is short."""
        left = self.budget - self.reserve - self.spent
        if self.seconds < math.inf:
            elapsed = time.monotonic() - self.started
            left = min(left, max(self.timed, 1) / max(elapsed, 1e-6) * (self.seconds - elapsed))
        return max(0, math.ceil(left))

    @property
    def kept(self) -> Individuals:
        """The best points so far, best first, or the front. There is no axis for the run."""
        assert self._kept is not None
        return self._kept

    def __call__(self, points: Genes) -> Scores:
        """Score rows of unknowns: all of them, or else as many as it can before a SpentError."""
        parts: list[Scores] = []
        while len(points):
            count = self._affordable(len(points))
            scores = self._scores(points[:count])
            self._note(points[: len(scores.fitness)], scores)
            parts.append(scores)
            points = points[len(scores.fitness) :]
        return joined(parts)

    def fitness(self, points: Genes) -> Floats:
        """Give the fitness alone."""
        return self(points).fitness

    def evolve(self, size: int, generations: int, rng: Generator, **options: Any) -> Result:
        """Make one run of the engine, at this meter's expense, with no elitism."""
        settings = Settings(size, generations=generations, elitism=False)
        options |= {"seed": int(rng.integers(2**63)), "progress": False, "probe": False}
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Interrupted")  # it would speak of this run alone
            result = evolve(self._metered, settings, **options)
        if result.interrupted:
            raise KeyboardInterrupt
        return result

    def hold_back(self, share: float, most: float = math.inf) -> None:
        """Keep a share of the evaluations and the seconds for later. A share of 0 releases them."""
        self.reserve = int(min(share * self.budget, most)) if self.budget < math.inf else 0
        self.seconds = self.all_seconds * (1 - share)

    def merit(self, genes: Genes) -> Floats:
        """Score points shaped (..., unknown) for a climber, to which more is better."""
        scores = self(genes.reshape(-1, genes.shape[-1]))
        merit = self.problem.merit(scores.fitness)
        if scores.violation is not None:
            merit = np.where(scores.violation > 0, -np.inf, merit)
        return merit.reshape(genes.shape[:-1])

    def _affordable(self, wanted: int) -> int:
        left = self.budget - self.reserve - self.spent
        if left <= 0 or (self.spent and time.monotonic() - self.started >= self.seconds):
            raise SpentError
        if self.problem.vectorized and self.problem.undefined:
            left = max(1, left // 2)  # if the call raises an error, each point is tried again alone
        # A slow function is given a little at a time, so that the clock and the file keep up.
        if (self.journal or self.seconds < math.inf) and not self.problem.vectorized:
            pace = self.timed / max(time.monotonic() - self.started, 1e-6)
            left = min(left, MOST_TASKS if self.executor else max(1, int(pace / 20)))
        return int(min(wanted, left))

    def _scores(self, points: Genes) -> Scores:
        if self.journal and self.journal.has_more:
            if replayed := self.journal.replay(points):
                return replayed
            self._note(*self.journal.rest())
            raise DivergedError
        seeds = None
        if self.problem._wants_rng:  # an evaluation's noise depends only on its place in the order
            seeds = np.array([(self.seed, 1, self.spent + n) for n in range(len(points))], object)
        try:
            scores = scores_on(self.executor, self.problem, points, seeds)
        except Exception:
            self.spent += len(points)  # the function was given them, whatever it did then
            raise
        self.timed += scores.calls
        if self.journal:
            self.journal.add(points, scores)
        return scores

    def _note(self, points: Genes, scores: Scores) -> None:
        problem, fitness, violation = self.problem, scores.fitness, scores.violation
        self.spent += scores.calls
        defined = fitness
        if problem.undefined:
            defined = fitness[np.isfinite(fitness.reshape(len(points), -1)[:, 0])]
            self.undefined += len(points) - len(defined)
        if problem.objectives > 1:
            self._keep_front(Individuals(points, points, fitness, violation))
        else:
            self._keep_best(points, fitness, violation)
        average = (defined / len(defined)).sum(axis=0) if len(defined) else fitness[0] * math.nan
        self.curve.append((self.spent, self._best_fitness, average))
        if not self.scale and len(defined) > 1:
            self.scale = float(np.ptp(defined / 2))
        if self.progress:
            elapsed = time.monotonic() - self.started
            self.progress.show(min(1, max(self.spent / self.budget, elapsed / self.all_seconds)))

    def _keep_best(self, points: Genes, fitness: Floats, violation: Floats | None) -> None:
        merit = self.problem.merit(fitness)
        best = merit.argmax() if violation is None else np.lexsort((-merit, violation))[0]
        standing = (0 if violation is None else -violation[best], merit[best])
        if self._kept is not None and standing <= self.standing and not self.noisy:
            return
        rows = slice(None) if self.noisy else slice(best, best + 1)
        found = Individuals._of(points, points, fitness, violation)._map(
            lambda each: each[rows].copy()
        )
        if self.noisy:
            found = self._with_kept(found)
            offence = np.zeros(len(found.fitness)) if found.violation is None else found.violation
            order = np.lexsort((-self.problem.merit(found.fitness), offence))
            _, firsts = np.unique(found.genes[order], axis=0, return_index=True)
            found = found._map(lambda each: each[order[np.sort(firsts)[:KEPT]]])
        self._kept, self.standing = found, max(standing, self.standing)
        is_usable = self.standing[0] == 0 and self.standing[1] > -math.inf
        self._best_fitness: Any = found.fitness[0] if is_usable else math.nan

    def _keep_front(self, found: Individuals) -> None:
        found = self._with_kept(found)
        offence = np.zeros(len(found.fitness)) if found.violation is None else found.violation
        nearest = np.flatnonzero(offence == offence.min())
        merit = self.problem.merit(found.fitness[nearest])
        members = undominated(merit) if np.isfinite(merit).any() else [0]
        self._kept = found._map(lambda each: each[nearest[members]])
        is_usable = offence.min() == 0 and np.isfinite(merit).any()
        self._best_fitness = self.problem.merit(merit.max(axis=0) * (1 if is_usable else math.nan))

    def _with_kept(self, found: Individuals) -> Individuals:
        if self._kept is None:
            return found
        return self._kept._map(lambda *arrays: np.concatenate(arrays), found)
