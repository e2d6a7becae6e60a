"""Hooke and Jeeves' pattern search: a traditional climber to finish a GA's work (Coley §4.5)."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.checks import finite_number, whole_number
from lga._core.errors import InputError
from lga.problem import Problem
from lga.result import Individual
from lga.search._improved import Improved


def direct_search(
    problem: Problem,
    start: ArrayLike | Mapping[str, Any],
    *,
    budget: int = 10_000,
    step: float = 0.01,
    tolerance: float = 1e-9,
) -> Improved:
    """Climb from `start` by Hooke and Jeeves' pattern search, which needs no derivatives.

    It tries a step each way along each unknown. If that helps, it leaps on in the same direction,
    and if not, it halves the step. It never looks outside the ranges. A feasible point beats any
    infeasible one, and of two infeasible points the nearer to feasible wins.

    Args:
        problem: one with ranges and a single objective.
        start: a value for each unknown, such as `result.best.unknowns` or `result.best.values`.
        budget: the most fitness evaluations to make, counting that of the start.
        step: the first step, as a share of each unknown's range.
        tolerance: the search has finished when the step falls below this share.

    Returns:
        The best point seen. There is no string, so its genes are those of `encoding.real`.

    Example:
        >>> hill = lga.Problem(lambda x: -((x[0] - 1) ** 2) - (x[1] - 2) ** 2, [(-5, 5), (-5, 5)])
        >>> top = lga.direct_search(hill, start=[-3.14, 4])
        >>> top.unknowns.round(6).tolist(), top.finished
        ([1.0, 2.0], True)
    """
    unknowns = _checked_start(problem, start)
    budget = whole_number("The budget of evaluations", budget, 1)
    if not 0 < finite_number("The tolerance", tolerance) <= finite_number("The step", step) <= 1:
        raise InputError(
            "The step and the tolerance are shares of each range, so they need "
            f"0 < tolerance <= step <= 1, but the step is {step:g} and the tolerance {tolerance:g}."
        )

    search = _Search(problem, problem._space.coordinates(unknowns), budget)
    with suppress(_BudgetSpentError):
        while step >= tolerance:
            if not search.advance(step * (search.upper - search.lower)):
                step /= 2
    return Improved(**vars(search.best), evaluations=search.spent, finished=step < tolerance)


class _BudgetSpentError(Exception):
    """Ends the search, however deep in a move it is."""


class _Search:
    """The moves of one search, with its best point and its count of evaluations."""

    def __init__(self, problem: Problem, start: Floats, budget: int) -> None:
        self.problem, self.budget, self.spent = problem, budget, 0
        self.lower, self.upper = np.transpose(problem._space.spans)
        self.best = self._score(start)

    def advance(self, steps: Floats) -> bool:
        """Explore round the best point, then leap for as long as that helps. Say if it moved."""
        behind = self.best
        self._explore(behind, steps)
        moved = self.best is not behind
        # Less than half a step is rounding error, and leaps of that size would creep on for ever.
        while (abs(leap := self.best.genes - behind.genes) > steps / 2).any():
            behind = self.best
            self._explore(self._move(behind, leap), steps)
        return moved

    def _explore(self, here: Individual, steps: Floats) -> None:
        """Step up or else down along each unknown in turn, keeping the steps that help."""
        for along in np.diag(steps):
            for move in along, -along:
                there = self._move(here, move)
                if self._beats(there, here):
                    here = there
                    break

    def _move(self, here: Individual, move: Floats) -> Individual:
        genes = np.minimum(np.maximum(here.genes + move, self.lower), self.upper)
        if not np.count_nonzero(genes != here.genes):
            return here
        there = self._score(genes)
        if self._beats(there, self.best):
            self.best = there
        return there

    def _score(self, genes: Floats) -> Individual:
        if self.spent == self.budget:
            raise _BudgetSpentError
        self.spent += 1
        space = self.problem._space
        unknowns = space.numbers(genes[None])
        scores = self.problem._scores(unknowns)
        violation = 0.0 if scores.violation is None else float(scores.violation[0])
        return Individual(genes, unknowns[0], float(scores.fitness[0]), violation, _space=space)

    def _beats(self, one: Individual, other: Individual) -> bool:
        standing = self.problem._standing
        return standing(one.fitness, one.violation) > standing(other.fitness, other.violation)


def _checked_start(problem: Problem, start: Any) -> Floats:
    if not problem.ranges:
        raise InputError("A direct search needs unknowns with ranges. For bits, use lga.climb.")
    if problem.objectives > 1:
        raise InputError("A direct search needs a single objective. Combine them into one.")
    if problem.unknowns or isinstance(start, Mapping):
        return problem._space.guesses([start])[0]
    wanted = (
        f"The start must be one number for each unknown, {len(problem.ranges)} in all, "
        f"such as result.best.unknowns, not {start!r}."
    )
    try:
        unknowns = np.array(start, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise InputError(wanted) from None
    if unknowns.shape != (len(problem.ranges),):
        raise InputError(wanted)
    for number, (value, (lower, upper)) in enumerate(zip(unknowns, problem.ranges, strict=True), 1):
        slack = 1e-6 * max(abs(lower), abs(upper))  # the port's single precision can overshoot
        if not lower - slack <= value <= upper + slack:
            raise InputError(
                f"The start has x{number} = {value:g}, outside its range of {lower:g} to "
                f"{upper:g}. Move the start or widen the range."
            )
    lowers, uppers = np.transpose(problem.ranges)
    return unknowns.clip(lowers, uppers)
