"""One call from a problem to an answer."""

import itertools
import math
import warnings
from contextlib import suppress
from os import PathLike
from types import ModuleType
from typing import Any

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Genes
from lga._core.checks import positive_seconds, whole_number
from lga._core.errors import FitnessError, FitnessWarning, InputError
from lga._core.probe import check_problem, fault, needs_probing
from lga._core.progress import Progress
from lga._core.seeds import Seed, chosen_seed, given_seed
from lga._core.workers import check_executor
from lga.population import Individuals
from lga.problem import Problem
from lga.result import Individual, Result
from lga.search import _fronts, _noise, _numbers, _strings
from lga.search._journal import Journal
from lga.search._meter import DivergedError, Meter, SpentError
from lga.settings import Settings
from lga.unknowns import Real

USUAL_BUDGET = 10_000
LAST_LOOKS = 8  # how often the answer is scored again, to listen for noise
_PROVED = ", so there is no better answer"


def solve(
    problem: Problem,
    budget: int | None = None,
    seed: Seed = None,
    *,
    seconds: float | None = None,
    start: Any = None,
    executor: Any = None,
    checkpoint: str | PathLike[str] | None = None,
    progress: bool = True,
    probe: bool = True,
) -> Result:
    """Find the best answer that a budget allows, by methods chosen to suit the problem.

    It tries every point if there are few enough. Otherwise numbers and choices get CMA-ES and
    differential evolution, bits and permutations get simulated annealing, and a multi-objective
    problem gets a GA that ranks as NSGA-II does. Noise, or very many unknowns, can change this.
    Printing the result says what was chosen, what it spent and why it stopped.

    Args:
        problem: of any kind.
        budget: the most evaluations to make, for whatever reason. It is 10,000 unless you give it
            or `seconds`.
        seed: a whole number, which fixes the result unless `seconds` is given, or a NumPy
            `Generator` from which to draw one. If None, one is chosen. The result reports it.
        seconds: stop after about this long.
        start: a guess or a list of them, by name or as vectors. The answer is no worse.
        executor: a `concurrent.futures` executor or a Dask client, to run the fitness function
            in parallel.
        checkpoint: a file in which to keep every score. If it exists, carry on from it, to a
            larger budget if you like.
        progress: whether to show a bar when the work takes over two seconds.
        probe: whether to refuse a vectorized function that scores an individual alone differently
            from the same individual among others.

    Returns:
        A `Result` of one run. The answer is its `best` or, for several objectives, its `front`.

    Example:
        The largest pen that 20 m of fence can make against a wall is 10 m by 5 m.

        >>> pen = lga.Problem(
        ...     lambda length, width: length * width,
        ...     unknowns={"length": (0, 20), "width": (0, 20)},
        ...     constraint=lambda length, width: length + 2 * width - 20,  # not above zero
        ... )
        >>> best = lga.solve(pen, budget=1000, seed=1).best
        >>> round(best.values["length"], 1), round(best.values["width"], 1), round(best.fitness, 1)
        (10.0, 5.0, 50.0)
    """
    check_problem(problem)
    time_allowed = math.inf if seconds is None else positive_seconds(seconds)
    allowed = USUAL_BUDGET if seconds is None else math.inf
    allowed = allowed if budget is None else whole_number("The budget of evaluations", budget, 1)
    seed = given_seed(seed)
    guesses = None if start is None else problem._space.guesses(start)
    check_executor(executor)
    journal = None if checkpoint is None else Journal(checkpoint, problem, seed, executor)
    if journal and journal.spent > allowed:
        raise InputError(
            f"The checkpoint {checkpoint} has already spent {journal.spent:,} evaluations. "
            "Give at least that budget, or name another file."
        )
    seed = journal.seed if journal else chosen_seed(seed)

    with Progress(1, enabled=progress) as bar:
        work = _Work(Meter(problem, allowed, time_allowed, executor, journal, bar, seed), seed)
        try:
            work.run(guesses, probe and executor is None)
        except KeyboardInterrupt:
            if not work.meter.curve:
                raise
            warnings.warn("Interrupted. Keeping the best so far.", stacklevel=2)
            work.stopped = "it was interrupted"
        finally:
            if journal:
                journal.save()
    _warn_of_a_loose_tolerance(problem, work.misses)
    return work.result()


def _warn_of_a_loose_tolerance(problem: Problem, misses: list[Floats]) -> None:
    """The usual tolerance suits numbers near 1, but not a volume in cubic metres."""
    if not misses or problem.tolerance != Problem.tolerance:
        return
    rows = [row for row in misses if np.isfinite(row).all()]
    usual = np.max(rows, axis=0).min() if len(rows) > 3 else 0
    if 0 < usual < 100 * problem.tolerance:
        warnings.warn(
            f"The answer may miss an equality by {problem.tolerance:g}, but even random points "
            f"miss it by only up to {usual:.2g}. Give a smaller tolerance, such as "
            f"Problem(..., tolerance={usual / 1e5:.0e}).",
            FitnessWarning,
            stacklevel=3,
        )


class _Work:
    """One call of `solve`: a first look, the search, and a last look."""

    def __init__(self, meter: Meter, seed: int) -> None:
        self.meter, self.problem, self.seed = meter, meter.problem, seed
        self.searcher: ModuleType = _numbers if self.problem.ranges else _strings
        if self.problem.objectives > 1:
            self.searcher = _fronts
        self.method = self.stopped = ""
        self.answer: Individuals | None = None  # unless it is simply the best that the meter saw
        self.misses: list[Floats] = []  # by how much some random points miss each equality
        self.interval: tuple[float, float] | None = None

    def run(self, guesses: Genes | None, probe: bool) -> None:
        """Do the work."""
        meter, rng = self.meter, np.random.default_rng(self.seed)
        with suppress(SpentError, DivergedError):
            self._first_look(guesses, probe, rng)
        share = _noise.SHARE if meter.noisy else 0.01
        meter.hold_back(share, most=math.inf if meter.noisy else LAST_LOOKS)
        with suppress(SpentError):
            try:
                self._search(guesses, rng)
            except DivergedError:  # the checkpoint was made with other limits: build on its best
                self._search(meter.kept.unknowns, np.random.default_rng([self.seed, meter.spent]))
        if not self.stopped:
            is_spent = meter.spent + meter.reserve >= meter.budget
            self.stopped = "the budget was spent" if is_spent else "the time was up"
        meter.hold_back(0)
        with suppress(SpentError, DivergedError):
            self._last_look()

    def _first_look(self, guesses: Genes | None, probe: bool, rng: Generator) -> None:
        """Score the guesses, check a vectorized function, and listen for noise."""
        meter, problem = self.meter, self.problem
        if guesses is not None:
            meter(guesses)
        points = problem._space.random(
            (5 if meter.budget >= (50 if problem.equality else 500) else 1,), rng
        )
        scores = meter(points)
        first = scores.fitness
        if problem.equality and scores.equalities is not None:
            self.misses = list(abs(scores.equalities))
        if probe and needs_probing(problem):
            calls = int(min(60, max(meter.budget // 4, 12), meter.budget - meter.spent))
            if message := fault(
                problem, meter.fitness, calls, (SpentError, DivergedError), self.seed
            ):
                raise FitnessError(f"{message} If you mean it, give probe=False.")
        if not meter.noisy and meter.budget >= 10:
            meter.noisy = _noise.varies(np.array([first, meter(points).fitness]))

    def _search(self, guesses: Genes | None, rng: Generator) -> None:
        meter = self.meter
        if meter.noisy or _size(self.problem) > min(meter.left, 10**6):
            self.searcher.search(meter, guesses, rng)
        self.method = "trying every point, since there are so few"
        every_point = _every_point(self.problem)
        while batch := list(itertools.islice(every_point, 1000)):
            meter(np.array(batch, float if self.problem.ranges else np.int64))
        self.stopped = "every point had been tried" + _PROVED

    def _last_look(self) -> None:
        """Score the answer again, because noise may show only near the optimum."""
        meter = self.meter
        if self.problem.objectives > 1:
            self.answer = _noise.steadied_front(meter) if meter.noisy else None
            return
        point, seen = meter.kept.unknowns[:1], meter.kept.fitness[0]
        if meter.noisy:
            self.interval = (-math.inf, math.inf)  # in case nothing is left to measure it with
            point = _noise.winner(meter)
        scores = _noise.measured(meter, point, most=3000 if meter.noisy else LAST_LOOKS)
        if scores and (meter.noisy or _noise.varies(np.append(seen, scores.fitness), meter.scale)):
            fitness, violation, self.interval = _noise.estimate(scores)
            self.stopped = self.stopped.removesuffix(_PROVED)
            self.answer = Individuals(point, point, np.array([fitness]), np.array([violation]))

    def result(self) -> Result:
        """Sum up."""
        meter, problem, space = self.meter, self.problem, self.problem._space
        answer = _fronts.thinned(self.answer or meter.kept, _fronts.LARGEST_FRONT)
        genes = space.coordinates(answer.unknowns) if problem.ranges else answer.unknowns
        answer = Individuals(genes, answer.unknowns, answer.fitness, answer.violation)
        evaluations, best, mean = (np.array([column]) for column in zip(*meter.curve, strict=True))
        method = self.method or self.searcher.method(problem, meter.noisy)
        if meter.noisy or self.interval:
            method += ", then fresh scores for the finalists, because of noise"
            best = mean  # the best score so far would be only the luckiest
        bests: tuple[Individual, ...] = ()
        if problem.objectives == 1:
            violation = 0.0 if answer.violation is None else float(answer.violation[0])
            scores = float(answer.fitness[0]), violation
            bests = (Individual(genes[0], answer.unknowns[0], *scores, _space=space),)
        return Result(
            best_fitness=best,
            mean_fitness=mean,
            evaluations=evaluations,
            generations_run=np.array([len(meter.curve)]),
            best_of_runs=bests,
            final=None if bests else answer._map(lambda array: array[None]),
            problem=problem,
            settings=Settings(generations=len(meter.curve)),
            seed=self.seed,
            interrupted=self.stopped == "it was interrupted",
            total_evaluations=meter.spent,
            undefined=meter.undefined,
            stopped=self.stopped,
            method=method,
            interval=self.interval,
        )


def _size(problem: Problem) -> float:
    """Count the points that there are, or give infinity if there are too many to list."""
    if problem.ranges:
        kinds = problem._space.kinds.values()
        if any(isinstance(kind, Real) and kind.low < kind.high for kind in kinds):
            return math.inf
        return math.prod(kind.high - kind.low + 1.0 for kind in kinds)
    length = min(problem.number_of_unknowns, 64)
    return 2**length if problem.bits else math.factorial(length)


def _every_point(problem: Problem) -> Any:
    if problem.permutation:
        return itertools.permutations(range(problem.permutation))
    ends = problem.ranges or [(0, 1)] * problem.number_of_unknowns
    return itertools.product(*(low + np.arange(high - low + 1) for low, high in ends))
