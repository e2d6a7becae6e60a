"""The loop, taken a step at a time, for a fitness that is measured or judged outside Python."""

import json
import math
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Genes
from lga._core.checks import whole_number
from lga._core.errors import InputError
from lga._core.scores import Scores
from lga._core.scoring import absent
from lga._core.seeds import Seed, chosen_seed
from lga._io import archive, problems, results
from lga._io.archive import Arrays, Header, prefixed, unprefixed
from lga._io.saving import check_writable
from lga.engine import _description
from lga.engine._generation import breed, first_genes, founded, settle
from lga.engine._logbook import Logbook
from lga.engine._loop import Loop
from lga.engine._plan import ROLES, Plan
from lga.engine._scorer import scored
from lga.engine._stopping import Stopping
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings

_STEPS = tuple(role for role in ROLES if role != "improvement")
_OTHERS = {
    "generation_gap": 1, "start": None, "budget": None, "target": None, "patience": None,
    "stop": None, "observer": None, "record": False,
}  # fmt: skip


class Search:
    """A genetic algorithm that waits for you: `ask` for a generation, then `tell` its scores.

    It suits a fitness that is measured in a laboratory or judged by eye. With the same seed it
    makes the same run as `evolve`.

    Args:
        problem: what to optimise. It needs no fitness function.
        settings: the population size, generations, Pc and Pm; by default, the listing's.
        runs: the number of independent runs.
        seed: a whole number, which fixes the candidates for the same scores, or a NumPy
            `Generator` from which to draw one. If None, one is chosen. The result reports it.
        options: any of `evolve`'s operators but `improvement`, and its `generation_gap`, `start`,
            `budget`, `target`, `patience`, `stop`, `observer` and `record`.

    Example:
        >>> search = lga.Search(lga.Problem(unknowns={"eggs": lga.Whole(1, 4)}), seed=1)
        >>> while not search.done:
        ...     search.tell([10 - abs(cake["eggs"] - 3) for cake in search.ask()])  # your marks
        >>> search.generation, search.result.best.values
        (20, {'eggs': 3})
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings | None = None,
        runs: int = 1,
        seed: Seed = None,
        **options: Any,
    ) -> None:
        for name in options.keys() - {*_STEPS, *_OTHERS}:
            raise InputError(
                f"Search takes no {name}. It takes {', '.join([*_STEPS, *_OTHERS])}. "
                "If a function can do the scoring, use lga.evolve."
            )
        self._options = options = _OTHERS | options
        runs = whole_number("The number of runs", runs, 1)
        plan = Plan(
            problem,
            settings,
            {role: options.get(role) for role in _STEPS},
            runs=runs,
            **{name: options[name] for name in ("generation_gap", "start", "budget")},
        )
        stopping = Stopping(plan, options["target"], options["patience"], options["stop"])
        logbook = Logbook(plan, runs, options["record"], held=runs)
        self._loop = Loop(plan, chosen_seed(seed), stopping, logbook, options["observer"])
        self._blocks = list(self._loop.blocks())
        self._going = list(self._blocks)
        self._asked: list[Genes] = []  # for each block that is going, the genes that await scores
        self._unknowns: list[Genes] = []  # and what they decode to

    @property
    def problem(self) -> Problem:
        """What is being solved."""
        return self._loop.plan.problem

    @property
    def generation(self) -> int:
        """How many generations have been scored."""
        return self._loop.logbook.reached

    @property
    def done(self) -> bool:
        """Whether every run has reached its last generation, or another reason to stop."""
        return not self._going

    @property
    def result(self) -> Result:
        """What has been found so far."""
        if not self.generation:
            raise InputError("There is no result until a generation has been scored. Use ask.")
        for block in self._going:
            assert block.population is not None
            self._loop.logbook.finish(block.population)
        return self._loop.result(len(self._loop.logbook.lengths))

    def ask(self) -> Sequence[Any]:
        """Give the candidates that need scores. Until `tell`, asking again gives the same ones.

        Returns:
            What the fitness function would take for each. That is a dictionary for named unknowns,
            and otherwise a row of an array. Several runs come one after another.
        """
        if self.done:
            raise InputError(
                f"The search is over, after {self.generation} generations. See its result. To go "
                "further, save it, and give lga.load settings with more generations."
            )
        if not self._asked:
            self._await(list(map(self._bred, range(len(self._going)))))
        return self.problem._space.candidates(self._points())

    def tell(self, scores: ArrayLike, violation: ArrayLike | None = None) -> None:
        """Take the candidates' scores, and make the next generation ready.

        If the scores are refused, nothing changes, and the same candidates wait.

        Args:
            scores: one for each candidate, in order, or a row for each if there are several
                objectives. With `undefined="worst"`, None or NaN marks a failed trial.
            violation: how far each candidate is from feasible, with 0 for feasible, if you measured
                that. Otherwise any constraints are worked out by the problem's own functions.
        """
        if not self._asked:
            raise InputError("No candidates are waiting for scores. Call ask, and then tell once.")
        told, plan, going = self._checked(scores, violation), self._loop.plan, []
        self._loop.logbook.tally.add(told, bool(self.problem.undefined))
        first = 0
        for block, genes, unknowns in zip(self._going, self._asked, self._unknowns, strict=True):
            runs, size, _ = genes.shape
            rows, first = slice(first, first + runs * size), first + runs * size
            limit = None if told.violation is None else told.violation[rows]
            members = scored(genes, unknowns, Scores(told.fitness[rows], 0, limit))
            spent = np.full(runs, size, np.intp)
            if block.population is None:
                population = founded(members, block.runs, spent, plan)
            else:
                population = settle(block.population, members, spent, plan, block.rng)
            if self._loop.note(block, [population]):
                going.append(block)
        self._going, self._asked = going, []

    def save(self, path: str | PathLike[str]) -> None:
        """Write the search to a file, at any point. `lga.load` gives it back, ready to go on.

        Args:
            path: the file, such as "cakes.npz". One that exists is replaced.
        """
        check_writable(Path(path))
        plan = self._loop.plan
        header, arrays = self._loop.logbook.packed()
        header |= {
            "problem": problems.packed(plan.problem),
            "settings": results.packed(plan.settings),
            "description": self._described(),
            "options": _description.portable(self._options),
            "blocks": [],
        }
        for number, block in enumerate(self._blocks):
            state, contents = block.packed()
            header["blocks"].append(state | {"going": any(block is one for one in self._going)})
            arrays |= prefixed(f"block.{number}", contents)
        arrays |= {f"asked.{number}": genes for number, genes in enumerate(self._asked)}
        if isinstance(plan.start, np.ndarray):
            arrays["start"] = plan.start
        archive.write(Path(path), "search", header, arrays)

    @classmethod
    def _unpacked(
        cls, path: Path, header: Header, arrays: Arrays, problem: Problem, given: dict[str, Any]
    ) -> "Search":
        """Rebuild a saved search. `given` holds what a file cannot, and any new limits."""
        saved = header["description"]
        settings = given.pop("settings", None) or Settings(**header["settings"])
        options = _description.restored(header["options"], given, path)
        search = cls(problem, settings, saved["runs"], saved["seed"], **options)
        search._loop.plan.start = arrays.get("start", search._loop.plan.start)
        if change := _description.difference(saved, search._described()):
            raise InputError(f"The search in {path} has other settings: {change}.")
        search._loop.logbook.unpack(header, arrays)
        search._going = []
        for number, (block, state) in enumerate(zip(search._blocks, header["blocks"], strict=True)):
            block.unpack(state, unprefixed(f"block.{number}", arrays))
            if state["going"] or search._loop.goes_on(block):
                search._going.append(block)
        search._await(list(unprefixed("asked", arrays).values()))
        return search

    def _described(self) -> dict[str, Any]:
        loop = self._loop
        options = {name: self._options[name] for name in ("target", "patience", "stop", "record")}
        facts = _description.describe_work(
            loop.plan, runs=len(loop.logbook.lengths), seed=loop.seed, **options
        )
        # The problem is checked apart, and may have come back without its functions.
        for name in "unknowns", "constraint", "equality", "start":
            del facts[name]
        return json.loads(json.dumps(facts))

    def _bred(self, number: int) -> Genes:
        block, plan = self._going[number], self._loop.plan
        if block.population is None:
            return first_genes(block.runs, plan, block.score, block.rng)
        block.population, genes = breed(block.population, plan, block.rng)
        return genes

    def _await(self, genes: list[Genes]) -> None:
        self._asked, self._unknowns = genes, list(map(self._loop.plan.genome.decode, genes))

    def _points(self) -> Genes:
        return np.concatenate([each.reshape(-1, each.shape[-1]) for each in self._unknowns])

    def _checked(self, scores: Any, violation: ArrayLike | None) -> Scores:
        """Check everything before anything changes, so that a slip costs no measurements."""
        problem = self.problem
        points = problem._points(self._points())[0]
        listed = _listed("score", scores, len(points))
        for number, score in enumerate(listed, 1):
            is_missing = score is None or (isinstance(score, float) and math.isnan(score))
            if is_missing and not problem.undefined:
                raise InputError(
                    f"Candidate {number} has no score. Try it again, or give it a poor one. A "
                    'problem with undefined="worst" ranks a failed trial last.'
                )
        table = problem._callers["fitness"].told(listed, points)
        if violation is None:
            if absent in (problem.constraint, problem.equality):
                raise InputError(
                    "A file cannot hold the constraint's function. Load the search with "
                    "lga.load(path, problem=...), or tell it each candidate's violation."
                )
            return problem._with_limits(points, table, len(points))
        if not problem._constrained:
            raise InputError("A violation needs a problem with a constraint.")
        amounts: Floats = np.array(_listed("violation", violation, len(points)), float)
        if amounts.ndim != 1 or not ((amounts >= 0) & (amounts < np.inf)).all():
            raise InputError(
                "Each violation must be one number: 0 if feasible, and otherwise more."
            )
        amounts[np.isnan(table).any(axis=1)] = np.inf
        return Scores(problem._worst_where_nan(table), len(points), amounts)

    def __repr__(self) -> str:
        waiting = sum(genes.shape[0] * genes.shape[1] for genes in self._asked)
        state = "done" if self.done else f"{waiting} await scores" if waiting else "ready to ask"
        limit = self._loop.plan.settings.generations
        return f"<Search: {self.generation} of {limit} generations scored, {state}>"


def _listed(name: str, values: Any, count: int) -> list[Any]:
    is_list = np.iterable(values) and not isinstance(values, str | Mapping | set)
    is_floats = isinstance(values, np.ndarray) and values.dtype == float and values.ndim == 1
    listed = values.tolist() if is_floats else list(values) if is_list else []
    if len(listed) != count:
        found = len(listed) if is_list else f"a {type(values).__name__}"
        raise InputError(f"Give a list of {count}, a {name} for each candidate, not {found}.")
    return listed
