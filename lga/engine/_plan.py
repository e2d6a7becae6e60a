"""Everything that stays the same from one generation to the next, with the defaults filled in."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from lga._core.arrays import Genes
from lga._core.checks import finite_number, whole_number
from lga._core.errors import InputError
from lga._core.genome import Genome
from lga._core.marks import Operator, mark
from lga._core.probe import check_problem
from lga._core.steps import Step
from lga.engine._start import starting_genes
from lga.operators import (
    CATALOGUE,
    crossover,
    encoding,
    mutation,
    pareto,
    penalty,
    permutations,
    replacement,
    scaling,
    selection,
)
from lga.problem import Problem
from lga.settings import Settings

Approximation = Callable[[int], Callable[..., Any] | None]

ROLES = (
    "encoding", "penalty", "ranking", "scaling", "selection", "crossover", "mutation", "variation",
    "improvement", "replacement",
)  # fmt: skip
OPEN_ENDED = 10**6  # generations, among all runs, when only the clock is to stop them
_USUAL: dict[str, tuple[Operator, Operator]] = {
    "bits": (crossover.one_point, mutation.flip),
    "reals": (crossover.blend, mutation.shrinking),
    "permutations": (permutations.order, permutations.inversion),
}


class Plan:
    """One genetic algorithm, complete and checked. `steps` holds those that it uses, by role."""

    def __init__(
        self,
        problem: Problem,
        settings: Settings | None,
        operators: Mapping[str, Operator | None],
        *,
        runs: int = 1,
        generation_gap: float = 1,
        start: Any = None,
        budget: int | None = None,
        is_timed: bool = False,
        cache: int = 0,
        approximation: Approximation | None = None,
    ) -> None:
        check_problem(problem)
        if not isinstance(settings, Settings | None):
            raise InputError(
                f"The settings must be a Settings, not {type(settings).__name__}. "
                "Name what you mean, as in runs=400 or settings=lga.Settings(generations=400)."
            )
        self.problem, self.approximation = problem, approximation
        self.settings = settings or Settings()
        self.cache = whole_number("The cache, a number of generations,", cache, 0)
        given = {role: operator for role, operator in operators.items() if operator is not None}
        _check_roles(problem, given)
        if (
            problem.ranges
            and "variation" in given
            and mark(given["variation"], "suits") == ("reals",)
        ):
            given.setdefault("encoding", encoding.real)
        self.genome = Genome(problem, self.settings, given.pop("encoding", None), encoding.binary)
        size = self.settings.population_size
        self.start: Step | Genes | None = None
        if callable(start):
            self.start = Step("start", start, score=None, scatter=None)
        elif start is not None:
            self.start = starting_genes(start, self.genome, runs, size)

        self.generation_gap = finite_number("The generation gap", generation_gap)
        if generation_gap <= 0 or (generation_gap > 1 and "replacement" not in given):
            raise InputError(
                f"The generation gap must be above 0 and at most 1, not {generation_gap:g}. "
                "More needs a replacement that chooses among the children, such as fittest."
            )
        if "variation" in given and generation_gap != 1:
            raise InputError("A variation decides how many children to make. Leave out the gap.")
        self.cost = self.children(size)  # the most that a generation needs, but for local search
        self.budget = None if budget is None else whole_number("The budget", budget, size)
        if settings is None and (self.budget or is_timed):
            longest = 1 + (self.budget - size) // self.cost if self.budget else OPEN_ENDED // runs
            self.settings = replace(self.settings, generations=max(1, longest))
        chosen = self._defaults(given) | given
        self.steps = {
            role: self.genome.step(role, operator, CATALOGUE.get(role, {}))
            for role, operator in chosen.items()
        }

    def children(self, size: int) -> int:
        """Count the children that a population of this size has."""
        return max(1, round(self.generation_gap * size))

    def stand_in(self, generation: int) -> Callable[..., Any] | None:
        """Give the approximate fitness for a generation, or None. The last is always exact."""
        if self.approximation is None or generation >= self.settings.generations:
            return None
        return self.approximation(generation)

    def _defaults(self, given: Mapping[str, Operator]) -> dict[str, Operator]:
        defaults: dict[str, Operator] = {"selection": selection.roulette}
        defaults["crossover"], defaults["mutation"] = _USUAL[self.genome.kind]
        if not mark(given.get("selection", selection.roulette), "by_rank"):
            defaults["scaling"] = scaling.linear
        defaults["replacement"] = (
            replacement.steady_state if self.generation_gap < 1 else replacement.generational
        )
        if "variation" in given:
            defaults = {"replacement": mark(given["variation"], "replacement", replacement.fittest)}
        if self.problem._constrained:
            defaults["penalty"] = penalty.feasible_first
        if self.problem.objectives > 1:
            defaults["ranking"] = pareto.nondominated_sorting
            if self.settings.elitism and "variation" not in given:  # a whole front is the elite
                defaults["replacement"] = replacement.fittest
        return defaults


def _check_roles(problem: Problem, given: Mapping[str, Operator]) -> None:
    if "penalty" in given and not problem._constrained:
        raise InputError("A penalty needs a problem with a constraint.")
    if "ranking" in given and problem.objectives == 1:
        raise InputError("A ranking is for several objectives. For one, choose a selection.")
    for role in "scaling", "selection", "crossover", "mutation":
        if "variation" in given and role in given:
            raise InputError(f"A variation makes the children by itself, so leave out the {role}.")
    if "improvement" in given and problem.objectives > 1:
        raise InputError("An improvement needs a single objective to climb.")
