"""Calling a user's fitness or constraint, and making sure that what comes back is usable."""

import math
import reprlib
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from lga._core import diagnosis
from lga._core.arrays import Floats, Genes, Integers
from lga._core.checks import float_or_inf
from lga._core.errors import FitnessError, InputError
from lga._core.space import Space

_SEVERAL = " If they are several objectives, say how many: Problem(..., objectives=2)."


@dataclass(frozen=True)
class Caller:
    """One of a problem's functions, and the way to call it.

    Attributes:
        role: "fitness", "constraint" or "equality".
        count: how many numbers it must give for each individual, or None for any number.
        forgiving: whether to give NaN where it is undefined, and not raise an error.
        wants_rng: whether it takes a generator, as `rng`.
    """

    function: Callable[..., Any]
    role: str
    count: int | None
    space: Space
    vectorized: bool
    forgiving: bool
    wants_rng: bool = False

    # NumPy's own warnings are silenced because they cannot say which unknowns were to blame.
    @np.errstate(all="ignore")
    def __call__(self, points: Genes, seeds: Integers | None = None) -> tuple[Floats, int]:
        """Give values shaped (individual, value), and count the individuals handed over.

        `seeds` has a row for each point, from which to make its `rng`. Without them, it is fresh.
        """
        if not self.vectorized:
            return self._one_by_one(points, seeds), len(points)
        try:
            returned = self.space.call_together(self._with_rng(seeds, 0), points)
        except Exception as error:
            if not (self.forgiving and diagnosis.is_undefined(error)):
                diagnosis.explain_vectorized(error, self.role)
                raise
            if len(points) == 1:
                return self._table([None]), 1
            # One point spoils the whole call, and only trying each alone can tell which.
            rows = [
                self(point[None], None if seeds is None else seeds[row:])[0][0].tolist()
                for row, point in enumerate(points)
            ]
            return self._table([None if np.isnan(r).all() else r for r in rows]), 2 * len(points)
        return self._checked_together(returned, points), len(points)

    def values(self, points: Genes) -> Floats:
        """Give the values alone."""
        return self(points)[0]

    def _with_rng(self, seeds: Integers | None, row: int) -> Callable[..., Any]:
        if not self.wants_rng:
            return self.function
        seed = None if seeds is None else seeds[row].tolist()
        return partial(self.function, rng=np.random.default_rng(seed))

    def _one_by_one(self, points: Genes, seeds: Integers | None) -> Floats:
        function, named, count = self.function, self.space.named, self.count
        rows: list[list[float] | None] = []
        for candidate in self.space.candidates(points):
            if self.wants_rng:
                function = self._with_rng(seeds, len(rows))
            try:
                returned = function(**candidate) if named else function(candidate)
            except Exception as error:
                if self.forgiving and diagnosis.is_undefined(error):
                    rows.append(None)
                    continue
                given = self.space.describe(points[len(rows)])
                error.add_note(f"The {self.role} function was given {given}.")
                if diagnosis.is_undefined(error):
                    error.add_note(diagnosis.UNDEFINED_REMEDY)
                raise
            if count == 1 and isinstance(returned, float) and math.isfinite(returned):
                rows.append([returned])  # the usual case, which needs no more checking
                continue
            rows.append(row := self._row(returned, points[len(rows)], count))
            count = count if row is None else len(row)
        return self._table(rows)

    def told(self, values: list[Any], points: Genes) -> Floats:
        """Check values that were found by other means, one entry for each point."""
        if self.count == 1 and all(
            isinstance(each, float) and math.isfinite(each) for each in values
        ):
            return np.array(values)[:, None]
        values = [math.nan if value is None else value for value in values]  # a failed measurement
        return self._table(
            [self._row(*pair, self.count) for pair in zip(values, points, strict=True)]
        )

    def _row(self, returned: Any, point: Genes, count: int | None) -> list[float] | None:
        """Check the `count` numbers returned for one point. None means that it is undefined."""
        several = count != 1 and (isinstance(returned, list | tuple) or np.ndim(returned) == 1)
        values = list(returned) if several else [returned]
        if self.forgiving and not several and math.isnan(self._checked(returned, point)):
            return None
        if len(values) != (count or len(values)) or not values:
            raise FitnessError(
                f"The {self.role} function must return {count or 'one or more'} numbers, but gave "
                f"{len(values)} at {self.space.describe(point)}."
            )
        return [self._checked(value, point) for value in values]

    def _table(self, rows: list[list[float] | None]) -> Floats:
        width = self.count or next((len(row) for row in rows if row), 1)
        undefined = [math.nan] * width
        numbers = [number for row in rows for number in row or undefined]
        return np.array(numbers, float).reshape(-1, width)

    def _checked_together(self, returned: Any, points: Genes) -> Floats:
        count, role = self.count, self.role
        if isinstance(returned, list | tuple) and len({np.shape(each) for each in returned}) > 1:
            raise FitnessError(
                f"The vectorized {role} function returned arrays of different shapes. "
                "Each must have one number for each individual."
            )
        returned = np.asarray(returned)
        scores = returned[None] if returned.ndim == 1 else returned
        if scores.ndim != 2 or scores.shape != (count or len(scores), len(points)):
            wanted = (count, len(points)) if count and count > 1 else (len(points),)
            given = (
                f"arrays of {len(points)} individuals"
                if self.space.named
                else f"an array of shape {points.T.shape}, which is (unknowns, individuals)"
            )
            raise FitnessError(
                f"The vectorized {role} function was given {given}, so it must return shape "
                f"{wanted}, but it returned shape {returned.shape}. "
                + diagnosis.AXIS_REMEDY
                + (_SEVERAL if count == 1 and returned.shape[1:] == wanted else "")
            )
        if scores.dtype.kind in ("biuf" if role == "fitness" else "iuf"):
            table, finite = scores.T.astype(float), np.isfinite(scores)
            if np.count_nonzero(finite) == finite.size:
                return table
            if self.forgiving:
                return np.where(finite.T, table, np.nan)
        # One complex score makes the whole array complex: blame only those that really are.
        rows = [
            [v.real if isinstance(v, complex) and not v.imag else v for v in row]
            for row in scores.tolist()
        ]
        return np.array(
            [[self._checked(*pair) for pair in zip(row, points, strict=True)] for row in rows]
        ).T

    def _checked(self, value: object, point: Genes) -> float:
        if isinstance(value, float) and math.isfinite(value):
            return value
        if isinstance(value, np.ndarray | np.generic) and value.size == 1:
            value = value.item()
        if isinstance(value, bool) and self.role != "fitness":
            fault, remedy = f"{value},", diagnosis.COMPARISON_REMEDY[self.role]
        elif isinstance(value, float | Real | Decimal):
            number = float_or_inf(value)
            if math.isfinite(number) or self.forgiving:
                return number if math.isfinite(number) else math.nan
            if math.isnan(number):
                fault = "NaN (not a number)"
                remedy = "Look for a root or logarithm of a negative number, or 0/0"
            else:
                fault = "infinite"
                remedy = "Look for a division by zero, log(0) or a huge power"
            remedy += (
                f", and change the function or narrow the ranges. {diagnosis.UNDEFINED_REMEDY}"
            )
        elif isinstance(value, complex):
            if self.forgiving and value.imag:  # what Python makes of a negative number's root
                return math.nan
            fault = f"complex, {value:.4g},"
            remedy = f"Return its real part or its absolute value. {diagnosis.UNDEFINED_REMEDY}"
        else:
            fault = f"{reprlib.repr(value)}, which is not a number,"
            remedy = "The function must return one real number."
            remedy += _SEVERAL if isinstance(value, list | tuple | np.ndarray) else ""
        raise FitnessError(f"The {self.role} is {fault} at {self.space.describe(point)}. {remedy}")


def absent(*_: object, **__: object) -> float:
    """Stand in for a function that was never given, or that a file could not hold."""
    raise InputError(
        "This problem does not have its function. Give it to Problem or, for a saved file, use "
        "lga.load(path, problem=...). If you score each candidate yourself, use lga.Search."
    )
