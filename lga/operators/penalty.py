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

    Their own fitness is ignored, as in the feasibility rules of Deb (2000). There is no strength to
    choose, which makes this the default.

    Args:
        fitness, violation: shaped (run, individual). A violation of 0 is feasible.

    Returns:
        The fitness after the penalty.

    Example:
        >>> fitness, violation = np.array([[10.0, 20, 50, 99]]), np.array([[0.0, 0, 1, 2]])
        >>> judged = lga.operators.penalty.feasible_first(fitness, violation)
        >>> fitness[0, judged[0].argsort()].tolist()  # from worst to best
        [99.0, 50.0, 10.0, 20.0]
    """
    worst_offence = violation.max(axis=-1, keepdims=True)
    offence = violation / np.where(worst_offence > 0, worst_offence, 1)
    worst, spread = worst_and_spread(fitness, violation == 0)
    return np.where(violation > 0, worst - spread * (0.01 + offence), fitness)


def zero_fitness(fitness: Floats, violation: Floats) -> Floats:
    """Give an infeasible individual no fitness, however near it came (Coley §4.3).

    This is the "death penalty". Among costs or negative fitness, the wheel's zero is put a little
    below the worst feasible individual. Linear scaling can hand back a slot, so turn it off to be
    strict.

    Args:
        fitness, violation: shaped (run, individual). A violation of 0 is feasible.

    Returns:
        The fitness after the penalty.

    Example:
        >>> fitness, violation = np.array([[10.0, 20, 99]]), np.array([[0, 0, 0.001]])
        >>> lga.operators.penalty.zero_fitness(fitness, violation).tolist()
        [[10.0, 20.0, 0.0]]
    """
    worst, spread = worst_and_spread(fitness, violation == 0)
    return np.where(violation > 0, np.where(worst < 0, worst - 0.01 * spread, 0), fitness)


def fixed(fitness: Floats, violation: Floats, strength: float) -> Floats:
    """Take away `strength` for each unit of violation: a static penalty (Coley §4.3).

    Args:
        fitness, violation: shaped (run, individual). A violation of 0 is feasible.
        strength: 0 or more, even when minimising.

    Returns:
        The fitness after the penalty.

    Example:
        >>> fitness, violation = np.array([[10.0, 20]]), np.array([[0.0, 2]])
        >>> lga.operators.penalty.fixed(fitness, violation, strength=3).tolist()
        [[10.0, 14.0]]
    """
    return fitness - _not_negative("strength", strength) * violation


def growing(
    fitness: Floats, violation: Floats, population: Population, strength: float, power: float = 0.8
) -> Floats:
    """Take away strength × (g/G)^power for each unit: lenient early, then strict (Coley §6.3).

    Args:
        fitness, violation: shaped (run, individual). A violation of 0 is feasible.
        population: from the engine, to say how far the run has gone.
        strength: the book's K, which is reached in the last generation. It is 0 or more.
        power: 0 or more. The higher it is, the longer the penalty stays lenient.

    Returns:
        The fitness after the penalty.

    Example:
        >>> seen, fitness, violation = [], np.array([[100.0]]), np.array([[1.0]])
        >>> result = lga.evolve(lga.problems.F1, seed=1, observer=seen.append)  # 20 generations
        >>> from lga.operators.penalty import growing
        >>> [growing(fitness, violation, seen[g - 1], 40, power=1).item() for g in (5, 10, 20)]
        [90.0, 80.0, 60.0]
    """
    growth = population.progress ** _not_negative("power", power)
    return fixed(fitness, growth * violation, strength)


def tightening(
    fitness: Floats, violation: Floats, population: Population, until: float = 0.7
) -> Floats:
    """Put the feasible first, but forgive a small violation, and less of one as the run goes on.

    An equality leaves so thin a sheet of feasible points that a search which insists on them cannot
    move. This is the ε-constrained method of Takahama and Sakai (2006).

    Args:
        fitness, violation: shaped (run, individual). A violation of 0 is feasible.
        population: from the engine. Its memory keeps the first tolerance, the median violation.
        until: the share of the run after which nothing is forgiven, above 0 and at most 1.

    Returns:
        The fitness after the penalty.

    Example:
        >>> seen, fitness, violation = [], np.array([[1.0, 2, 3, 4]]), np.array([[0, 0.1, 5, 5]])
        >>> result = lga.evolve(lga.problems.F1, seed=1, observer=seen.append)  # 20 generations
        >>> from lga.operators.penalty import tightening
        >>> [int(tightening(fitness, violation, now).argmax()) for now in (seen[0], seen[-1])]
        [1, 0]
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
