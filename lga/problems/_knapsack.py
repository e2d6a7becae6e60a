"""The 0/1 knapsack problem, with an exact method to judge a search by."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Integers
from lga._core.checks import finite_number, fits_in_memory, whole_number
from lga._core.errors import InputError
from lga.problem import Problem


@dataclass(frozen=True)
class Knapsack:
    """Items to take or leave, so that the load is worth the most and still fits.

    A load is a string with a bit for each item, where 1 means "take it".

    Attributes:
        weights: a whole number for each item.
        values: what each item is worth.
        capacity: the most weight that the sack holds, a whole number.

    Example:
        >>> sack = lga.problems.Knapsack(weights=[5, 3, 3], values=[10, 7, 6], capacity=6)
        >>> print(sack.best_load(), sack.value([0, 1, 1]), sack.excess([1, 1, 0]))
        [0 1 1] 13.0 2.0
    """

    weights: Sequence[int]
    values: Sequence[float]
    capacity: int

    def __post_init__(self) -> None:
        if not (isinstance(self.weights, Iterable) and isinstance(self.values, Iterable)):
            raise InputError("Give the weights and the values as lists, such as [3, 1, 2].")
        weights = tuple(whole_number("A weight", weight, 0) for weight in self.weights)
        values = tuple(finite_number("A value", value) for value in self.values)
        if not weights or len(weights) != len(values):
            raise InputError(
                "A knapsack needs one item or more, each with a weight and a value, but there are "
                f"{len(weights)} weights and {len(values)} values."
            )
        if min(values) < 0:
            raise InputError(f"A value must be 0 or more, not {min(values):g}. Leave the item out.")
        object.__setattr__(self, "weights", weights)
        object.__setattr__(self, "values", values)
        object.__setattr__(self, "capacity", whole_number("The capacity", self.capacity, 0))

    def weight(self, bits: ArrayLike) -> Floats:
        """Add up the weights of the items taken.

        Args:
            bits: one load, or many shaped (item, load).

        Returns:
            The weight of each load.
        """
        return _total(self.weights, bits)

    def value(self, bits: ArrayLike) -> Floats:
        """Add up the values of the items taken, whether or not they fit.

        Args:
            bits: one load, or many shaped (item, load).

        Returns:
            The value of each load.
        """
        return _total(self.values, bits)

    def excess(self, bits: ArrayLike) -> Floats:
        """Give the weight over the capacity.

        Args:
            bits: one load, or many shaped (item, load).

        Returns:
            The excess of each load, which is 0 or less if it fits.
        """
        return self.weight(bits) - self.capacity

    def fitness(self, bits: ArrayLike) -> Floats:
        """Score a load, with a death penalty for one that is too heavy.

        If few random loads fit, this gives a search nothing to follow. Use `problem` instead.

        Args:
            bits: one load, or many shaped (item, load).

        Returns:
            The value of each load that fits, and 0 for any other.
        """
        return np.where(self.excess(bits) > 0, 0, self.value(bits))

    def best_load(self) -> Integers:
        """Find a most valuable load that fits, exactly, by dynamic programming.

        The work grows as the number of items times the capacity.

        Returns:
            A bit for each item.
        """
        room = min(self.capacity, sum(self.weights))
        items = len(self.weights)
        fits_in_memory((items + 24) * (room + 1), "Measure the weights in a coarser unit.")
        best = np.zeros(room + 1)  # best[c]: the most that the items so far give in capacity c
        taken = np.zeros((items, room + 1), dtype=bool)
        for item, (weight, value) in enumerate(zip(self.weights, self.values, strict=True)):
            if weight <= room:
                with_item = best[: room + 1 - weight] + value
                taken[item, weight:] = with_item > best[weight:]
                best[weight:] = np.maximum(best[weight:], with_item)

        bits = np.zeros(items, dtype=np.intp)
        for item in reversed(range(items)):  # retrace the choices, from the last to the first
            if taken[item, room]:
                bits[item] = 1
                room -= self.weights[item]
        return bits

    def problem(self, name: str = "knapsack") -> Problem:
        """State the knapsack for `lga.evolve`, with the capacity as a constraint.

        Args:
            name: what to call it in tables and plots.

        Returns:
            A problem on bits, to maximise the value. Its optimum is found by `best_load`.
        """
        best = self.best_load()
        return Problem(
            self.value,
            bits=len(best),
            constraint=self.excess,
            vectorized=True,
            name=name,
            optimum=float(self.value(best)),
            optimum_at=tuple(best.tolist()),
        )


def _total(amounts: Sequence[float], bits: ArrayLike) -> Floats:
    loads = np.asarray(bits)
    if loads.shape[:1] != (len(amounts),) or loads.dtype.kind not in "biuf":
        raise InputError(
            f"A load needs a 0 or a 1 for each of the {len(amounts)} items, along its first axis, "
            f"but this has shape {loads.shape} and type {loads.dtype}."
        )
    total: Floats = np.einsum("i,i...->...", np.array(amounts, dtype=float), loads)
    return total
