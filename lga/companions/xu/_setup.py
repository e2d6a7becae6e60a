"""The settings that a `ga.inp` file holds (Xu §4.4)."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any

from lga._core.checks import checked_range, finite_number, probability, whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed, given_seed

POPULATION_LIMIT = 10**6
GENERATION_LIMIT = 10**6
UNKNOWN_LIMIT = 10**5
INTEGER_LIMIT = 10**15  # so that a double holds every integer, and every difference, exactly

# Numbers that the thesis leaves open. Xu's files have no such keys, so a file may leave them out.
EXTRA_KEYS = {
    "children": "Number of Children",
    "elite": "Number of Elite",
    "dynamic_degree": "Degree of Dynamic Mutation",
    "temperature": "Starting Temperature",
}
KEYS = {
    "population_size": "Population Size",
    "crossover_rate": "Crossover Rate",
    "mutation_rate": "Mutation Rate",
    "seed": "Seed for Random Function",
    "encoding": "Encoding",
    "selection": "Selection Method",
    "crossover_non_fp": "Crossover Method(Non-FP)",
    "crossover_fp": "Crossover Method(FP)",
    "mutation_non_fp": "Mutation Method(Non-FP)",
    "mutation_fp": "Mutation Method(FP)",
    "replacement": "Replacement Method",
    "termination": "Termination Criterion",
    "generations": "Number of Generations",
    "converged_alleles": "Percentage of Converged Alleles",
    "fitness_progress": "Factor of Fitness Progress",
    **EXTRA_KEYS,
}
_BLENDS = ("Arithmetic", "Heuristic", "Genewise Arithmetic")
_CROSSOVERS = ("Single Point", "Double Point", "Uniform", *_BLENDS)
_MUTATIONS = ("Uniform", "Dynamic", "Boundary", "Creep")
CHOICES = {
    "encoding": ("Mix", "Bit String"),
    "selection": (
        "Roulette Wheel",
        "SUS",
        "Baker Rank",
        "Reeves Rank",
        "Tournament",
        "Annealed Tournament",
    ),
    "crossover_non_fp": _CROSSOVERS,
    "crossover_fp": _CROSSOVERS,
    "mutation_non_fp": _MUTATIONS,
    "mutation_fp": _MUTATIONS,
    "replacement": ("Generational", "Steady State", "Evolution Strategy"),
    "termination": (
        "Number of Generations",
        "Percentage of Converged Alleles",
        "Fitness Progress",
        "Hybrid",
    ),
}
FOR_NUMBERS = (*_BLENDS, "Dynamic", "Boundary", "Creep")  # these need a range
_OTHER_NAMES = {
    "roulette": "Roulette Wheel",
    "universal": "SUS",
    "stochasticuniversalsampling": "SUS",
    "arithmetical": "Arithmetic",
    "nonuniform": "Dynamic",
    "dynamicnonuniform": "Dynamic",
}


@dataclass(frozen=True, kw_only=True)
class Setup:
    """One field for each key of `ga.inp`. The defaults are those of Xu's Figure 4.2.

    The unknowns are in the order of Xu's sample run: integers, then floats, then each bit.
    A method is named as in the file, in any letter case, with or without spaces.

    Attributes:
        population_size: N.
        crossover_rate: the chance that a pair is crossed.
        mutation_rate: the chance that each gene mutates.
        seed: used unless `run` is given another. None chooses a new one each time.
        encoding: Mix, or Bit String, which turns the floats into bits too.
        selection: Roulette Wheel, SUS, Baker Rank, Reeves Rank, Tournament or Annealed Tournament.
        crossover_non_fp, crossover_fp: Single Point, Double Point, Uniform, Arithmetic, Heuristic
            or Genewise Arithmetic. The second is for floats, and the first for the rest.
        mutation_non_fp, mutation_fp: Uniform, Dynamic, Boundary or Creep.
        replacement: Generational, Steady State or Evolution Strategy.
        termination: Number of Generations, Percentage of Converged Alleles, Fitness Progress or
            Hybrid.
        generations: the most that a run may have, whatever the termination.
        converged_alleles: the share of the population that must agree about every gene.
        fitness_progress: the least relative gain in the best fitness that counts as progress.
        children: how many a generation has. Xu's Steady State has 2, to judge by his tables.
            None gives N/2 for Steady State, and otherwise N.
        elite: how many of the best pass unchanged to the next generation.
        dynamic_degree: b, in Dynamic mutation. With 0, its steps never shrink.
        temperature: where the Annealed Tournament's starts, in the units of the fitness.
        string_lengths: the length of each bit string.
        float_ranges: (lower, upper) for each floating-point variable.
        integer_ranges: (lower, upper) for each integer variable, both included.

    Example:
        >>> from lga.companions.xu import Setup
        >>> setup = Setup(selection="roulettewheel", float_ranges=[(-2, 2)], string_lengths=[8])
        >>> setup.selection, setup.unknowns  # one float and eight bits
        ('Roulette Wheel', 9)
    """

    population_size: int = 100
    crossover_rate: float = 0.4
    mutation_rate: float = 0.3
    seed: Seed = None
    encoding: str = "Mix"
    selection: str = "SUS"
    crossover_non_fp: str = "Double Point"
    crossover_fp: str = "Double Point"
    mutation_non_fp: str = "Uniform"
    mutation_fp: str = "Uniform"
    replacement: str = "Generational"
    termination: str = "Number of Generations"
    generations: int = 200
    converged_alleles: float = 0.9
    fitness_progress: float = 0.01
    children: int | None = None
    elite: int = 1
    dynamic_degree: float = 5.0
    temperature: float = 1.0
    string_lengths: Sequence[int] = ()
    float_ranges: Sequence[tuple[float, float]] = ()
    integer_ranges: Sequence[tuple[int, int]] = ()

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            value = getattr(self, name)
            value = checked(name, value) if name in KEYS else _checked_variables(name, value)
            object.__setattr__(self, name, value)
        _count("The number of unknowns, counting each bit,", self.unknowns, 0, UNKNOWN_LIMIT)
        for name in ("crossover_non_fp", "mutation_non_fp"):
            check_method_suits(name, getattr(self, name), self.encoding, self.string_lengths)
        _check_places(self)

    @property
    def unknowns(self) -> int:
        """How many numbers the fitness function is given, counting each bit as one."""
        return len(self.integer_ranges) + len(self.float_ranges) + sum(self.string_lengths)

    @property
    def idle_methods(self) -> list[str]:
        """The floating-point methods chosen that a Bit String encoding cannot use."""
        if not self.float_ranges or self.encoding != "Bit String":
            return []
        return [each for each in (self.crossover_fp, self.mutation_fp) if each in FOR_NUMBERS]


def plain(text: str) -> str:
    """Drop the letter case, spacing and punctuation, in which names may differ."""
    return re.sub(r"[\W_]", "", text.casefold())


def checked(field: str, value: Any) -> Any:
    """Give the value of one of the `KEYS` in its standard form."""
    key = KEYS[field]
    if field in CHOICES:
        name = plain(str(value))
        for choice in CHOICES[field]:
            if name == plain(choice) or _OTHER_NAMES.get(name) == choice:
                return choice
        raise InputError(
            f"{key} cannot be {str(value)[:60]!r}. Choose from {', '.join(CHOICES[field])}."
        )
    match field:
        case "population_size":
            return _count(key, value, 2, POPULATION_LIMIT)
        case "generations":
            return _count(key, value, 1, GENERATION_LIMIT)
        case "seed":
            return given_seed(value, key)
        case "children":
            return None if value is None else _count(key, value, 1, POPULATION_LIMIT)
        case "elite":
            return _count(key, value, 1, POPULATION_LIMIT)
        case "fitness_progress" | "dynamic_degree" | "temperature":
            if finite_number(key, value) < 0:
                usual = getattr(Setup, field)
                raise InputError(f"{key} cannot be negative, as {value:g} is. Try {usual:g}.")
            return float(value)
    return probability(key, value)


def checked_variable(field: str, number: int, value: Any) -> Any:
    """Give one variable's length or range in its standard form."""
    if field == "string_lengths":
        return _count(f"The length of String Var{number}", value, 1, UNKNOWN_LIMIT)
    name = f"{'FP' if field == 'float_ranges' else 'Int'} Var{number}"
    try:
        lower, upper = value
    except (TypeError, ValueError):
        raise InputError(f"The range of {name} must be two numbers, such as -3, 3.") from None
    bounds = checked_range(name, lower, upper)
    if field == "float_ranges":
        return bounds
    if not all(bound.is_integer() and abs(bound) <= INTEGER_LIMIT for bound in bounds):
        raise InputError(
            f"The bounds of {name} must be whole numbers within {INTEGER_LIMIT:.0e} of zero, "
            f"not {bounds[0]:g} and {bounds[1]:g}."
        )
    return int(lower), int(upper)


def check_method_suits(
    field: str, method: str, encoding: str, string_lengths: Sequence[int]
) -> None:
    """Refuse a method that works on numbers, where it would be given bits."""
    if method in FOR_NUMBERS and (encoding == "Bit String" or string_lengths):
        others = ", ".join(choice for choice in CHOICES[field] if choice not in FOR_NUMBERS)
        cause = "there are bit-string variables" if string_lengths else "the Encoding is Bit String"
        raise InputError(
            f"{KEYS[field]} cannot be {method}, which works on numbers, because {cause}. "
            f"Choose from {others}."
        )


def _check_places(setup: Setup) -> None:
    """Make sure that the population has room for both the elite and the children."""
    size, children = setup.population_size, setup.children
    if setup.replacement == "Generational" and children not in (None, size):
        raise InputError(
            f"Generational replacement has a child for every place, so {KEYS['children']} cannot "
            f"be {children}. Leave it out, or choose Steady State."
        )
    newcomers = (children or round(size / 2)) if setup.replacement == "Steady State" else 1
    if setup.elite + newcomers > size:
        raise InputError(
            f"A population of {size} has no room for an elite of {setup.elite} and {newcomers} "
            f"more. Lower {KEYS['elite']} or {KEYS['children']}."
        )


def _checked_variables(field: str, values: object) -> tuple[Any, ...]:
    if not isinstance(values, Iterable):
        raise InputError(f"{field} must be a list, with an entry for each variable.")
    return tuple(checked_variable(field, number, each) for number, each in enumerate(values, 1))


def _count(name: str, value: object, least: int, most: int) -> int:
    count = whole_number(name, value, least)
    if count > most:
        raise InputError(f"{name} is over the limit of {most:,}. Make it smaller.")
    return count
