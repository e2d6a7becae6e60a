"""Penalties: what becomes of an individual that breaks a constraint (Coley §4.3, §6.3).

`violation` is 0 for a feasible individual, and otherwise says how far from feasible it is.
"""

import numpy as np

from lga._core.arrays import Floats
from lga._core.checks import finite_number
from lga._core.errors import InputError
from lga._core.ranks import worst_and_spread
from lga.population import Population

__all__ = ["feasible_first", "fixed", "growing", "tightening", "zero_fitness"]


def feasible_first(fitness: Floats, violation: Floats) -> Floats:
    """Put every infeasible individual below every feasible one, the worst offenders lowest.

    Their own fitness is ignored. There is no strength to choose, which makes this the default.
    """
    worst_offence = violation.max(axis=-1, keepdims=True)
    offence = violation / np.where(worst_offence > 0, worst_offence, 1)
    worst, spread = worst_and_spread(fitness, violation == 0)
    return np.where(violation > 0, worst - spread * (0.01 + offence), fitness)


def zero_fitness(fitness: Floats, violation: Floats) -> Floats:
    """Give an infeasible individual no fitness, however near it came.

    Among costs or negative fitness, the wheel's zero is put a little below the worst feasible
    individual. Linear scaling can hand back a slot, so turn it off to be strict.
    """
    worst, spread = worst_and_spread(fitness, violation == 0)
    return np.where(violation > 0, np.where(worst < 0, worst - 0.01 * spread, 0), fitness)


def fixed(fitness: Floats, violation: Floats, strength: float) -> Floats:
    """Take away `strength` for each unit of violation."""
    return fitness - _not_negative("strength", strength) * violation


def growing(
    fitness: Floats, violation: Floats, population: Population, strength: float, power: float = 0.8
) -> Floats:
    """Take away strength × (g/G)^power for each unit: lenient early, and strict at the end."""
    growth = population.progress ** _not_negative("power", power)
    return fixed(fitness, growth * violation, strength)


def tightening(
    fitness: Floats, violation: Floats, population: Population, until: float = 0.7
) -> Floats:
    """Put the feasible first, but forgive a small violation, and less of one as the run goes on.

    An equality leaves so thin a sheet of feasible points that a search which insists on them cannot
    move. The tolerance begins at the median violation, and is gone after the share `until` of the
    run. This is Takahama and Sakai's ε-constrained method.
    """
    if not 0 < finite_number("The penalty's until", until) <= 1:
        raise InputError(f"The penalty's until is a share of the run, so it cannot be {until:g}.")
    memory = population.memory
    if "tolerance" not in memory:
        memory["tolerance"] = np.median(violation, axis=-1, keepdims=True)
    tolerance = memory["tolerance"] * max(0, 1 - population.progress / until) ** 8
    return feasible_first(fitness, np.where(violation > tolerance, violation, 0))


def _not_negative(name: str, value: float) -> float:
    if finite_number(f"The penalty's {name}", value) < 0:
        raise InputError(
            f"The penalty's {name} must be 0 or more, even when minimising, not {value:g}."
        )
    return value
