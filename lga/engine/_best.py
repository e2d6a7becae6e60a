"""Who is best: the fittest of the feasible or, if nobody is feasible, whoever comes nearest."""

from typing import Any

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Flags, Floats, pick
from lga.population import Individuals
from lga.problem import Problem


class Leaders:
    """The best of each run in a group. Its arrays are shaped (run, 1).

    Attributes:
        places: where they are in the group.
        merit, violation: theirs.
    """

    def __init__(self, group: Individuals, problem: Problem) -> None:
        self.group, self.problem = group, problem
        merit, violation = _merit(group, problem), group.violation
        self.violation: Any = None
        if violation is not None:
            self.violation = violation.min(axis=1, keepdims=True)
            merit = np.where(violation > self.violation, -np.inf, merit)
        self.places = merit.argmax(axis=1, keepdims=True)
        self.merit = pick(merit, self.places)

    def taken(self) -> Individuals:
        """Copy them out of the group."""
        return self.group._map(lambda array: pick(array, self.places))

    def versus(self, best: Individuals, compare: np.ufunc) -> Flags:
        """Say in which runs they are `np.greater` in worth than `best`, or `np.less`."""
        by_merit = compare(self.merit, _merit(best, self.problem))
        if self.violation is None:
            return by_merit[:, 0]
        by_violation = compare(best.violation, self.violation)
        return np.where(self.violation == best.violation, by_merit, by_violation)[:, 0]


def fittest(group: Individuals, problem: Problem) -> Individuals:
    """Take the best individual of each run."""
    return Leaders(group, problem).taken()


def best_so_far(best: Individuals, leaders: Leaders) -> tuple[Individuals, Flags]:
    """Let a group's leaders challenge each run's best. Also say in which runs they won."""
    improved = leaders.versus(best, np.greater)
    (runs,) = improved.nonzero()
    if len(runs) == len(improved):
        return leaders.taken(), improved
    if len(runs):
        best = best._map(np.ndarray.copy)
        _copy(leaders.group, (runs, leaders.places[runs, 0]), best, (runs, 0))
    return best, improved


def restore_elite(best: Individuals, leaders: Leaders, rng: Generator) -> None:
    """Where nobody in a group matches the best so far, put it in place of a random individual."""
    (runs,), size = leaders.versus(best, np.less).nonzero(), leaders.group.fitness.shape[1]
    if len(runs) == 1:  # the same, but one number is quicker than an array of one
        run = runs.item()
        _copy(best, (run, 0), leaders.group, (run, rng.integers(size)))
    elif len(runs):
        _copy(best, (runs, 0), leaders.group, (runs, rng.integers(size, size=len(runs))))


def _copy(source: Individuals, who: Any, target: Individuals, where: Any) -> None:
    for old, new in zip(source._arrays().values(), target._arrays().values(), strict=True):
        new[where] = old[who]


def _merit(group: Individuals, problem: Problem) -> Floats:
    merit = problem.merit(group.fitness)
    return merit if merit.ndim == 2 else merit[..., 0]
