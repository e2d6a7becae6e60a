"""How well, and how fast, runs did (Coley §3.1)."""

import numpy as np

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga.result import Curves, Result


def online_performance(result: Curves) -> Floats:
    """Give De Jong's on-line performance, the mean fitness of everyone so far (Coley §3.1).

    Args:
        result: of one or more runs. It needs no history.

    Returns:
        The running mean of `mean_fitness`, shaped (run, generation).

    Example:
        >>> run = lga.Curves(best_fitness=np.array([[2, 6, 7]]), mean_fitness=np.array([[1, 3, 5]]))
        >>> lga.analysis.online_performance(run).tolist()
        [[1.0, 2.0, 3.0]]
    """
    return _running_mean(result.mean_fitness)


def offline_performance(result: Curves) -> Floats:
    """Give De Jong's off-line performance, the mean of the generations' bests so far (Coley §3.1).

    Args:
        result: of one or more runs. It needs no history.

    Returns:
        The running mean of `best_fitness`, shaped (run, generation).

    Example:
        >>> run = lga.Curves(best_fitness=np.array([[2, 6, 7]]), mean_fitness=np.array([[1, 3, 5]]))
        >>> lga.analysis.offline_performance(run).tolist()
        [[2.0, 4.0, 5.0]]
    """
    return _running_mean(result.best_fitness)


def _running_mean(curves: Floats) -> Floats:
    shrink = 2.0 ** curves.shape[1].bit_length()  # so that the total cannot overflow
    return (curves / shrink).cumsum(axis=1) / np.arange(1, curves.shape[1] + 1) * shrink


def convergence_velocity(result: Curves) -> Floats:
    """Measure how far each run has come, as ln √(last best / first best) (Coley §3.1).

    Args:
        result: one whose first and last best fitness are above zero in every run.

    Returns:
        A number for each run. Progress is positive, because minimising inverts the ratio.

    Example:
        >>> run = lga.Curves(best_fitness=np.array([[2, 5, 8]]), mean_fitness=np.array([[1, 3, 5]]))
        >>> lga.analysis.convergence_velocity(run).round(3).tolist()  # ln √4 = ln 2
        [0.693]
    """
    ends = result.best_fitness[:, [0, -1]]
    if ends.min() <= 0:
        raise InputError(
            "Convergence velocity is the logarithm of a ratio, so the first and last best "
            f"fitness must be above zero, but one is {ends.min():g}."
        )
    first, last = np.log(ends).T
    return (first - last if result.minimize else last - first) / 2


def evaluations_to_target(result: Result, target: float) -> Floats:
    """Count each run's evaluations to the end of the first generation that reached `target`.

    Args:
        result: of a problem with one objective.
        target: the fitness to reach or pass or, when minimising, the cost to get down to.

    Returns:
        A count for each run. A run that never reached it gets infinity, so that a mean cannot
        quietly leave out the failures.

    Example:
        >>> result = lga.evolve(lga.problems.SQUARE, runs=2, start=[9])  # 81, among the first 20
        >>> lga.analysis.evaluations_to_target(result, 80).tolist()
        [20.0, 20.0]
        >>> lga.analysis.evaluations_to_target(result, 101).tolist()  # the optimum is 100
        [inf, inf]
    """
    reached = result.best_fitness <= target if result.minimize else result.best_fitness >= target
    return np.where(reached, result.evaluations, np.inf).min(axis=1)
