"""The kinds of unknown that a `Problem` can name: `Real`, `Whole` and `Choice`.

An unknown is seen in three ways. Its *value* is what the fitness function is given. Its *number*
is what arrays of unknowns hold: the value itself or, for a choice, its place in the list. Its
*coordinate* is what a search moves, within a *span* in which every stretch deserves equal effort.
"""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import KW_ONLY, dataclass
from numbers import Real as RealNumber
from typing import Any

import numpy as np

from lga._core.arrays import Floats, Genes
from lga._core.checks import finite_number
from lga._core.errors import InputError

__all__ = ["Choice", "Real", "Whole"]

_LARGEST_WHOLE = 10**15  # a float holds every half up to here


@dataclass(frozen=True)
class Real:
    """Any number from `low` to `high`. Equal bounds fix it.

    Attributes:
        low: the least value.
        high: the greatest.
        log: whether each factor of ten gets equal effort, which suits a range such as 0.001 to
            100. If so, `low` must be above zero.

    Example:
        >>> problem = lga.Problem(unknowns={"rate": lga.Real(0.1, 100, log=True)})
        >>> search = lga.Search(problem, lga.Settings(population_size=200, substring_length=2))
        >>> sorted({round(each["rate"], 6) for each in search.ask()})  # all that two bits can say
        [0.1, 1.0, 10.0, 100.0]
    """

    low: float
    high: float
    _: KW_ONLY
    log: bool = False

    def __post_init__(self) -> None:
        _set_bounds(self, finite_number("A bound", self.low), finite_number("A bound", self.high))
        if math.isinf(self.high - self.low):
            raise InputError(f"{self} is too wide to compute with. Rescale the unknown.")
        if self.log and self.low <= 0:
            raise InputError(
                f"{self} is logarithmic, so it must stay above zero. "
                "Start from the smallest value that matters, such as 0.001."
            )

    @property
    def _span(self) -> tuple[float, float]:
        if self.low == self.high:
            return 0, 1  # a search needs room to move, though here it changes nothing
        return (math.log(self.low), math.log(self.high)) if self.log else (self.low, self.high)

    def _numbers(self, coordinates: Floats) -> Floats:
        if not self.log:
            return coordinates.clip(self.low, self.high)
        lower, upper = self._span  # exp(log(x)) need not be x, and a bound must be met exactly
        inside = np.exp(coordinates).clip(self.low, self.high)
        return np.select(
            [coordinates <= lower, coordinates >= upper], [self.low, self.high], inside
        )

    def _coordinates(self, numbers: Floats) -> Floats:
        return (np.log(numbers) if self.log else numbers).clip(*self._span)

    def _values(self, numbers: Floats) -> Genes:
        return numbers.copy()

    def _number(self, name: str, value: object) -> float:
        return _within(self, name, value)


@dataclass(frozen=True)
class Whole:
    """Any whole number (integer) from `low` to `high`, both included.

    Attributes:
        low: the least value. Both bounds must be within ±10^15.
        high: the greatest.

    Example:
        >>> problem = lga.Problem(lambda n: n * (14 - n), unknowns={"n": lga.Whole(1, 13)})
        >>> lga.solve(problem).best.values
        {'n': 7}
    """

    low: int
    high: int

    def __post_init__(self) -> None:
        bounds = [finite_number("A bound", bound) for bound in (self.low, self.high)]
        if any(bound % 1 or abs(bound) > _LARGEST_WHOLE for bound in bounds):
            raise InputError(f"The bounds of {self} must be whole numbers, within ±10^15.")
        _set_bounds(self, *map(int, bounds))

    @property
    def _span(self) -> tuple[float, float]:
        return self.low - 0.5, self.high + 0.5  # so that the ends get their full share

    def _numbers(self, coordinates: Floats) -> Floats:
        return np.floor(coordinates + 0.5).clip(self.low, self.high)

    def _coordinates(self, numbers: Floats) -> Floats:
        return numbers

    def _values(self, numbers: Floats) -> Genes:
        return np.rint(numbers).astype(np.int64)

    def _number(self, name: str, value: object) -> float:
        if (number := _within(self, name, value)) % 1:
            raise InputError(f"{name} = {value} is not a whole number.")
        return number


@dataclass(frozen=True)
class Choice:
    """One of some options, as for a categorical variable.

    Attributes:
        options: a list of things of any type, which the fitness function is given as they are.
            If they have a natural order, keep to it. A set is refused, because it has none.

    Example:
        >>> density = {"aluminium": 2.7, "steel": 7.9, "brass": 8.5}
        >>> unknowns = {"metal": lga.Choice(["aluminium", "steel", "brass"])}
        >>> best = lga.solve(lga.Problem(lambda metal: density[metal], unknowns=unknowns)).best
        >>> best.values, best.unknowns.tolist()  # an array holds the option's place
        ({'metal': 'brass'}, [2.0])
    """

    options: Sequence[Any]

    def __post_init__(self) -> None:
        given = self.options
        # A set's order changes from one session to the next, and a seed's run would change too.
        if isinstance(given, str | Set) and not isinstance(given, type({}.keys())):
            given = ()
        if isinstance(given, np.ndarray) and given.ndim == 1:
            given = given.tolist()
        if not isinstance(given, Iterable) or not (options := tuple(given)):
            raise InputError(
                "A Choice needs a list of options, such as Choice(['steel', 'brass']), "
                f"not {self.options!r}."
            )
        object.__setattr__(self, "options", options)

    @property
    def low(self) -> int:
        """The place of the first option."""
        return 0

    @property
    def high(self) -> int:
        """The place of the last option."""
        return len(self.options) - 1

    @property
    def _span(self) -> tuple[float, float]:
        return -0.5, self.high + 0.5

    def _numbers(self, coordinates: Floats) -> Floats:
        return np.floor(coordinates + 0.5).clip(0, self.high)

    def _coordinates(self, numbers: Floats) -> Floats:
        return numbers

    def _values(self, numbers: Floats) -> Genes:
        return np.fromiter(self.options, object)[np.rint(numbers).astype(np.intp)]

    def _number(self, name: str, value: object) -> float:
        for place, option in enumerate(self.options):
            if option is value or np.array_equal(np.array(option, object), np.array(value, object)):
                return place
        raise InputError(f"{name} = {value!r} is not one of {list(self.options)}.")


_Unknown = Real | Whole | Choice


def _checked_unknowns(unknowns: object) -> dict[str, _Unknown]:
    """Check a problem's `unknowns`, and make a `Real` of each plain pair."""
    if not isinstance(unknowns, Mapping) or not unknowns:
        raise InputError(
            "The unknowns must be a dictionary, such as {'width': (0, 1), 'teeth': "
            f"lga.Whole(12, 60)}}, not {unknowns!r}."
        )
    return {name: _checked_unknown(name, kind) for name, kind in unknowns.items()}


def _checked_unknown(name: object, kind: Any) -> _Unknown:
    if not isinstance(name, str):
        raise InputError(f"The name of an unknown must be text, not {name!r}.")
    if isinstance(kind, _Unknown):
        return kind
    is_pair = isinstance(kind, tuple | list | np.ndarray) and len(kind) == 2
    if not is_pair or not all(isinstance(bound, RealNumber) for bound in kind):
        raise InputError(
            f"The unknown {name!r} must be a (low, high) pair, lga.Real(low, high), "
            f"lga.Whole(low, high) or lga.Choice(options), not {kind!r}."
        )
    try:
        return Real(*kind)
    except InputError as error:
        raise InputError(f"The unknown {name!r} cannot be used. {error}") from None


def _set_bounds(unknown: Real | Whole, low: float, high: float) -> None:
    if low > high:
        raise InputError(f"{unknown} is reversed. Give the lower bound first.")
    vars(unknown).update(low=low, high=high)


def _within(unknown: Real | Whole, name: str, value: object) -> float:
    number = finite_number(name, value)
    if not unknown.low <= number <= unknown.high:
        raise InputError(
            f"{name} = {value} is outside its range of {unknown.low:.15g} to {unknown.high:.15g}. "
            "It must lie within the problem's ranges."
        )
    return number
