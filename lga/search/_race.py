"""The race's front door: equal budgets for every method, and a fair score for every run."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator

from lga._core import probe as probing
from lga._core.arrays import Floats, Genes, mean
from lga._core.checks import finite_number, fits_in_memory, whole_number
from lga._core.errors import FitnessError, InputError
from lga._core.probe import check_problem
from lga._core.progress import Progress
from lga._core.seeds import Seed, chosen_seed
from lga.problem import Problem
from lga.search._race_field import field
from lga.search._race_result import Race
from lga.search._race_track import Track

SMALLEST_BUDGET = 10
MOST_PAIRS = 12  # points that are scored twice, to look for noise
MOST_RESCORINGS = 100


def race(
    problem: Problem,
    methods: Mapping[Any, Any] | Sequence[Any] | None = None,
    budget: int = 2000,
    runs: int = 30,
    seed: Seed = None,
    *,
    target: float | None = None,
    level: float = 0.05,
    progress: bool = True,
    probe: bool = True,
) -> Race:
    """Give several methods the same number of evaluations, many times, and say which is best.

    The race counts the evaluations itself, and scores a run by the best feasible point among them.
    Use it to benchmark a GA against simple baselines.

    Args:
        problem: what to optimise. It must have one objective.
        methods: a list, or a dictionary of label to method. A method is a name, a `Settings`, a
            dictionary of `evolve`'s options, a `partial` of `evolve`, or any function of (problem,
            budget, seed). The default is the names "random search", "hill climber", "annealing",
            "Algorithm 3" and "solve". There is also "leaping climber".
        budget: the evaluations for each run of each method, at least 10.
        runs: how many times each method is run.
        seed: a whole number, which fixes the result, or a NumPy `Generator` from which to draw
            one. If None, one is chosen. The result reports the number.
        target: a fitness that is good enough; by default, the problem's optimum. The table gives
            the share of runs that reach it.
        level: the greatest chance of calling any two methods different when they are not.
        progress: whether to show a bar when the work takes over two seconds.
        probe: whether to check the problem first, for noise and for mistakes in vectorizing. Every
            run pays an equal share, which is usually one evaluation.

    Returns:
        A `Race`. Print it for a table and a verdict, or `plot` it.

    Example:
        >>> methods = ["random search", "hill climber"]
        >>> race = lga.race(lga.problems.F1, methods, budget=500, runs=20, seed=1)
        >>> race.winner, race.scores["hill climber"].shape  # F1 is one smooth hill
        ('hill climber', (20,))
    """
    _check_problem(problem)
    budget = whole_number("The budget", budget, SMALLEST_BUDGET)
    runs, seed = whole_number("The number of runs", runs, 1), chosen_seed(seed)
    target = problem.optimum if target is None else finite_number("The target", target)
    if not 0 < finite_number("The level", level) < 1:
        raise InputError(f"The level must be above 0 and below 1, such as 0.05, not {level:g}.")
    fits_in_memory(runs * (20_000 + 500 * problem._space.size), "Lower the number of runs.")
    entrants = field(methods, problem)

    problem, checks = _checked(problem, budget, runs) if probe else (problem, 0)
    rescorings = min(MOST_RESCORINGS, math.ceil(budget / 20)) if problem.noisy else 0
    tracks: dict[str, Track] = {}
    merits: dict[str, Floats] = {}
    with Progress(len(entrants), enabled=progress) as bar:
        for label, entrant in entrants.items():
            track = Track(
                problem._drawing_on(_generator(seed, f"the noise of {label}")),
                runs,
                budget - checks - rescorings,
                lambda done: bar.show(len(merits) + done),
            )
            try:
                entrant(track, _generator(seed, label))
            except Exception as error:
                error.add_note(f"This happened while racing {label!r}.")
                raise
            tracks[label] = track
            merits[label] = _rescored(track, rescorings) if rescorings else track.merit
    return Race(
        problem=problem,
        budget=budget,
        runs=runs,
        seed=seed,
        level=level,
        target=target,
        scores={label: problem.merit(merit) for label, merit in merits.items()},
        evaluations={label: checks + track.spent for label, track in tracks.items()},
        marks=track.marks,
        curves={label: problem.merit(track.curves) for label, track in tracks.items()},
        rescorings=rescorings,
    )


def _check_problem(problem: Problem) -> None:
    check_problem(problem)
    if problem.objectives > 1:
        raise InputError(
            f"A race needs one objective to rank runs by, and this problem has "
            f"{problem.objectives}. Race on a weighted sum, or make the others constraints."
        )


def _generator(seed: int, label: str) -> Generator:
    """Give a method random numbers that do not depend on who else is in the race."""
    digest = hashlib.sha256(ascii(label).encode()).digest()
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=tuple(digest)))


def _checked(problem: Problem, budget: int, runs: int) -> tuple[Problem, int]:
    """Look for noise and mistakes. Give the problem as it is found to be, and each run's share."""
    calls = 0
    seeded = problem._drawing_on(np.random.default_rng(0))  # or the share would vary by luck

    def fitness(points: Genes) -> Floats:
        nonlocal calls
        calls += len(points)
        table, made = seeded._callers["fitness"](points)
        calls += made - len(points)
        return table[:, 0]

    is_noisy = problem.noisy
    if not is_noisy and not probing._is_ours(problem.fitness):
        pairs = min(max(1, runs // 2 - probing.POINTS), MOST_PAIRS)
        points = problem._space.random((pairs,), np.random.default_rng(0))
        is_noisy = not np.allclose(fitness(points), fitness(points), 1e-13, 0, equal_nan=True)
    if fault := probing.fault(problem, fitness, min(probing.MOST_CALLS, runs * budget // 4)):
        raise FitnessError(f"{fault} If you mean it, give probe=False.")
    return replace(problem, noisy=is_noisy), math.ceil(calls / runs)


def _rescored(track: Track, times: int) -> Floats:
    """Average fresh scores of each run's answer, since the score that won it was a lucky one."""
    fresh = Track(track.problem, track.runs, times)
    merit = np.full(track.runs, -np.inf)
    for run in np.flatnonzero(track.merit > -np.inf):
        scores = fresh.scores(np.tile(track.best[run], (1, times, 1)), slice(run, run + 1))
        if scores.violation is None or not scores.violation.any():
            merit[run] = mean(track.problem.merit(scores.fitness))
    track.spent += fresh.spent
    return merit
