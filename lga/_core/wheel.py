"""The roulette wheel, which several kinds of selection share."""

import numpy as np

from lga._core.arrays import Floats, highest, highest_of_each, lowest
from lga._core.errors import InputError

_HUGE = 1e100  # up to here, even sums of squares are safe


def wheel_fitness(merit: Floats, minimize: bool) -> Floats:
    """Make merit fit for a wheel: never negative, and too small to overflow a sum.

    Costs, and the fitness of a generation that dips below zero, are measured from the worst.
    """
    least = lowest(merit)
    if max(highest(merit), -least) > _HUGE:
        merit = merit / np.maximum(np.abs(merit).max(axis=-1, keepdims=True) / _HUGE, 1)
    if minimize or least < 0:
        worst = merit.min(axis=-1, keepdims=True)
        return merit - (worst if minimize else np.minimum(worst, 0))
    return merit


def slot_widths(fitness: Floats) -> Floats:
    """Give the best a slot of width 1. If nobody has any fitness, all slots are equal."""
    best = highest_of_each(fitness)
    if not (lowest(fitness) >= 0 and highest(best) < np.inf):
        raise InputError(
            "Selection in proportion to fitness needs finite values that are not negative, but "
            f"they run from {fitness.min():g} to {best.max():g}. Check the scaling."
        )
    if lowest(best) == 0:
        fitness, best = fitness + (best == 0), best + (best == 0)
    return fitness / best
