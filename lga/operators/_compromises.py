"""Rankings that settle on one compromise between objectives (Bentley §6.5).

`importance` holds a weight for each objective, and is all ones if left out. Sums of ranks and of
ratios are costs, so they are returned with a minus sign.
"""

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.checks import finite_number
from lga._core.errors import InputError
from lga.population import Population


def sum_of_weighted_objectives(objectives: Floats, importance: ArrayLike | None = None) -> Floats:
    """Add up the objectives as they are, so that the widest range rules (SWO, Bentley §6.5.3).

    Args:
        objectives: shaped (..., individual, objective). More of each is better.
        importance: a weight for each objective, none negative and not all zero. None means all 1.

    Returns:
        The weighted sum, for each individual.

    Example:
        >>> objectives = np.array([[100.0, 1], [80, 3], [0, 2]])
        >>> lga.operators.pareto.sum_of_weighted_objectives(objectives).tolist()
        [101.0, 83.0, 2.0]
    """
    return objectives @ _weights(importance, objectives)


def weighted_maximum_ranking(objectives: Floats, importance: ArrayLike | None = None) -> Floats:
    """Rank by each objective alone, and go by an individual's best rank (WMR, Bentley §6.5.3).

    Bentley's version has no weights. Here, second place in an objective of importance 2 is as good
    as first place in one of importance 1.

    Args:
        objectives: shaped (..., individual, objective). More of each is better.
        importance: a weight for each objective, none negative and not all zero. None means all 1.

    Returns:
        The largest importance / rank, for each individual.

    Example:
        >>> objectives = np.array([[100.0, 1], [80, 3], [0, 2]])
        >>> lga.operators.pareto.weighted_maximum_ranking(objectives).tolist()
        [1.0, 1.0, 0.5]
    """
    scores: Floats = (_weights(importance, objectives) / _ranks(objectives)).max(axis=-1)
    return scores


def weighted_average_ranking(objectives: Floats, importance: ArrayLike | None = None) -> Floats:
    """Rank by each objective alone, and go by the mean of the ranks (WAR, Bentley §6.5.3).

    Args:
        objectives: shaped (..., individual, objective). More of each is better.
        importance: a weight for each objective, none negative and not all zero. None means all 1.

    Returns:
        Minus the weighted mean rank, for each individual. Equals share their mean place.

    Example:
        >>> objectives = np.array([[100.0, 1], [80, 3], [0, 2]])
        >>> lga.operators.pareto.weighted_average_ranking(objectives).tolist()
        [-2.0, -1.5, -2.5]
    """
    weights = _weights(importance, objectives)
    return -(_ranks(objectives) @ weights) / float(weights.sum())


def ratios(values: ArrayLike, best: ArrayLike, worst: ArrayLike) -> Floats:
    """Place each value between `best`, at 0, and `worst`, at 1 (Bentley §6.5.5).

    Args:
        values: scores in an objective.
        best, worst: the ends of the scale, which broadcast to `values`.

    Returns:
        A ratio for each value, or 0 where `best` equals `worst`.

    Example:
        >>> lga.operators.pareto.ratios([10, 15, 30], best=10, worst=30).tolist()
        [0.0, 0.25, 1.0]
    """
    span = np.subtract(worst, best, dtype=float)
    shares: Floats = np.subtract(values, best, dtype=float) / np.where(span == 0, np.inf, span)
    return shares


def sum_of_weighted_ratios(objectives: Floats, importance: ArrayLike | None = None) -> Floats:
    """Add up the `ratios` between the present best and worst (SWR, Bentley §6.5.3).

    Args:
        objectives: shaped (..., individual, objective). More of each is better.
        importance: a weight for each objective, none negative and not all zero. None means all 1.

    Returns:
        Minus the weighted sum, for each individual.

    Example:
        >>> objectives = np.array([[100.0, 1], [80, 3], [0, 2]])
        >>> lga.operators.pareto.sum_of_weighted_ratios(objectives).round(2).tolist()
        [-1.0, -0.2, -1.5]
    """
    best, worst = objectives.max(axis=-2, keepdims=True), objectives.min(axis=-2, keepdims=True)
    return -sum_of_weighted_objectives(ratios(objectives, best, worst), importance)


class SumOfWeightedGlobalRatios:
    """Like `sum_of_weighted_ratios`, but between the best and worst that each run has ever seen.

    This is SWGR (Bentley §6.5.5). It needs a memory, so make one:
    `ranking=SumOfWeightedGlobalRatios()`. The memory starts afresh in generation 1. It cannot be
    used with islands, or resumed from a checkpoint.

    Args:
        importance: a weight for each objective, none negative and not all zero. None means all 1.

    Example:
        >>> seen, ranking = [], lga.operators.pareto.SumOfWeightedGlobalRatios()
        >>> two = lga.Settings(population_size=2)
        >>> result = lga.evolve(lga.problems.F1, two, observer=seen.append)
        >>> first = ranking(np.array([[[0.0, 0], [10, 10]]]), seen[0])
        >>> ranking(np.array([[[5.0, 5], [8, 8]]]), seen[1]).round(2).tolist()  # still from 0 to 10
        [[-1.0, -0.4]]
    """

    def __init__(self, *, importance: ArrayLike | None = None) -> None:
        self.importance = importance
        self._seen: dict[int, tuple[int, Floats]] = {}  # run: (generation, its best and worst)

    def __call__(self, objectives: Floats, population: Population) -> Floats:
        """Widen each run's extremes to take in `objectives`, and measure against them."""
        if objectives.shape[1] < population.settings.population_size:
            raise InputError(
                "SumOfWeightedGlobalRatios cannot share its memory among islands. "
                "Use sum_of_weighted_ratios."
            )
        extremes = np.stack([objectives.max(axis=1), objectives.min(axis=1)], axis=1)
        runs, now = population.runs.tolist(), population.generation
        if now > 1:
            before = np.array([self._recall(run, now) for run in runs])
            extremes[:, 0] = np.maximum(extremes[:, 0], before[:, 0])
            extremes[:, 1] = np.minimum(extremes[:, 1], before[:, 1])
        self._seen |= {run: (now, pair) for run, pair in zip(runs, extremes, strict=True)}
        shares = ratios(objectives, best=extremes[:, :1], worst=extremes[:, 1:])
        return -sum_of_weighted_objectives(shares, self.importance)

    def _recall(self, run: int, now: int) -> Floats:
        if run not in self._seen or now - self._seen[run][0] not in (0, 1):
            raise InputError(
                "SumOfWeightedGlobalRatios must see every generation of a run in order, so it "
                "cannot carry on from a checkpoint. Start again, or use sum_of_weighted_ratios."
            )
        return self._seen[run][1]


def _weights(importance: ArrayLike | None, objectives: Floats) -> Floats:
    count = objectives.shape[-1]
    if importance is None:
        return np.ones(count)
    given = np.array(importance, dtype=object).ravel()
    weights = np.array([finite_number("Each importance", weight) for weight in given])
    if len(weights) != count or weights.min() < 0 or not weights.any():
        raise InputError(
            f"The importance must be {count} numbers, one for each objective, with none negative "
            f"and at least one above zero, not {importance!r}."
        )
    return weights


def _ranks(objectives: Floats) -> Floats:
    """Give the places in each objective, from 1 for the best. Equals share their mean place."""
    costs = -objectives.swapaxes(-1, -2)
    order = costs.argsort(axis=-1)
    ordered = np.take_along_axis(costs, order, axis=-1)
    places = np.arange(1, costs.shape[-1] + 1)
    # Equals now stand together, so find the first and the last place of each such group.
    begins = np.diff(ordered, prepend=-np.inf) > 0
    ends = np.diff(ordered, append=np.inf) > 0
    first = np.maximum.accumulate(np.where(begins, places, 0), axis=-1)
    last = np.minimum.accumulate(np.where(ends, places, len(places))[..., ::-1], axis=-1)[..., ::-1]
    ranks = np.empty(costs.shape)
    np.put_along_axis(ranks, order, (first + last) / 2, axis=-1)
    return ranks.swapaxes(-1, -2)
