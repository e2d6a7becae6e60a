"""Bound reduction: one search after another, in narrower and narrower ranges (Coley §6.5)."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.checks import finite_number, whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed, chosen_seed
from lga.engine import evolve
from lga.problem import Problem
from lga.result import Individual, Result
from lga.settings import Settings
from lga.unknowns import Real


@dataclass(frozen=True, eq=False, repr=False)
class Rounds:
    """What `shrink_bounds` found.

    Attributes:
        results: the `Result` of each round.
        seed: give it again to repeat them all.
    """

    results: tuple[Result, ...]
    seed: int

    @property
    def best(self) -> Individual:
        """The best of any round. Its genes have a meaning only in that round's bounds."""
        problem = self.results[0].problem
        winners = (result.best for result in self.results)
        return max(winners, key=lambda one: problem._standing(one.fitness, one.violation))

    @property
    def bounds(self) -> Floats:
        """The ranges that were searched, shaped (round, unknown, 2), with the lower bound first."""
        return np.array([result.problem.ranges for result in self.results])

    @property
    def evaluations(self) -> int:
        """The fitness evaluations made in all."""
        return sum(int(result.evaluations[:, -1].sum()) for result in self.results)

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C ended the rounds early."""
        return self.results[-1].interrupted

    def __repr__(self) -> str:
        return f"{self.best} (rounds: {len(self.results)}, evaluations: {self.evaluations})"


def shrink_bounds(
    problem: Problem,
    settings: Settings | None = None,
    rounds: int = 5,
    seed: Seed = None,
    *,
    reduction: float = 2,
    enclose: Callable[[Result], ArrayLike] | None = None,
    margin: float = 1.2,
    **options: Any,
) -> Rounds:
    """Evolve, narrow the ranges round the best so far, and start afresh (Algorithm 6.5.1).

    The same bits then cover less ground, so the grid grows finer. The ranges never reach outside
    the problem's own, but they can shut out the optimum. A `Whole` or a `Choice` is not narrowed.

    Args:
        problem: one with ranges and a single objective.
        settings: for each round.
        rounds: how many searches to make.
        seed: a whole number, which fixes the result, or a NumPy `Generator` from which to draw
            one. If None, one is chosen. The result reports the number.
        reduction: what the width of each range is divided by, from one round to the next.
        enclose: a function of a round's `Result` that gives points, shaped (point, unknown). The
            next ranges hold these as well as the best, even if they must grow to do so.
        margin: the least width of a range, as a multiple of the spread of those points.
        options: anything else is given to `evolve`, such as `patience` or `runs`, but not
            `start` or `checkpoint`.

    Returns:
        The `Rounds`, with the `best` of them all and the `bounds` of each.

    Example:
        >>> bowl = lga.Problem(lambda x: (x[0] - 4) ** 2, [(0, 8)], minimize=True)
        >>> rounds = lga.shrink_bounds(bowl, rounds=4, seed=1)
        >>> np.diff(rounds.bounds).ravel().round(6).tolist()  # the width of each round's range
        [8.0, 4.0, 2.0, 1.0]
    """
    if not problem.ranges or problem.objectives > 1:
        raise InputError(
            "Shrinking the bounds needs unknowns with ranges and a single objective. "
            "For any other problem, use lga.evolve."
        )
    rounds = whole_number("The number of rounds", rounds, 1)
    seed = chosen_seed(seed)
    for name, value, usual in ("The reduction", reduction, 2), ("The margin", margin, 1.2):
        if finite_number(name, value) < 1:
            raise InputError(f"{name} must be at least 1, not {value:g}. Try {usual}.")
    if enclose is not None and not callable(enclose):
        raise InputError(f"enclose must be a function of a round's result, not {enclose!r}.")
    for name in "start", "checkpoint":
        if options.get(name) is not None:
            raise InputError(f"Leave out {name}, because the strings change meaning every round.")

    found, narrowed = Rounds((), seed), problem
    for round_seed in np.random.SeedSequence(seed).generate_state(rounds):
        try:
            result = evolve(narrowed, settings, seed=int(round_seed), **options)
        except KeyboardInterrupt:  # too early in a round for evolve to have anything to keep
            if not found.results:
                raise
            *earlier, last = found.results
            warnings.warn("Interrupted. Keeping the rounds that are finished.", stacklevel=2)
            return Rounds((*earlier, replace(last, interrupted=True)), seed)
        found = Rounds((*found.results, result), seed)
        if found.interrupted:
            break
        points = found.best.unknowns[None]
        if enclose:
            points = np.vstack([points, _checked_points(enclose(result), problem)])
        least = np.ptp(narrowed.ranges, axis=1) / reduction
        narrowed = _within(problem, _around(points, margin, least, problem))
    return found


def _within(problem: Problem, ranges: list[tuple[float, float]]) -> Problem:
    """Narrow the reals. Whole numbers and choices have no grid that could grow finer."""
    if not problem.unknowns:
        return replace(problem, ranges=ranges)
    unknowns = {
        name: replace(kind, low=low, high=high) if isinstance(kind, Real) else kind
        for (name, kind), (low, high) in zip(problem._space.kinds.items(), ranges, strict=True)
    }
    return replace(problem, unknowns=unknowns)


def _around(
    points: Floats, margin: float, least: Floats, problem: Problem
) -> list[tuple[float, float]]:
    """Centre ranges on the points, and cut off whatever lies outside the problem's own."""
    low, high = points.min(axis=0), points.max(axis=0)
    spare = (np.maximum(margin * (high - low), least) - (high - low)) / 2
    spare = np.maximum(spare, np.spacing(np.maximum(-low, high)))  # a range may not be empty
    lower, upper = np.transpose(problem.ranges)
    return list(zip(np.maximum(low - spare, lower), np.minimum(high + spare, upper), strict=True))


def _checked_points(given: ArrayLike, problem: Problem) -> Floats:
    count = problem.number_of_unknowns
    wanted = f"enclose must return finite numbers shaped (point, {count}), not {given!r}."
    try:
        points = np.array(given, dtype=float, ndmin=2)
    except (TypeError, ValueError):
        raise InputError(wanted) from None
    if points.shape[1:] != (count,) or not np.isfinite(points).all():
        raise InputError(wanted)
    lower, upper = np.transpose(problem.ranges)
    return points.clip(lower, upper)
