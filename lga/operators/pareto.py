"""Ranking by several objectives at once: multi-objective optimisation (Coley §4.4).

`objectives` is shaped (..., individual, objective), and more of each is better. One individual
dominates another if it is worse in none and better in at least one. A `radius` is a distance
between objectives, as a share of the diagonal of the first front.

The rankings that take an `importance`, a weight for each objective, are from Bentley §6.5.
"""

import numpy as np

from lga._core.arrays import Floats, Integers
from lga._core.dominance import dominates
from lga.operators._compromises import (
    SumOfWeightedGlobalRatios,
    ratios,
    sum_of_weighted_objectives,
    sum_of_weighted_ratios,
    weighted_average_ranking,
    weighted_maximum_ranking,
)
from lga.operators._distances import distances, sharing_values

__all__ = [
    "SumOfWeightedGlobalRatios",
    "crowding",
    "dominators",
    "front_numbers",
    "nondominated_sorting",
    "pareto_ranking",
    "ratios",
    "sum_of_weighted_objectives",
    "sum_of_weighted_ratios",
    "weighted_average_ranking",
    "weighted_maximum_ranking",
]


def front_numbers(objectives: Floats) -> Integers:
    """Sort individuals into Pareto fronts (Coley §4.4).

    Args:
        objectives: shaped (..., individual, objective). More of each is better.

    Returns:
        1 for those whom nobody dominates, 2 for the undominated of the rest, and so on.

    Example:
        >>> objectives = np.array([[1.0, 4], [3, 3], [4, 1], [2, 2], [1, 1]])
        >>> lga.operators.pareto.front_numbers(objectives).tolist()
        [1, 1, 1, 2, 3]
    """
    beats = dominates(objectives)
    numbers = np.zeros(objectives.shape[:-1], np.intp)
    unranked = numbers == 0
    while unranked.any():
        numbers += unranked
        unranked = (beats & unranked[..., None]).any(axis=-2)
    return numbers


def dominators(objectives: Floats) -> Integers:
    """Count those who dominate each individual (Coley §4.4).

    Args:
        objectives: shaped (..., individual, objective). More of each is better.

    Returns:
        A count for each individual, which is 0 on the Pareto front.

    Example:
        >>> objectives = np.array([[1.0, 4], [3, 3], [4, 1], [2, 2], [1, 1]])
        >>> lga.operators.pareto.dominators(objectives).tolist()
        [0, 0, 0, 1, 4]
    """
    return dominates(objectives).sum(axis=-2)


def nondominated_sorting(objectives: Floats, radius: float = 0.1) -> Floats:
    """Give a fitness of 1 / front number, less for the crowded (Coley §4.4).

    The way of sharing is our own, and never takes an individual down to the next front.

    Args:
        objectives: shaped (..., individual, objective). More of each is better.
        radius: how far sharing reaches, as a share of the first front's diagonal. 0 turns it off.

    Returns:
        One fitness for each individual, above 0 and at most 1.

    Example:
        >>> objectives = np.array([[1.0, 4], [3, 3], [4, 1], [2, 2], [1, 1]])
        >>> lga.operators.pareto.nondominated_sorting(objectives, radius=0).round(2).tolist()
        [1.0, 1.0, 1.0, 0.5, 0.33]
    """
    return _shared(front_numbers(objectives), objectives, radius)


def pareto_ranking(objectives: Floats, radius: float = 0.1) -> Floats:
    """Give a fitness of 1 / (1 + dominators), less for the crowded (Coley §4.4).

    The ranks are Fonseca and Fleming's. They are shared as in `nondominated_sorting`.

    Args:
        objectives: shaped (..., individual, objective). More of each is better.
        radius: how far sharing reaches, as a share of the first front's diagonal. 0 turns it off.

    Returns:
        One fitness for each individual, above 0 and at most 1.

    Example:
        >>> objectives = np.array([[1.0, 4], [3, 3], [4, 1], [2, 2], [1, 1]])
        >>> lga.operators.pareto.pareto_ranking(objectives, radius=0).tolist()
        [1.0, 1.0, 1.0, 0.5, 0.2]
    """
    return _shared(1 + dominators(objectives), objectives, radius)


def crowding(objectives: Floats) -> Floats:
    """Rank by front, then by the gap between one's neighbours on it, as NSGA-II does.

    The gap is the crowding distance of Deb, Pratap, Agarwal and Meyarivan (2002). The ends of a
    front have the widest gap of all. There is no radius to choose.

    Args:
        objectives: shaped (..., individual, objective). More of each is better.

    Returns:
        One fitness for each individual, which is 1 / front number at the ends of a front and a
        little less between them.

    Example:
        >>> objectives = np.array([[0.0, 4], [1, 3], [4, 0], [0, 0]])
        >>> lga.operators.pareto.crowding(objectives).round(2).tolist()  # the last is on front 2
        [1.0, 0.86, 1.0, 0.5]
    """
    fronts, gaps = front_numbers(objectives), np.zeros(objectives.shape[:-1])
    for values in np.moveaxis(objectives, -1, 0):
        order = np.lexsort((values, fronts))
        front, value = (np.take_along_axis(each, order, axis=-1) for each in (fronts, values))
        span = np.ptp(np.where(front == 1, value, value[..., :1]), axis=-1, keepdims=True)
        gap = np.full(gaps.shape, np.inf)
        between = (value[..., 2:] - value[..., :-2]) / np.where(span > 0, span, 1)
        gap[..., 1:-1] = np.where(front[..., 2:] == front[..., :-2], between, np.inf)
        gaps += np.take_along_axis(gap, order.argsort(axis=-1), axis=-1)
    return 1 / (fronts + 0.5 / (1 + gaps))


def _shared(ranks: Integers, objectives: Floats, radius: float) -> Floats:
    """Share among those of equal rank, but never so much that one sinks to the next rank."""
    if radius == 0:
        return 1 / ranks
    # Squared, because a straight line lets the front settle into clumps one radius apart.
    nearness = sharing_values(distances(objectives, _spans(objectives, ranks)), radius) ** 2
    nearness *= ranks[..., :, None] == ranks[..., None, :]
    # If all of a clump were marked down alike, keeping the fittest would wipe it out and leave a
    # gap. So they queue, the least crowded first, and each shares only with those ahead.
    place = nearness.sum(axis=-1).argsort(axis=-1, kind="stable").argsort(axis=-1)
    crowd = (nearness * (place[..., :, None] >= place[..., None, :])).sum(axis=-1)
    return 1 / (ranks + 1 - 1 / crowd)


def _spans(objectives: Floats, ranks: Integers) -> Floats:
    """Measure the first front, so that one wild child cannot make all of it seem a single clump."""
    front = np.where(ranks[..., None] == 1, objectives, np.nan)
    spans = np.nanmax(front, axis=-2) - np.nanmin(front, axis=-2)
    spans = np.where(spans > 0, spans, np.ptp(objectives, axis=-2))
    return np.where(spans > 0, spans, 1)
