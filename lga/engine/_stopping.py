"""When a run is over."""

import math
import time

import numpy as np

from lga._core.arrays import Flags
from lga._core.checks import finite_number, positive_seconds, whole_number
from lga._core.errors import InputError
from lga._core.steps import Rule
from lga.engine._plan import Plan
from lga.population import Population


class Stopping:
    """The reasons to stop a run. Any one of them is enough.

    A run that is `satisfied` is over for good. One that is `exhausted` could go on from a
    checkpoint, given more generations, evaluations or time.

    Attributes:
        reasons: those that have ended any run so far, in words.
    """

    def __init__(
        self,
        plan: Plan,
        target: float | None,
        patience: int | None,
        rule: Rule | None,
        seconds: float | None = None,
    ) -> None:
        self.plan, self.rule = plan, rule
        self.target = None if target is None else finite_number("The target", target)
        self.patience = None if patience is None else whole_number("The patience", patience, 1)
        self.seconds = None if seconds is None else positive_seconds(seconds)
        if plan.problem.objectives > 1 and (target is not None or patience is not None):
            raise InputError("A target or a patience needs a single objective. Use stop instead.")
        if plan.approximation and (plan.budget or self.seconds):
            raise InputError(
                "A run must not end on an approximation, so it takes no budget or seconds. "
                "Set the generations."
            )
        self.started, self.deadline = time.monotonic(), math.inf
        self.reasons: list[str] = []

    def allow(self, share: float) -> None:
        """Let the runs in hand go on until this share of any time has passed."""
        if self.seconds:
            self.deadline = self.started + share * self.seconds

    @property
    def has_goal(self) -> bool:
        """Whether a run can be `satisfied` at all."""
        return not (self.target is None and self.patience is None and self.rule is None)

    def satisfied(self, population: Population) -> Flags:
        """Say which runs have met the target, the patience or the user's rule."""
        done = np.zeros(len(population.runs), bool)
        if self.plan.stand_in(population.generation):
            return done  # a run must not end on a fitness that is only approximate
        if self.target is not None:
            best, merit = population.best, population.problem.merit
            reached = merit(best.fitness[:, 0]) >= merit(np.array(self.target))
            if best.violation is not None:
                reached &= best.violation[:, 0] == 0
            done |= self._noted(reached, "it reached the target")
        if self.patience is not None:
            stalled = population.stagnation >= self.patience
            done |= self._noted(stalled, f"{self.patience} generations passed with no new best")
        if self.rule is not None:
            verdict = np.asarray(self.rule(population))
            if verdict.dtype != bool or verdict.shape not in [(), done.shape]:
                raise InputError(
                    "The stop function must return True or False, or one for each run."
                )
            done |= self._noted(verdict, "the stop function said so")
        return done

    def exhausted(self, population: Population, is_timed: bool) -> Flags | bool:
        """Say which runs have no generations, evaluations or time left."""
        budget = self.plan.budget
        spent: Flags | bool = False
        if budget:
            unaffordable = population.evaluations + self.plan.cost > budget
            if np.count_nonzero(unaffordable):
                spent = self._noted(unaffordable, f"the budget of {budget:,} pays for no more")
        if population.generation >= self.plan.settings.generations:
            if (budget or self.seconds) and not np.all(spent):
                self._noted(
                    np.array(True), "it reached the last generation, so raise that to go on"
                )
            return True
        if is_timed and time.monotonic() > self.deadline:
            return bool(self._noted(np.array(True), f"its {self.seconds:g} seconds were up"))
        return spent

    def _noted(self, runs: Flags, reason: str) -> Flags:
        if reason not in self.reasons and np.count_nonzero(runs):
            self.reasons.append(reason)
        return runs
