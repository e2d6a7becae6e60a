"""Levenberg and Marquardt's method: the usual rival when a model is fitted to data."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.errors import InputError

__all__ = ["descend"]

_NUDGE = 1e-6  # for measuring slopes, as a share of each range
_LEAST_GAIN, _PATIENCE = 0.005, 3  # stop if three steps together lower the sum by a smaller share


def descend(misses: Callable[[Floats], Floats], start: ArrayLike, ranges: ArrayLike) -> Floats:
    """Go downhill from `start`, within the ranges, and give the unknowns where progress stops.

    Each step measures how every miss changes with every unknown, at one evaluation for each
    unknown. It then jumps to where the sum of squares would be least if those slopes held.

    Args:
        misses: turns unknowns shaped (unknown, ...) into model minus data, shaped (..., point).
        start: a value for each unknown.
        ranges: the lowest and highest value of each.

    Returns:
        A value for each unknown, at or near a local minimum of the sum of squares. Progress has
        stopped when no jump helps, or three steps together lower the sum by less than 0.5%.

    Example:
        Find the intercept and slope of the line through three points.

        >>> from lga.applications.least_squares import descend
        >>> x, y = np.array([0, 1, 2]), np.array([1, 3, 5])
        >>> misses = lambda line: line[0, ..., None] + line[1, ..., None] * x - y
        >>> descend(misses, start=[0, 0], ranges=[(-10, 10), (-10, 10)]).round(3).tolist()
        [1.0, 2.0]
    """
    here, bounds = np.array(start, dtype=float, ndmin=1), np.asarray(ranges, dtype=float)
    if bounds.shape != (*here.shape, 2) or not np.all(
        (bounds.T[0] <= here) & (here <= bounds.T[1])
    ):
        raise InputError("The start needs one number for each range, and each inside its range.")
    lower, upper = bounds.T
    width, damping, missed = upper - lower, 1.0, misses(here)
    sums = [np.inf] * _PATIENCE + [missed @ missed]
    while sums[-1] < (1 - _LEAST_GAIN) * sums[-1 - _PATIENCE]:
        nudges = np.where(here + _NUDGE * width > upper, -_NUDGE, _NUDGE)
        slopes = (misses(here[:, None] + np.diag(nudges * width)) - missed) / nudges[:, None]
        uphill = slopes @ missed
        pinned = ((here == lower) & (uphill > 0)) | ((here == upper) & (uphill < 0))
        slopes[pinned] = 0

        # Damping shortens the jump and turns it downhill. Raise it until the jump helps.
        for _ in range(20):
            jump = np.linalg.solve(slopes @ slopes.T + damping * np.eye(len(here)), slopes @ missed)
            there = np.clip(here - jump * width, lower, upper)
            missed_there = misses(there)
            if missed_there @ missed_there < sums[-1]:
                break
            damping *= 4
        else:
            break  # no jump helps, however short
        here, missed, damping = there, missed_there, max(damping / 4, 1e-9)
        sums.append(missed @ missed)
    return here
