"""An evolution strategy that learns a valley's shape: `lga.evolve(problem, variation=variation)`.

Every child is drawn from one normal cloud. The cloud moves to the better children, stretches along
the steps that did well, narrows along those that did badly, and grows while its moves keep one
direction. This is active CMA-ES, with the constants of Hansen's tutorial (2016).
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, pick
from lga._core.errors import InputError
from lga._core.marks import suits
from lga.operators.replacement import generational
from lga.population import Population

__all__ = ["variation"]


@suits("reals")
def variation(genes: Floats, fitness: Floats, rng: Generator, population: Population) -> Floats:
    """Learn from the last children, and draw the next: CMA-ES, as in Hansen (2016).

    The first cloud fits inside generation 1. It works best with elitism off.

    Args:
        genes: reals shaped (run, individual, gene), with 4 individuals or more.
        fitness: shaped (run, individual). Only its order counts.
        rng: the source of random numbers.
        population: from the engine. Its memory holds the cloud's `centre`, its `width` along each
            gene, and its `shape`, a covariance matrix of which `root` is the Cholesky factor.

    Returns:
        A whole generation of children, shaped like `genes`.

    Example:
        >>> bowl = lga.Problem(lambda x: (x[0] - 3) ** 2, ranges=[(-10, 10)], minimize=True)
        >>> variation = lga.operators.gaussian.variation
        >>> result = lga.evolve(bowl, budget=1000, seed=1, variation=variation)
        >>> result.best.unknowns.round(2).tolist()
        [3.0]
    """
    (runs, size, length), cloud = genes.shape, population.memory
    rates = _rates(size, length)
    ranked = pick(genes, (-fitness).argsort(axis=1))
    if "centre" in cloud:
        _adapt(cloud, ranked, rates)
    else:
        cloud["centre"] = (rates.leading @ ranked)[:, None]
        cloud["width"] = 0.18 * np.ptp(genes, axis=1, keepdims=True)
        cloud["shape"] = cloud["root"] = np.tile(np.eye(length), (runs, 1, 1))
        cloud["path"] = cloud["round path"] = np.zeros((runs, 1, length))
    steps = rng.standard_normal(genes.shape) @ cloud["root"].mT
    return cloud["centre"] + cloud["width"] * steps


vars(variation)["replacement"] = generational


def _adapt(cloud: dict[str, Floats], ranked: Floats, rates: "_Rates") -> None:
    length = ranked.shape[-1]
    steps = (ranked - cloud["centre"]) / (cloud["width"] + 1e-300)
    rounded = np.linalg.solve(cloud["root"], steps.mT).mT  # as if the cloud were a ball
    squares = (rounded * rounded).sum(axis=-1, keepdims=True) + 1e-300
    # An elite, a migrant or a child put back in range may lie far outside, and must not dominate.
    shortened = np.minimum(1, (length**0.5 + 2) / np.sqrt(squares))
    move = rates.leading[None] @ (steps * shortened)
    round_move = rates.leading[None] @ (rounded * shortened)
    cloud["centre"] = cloud["centre"] + cloud["width"] * move

    # A path is a fading sum of moves. It is long if they keep one direction.
    path = cloud["path"] = (1 - rates.path) * cloud["path"] + rates.gain(rates.path) * move
    round_path = (1 - rates.width) * cloud["round path"] + rates.gain(rates.width) * round_move
    excess = np.sqrt(round_path @ round_path.mT) / rates.random_length - 1
    cloud["round path"] = round_path
    cloud["width"] = cloud["width"] * np.exp(np.minimum(rates.width / rates.damping * excess, 1))

    weights = rates.weights * np.where(rates.weights > 0, shortened**2, length / squares)
    shape = (
        rates.fading * cloud["shape"] + rates.one * path.mT @ path + (weights * steps).mT @ steps
    )
    cloud["shape"] = shape = shape * rates.jitter + rates.floor
    cloud["root"] = np.linalg.cholesky(shape)


@dataclass(frozen=True)
class _Rates:
    """How fast each part of the cloud learns, which depends only on the population's shape."""

    leading: Floats  # each rank's share in the move of the centre
    weights: Floats  # and in the shape, negative for the worse half
    effective: float  # how many equal parents the leading weights are worth
    path: float
    width: float
    damping: float
    one: float  # the path's share in the shape
    fading: float
    random_length: float  # of a path made of random moves
    jitter: Floats  # these two keep rounding from flattening the cloud altogether
    floor: Floats

    def gain(self, rate: float) -> float:
        """Give the factor that keeps a path of random moves at its usual length."""
        return (rate * (2 - rate) * self.effective) ** 0.5


@cache
def _rates(size: int, n: int) -> _Rates:
    if size < 4:
        raise InputError(f"The variation 'gaussian' needs a population of 4 or more, not {size}.")
    ranks = np.log((size + 1) / 2 / np.arange(1, size + 1))
    better, worse = np.maximum(ranks, 0), np.maximum(-ranks, 0)
    better, worse = better / better.sum(), worse / worse.sum()
    effective, effective_worse = 1 / (better @ better), 1 / (worse @ worse)
    one = 2 / ((n + 1.3) ** 2 + effective)
    many = min(1 - one, 2 * (effective - 1.75 + 1 / effective) / ((n + 2) ** 2 + effective))
    # The worse half may narrow the cloud only so fast that it cannot turn inside out.
    against = min(
        1 + one / many, 1 + 2 * effective_worse / (effective + 2), (1 - one - many) / (n * many)
    )
    weights = many * (better - against * worse)
    width = (effective + 2) / (n + effective + 5)
    return _Rates(
        leading=better,
        weights=weights[:, None],
        effective=effective,
        path=(4 + effective / n) / (n + 4 + 2 * effective / n),
        width=width,
        damping=1 + width + 2 * max(0, ((effective - 1) / (n + 1)) ** 0.5 - 1),
        one=one,
        fading=1 - one - weights.sum(),
        random_length=n**0.5 * (1 - 1 / (4 * n) + 1 / (21 * n**2)),
        jitter=1 + 1e-13 * np.eye(n),
        floor=1e-100 * np.eye(n),
    )
