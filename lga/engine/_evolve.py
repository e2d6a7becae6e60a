"""The engine's front door."""

import warnings
from dataclasses import astuple, replace
from os import PathLike
from typing import Any

import numpy as np

from lga._core.arrays import Floats, Genes
from lga._core.checks import whole_number
from lga._core.errors import FitnessWarning
from lga._core.marks import Operator
from lga._core.probe import fault, needs_probing
from lga._core.progress import Progress
from lga._core.reachable import data_lengths, records, undisturbed
from lga._core.seeds import Seed, fresh_seed, given_seed
from lga._core.steps import Rule
from lga._core.workers import check_executor
from lga.engine._checkpoint import Checkpoint
from lga.engine._description import describe_work
from lga.engine._islands import Islands, check_islands
from lga.engine._logbook import Logbook, Record
from lga.engine._loop import Loop, Observer
from lga.engine._plan import Approximation, Plan
from lga.engine._stopping import Stopping
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings


def evolve(
    problem: Problem,
    settings: Settings | None = None,
    runs: int = 1,
    seed: Seed = None,
    *,
    encoding: Operator | None = None,
    penalty: Operator | None = None,
    ranking: Operator | None = None,
    scaling: Operator | None = None,
    selection: Operator | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    variation: Operator | None = None,
    improvement: Operator | None = None,
    replacement: Operator | None = None,
    generation_gap: float = 1,
    islands: Islands | None = None,
    start: Any = None,
    budget: int | None = None,
    seconds: float | None = None,
    target: float | None = None,
    patience: int | None = None,
    stop: Rule | None = None,
    observer: Observer | None = None,
    record: Record = False,
    progress: bool = True,
    cache: int = 0,
    approximation: Approximation | None = None,
    executor: Any = None,
    checkpoint: str | PathLike[str] | None = None,
    probe: bool = True,
) -> Result:
    """Run a genetic algorithm, many times if you like. By default it is Coley's Algorithm 3.

    Each step, from `encoding` to `replacement`, is a function from `lga.operators` or one of your
    own. None means the usual one.

    Args:
        problem: what to optimise.
        settings: the population size, generations, Pc and Pm; by default, the listing's.
        runs: the number of independent runs.
        seed: a whole number, which fixes the result, or a NumPy `Generator` from which to draw
            one. If None, one is chosen. The result reports the number.
        encoding: turns genes into unknowns. Usually `binary`; `real` makes a real-coded GA.
        penalty: what breaking a constraint costs. Usually `feasible_first`.
        ranking: makes one merit of several objectives. Usually `nondominated_sorting`;
            `crowding` ranks as NSGA-II does.
        scaling: adjusts the fitness for selection. Usually `linear`, unless that goes by rank.
        selection: picks the parents. Usually `roulette`.
        crossover: usually `one_point`, or `blend` (BLX) for reals, or `order` for permutations.
        mutation: usually `flip`, or `shrinking` for reals, or `inversion` for permutations.
        variation: one step that makes the children, in place of scaling, selection, crossover and
            mutation, as in differential evolution or CMA-ES.
        improvement: a local search, which makes a memetic algorithm. Usually there is none.
        replacement: chooses who survives. Usually `generational`, but `fittest` for several
            objectives with elitism. A variation brings its own.
        generation_gap: the children made in each generation, as a share of the population.
            Below 1, they replace the least fit, as in a steady-state GA.
        islands: divides the population among `Islands`, for an island model.
        start: guesses for generation 1, as unknowns or as strings. Any places left are filled at
            random. Or a function of (shape, rng) that makes strings, which may also ask for
            `scatter(count)` to make random ones and `score(genes)` to try them.
        budget: stop a run before it makes more evaluations than this. With no `settings`, the
            run is as long as the budget allows.
        seconds: likewise, but stop all the work after this long.
        target: stop a run once its best fitness is at least this good.
        patience: stop a run early, after this many generations with no new best.
        stop: a function of the `Population` that says which runs should stop, with a flag for
            each or one for all.
        observer: a callback, which is given each generation's `Population`.
        record: True keeps every generation in `result.history` and the last in `result.final`.
            "last" keeps only the last.
        progress: whether to show a bar when the work takes over two seconds.
        cache: do not score again a string that was seen in this many past generations.
        approximation: a function of the generation number that gives a cheaper fitness function
            (a surrogate) to use in it, or None for the true one.
        executor: a `concurrent.futures` executor or a Dask client, to run in parallel the fitness
            function or, if there are any, the islands.
        checkpoint: a file in which to keep saving the work. If it exists, carry on from it,
            to more generations if you like.
        probe: whether to check a vectorized problem afterwards, by scoring a few individuals both
            alone and together. Turn it off if a score rightly depends on the others.

    Returns:
        A `Result`, with curves shaped (run, generation). The answer is its `best` or, for several
        objectives, its `front`.

    Example:
        >>> ones = lga.Problem(sum, bits=8)  # the fitness is the number of ones
        >>> result = lga.evolve(ones, lga.Settings(generations=30), runs=10, seed=1)
        >>> result.best.string, result.best_fitness.shape
        ('11111111', (10, 30))
    """
    runs = whole_number("The number of runs", runs, 1)
    seed = given_seed(seed)
    operators = {
        "encoding": encoding, "penalty": penalty, "ranking": ranking, "scaling": scaling,
        "selection": selection, "crossover": crossover, "mutation": mutation,
        "variation": variation, "improvement": improvement, "replacement": replacement,
    }  # fmt: skip
    plan = Plan(
        problem,
        settings,
        operators,
        runs=runs,
        generation_gap=generation_gap,
        start=start,
        budget=budget,
        is_timed=seconds is not None,
        cache=cache,
        approximation=approximation,
    )
    check_executor(executor)
    if islands is not None:
        check_islands(islands, plan)
    stopping = Stopping(plan, target, patience, stop, seconds)
    logbook = Logbook(
        plan,
        runs,
        record,
        held=2 * min(islands.interval, plan.settings.generations) if islands else 0,
    )

    saved = None
    if checkpoint is not None:
        options = {"target": target, "patience": patience, "stop": stop, "record": record}
        layout = astuple(islands) if islands else None
        description = describe_work(plan, runs=runs, seed=seed, islands=layout, **options)
        others = {"start": start, "stop": stop, "approximation": approximation}
        saved = Checkpoint(checkpoint, description, operators | others)
        seed = saved.seed
    # Workers are given individuals a few at a time, which is already the test.
    probe = probe and executor is None and needs_probing(problem)
    before = records(problem.fitness) if probe else []
    with Progress(runs, enabled=progress) as bar:
        seed = fresh_seed() if seed is None else seed
        result = Loop(plan, seed, stopping, logbook, observer, bar, islands, executor, saved).run()
    if not probe or result.interrupted:
        return result
    # A function that counts or logs its calls is left in peace, unless its sizes invite a mistake.
    sizes = {problem.number_of_unknowns, *data_lengths(problem.fitness)}
    is_in_doubt = runs * plan.settings.population_size in sizes
    return _probed(result) if is_in_doubt or records(problem.fitness) == before else result


def _probed(result: Result) -> Result:
    """Warn of a vectorized function's mistakes. Coming last, this cannot change the run."""
    problem, calls = result.problem._drawing_on(np.random.default_rng(0)), 0

    def fitness(points: Genes) -> Floats:
        nonlocal calls
        calls += len(points)
        return problem.evaluate(points)

    with undisturbed(problem.fitness, problem.constraint, problem.equality):
        message = fault(problem, fitness)
    if message:
        warnings.warn(f"{message} If you mean it, give probe=False.", FitnessWarning, stacklevel=3)
    return replace(result, total_evaluations=result.total_evaluations + calls)
