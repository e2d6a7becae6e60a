"""Measuring selection pressure by the take-over time (Coley §4.6)."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Integers, pick
from lga._core.checks import fits_in_memory, whole_number
from lga._core.errors import InputError
from lga._core.marks import name_of
from lga._core.seeds import Seed, generator
from lga.operators.selection import roulette

Selection = Callable[[Floats, int, Generator], Integers]


def takeover_time(
    fitness: ArrayLike,
    selection: Selection = roulette,
    runs: int = 1,
    seed: Seed = None,
    *,
    scaling: Callable[[Floats], Floats] | None = None,
    limit: int = 10_000,
) -> Floats:
    """Count the rounds of selection until the whole population has the best fitness.

    The shorter this takeover time, the greater the selection pressure (Coley §4.6). There is no
    crossover, mutation or elitism, so chance can remove the best for good.

    Args:
        fitness: one number for each member of the first generation. More is better.
        selection: a function of (fitness, count, rng), as in `lga.operators.selection`.
        runs: how many times to try, always from the same first generation.
        seed: a whole number, which fixes the result, or a NumPy `Generator` to draw from.
        scaling: a function of the fitness, applied before each selection.
        limit: the most rounds to wait.

    Returns:
        A time for each run. It is NaN if the best was lost, or infinity if `limit` came first.

    Example:
        Breeding twice from each of the better half doubles the best's copies, from 1 to 16.

        >>> lga.analysis.takeover_time(range(16), lga.operators.selection.truncation, 3).tolist()
        [4.0, 4.0, 4.0]
    """
    first = _checked_fitness(fitness)
    runs, limit = whole_number("The number of runs", runs, 1), whole_number("The limit", limit, 1)
    fits_in_memory(64 * runs * first.size, "Ask for fewer runs.")
    rng = generator(seed)
    if not callable(selection) or not (scaling is None or callable(scaling)):
        raise InputError("The selection and scaling must be functions, as in lga.operators.")

    times, undecided = np.full(runs, np.inf), np.arange(runs)
    current = np.tile(first, (runs, 1))
    for rounds in range(limit + 1):
        is_best = current == first.max()
        won, lost = is_best.all(axis=-1), ~is_best.any(axis=-1)
        times[undecided[won]], times[undecided[lost]] = rounds, np.nan
        undecided, current = undecided[~(won | lost)], current[~(won | lost)]
        if not undecided.size or rounds == limit:
            break
        seen = scaling(current.copy()) if scaling else current.copy()
        current = pick(current, _parents(selection, seen, current.shape, rng))
    return times


def _checked_fitness(fitness: ArrayLike) -> Floats:
    message = "The fitness must be a list of finite numbers, one for each individual."
    try:
        values = np.asarray(fitness, dtype=float)
    except (TypeError, ValueError):
        raise InputError(message) from None
    if values.ndim != 1 or not values.size or not np.isfinite(values).all():
        raise InputError(message)
    return values


def _parents(
    selection: Selection, fitness: Floats, shape: tuple[int, ...], rng: Generator
) -> Integers:
    size = shape[-1]
    parents = np.asarray(selection(fitness, size, rng))
    fits = parents.shape == shape and parents.dtype.kind in "iu"
    if not fits or parents.min() < 0 or parents.max() >= size:
        raise InputError(
            f"The selection {name_of(selection)!r} must return whole numbers from 0 to "
            f"{size - 1}, in shape {shape}."
        )
    return parents.astype(np.intp, copy=False)
