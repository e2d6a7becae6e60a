"""What a genetic algorithm found, and how it got there."""

from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from lga._core import later, summary
from lga._core.arrays import Floats, Genes, Integers
from lga._core.bits import hands_out_wide_bits
from lga._core.digits import written
from lga._core.dominance import undominated
from lga._core.errors import InputError
from lga._core.space import Space, nameless
from lga._core.strings import as_text
from lga._io import results
from lga.population import Individuals
from lga.problem import Problem
from lga.settings import Settings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["Curves", "History", "Individual", "Result"]


@hands_out_wide_bits
@dataclass(frozen=True, eq=False)
class Individual:
    """One candidate answer: its genes, the unknowns that they encode, and its fitness.

    Attributes:
        genes: its string, shaped (gene,). They are bits, reals or a permutation.
        unknowns: what they decode to, shaped (unknown,). Here a choice is its place in the list
            of options, and `values` gives the option itself.
        fitness: as the problem gave it, unscaled. It is a cost, when minimising.
        violation: by how much it breaks the constraints, or 0 if it is feasible.

    Example:
        >>> settings = lga.Settings(substring_length=4)
        >>> best = lga.evolve(lga.problems.SQUARE, settings, start=["1111"]).best  # x², on 0 to 10
        >>> best.string, best.values, best.fitness
        ('1111', {'x1': 10.0}, 100.0)
    """

    genes: Genes
    unknowns: Genes
    fitness: float
    violation: float = 0
    _space: Space | None = field(default=None, kw_only=True, repr=False)

    @property
    def values(self) -> dict[str, Any]:
        """The unknowns by name, each in its own type. Those with no name are x1, x2 and so on."""
        return (self._space or nameless(self.unknowns)).values(self.unknowns[None])[0]

    @property
    def string(self) -> str:
        """The genes as text, such as `101101`."""
        return as_text(self.genes)

    def __repr__(self) -> str:
        where = (self._space or nameless(self.unknowns)).describe(self.unknowns)
        return f"fitness {written(self.fitness)} at {where}{summary.caveat(self)}"


@hands_out_wide_bits
@dataclass(frozen=True, eq=False)
class History:
    """Every individual of every generation. Index 0 is generation 1.

    It is a result's `history`, which the engine keeps only if given `record=True`.

    Attributes:
        genes: shaped (run, generation, individual, gene).
        unknowns: shaped (run, generation, individual, unknown).
        fitness: shaped (run, generation, individual), unscaled. Several objectives add an axis.
        violation: shaped (run, generation, individual), or None if there is no constraint.
    """

    genes: Genes
    unknowns: Genes
    fitness: Floats
    violation: Floats | None = None

    def __repr__(self) -> str:
        return f"<History shaped (run, generation, individual, gene) = {vars(self)['genes'].shape}>"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Curves:
    """The progress of one or more runs: the part of a result that a results file also holds.

    Attributes:
        best_fitness: the best of each generation, shaped (run, generation), unscaled. It counts
            only the feasible, and is NaN if there are none. Several objectives add an axis.
        mean_fitness: the mean of each generation, in the same shape. It counts the infeasible too,
            but leaves out any that are undefined.
        history: the whole populations, or None if they were not recorded.
    """

    best_fitness: Floats
    mean_fitness: Floats
    history: History | None = None

    @property
    def runs(self) -> int:
        """The number of runs."""
        return len(self.best_fitness)

    @property
    def generations(self) -> int:
        """The number of generations in the curves."""
        return int(self.best_fitness.shape[1])

    @property
    def minimize(self) -> bool:
        """Whether less fitness is better."""
        return False

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Plot the best and the mean fitness against generation, or the front if there is one.

        Args:
            ax: the matplotlib axes to draw on, or None for a new figure.

        Returns:
            The axes, as `lga.plots.progress` or `lga.plots.front` leaves them.
        """
        if isinstance(self, Result) and self.problem.objectives > 1:
            return later.plots().front(self, ax=ax)
        return later.plots().progress(self, ax=ax)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} shaped (run, generation) = {self.best_fitness.shape}>"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Curves):
    """The outcome of one or more runs: their curves, and the best that they found.

    Print it for a summary. The answer is `best` or, with several objectives, `front`. It has the
    `best_fitness`, `mean_fitness`, `history` and `plot` of any `Curves`.

    Attributes:
        problem: what was solved.
        settings: how. They mean nothing in a result of `solve`.
        seed: give it again to repeat the result. It is a number, even if a `Generator` was given.
        best_of_runs: the best individual that each run ever saw, if there is one objective.
        evaluations: the fitness evaluations made so far, shaped (run, generation).
        generations_run: how long each run was, shaped (run,). After that, its curves stay level.
        final: the last generation of each run, if it was recorded.
        interrupted: whether Ctrl-C cut the work short.
        total_evaluations: every individual that the fitness function was given, in all runs. It
            counts what `evaluations` leaves out: checks, and islands' work past a run's end.
        undefined: how many of those had no value, under `undefined="worst"`.
        stopped: why the work ended, unless it simply reached the last generation.
        method: what `solve` chose to do. Its curves have a point for each batch that it scored.
        interval: if `solve` met noise, a 95% confidence interval for the best point's true fitness.

    Example:
        >>> result = lga.evolve(lga.problems.F1, lga.Settings(generations=3), runs=5)
        >>> result.best_fitness.shape, result.evaluations[0].tolist()
        ((5, 3), [20, 40, 60])
        >>> again = lga.evolve(result.problem, result.settings, result.runs, result.seed)
        >>> again.best.string == result.best.string
        True
    """

    problem: Problem
    settings: Settings
    seed: float
    best_of_runs: tuple[Individual, ...]
    evaluations: Integers
    generations_run: Integers
    final: Individuals | None = None
    interrupted: bool = False
    total_evaluations: int = 0
    undefined: int = 0
    stopped: str = ""
    method: str = ""
    interval: tuple[float, float] | None = None
    _grid_steps: Floats | None = None  # from each of the best's unknowns to its next possible value

    def __post_init__(self) -> None:
        if not self.total_evaluations:
            vars(self)["total_evaluations"] = int(self.evaluations[:, -1].sum())

    @property
    def minimize(self) -> bool:
        """Whether less fitness is better."""
        return self.problem.minimize is True

    @property
    def best(self) -> Individual:
        """The best individual ever seen in any run, even if a later generation lost it.

        If none was feasible, it is the nearest to feasible, and its `violation` is above 0.
        """
        if not self.best_of_runs:
            raise InputError("With several objectives nobody is best. Look at result.front.")
        standing = self.problem._standing
        return max(self.best_of_runs, key=lambda one: standing(one.fitness, one.violation))

    @cached_property
    def front(self) -> "_Front":
        """The feasible members of all runs' last generations that nobody among them dominates.

        This is the Pareto front of a multi-objective problem, as `Individuals`. Its arrays have no
        axis for the run, and go from best to worst in the first objective. Its `values` are the
        unknowns of each member, by name. `solve` draws it from every point scored, and thins it
        to at most 200.
        """
        if self.final is None or self.problem.objectives == 1:
            raise InputError(
                "A front needs a problem with several objectives. Look at result.best."
            )
        everyone = self.final._map(lambda array: array.reshape(-1, *array.shape[2:]))
        usable = np.isfinite(everyone.fitness).all(axis=-1)
        if everyone.violation is not None:
            usable &= everyone.violation == 0
        candidates = np.flatnonzero(usable)
        members = candidates[undominated(self.problem.merit(everyone.fitness[candidates]))]
        arrays = everyone._map(lambda array: array[members])._arrays()
        return _Front(**arrays, _space=self.problem._space)

    def save(self, path: str | PathLike[str]) -> None:
        """Write everything but the problem's functions to a file, which `lga.load` reads.

        Args:
            path: the file, such as "gear.npz". One that exists is replaced.
        """
        results.save(self, path)

    def __repr__(self) -> str:
        return summary.as_lines(summary.rows(self))

    def _repr_html_(self) -> str:
        return summary.as_html(summary.rows(self))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Front(Individuals):
    _space: Space

    @property
    def values(self) -> list[dict[str, Any]]:
        """The unknowns of each member, by name."""
        return self._space.values(self.unknowns)

    def __repr__(self) -> str:
        return f"<Individuals with genes shaped {self._genes.shape}>"
