"""Calling an operator, which a student may have written, and checking what it gives back."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Genes, Integers, highest, lowest
from lga._core.bits import widened
from lga._core.errors import InputError
from lga._core.marks import Operator, is_ours, name_of
from lga.population import Population

Rule = Callable[[Population], ArrayLike]  # says which runs should stop
_REQUIRED = inspect.Parameter.empty
_ARGUMENTS = {
    "start": "shape, rng",
    "encoding": "genes, ranges, lengths",
    "penalty": "fitness, violation",
    "ranking": "objectives",
    "scaling": "fitness",
    "selection": "fitness, count, rng",
    "crossover": "mothers, fathers, rng",
    "mutation": "genes, probability, rng",
    "variation": "genes, fitness, rng",
    "improvement": "genes, score, rng",
    "replacement": "old, new, rng",
}


class Step:
    """One operator in its role, such as `roulette` as the selection.

    `facts` are what the operator may ask for by name, besides the population.
    """

    def __init__(self, role: str, operator: Operator, **facts: Any) -> None:
        usual = _ARGUMENTS[role]
        if not callable(operator):
            raise InputError(
                f"The {role} must be a function of ({usual}), such as those in lga.operators, "
                f"not {operator!r}."
            )
        self.operator = operator
        self.title = f"The {role} {name_of(operator)!r}"
        self.is_ours = is_ours(operator)
        self.facts, self.wants_population, self.needs_population = {}, False, False
        try:
            signature = inspect.signature(operator)
        except ValueError:  # some compiled functions do not say what they take
            return
        defaults = {name: each.default for name, each in signature.parameters.items()}
        # Any default but None is the operator's own choice, which we leave alone.
        asked = [name for name, each in defaults.items() if each is None or each is _REQUIRED]
        self.facts = {name: fact for name, fact in facts.items() if name in asked}
        self.wants_population = "population" in asked
        self.needs_population = defaults.get("population") is _REQUIRED
        try:
            signature.bind(*usual.split(), **self.facts, **dict.fromkeys({"population"} & {*asked}))
        except TypeError as error:
            raise InputError(
                f"{self.title} must take ({usual}): {error}. "
                "Set any other argument with functools.partial."
            ) from None

    def __call__(self, population: Population | None, *arguments: Any) -> Any:
        """Call the operator, with whichever extras it asked for."""
        if self.wants_population:
            return self.operator(*arguments, **self.facts, population=population)
        return self.operator(*arguments, **self.facts)

    def offered(self, facts: Mapping[str, Any], *arguments: Any) -> Any:
        """Call the operator, with those that it asked for of some facts that keep changing."""
        return self.operator(*arguments, **{name: facts[name] for name in self.facts})

    def handed(self, genes: Genes) -> Genes:
        """Give genes as this operator should have them. Ours know that bits are kept in bytes."""
        return genes if self.is_ours else widened(genes)

    def shaped(self, returned: object, shape: tuple[int, ...]) -> Genes:
        """Insist on an array of this shape."""
        array = np.asarray(returned)
        if array.shape != shape:
            found = "nothing" if returned is None else f"shape {array.shape}"
            raise InputError(f"{self.title} must return shape {shape}, but returned {found}.")
        return array

    def indices(self, returned: object, shape: tuple[int, ...], among: int) -> Integers:
        """Insist on an array of this shape that picks from `among` individuals."""
        array = self.shaped(returned, shape)
        if array.dtype.kind not in "iu" or lowest(array) < 0 or highest(array) >= among:
            raise InputError(f"{self.title} must return whole numbers from 0 to {among - 1}.")
        return array.astype(np.intp, copy=False)
