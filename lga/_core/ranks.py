"""Putting individuals in order."""

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Flags, Floats, Integers


def best_first(fitness: Floats, rng: Generator) -> Integers:
    """List each run's individuals from best to worst, breaking ties at random."""
    return np.lexsort((rng.random(fitness.shape), -fitness))


def worst_and_spread(fitness: Floats, feasible: Flags) -> tuple[Floats, Floats]:
    """Give the lowest feasible fitness, or 0 if there is none, and a spread that is never 0."""
    anyone = feasible.any(axis=-1, keepdims=True)
    worst = np.where(anyone, np.where(feasible, fitness, np.inf).min(axis=-1, keepdims=True), 0)
    spread = np.where(feasible, fitness, worst).max(axis=-1, keepdims=True) - worst
    # A hundredth of the spread must not be lost to rounding when it is taken from the worst.
    return worst, np.where(spread > 0, np.maximum(spread, 1e-12 * abs(worst)), 1 + abs(worst))
