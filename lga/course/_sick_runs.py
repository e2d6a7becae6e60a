"""Searches that went wrong, for the project's exercises. Students: this file holds the answers."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from lga._core.arrays import Floats
from lga._core.checks import whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed, chosen_seed
from lga.engine import evolve
from lga.operators import encoding, penalty, selection
from lga.problem import Problem
from lga.settings import Settings

BUDGET = 3000  # evaluations in each run, whatever the cure
RUNS = 20
UNKNOWNS = 4
TOLERANCE = 0.03  # the target is this far above the lowest feasible cost
PREMATURE, COARSE, WEAK, HEALTHY = AILMENTS = (
    "premature convergence",
    "coarse grid",
    "weak penalty",
    "healthy",
)
SETTINGS = (
    "population_size",
    "substring_length",
    "crossover_probability",
    "mutation_probability",
    "tournament_size",
    "penalty_strength",
)


@dataclass(frozen=True, eq=False, repr=False)
class Record:
    """Every point that some runs scored, but not the settings that they were made with.

    Attributes:
        unknowns: shaped (run, generation, individual, unknown).
        cost: shaped (run, generation, individual), with no penalty added.
        violation: likewise. It is 0 for a feasible individual.
        ranges: shaped (unknown, 2), the lower and upper end of each range.
        target: a cost that a feasible point can reach.
    """

    unknowns: Floats
    cost: Floats
    violation: Floats
    ranges: Floats
    target: float

    @property
    def best_so_far(self) -> Floats:
        """The lowest feasible cost yet, shaped (run, generation). It is infinite until one is."""
        feasible = np.where(self.violation == 0, self.cost, np.inf)
        return np.minimum.accumulate(feasible.min(axis=2), axis=1)

    def __repr__(self) -> str:
        best = self.best_so_far[:, -1]
        return (
            f"{np.sum(best <= self.target)} of {len(best)} runs reached the target of "
            f"{self.target:.4g}. Their median cost is {np.median(best):.4g}."
        )


@dataclass(frozen=True)
class Case:
    """A problem, and a set-up of the engine that has one thing wrong with it, or nothing.

    The cost is a bowl, whose bottom the constraint cuts off. Ranges and units differ from case to
    case, and say nothing of the ailment.
    """

    ailment: str
    number: int

    def run(self, changes: Mapping[str, Any], runs: int, seed: int) -> Record:
        rng = np.random.default_rng(self.number)
        lower = rng.integers(0, 20, UNKNOWNS)
        width = rng.choice([5, 20, 80, 300], UNKNOWNS)
        least, stiffness = 10 ** rng.uniform(0, 3), 10 ** rng.uniform(-1, 1)
        coarse_length = int(rng.integers(3, 5))
        steps = 2**coarse_length - 1
        # The best point lies about midway between those of the coarse grid.
        best = rng.integers(steps // 3, steps - steps // 3, UNKNOWNS) + rng.uniform(0.4, 0.6)
        best /= steps
        slope = 15  # of the cost across the constraint, and so the least penalty that holds it

        def offsets(x: Floats) -> Floats:
            return (x.T - lower) / width - best

        def cost(x: Floats) -> Floats:
            offset = offsets(x)
            return least * (1 + slope * offset[..., 0] + 25 * (offset**2).sum(axis=-1)).T

        def constraint(x: Floats) -> Floats:
            return -stiffness * offsets(x)[..., 0].T

        enough = slope * least / stiffness
        chosen = {
            "population_size": 30,
            "substring_length": 13 - self.number % 3,
            "crossover_probability": 0.6,
            "mutation_probability": None,
            "tournament_size": 3,
            "penalty_strength": enough * rng.uniform(20, 50),
        }
        faults: dict[str, dict[str, Any]] = {
            PREMATURE: {"mutation_probability": rng.uniform(0, 5e-5)},
            COARSE: {"substring_length": coarse_length},
            WEAK: {"penalty_strength": enough * rng.uniform(0.02, 0.1)},
            HEALTHY: {},
        }
        ranges = np.column_stack([lower, lower + width]).astype(float)
        problem = Problem(
            cost, ranges.tolist(), constraint=constraint, minimize=True, vectorized=True
        )
        set_up = chosen | faults[self.ailment] | dict(changes)
        return _recorded(problem, set_up, runs, seed, least * (1 + TOLERANCE))


CASES = {"A": Case(WEAK, 8), "B": Case(PREMATURE, 2), "C": Case(COARSE, 3), "D": Case(HEALTHY, 4)}


def _recorded(
    problem: Problem, set_up: dict[str, Any], runs: int, seed: int, target: float
) -> Record:
    strength, rivals = set_up.pop("penalty_strength"), set_up.pop("tournament_size")
    size = whole_number("The population size", set_up["population_size"], 10)
    if size > BUDGET:
        raise InputError(f"A population of {size} would cost more than {BUDGET} evaluations.")
    if whole_number("The substring length", set_up["substring_length"], 1) > 53:
        raise InputError("The substring length must be at most 53, as a double holds no more.")
    if whole_number("The tournament size", rivals, 1) > size:
        raise InputError(f"The tournament size must be at most the population size, {size}.")
    history = evolve(
        problem,
        Settings(generations=BUDGET // size, **set_up),
        runs,
        seed,
        encoding=encoding.gray,
        selection=partial(selection.tournament, size=rivals),
        penalty=partial(penalty.fixed, strength=strength),
        record=True,
        progress=False,
        probe=False,
    ).history
    assert history is not None
    assert history.violation is not None
    unknowns, ranges = np.asarray(history.unknowns, float), np.array(problem.ranges)
    return Record(unknowns, history.fitness, history.violation, ranges, target)


def checked(changes: Mapping[str, Any]) -> Mapping[str, Any]:
    """Refuse a change to anything but the `SETTINGS`."""
    for name in changes:
        if name not in SETTINGS:
            raise InputError(f"You cannot change {name!r}. Choose from {', '.join(SETTINGS)}.")
    return changes


def case_record(name: str, seed: Seed = 1, **changes: Any) -> Record:
    """Give the record of one of the searches in the project's exercises.

    Args:
        name: "A", "B", "C" or "D".
        seed: a number or a `Generator`. None gives new runs each time.
        changes: settings with which to make the 20 runs again, with no more evaluations than
            before. They may be `population_size`, `substring_length`, `crossover_probability`,
            `mutation_probability`, `tournament_size` and `penalty_strength`.

    Returns:
        Every point that the runs scored, in a record with these fields.

        - `unknowns` is shaped (run, generation, individual, unknown).
        - `cost` is shaped (run, generation, individual), and has no penalty added.
        - `violation` is shaped likewise, and is 0 for a feasible individual.
        - `best_so_far` is the lowest feasible cost yet, shaped (run, generation). It is infinite
          until there is one.
        - `ranges` is shaped (unknown, 2), the lower and upper end of each range.
        - `target` is a cost that a feasible point can reach.

    Example:
        Each run has 3,000 evaluations, so a population of 50 gets 60 generations.

        >>> lga.course.case_record("A", population_size=50).cost.shape
        (20, 60, 50)
    """
    if name not in tuple(CASES):
        raise InputError(f"No case is called {name!r}. Choose from {', '.join(CASES)}.")
    return CASES[name].run(checked(changes), RUNS, chosen_seed(seed))
