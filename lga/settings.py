"""The settings of a genetic algorithm."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from lga._core.checks import finite_number, probability, whole_number
from lga._core.errors import InputError

__all__ = ["Settings"]


@dataclass(frozen=True)
class Settings:
    """How to search. The defaults are those of the book's listing.

    Attributes:
        population_size: N, the number of individuals in a generation, at least 2.
        substring_length: l, the number of bits that encode each unknown. The engine also takes
            a list, with a length for each.
        generations: G, counting the random first generation.
        crossover_probability: Pc, the chance that a pair of parents is crossed.
        mutation_probability: Pm, the chance that each bit flips. None means one over the
            length of the whole string.
        elitism: whether the best individual is put back when a generation loses it.
        scaling_constant: cm, the number of children that linear scaling allows the best
            individual for each child of an average one. 0 turns scaling off.

    Example:
        >>> print(lga.Settings(population_size=50, mutation_probability=0.01))
        N = 50, l = 12, G = 20, Pc = 0.6, Pm = 0.01, elitism on, cm = 1.2
        >>> lga.Settings().mutation_probability_for(40)  # one flip in a string, on average
        0.025
    """

    population_size: int = 20
    substring_length: int | Sequence[int] = 12
    generations: int = 20
    crossover_probability: float = 0.6
    mutation_probability: float | None = None
    elitism: bool = True
    scaling_constant: float = 1.2

    def __post_init__(self) -> None:
        checked = {
            "population_size": whole_number("The population size", self.population_size, 2),
            "substring_length": _checked_lengths(self.substring_length),
            "generations": whole_number("The number of generations", self.generations, 1),
        }
        for field, value in checked.items():
            # Python's integers, unlike NumPy's, cannot wrap round when sizes are multiplied.
            object.__setattr__(self, field, value)
        probability("The crossover probability", self.crossover_probability)
        if self.mutation_probability is not None:
            probability("The mutation probability", self.mutation_probability)
        if self.elitism not in (True, False):
            raise InputError(f"Elitism must be True or False, not {self.elitism!r}.")
        if finite_number("The scaling constant", self.scaling_constant) < 0:
            raise InputError(
                f"The scaling constant cannot be negative, as {self.scaling_constant:g} is. "
                "Values from 1 to 2 are usual, and 0 turns scaling off."
            )

    def substring_lengths(self, unknowns: int) -> tuple[int, ...]:
        """Give the length of each substring.

        Args:
            unknowns: how many the problem has.

        Returns:
            A number of bits for each unknown.
        """
        if isinstance(self.substring_length, int):
            return (self.substring_length,) * unknowns
        if len(self.substring_length) != unknowns:
            raise InputError(
                f"There are {len(self.substring_length)} substring lengths for {unknowns} "
                "unknowns. Give one length for all, or one for each."
            )
        return tuple(self.substring_length)

    def mutation_probability_for(self, string_length: int) -> float:
        """Give Pm, filling in the default.

        Args:
            string_length: L, the number of genes in the whole string.

        Returns:
            The `mutation_probability` or, if that is None, 1/L.
        """
        if self.mutation_probability is None:
            return 1 / string_length
        return self.mutation_probability

    def __str__(self) -> str:
        mutation = "1/L" if self.mutation_probability is None else f"{self.mutation_probability:g}"
        return (
            f"N = {self.population_size}, l = {self.substring_length}, G = {self.generations}, "
            f"Pc = {self.crossover_probability:g}, Pm = {mutation}, "
            f"elitism {'on' if self.elitism else 'off'}, cm = {self.scaling_constant:g}"
        )


def _checked_lengths(lengths: object) -> int | tuple[int, ...]:
    if isinstance(lengths, Iterable) and not isinstance(lengths, str):
        return tuple(whole_number("Each substring length", length, 1) for length in lengths)
    return whole_number("The substring length", lengths, 1)
