"""The book's test functions, with their ranges and optima.

F1 to F6 are those of Coley's Table 3.1, which turns each into a hill with no negative fitness.
Only F1 to F3 come from De Jong (1975). F4 is from Schaffer and others (1989), by way of Davis
(1991). F5 and F6 are from Bäck (1996), and F6 is Ackley's function.
"""

from collections.abc import Callable

import numpy as np

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga.problem import Problem
from lga.problems._deceptive import deceptive


def _listing(x: Floats) -> Floats:
    # The floor at zero is part of the listing's fitness, so it belongs to the problem.
    return np.maximum(x[0] ** 2 + np.sin(x[1]), 0)


def _square(x: Floats) -> Floats:
    return x[0] ** 2


def _sphere(x: Floats) -> Floats:
    return 79 - np.sum(x**2, axis=0)


def _rosenbrock(x: Floats) -> Floats:
    # Table 3.1 adds the last term, which moves the peak away from (1, 1).
    return 4000 - 100 * (x[0] ** 2 - x[1]) ** 2 - (1 - x[0]) ** 2


def _staircase(x: Floats) -> Floats:
    return 26 - np.sum(np.floor(x), axis=0)


def _ripples(x: Floats) -> Floats:
    squared = x[0] ** 2 + x[1] ** 2
    return 0.5 - (np.sin(np.sqrt(squared)) ** 2 - 0.5) / (1 + 0.001 * squared) ** 2


def _terraced_sphere(x: Floats) -> Floats:
    # The book leaves the constant open. 30 × 60² is the least that avoids negative fitness.
    return 108_000 - np.sum(np.floor(x + 0.5) ** 2, axis=0)


def _ackley(x: Floats) -> Floats:
    # Table 3.1 has the signs of a pit. The constant is open here too, and 22.3 just suffices.
    funnel = 20 * np.exp(-0.2 * np.sqrt(np.mean(x**2, axis=0)))
    bumps = np.exp(np.mean(np.cos(2 * np.pi * x), axis=0))
    return 22.3 + funnel + bumps - 20 - np.e


def _problem(
    name: str,
    fitness: Callable[[Floats], Floats],
    ranges: list[tuple[float, float]],
    optimum: float,
    at: list[float],
) -> Problem:
    return Problem(
        fitness, ranges, vectorized=True, name=name, optimum=optimum, optimum_at=tuple(at)
    )


#: The problem in the book's listing, x1² + sin(x2), with negative values raised to 0.
LISTING = _problem("listing", _listing, [(0, 1), (-3.14159, 3.14159)], 2, at=[1, np.pi / 2])
#: The square of one unknown, which is from 0 to 10.
SQUARE = _problem("square", _square, [(0, 10)], 100, at=[10])
#: The sphere, a smooth hill in 3 unknowns. Its top is 79.
F1 = _problem("F1", _sphere, [(-5.12, 5.12)] * 3, 79, at=[0] * 3)
#: Rosenbrock's function, a narrow curved ridge in 2 unknowns. Its top is 4000.
F2 = _problem("F2", _rosenbrock, [(-2.048, 2.048)] * 2, 4000, at=[1, 1])
#: The step function, a staircase in 5 unknowns. Its top is 56.
F3 = _problem("F3", _staircase, [(-5.12, 5.12)] * 5, 56, at=[-5.12] * 5)
#: Schaffer's rings of ripples, a multimodal function of 2 unknowns. Its top is 1.
F4 = _problem("F4", _ripples, [(-100, 100)] * 2, 1, at=[0, 0])
#: A sphere cut into flat terraces, in 30 unknowns. Its top is 108,000.
F5 = _problem("F5", _terraced_sphere, [(-40, 60)] * 30, 108_000, at=[0] * 30)
#: Ackley's function, a peak covered in bumps, in 30 unknowns. Its top is 22.3.
F6 = _problem("F6", _ackley, [(-20, 30)] * 30, 22.3, at=[0] * 30)

#: The built-in problems, by the names that `named` and the commands take.
BY_NAME = {
    problem.name.lower(): problem
    for problem in [LISTING, SQUARE, F1, F2, F3, F4, F5, F6, deceptive()]
}


def named(name: str) -> Problem:
    """Look up a built-in benchmark problem.

    Args:
        name: "listing", "square", "f1" to "f6" or "deceptive", in either letter case.

    Returns:
        The problem, from `BY_NAME`.

    Example:
        >>> sphere = lga.problems.named("f1")
        >>> sphere.score([1, 2, 3])  # 79 - (1 + 4 + 9)
        65.0
    """
    try:
        return BY_NAME[name.strip().lower()]
    except KeyError:
        raise InputError(
            f"No problem is called {name!r}. Choose from {', '.join(BY_NAME)}."
        ) from None
