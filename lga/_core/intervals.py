"""95% intervals for a median and for a share, which hold whatever the distribution."""

import math

import numpy as np

from lga._core.arrays import Floats

TAIL = 0.025


def median_interval(values: Floats) -> tuple[Floats, Floats, Floats]:
    """Give the median over the first axis, and the two values that bound it.

    Fewer than six runs give no interval, so its ends are NaN.
    """
    ordered, runs = np.sort(values, axis=0), len(values)
    median = ordered[(runs - 1) // 2] / 2 + ordered[runs // 2] / 2
    # The number of runs that fall below the true median is like the heads in so many tosses.
    outside = int((np.cumsum(_binomial(runs, 0.5)) <= TAIL).sum())
    if not outside:
        return median, median * np.nan, median * np.nan
    return median, ordered[outside - 1], ordered[-outside]


def share_interval(successes: int, runs: int) -> tuple[float, float]:
    """Give Clopper and Pearson's interval for the chance of success."""
    return _least_chance(successes, runs), 1 - _least_chance(runs - successes, runs)


def _least_chance(successes: int, runs: int) -> float:
    """Find, by halving, the chance below which so many successes would be a surprise."""
    low, high = 0.0, 1.0
    for _ in range(30):
        middle = (low + high) / 2
        is_surprise = _binomial(runs, middle)[successes:].sum() < TAIL
        low, high = (middle, high) if is_surprise else (low, middle)
    return low


def _binomial(trials: int, chance: float) -> Floats:
    counts = np.arange(trials + 1)
    log_factorial = np.cumsum(np.log(np.maximum(counts, 1)))
    log_ways = log_factorial[-1] - log_factorial - log_factorial[::-1]
    return np.exp(log_ways + counts * math.log(chance) + counts[::-1] * math.log1p(-chance))
