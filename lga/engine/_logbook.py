"""Gathers a `Result` from the generations as they pass."""

from dataclasses import astuple, replace
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from lga._core.arrays import Floats, Genes, Integers, highest_of_each, mean
from lga._core.checks import fits_in_memory
from lga._core.errors import InputError
from lga._io.archive import Arrays, Header, prefixed, unprefixed
from lga.engine._plan import Plan
from lga.engine._scorer import Tally
from lga.population import Individuals, Population
from lga.problem import Problem
from lga.result import History, Individual, Result

Record = bool | Literal["last"]
_MOST_WAITING = 2**15  # scores


class _Note(NamedTuple):
    runs: Integers
    generation: int
    fitness: Floats
    violation: Floats | None
    evaluations: Integers


class Logbook:
    """The curves and the best individual of every run, and whole populations on request."""

    def __init__(self, plan: Plan, runs: int, record: Record, held: int = 0) -> None:
        """Begin, unless the work will not fit. `held` generations are kept in memory elsewhere."""
        if not isinstance(record, bool | str) or record not in (True, False, "last"):
            raise InputError(f'record must be True, False or "last", not {record!r}.')
        self.plan = plan
        self.record = record or (plan.problem.objectives > 1 and "last")  # for the front
        self._check_memory(runs, held)
        self.lengths = np.zeros(runs, np.intp)  # 0 until a run has finished
        self.reached = 0  # the latest generation of any run
        self.tally = Tally()
        # Each array is made when its first entry arrives, so that it takes that entry's shape.
        self.by_generation: dict[str, Genes] = {}
        self.by_run: dict[str, Genes] = {}
        self.waiting: list[_Note] = []  # the latest generations, all of the same runs

    def _check_memory(self, runs: int, held: int) -> None:
        problem, settings = self.plan.problem, self.plan.settings
        individual = self.plan.genome.bytes + 8 * (
            problem.number_of_unknowns + problem.objectives + 2
        )
        population = settings.population_size * individual
        kept = {False: 0, "last": 1, True: settings.generations + 1}[self.record]
        curves = 8 * (1 + 2 * problem.objectives) * settings.generations
        working = int(12 * max(1, self.plan.generation_gap)) + held  # copies that operators make
        fits_in_memory(
            working * population + runs * (500 + individual + curves + kept * population),
            "Lower the runs, the generations, the population size or the string length"
            + (", or do not record the populations." if self.record else "."),
        )

    def add(self, population: Population) -> None:
        """Note one generation. Its figures are worked out later, with those of the next few."""
        runs, generation = population.runs, population.generation
        if self.waiting and runs is not self.waiting[-1].runs:
            self._catch_up()
        self.waiting.append(
            _Note(
                runs, generation, population.fitness, population.violation, population.evaluations
            )
        )
        self.reached = max(self.reached, generation)
        if self.record is True:
            for name, entry in prefixed("history", population._arrays()).items():
                self._write(name, entry[None])
        # With several objectives, stacking would change the order of a sum, and so its rounding.
        if (
            len(self.waiting) * population.fitness.size >= _MOST_WAITING
            or population.fitness.ndim > 2
        ):
            self._catch_up()

    def _catch_up(self) -> None:
        if not (notes := self.waiting):
            return
        problem, is_alone = self.plan.problem, len(notes) == 1
        fitness = notes[0].fitness[None] if is_alone else np.array([note.fitness for note in notes])
        violation = np.array([note.violation for note in notes]) if problem._constrained else None
        self._write("best_fitness", _best_fitness(fitness, violation, problem))
        self._write("mean_fitness", _mean_fitness(fitness, problem))
        self._write("evaluations", np.array([note.evaluations for note in notes]))
        self.waiting = []

    def _write(self, name: str, entries: Genes) -> None:
        """Fill in the latest generations, from entries shaped (generation, run, ...)."""
        array = self._array(self.by_generation, name, entries[0], self.plan.settings.generations)
        runs, latest, *_ = self.waiting[-1]
        array[runs, latest - len(entries) : latest] = entries.swapaxes(0, 1)

    def finish(self, population: Population) -> None:
        """Note how these runs ended."""
        entries = prefixed("best", population.best._arrays())
        if self.record:
            entries |= prefixed("final", population._arrays())
        for name, entry in entries.items():
            self._array(self.by_run, name, entry)[population.runs] = entry
        self.lengths[population.runs] = population.generation

    def _array(self, table: dict[str, Genes], name: str, entry: Genes, *middle: int) -> Genes:
        if name not in table:
            table[name] = np.zeros((len(self.lengths), *middle, *entry.shape[1:]), entry.dtype)
        return table[name]

    def packed(self) -> tuple[Header, Arrays]:
        """Give the contents in a form that a file can hold."""
        self._catch_up()
        so_far = {name: array[:, : self.reached] for name, array in self.by_generation.items()}
        arrays = prefixed("run", self.by_run) | prefixed("generation", so_far)
        return {"tally": astuple(self.tally)}, arrays | {"lengths": self.lengths}

    def unpack(self, header: Header, arrays: Arrays) -> None:
        """Undo `packed`. There may now be room for more generations."""
        self.tally.calls, self.tally.undefined = header["tally"]
        self.lengths, self.by_run = arrays["lengths"], unprefixed("run", arrays)
        for name, saved in unprefixed("generation", arrays).items():
            self.reached = saved.shape[1]
            array = self._array(
                self.by_generation, name, saved[:, 0], self.plan.settings.generations
            )
            array[:, : self.reached] = saved

    def result(self, runs: int, seed: int, interrupted: bool, stopped: str) -> Result:
        """Sum up the first `runs` runs. One that stopped early holds its last values."""
        self._catch_up()
        lengths = self.lengths[:runs].copy()
        arrays = {name: array[:runs, : lengths.max()] for name, array in self.by_generation.items()}
        for length in np.unique(lengths)[:-1]:
            for array in arrays.values():
                array[lengths == length, length:] = array[lengths == length, length - 1, None]
        arrays |= {name: array[:runs].copy() for name, array in self.by_run.items()}

        genes, unknowns, *scores = (array[:, 0] for array in unprefixed("best", arrays).values())
        individual = partial(Individual, _space=self.plan.problem._space)
        bests = map(individual, genes, unknowns, *(score.tolist() for score in scores))
        result = Result(
            best_fitness=arrays["best_fitness"],
            mean_fitness=arrays["mean_fitness"],
            evaluations=arrays["evaluations"],
            generations_run=lengths,
            best_of_runs=tuple(bests) if self.plan.problem.objectives == 1 else (),
            history=History(**unprefixed("history", arrays)) if self.record is True else None,
            final=Individuals(**unprefixed("final", arrays)) if self.record else None,
            problem=self.plan.problem,
            settings=self.plan.settings,
            seed=seed,
            interrupted=interrupted,
            total_evaluations=self.tally.calls,
            undefined=self.tally.undefined,
            stopped=stopped,
        )
        if not result.best_of_runs:
            return result
        return replace(result, _grid_steps=self.plan.genome.grid_steps(result.best.genes))


def _best_fitness(fitness: Floats, violation: Floats | None, problem: Problem) -> Floats:
    """Give the best of each objective among the feasible and defined, or NaN if there are none."""
    merit = problem.merit(fitness)
    if violation is not None:
        merit = np.where(violation.T > 0, -np.inf, merit.T).T
    best = highest_of_each(merit.swapaxes(2, -1))[..., 0]
    return problem.merit(np.where(best == -np.inf, np.nan, best))


def _mean_fitness(fitness: Floats, problem: Problem) -> Floats:
    """Give the mean of each objective among the defined, or NaN if there are none."""
    fitness = fitness.swapaxes(2, -1)
    if not problem.undefined:
        return mean(fitness)
    defined = np.isfinite(fitness)
    share = defined.mean(axis=-1)
    return mean(np.where(defined, fitness, 0)) / np.where(share > 0, share, np.nan)
