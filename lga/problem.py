"""What is to be optimised: a fitness function, and the values that its unknowns may take."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property, partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Genes, Integers
from lga._core.checks import checked_range, finite_number, whole_number
from lga._core.errors import InputError
from lga._core.scores import Scores
from lga._core.scoring import Caller, absent
from lga._core.space import Space
from lga.unknowns import Choice, Real, Whole, _checked_unknowns

__all__ = ["Problem"]


class _Implied(tuple[tuple[float, float], ...]):
    """Ranges that follow from named unknowns, which `dataclasses.replace` hands back to us."""


@dataclass(frozen=True)
class Problem:
    """A function to optimise, and where to look.

    Give one of `unknowns`, `ranges`, `bits` and `permutation`. The fitness (the objective function)
    is maximised, unless you say `minimize=True`.

    Attributes:
        fitness: returns one number. It takes named unknowns by keyword, and any others as one
            vector. If it also has an argument `rng`, it is given a seeded generator for its noise.
            `Search` needs none.
        ranges: a (lower, upper) pair for each unknown.
        unknowns: a `Real`, `Whole` or `Choice` for each name. A plain pair is a `Real`.
        bits: for a problem stated directly on a string of this many bits.
        permutation: for a problem of putting this many things in order. The fitness function is
            given the numbers from 0 up, in some order.
        minimize: if true, the "fitness" is a cost, and less is better. With several objectives
            it may be a list, with a flag for each.
        objectives: how many numbers the fitness function returns for each individual. Two or more
            make a multi-objective problem, whose answer is a Pareto front.
        constraint: a function, called like `fitness`, that returns one number or several. An
            individual is feasible if none of them is above zero.
        equality: likewise, but each number must be within `tolerance` of zero.
        tolerance: by how much an equality may be missed, in its own units.
        undefined: "worst" ranks last any point at which a function is NaN, infinite or complex,
            or raises an arithmetic or domain error. By default such a point stops the run.
        noisy: if true, the fitness of one point varies from call to call.
        vectorized: if true, the functions take many individuals at once, which is much faster:
            an array for each name, or else one shaped (unknowns, individuals).
        name: what to call the problem in tables and plots.
        optimum: the best fitness possible, if it is known.
        optimum_at: unknowns that give that fitness.

    Example:
        >>> hill = lga.Problem(lambda x: 9 - x[0] ** 2 - x[1] ** 2, ranges=[(-3, 3), (-3, 3)])
        >>> hill.evaluate([[0, 0], [1, 2]]).tolist()
        [9.0, 4.0]
        >>> sizes = {"width": (0, 10), "shelves": lga.Whole(1, 5)}
        >>> bookcase = lga.Problem(lambda width, shelves: width * shelves, unknowns=sizes)
        >>> bookcase.score({"width": 1.5, "shelves": 4})
        6.0
    """

    fitness: Callable[..., Any] = absent
    ranges: Sequence[tuple[float, float]] = ()
    _: KW_ONLY
    unknowns: Mapping[str, Real | Whole | Choice | tuple[float, float]] | None = field(
        default=None, hash=False
    )
    bits: int | None = None
    permutation: int | None = None
    minimize: bool | Sequence[bool] = False
    objectives: int = 1
    constraint: Callable[..., Any] | None = None
    equality: Callable[..., Any] | None = None
    tolerance: float = 1e-4
    undefined: Literal["worst"] | None = None
    noisy: bool = False
    vectorized: bool = False
    name: str = ""
    optimum: float | None = None
    optimum_at: Sequence[float] | None = None

    def __post_init__(self) -> None:
        if not callable(self.fitness):
            raise InputError(
                f"The fitness must be a function, not {self.fitness!r}. "
                "For a typed formula, use lga.problems.from_formula."
            )
        vars(self).update(self._checked_space() | self._checked_objectives())
        for role in "fitness", "constraint", "equality":
            if (function := getattr(self, role)) is not None:
                _check_function(
                    role, function, self.unknowns, role == "fitness" and self._wants_rng
                )
        if finite_number("The tolerance", self.tolerance) < 0:
            raise InputError(f"The tolerance cannot be negative, as {self.tolerance:g} is.")
        if self.undefined not in (None, "worst"):
            raise InputError(f'undefined must be "worst" or left out, not {self.undefined!r}.')
        if self.noisy not in (True, False):
            raise InputError(f"noisy must be True or False, not {self.noisy!r}.")
        if self._wants_rng:
            vars(self)["noisy"] = True

    def _checked_space(self) -> dict[str, object]:
        if isinstance(self.ranges, Mapping):
            raise InputError("Ranges have no names. Give a dictionary as unknowns={...}.")
        others = [each for each in (self.unknowns, self.bits, self.permutation) if each is not None]
        if not others:
            return {"ranges": _checked_ranges(self.ranges)}
        if len(others) > 1 or (len(self.ranges) and not isinstance(self.ranges, _Implied)):
            raise InputError("Give a problem just one of ranges, bits, permutation and unknowns.")
        if self.unknowns is not None:
            kinds = _checked_unknowns(self.unknowns)
            return {"unknowns": kinds, "ranges": _Implied((k.low, k.high) for k in kinds.values())}
        if self.permutation is None:
            return {"ranges": (), "bits": whole_number("The number of bits", self.bits, 1)}
        length = whole_number("The length of a permutation", self.permutation, 2)
        return {"ranges": (), "permutation": length}

    def _checked_objectives(self) -> dict[str, object]:
        count = whole_number("The number of objectives", self.objectives, 1)
        flags = np.array(self.minimize, dtype=object).ravel().tolist()
        if len(flags) not in (1, count) or any(flag not in (True, False) for flag in flags):
            raise InputError(
                f"minimize must be True or False, or one for each of {count} objectives."
            )
        return {
            "objectives": count,
            "minimize": bool(flags[0]) if len(set(flags)) == 1 else tuple(map(bool, flags)),
        }

    @property
    def number_of_unknowns(self) -> int:
        """M, the length of the vector that the fitness function takes."""
        return self.bits or self.permutation or len(self.ranges)

    def merit(self, fitness: Floats) -> Floats:
        """Turn fitness values into ones of which more is better, or back again.

        Args:
            fitness: an array of any shape. Several objectives lie along its last axis.

        Returns:
            The same values, with the sign changed for whatever is minimised.
        """
        if isinstance(self.minimize, bool):
            return -fitness if self.minimize else fitness
        return np.where(self.minimize, -fitness, fitness)

    def _standing(self, fitness: float, violation: float) -> tuple[float, float]:
        """Give a key of which more is better: less violation first, and then better fitness."""
        return -violation, -fitness if self.minimize else fitness

    def evaluate(self, unknowns: ArrayLike) -> Floats:
        """Score many individuals, whether or not they are feasible.

        Args:
            unknowns: shaped (..., unknown). A choice is given as its place among the options.

        Returns:
            The fitness, shaped (...), or (..., objective) if there are several objectives.

        Raises:
            FitnessError: naming the unknowns, if a score is not a finite real number. With
                `undefined="worst"`, the score is infinitely bad instead.
        """
        points, shape = self._points(unknowns)
        fitness = self._worst_where_nan(self._callers["fitness"].values(points))
        return fitness.reshape(shape + fitness.shape[1:])

    def violation(self, unknowns: ArrayLike) -> Floats:
        """Add up by how much each individual breaks the constraints.

        Args:
            unknowns: shaped (..., unknown), as for `evaluate`.

        Returns:
            The totals, shaped (...), with 0 for feasible. An equality counts only what lies beyond
            the `tolerance`.
        """
        points, shape = self._points(unknowns)
        return self._violation(*self._limits(points)).reshape(shape)

    def score(self, unknowns: ArrayLike | Mapping[str, Any]) -> float:
        """Score one individual, on a problem with one objective.

        Args:
            unknowns: a vector as for `evaluate`, or a dictionary of values by name.

        Returns:
            Its fitness, whether or not it is feasible.
        """
        if self.objectives > 1:
            raise InputError("The problem has several objectives. Use evaluate to get them all.")
        if isinstance(unknowns, Mapping):
            return float(self.evaluate(self._space.guesses(unknowns, "The individual")[0]))
        return float(self.evaluate(np.atleast_1d(unknowns)))

    @property
    def _constrained(self) -> bool:
        return self.constraint is not None or self.equality is not None

    @cached_property
    def _wants_rng(self) -> bool:
        try:
            rng = inspect.signature(self.fitness).parameters.get("rng")
        except ValueError:  # some compiled functions do not say what they take
            return False
        if rng is None or rng.default is not rng.empty:
            return False
        if self.unknowns:
            return "rng" not in self.unknowns
        return next(iter(inspect.signature(self.fitness).parameters)) != "rng"

    def _drawing_on(self, rng: np.random.Generator) -> "Problem":
        """Give a problem whose fitness, if it takes `rng`, always has this one."""
        return replace(self, fitness=partial(self.fitness, rng=rng)) if self._wants_rng else self

    @cached_property
    def _space(self) -> Space:
        if self.unknowns:
            return Space(_checked_unknowns(self.unknowns), named=True)
        kinds = {f"x{number}": Real(*pair) for number, pair in enumerate(self.ranges, 1)}
        return Space(kinds, size=self.number_of_unknowns, permutation=bool(self.permutation))

    @cached_property
    def _callers(self) -> dict[str, Caller]:
        counts = {"fitness": self.objectives, "constraint": None, "equality": None}
        manner = self._space, self.vectorized, bool(self.undefined)
        return {
            role: Caller(function, role, count, *manner, role == "fitness" and self._wants_rng)
            for role, count in counts.items()
            if (function := getattr(self, role)) is not None
        }

    def _points(self, unknowns: ArrayLike) -> tuple[Genes, tuple[int, ...]]:
        """Give one row for each individual, and the shape in which they came."""
        points = np.asarray(unknowns, dtype=float if self.ranges else np.int64)
        if points.shape[-1:] != (self.number_of_unknowns,):
            raise InputError(
                f"The problem has {self.number_of_unknowns} unknowns, so the last axis must be "
                f"that long, but the array has shape {points.shape}."
            )
        return points.reshape(-1, points.shape[-1]), points.shape[:-1]

    def _scores(self, unknowns: Genes, seeds: Integers | None = None) -> Scores:
        """Call every function on these points. If any is undefined at one, all count as worst."""
        points, _ = self._points(unknowns)
        return self._with_limits(points, *self._callers["fitness"](points, seeds))

    def _with_limits(self, points: Genes, table: Floats, calls: int) -> Scores:
        if not self._constrained:
            return Scores(self._worst_where_nan(table), calls)
        limits = self._limits(points)
        violation = self._violation(*limits)
        if self.undefined:
            undefined = np.isnan(table).any(axis=1) | np.isinf(violation)
            table[undefined], violation[undefined] = np.nan, np.inf
        return Scores(self._worst_where_nan(table), calls, violation, *limits)

    def _limits(self, points: Genes) -> tuple[Floats, Floats]:
        """Give the values of the constraints and of the equalities, each shaped (point, value)."""
        nothing = np.empty((len(points), 0))
        inequalities, equalities = (
            self._callers[role].values(points) if role in self._callers else nothing
            for role in ("constraint", "equality")
        )
        return inequalities, equalities

    def _violation(self, inequalities: Floats, equalities: Floats) -> Floats:
        violation = np.maximum(inequalities, 0).sum(axis=-1)
        if self.equality is not None:
            violation += np.maximum(abs(equalities) - self.tolerance, 0).sum(axis=-1)
        return np.where(np.isnan(violation), np.inf, violation) if self.undefined else violation

    def _worst_where_nan(self, table: Floats) -> Floats:
        if self.undefined:
            worst = self.merit(np.full(self.objectives, -np.inf))
            table = np.where(np.isnan(table).any(axis=1, keepdims=True), worst, table)
        return table[:, 0] if self.objectives == 1 else table


def _check_function(
    role: str, function: object, unknowns: Mapping[str, object] | None, wants_rng: bool
) -> None:
    if not callable(function):
        raise InputError(f"The {role} must be one function. It may return several numbers.")
    try:
        if unknowns:
            inspect.signature(function).bind(**unknowns, **({"rng": None} if wants_rng else {}))
    except ValueError:  # some compiled functions do not say what they take
        pass
    except TypeError as error:
        raise InputError(
            f"The {role} function is called by keyword, so it must take every unknown, as in "
            f"lambda {', '.join(unknowns or ())}: ... ({error})."
        ) from None


def _checked_ranges(ranges: Any) -> tuple[tuple[float, float], ...]:
    example = "such as ranges=[(0, 1), (-5, 5)]"
    try:
        pairs = [(lower, upper) for lower, upper in ranges]
    except (TypeError, ValueError):
        raise InputError(
            f"The ranges must be a list of (lower, upper) pairs, {example}, not {ranges!r}."
        ) from None
    if not pairs:
        raise InputError(f"The problem has no ranges. Give one for each unknown, {example}.")
    return tuple(checked_range(f"x{number}", *pair) for number, pair in enumerate(pairs, 1))
