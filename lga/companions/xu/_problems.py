"""The thesis's test problems (Xu §4.4 and chapter 5), with the settings in its appendix."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from lga._core.arrays import Floats
from lga._io.bundle import DATA
from lga.companions.xu._setup import Setup
from lga.problems import Knapsack


@dataclass(frozen=True)
class Case:
    """One of the thesis's experiments.

    Attributes:
        fitness: takes an array shaped (unknowns, individuals), with any integers first.
        setup: the thesis's settings. For a comparison, they are those of one contender.
        optimum: the best fitness possible.
        optimum_at: unknowns that give it.
        minimize: whether the fitness is a cost.
        knapsack: the items and the capacity, if the problem is a knapsack.
    """

    fitness: Callable[[Floats], Floats]
    setup: Setup
    optimum: float
    optimum_at: tuple[float, ...]
    minimize: bool = True
    knapsack: Knapsack | None = None


def _rosenbrock(x: Floats) -> Floats:
    return 100 * (x[0] ** 2 - x[1]) ** 2 + (1 - x[0]) ** 2


def _flat_ground(x: Floats) -> Floats:
    return 100 * np.abs(x[0] ** 2 - x[1]) + (1 - x[0]) ** 2


def _hollow_ground(x: Floats) -> Floats:
    return 100 * np.sqrt(np.abs(x[0] ** 2 - x[1])) + (1 - x[0]) ** 2


def _bohachevsky(x: Floats) -> Floats:
    ripples = 0.3 * np.cos(3 * np.pi * x[0]) + 0.4 * np.cos(4 * np.pi * x[1])
    return x[0] ** 2 + 2 * x[1] ** 2 + 0.7 - ripples


def _schaffer_f7(x: Floats) -> Floats:
    squared = x[0] ** 2 + x[1] ** 2
    return squared**0.25 * (np.sin(50 * squared**0.1) ** 2 + 1)


def _ridge(x: Floats) -> Floats:
    return 10 * x[0] ** 2 - np.abs(x[1]) + np.abs(x[2]) + np.abs(x[3])


def _camel(x: Floats) -> Floats:
    first, second = x[0] ** 2, x[1] ** 2
    return (4 - 2.1 * first + first**2 / 3) * first + x[0] * x[1] + 4 * (second - 1) * second


def _four_powers(x: Floats) -> Floats:
    return 10 * (x[0] ** 2) ** 2 + 5 * x[1] ** 2 + np.abs(x[2]) + np.sqrt(np.abs(x[3]))


def _easom(x: Floats) -> Floats:
    well = np.cos(x[0]) * np.cos(x[1]) * np.exp(-((x[0] - np.pi) ** 2) - (x[1] - np.pi) ** 2)
    return 1 - well + 50 * (x[2] ** 2) ** 2 + 10 * x[3] ** 2 + 2 * np.abs(x[4])


def _weighted_squares(x: Floats) -> Floats:
    return x[0] ** 2 + 2 * x[1] ** 2 + 3 * x[2] ** 2 + 4 * x[3] ** 2 + 5 * x[4] ** 2


# What most of the appendix's files have in common.
_USUAL = Setup(
    population_size=500,
    crossover_rate=0.4,
    mutation_rate=0.1,
    seed=100589,
    selection="SUS",
    crossover_non_fp="Uniform",
    crossover_fp="Arithmetic",
    mutation_non_fp="Uniform",
    mutation_fp="Dynamic",
    replacement="Steady State",
    generations=1000,
)
_MIXED = replace(_USUAL, integer_ranges=[(-3, 3)], float_ranges=[(-2.5, 2.5)])
# Section 5.1.3 keeps Schaffer's x2 within 4 of zero, but the appendix's file has 5.
_RIPPLED = replace(_USUAL, population_size=600, seed=10058, float_ranges=[(-5, 5)] * 2)
# Both files for this comparison say Bit String. The floating-point one can only mean Mix.
_ENCODINGS = replace(
    _USUAL,
    population_size=800,
    mutation_rate=0.4,
    seed=10059,
    crossover_fp="Heuristic",
    mutation_fp="Uniform",
    replacement="Generational",
    float_ranges=[(-5, 5), (-8, 8), (-10, 10), (-10, 10)],
)
_SELECTIONS = replace(_USUAL, seed=10058, selection="Roulette Wheel")
_CROSSOVERS = replace(_USUAL, crossover_fp="Single Point", generations=3300)


def _knapsack(name: str, generations: int) -> Case:
    """Make a knapsack's experiment. The thesis gives no penalty, so that choice is ours."""
    items = json.loads((DATA / "xu-knapsacks.json").read_text("utf-8"))[name]
    sack = Knapsack(items["weights"], items["values"], items["capacity"])
    best = sack.best_load()
    setup = replace(
        _USUAL,
        population_size=100,
        encoding="Bit String",
        crossover_fp="Uniform",
        mutation_fp="Uniform",
        generations=generations,
        string_lengths=[len(best)],
    )
    optimum = float(sack.value(best))
    return Case(sack.fitness, setup, optimum, tuple(best.tolist()), minimize=False, knapsack=sack)


#: The thesis's test problems, by name. Each has a `fitness`, a `setup` and `minimize` to give to
#: `run`, the best possible fitness as `optimum`, unknowns that give it as `optimum_at`, and a
#: `knapsack` if it is one.
PROBLEMS: dict[str, Case] = {
    # Figure 4.2
    "rosenbrock": Case(
        _rosenbrock, Setup(seed=10000, integer_ranges=[(-3, 3)], float_ranges=[(-2, 2)]), 0, (1, 1)
    ),
    # Tables 5.1 and 5.2
    "flat-ground": Case(_flat_ground, replace(_MIXED, mutation_fp="Uniform"), 0, (1, 1)),
    "hollow-ground": Case(_hollow_ground, replace(_MIXED, replacement="Generational"), 0, (1, 1)),
    # Table 5.4 has no file, so it borrows that of Table 5.5, which stops short at 2000 generations.
    "knapsack-10": _knapsack("knapsack-10", generations=500),
    "knapsack-100": _knapsack("knapsack-100", generations=3500),
    # Tables 5.6 and 5.7
    "bohachevsky": Case(_bohachevsky, replace(_RIPPLED, generations=3000), 0, (0, 0)),
    "schaffer-f7": Case(_schaffer_f7, replace(_RIPPLED, generations=4000), 0, (0, 0)),
    # Table 5.8. The thesis gives this function no name. It is as low at x2 = 8.
    "ridge": Case(_ridge, _ENCODINGS, -8, (0, -8, 0, 0)),
    # Table 5.9. It is as low with both signs changed.
    "camel": Case(
        _camel,
        replace(_SELECTIONS, population_size=300, float_ranges=[(-3, 3), (-2, 2)]),
        -1.031628453489877,
        (-0.089842013, 0.712656403),
    ),
    # Table 5.11, which the thesis calls a variant of Rosenbrock's. Its file has 1000 generations.
    "four-powers": Case(
        _four_powers,
        replace(
            _SELECTIONS,
            population_size=200,
            generations=2000,
            float_ranges=[(-3, 3), (-2, 2), (-10, 10), (-10, 10)],
        ),
        0,
        (0, 0, 0, 0),
    ),
    # Tables 5.13 and 5.15
    "easom": Case(
        _easom,
        replace(_CROSSOVERS, float_ranges=[(-3, 5)] * 2 + [(-10, 10)] * 3),
        0,
        (np.pi, np.pi, 0, 0, 0),
    ),
    "weighted-squares": Case(
        _weighted_squares,
        replace(_CROSSOVERS, seed=1005896, float_ranges=[(-10, 10)] * 5),
        0,
        (0, 0, 0, 0, 0),
    ),
}
