"""Scaling: changing the fitness that selection sees, but not the fitness that is reported."""

import numpy as np

from lga._core.arrays import Floats, mean
from lga._core.marks import run_as
from lga._core.quick import wheel as quick

__all__ = ["linear", "sigma"]


@run_as(quick.linear)
def linear(fitness: Floats, scaling_constant: float) -> Floats:
    """Keep the mean, and make the best `scaling_constant` times the mean (Coley §3.1).

    Args:
        fitness: shaped (run, individual), and not negative.
        scaling_constant: the book's cm, usually from 1 to 2. A constant of 0 changes nothing.

    Returns:
        The scaled fitness. What would be negative becomes zero, which raises the mean.

    Example:
        >>> lga.operators.scaling.linear(np.array([[9.0, 10, 11]]), 1.5).tolist()
        [[5.0, 10.0, 15.0]]
    """
    if scaling_constant == 0:
        return fitness
    average = mean(fitness)[..., None]
    lead = fitness.max(axis=-1, keepdims=True) - average
    standing = (fitness - average) / np.where(lead > 0, lead, np.inf)  # 1 for the best
    return average * np.maximum(1 + (scaling_constant - 1) * standing, 0)


def sigma(fitness: Floats) -> Floats:
    """Give 1 to the average, and a half more or less for each standard deviation (Coley §4.6).

    Args:
        fitness: shaped (run, individual).

    Returns:
        The scaled fitness. What would be negative becomes zero.

    Example:
        >>> lga.operators.scaling.sigma(np.array([[100.0, 102]])).round(2).tolist()
        [[0.5, 1.5]]
    """
    largest = np.abs(fitness).max(axis=-1, keepdims=True)
    fitness = fitness / np.where(largest > 0, largest, 1)  # or squares may overflow, or vanish
    spread = fitness.std(axis=-1, keepdims=True)
    lead = fitness - mean(fitness)[..., None]
    return np.maximum(1 + lead / np.where(spread > 0, 2 * spread, np.inf), 0)
