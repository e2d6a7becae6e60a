"""Selection: choosing parents (Coley §2.6, §4.6). Each returns indices shaped (run, count).

Neighbours in the list will mate, so each list is in random order.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Integers, pick
from lga._core.checks import finite_number, probability, whole_number
from lga._core.errors import InputError
from lga._core.marks import by_rank, run_as
from lga._core.quick import wheel as quick
from lga._core.ranks import best_first
from lga._core.wheel import slot_widths

__all__ = [
    "baker_rank",
    "linear_rank",
    "remainder",
    "remainder_without_replacement",
    "roulette",
    "stochastic_tournament",
    "tournament",
    "truncation",
    "universal",
    "without_replacement",
]


@run_as(quick.roulette)
def roulette(fitness: Floats, count: int, rng: Generator) -> Integers:
    """Choose each parent with a chance in proportion to its fitness (Coley §2.6).

    Args:
        fitness: shaped (run, individual), and not negative.
        count: the parents wanted for each run.
        rng: the source of random numbers.

    Returns:
        Indices of the parents, shaped (run, count).

    Example:
        >>> fitness, rng = np.array([[1.0, 2, 3, 4]]), np.random.default_rng(1)
        >>> parents = lga.operators.selection.roulette(fitness, 10_000, rng)
        >>> (np.bincount(parents[0]) / 10_000).round(1).tolist()
        [0.1, 0.2, 0.3, 0.4]
    """
    edges = slot_widths(fitness).cumsum(axis=-1)  # where each individual's slot ends
    balls = rng.random((len(fitness), count)) * edges[:, -1:]
    # A ball that has rolled past k edges lies in slot k.
    return (balls[:, :, None] >= edges[:, None, :-1]).sum(axis=-1)


def universal(fitness: Floats, count: int, rng: Generator) -> Integers:
    """Spin once, and read the wheel at `count` evenly spaced pointers (Coley §4.6).

    This is Baker's stochastic universal sampling (SUS).

    Args:
        fitness: shaped (run, individual), and not negative.
        count: the parents wanted for each run.
        rng: the source of random numbers.

    Returns:
        Indices of the parents, shaped (run, count).

    Example:
        >>> fitness, rng = np.array([[1.0, 2, 3, 4]]), np.random.default_rng(1)
        >>> parents = lga.operators.selection.universal(fitness, 10, rng)
        >>> np.bincount(parents[0]).tolist()  # a fair share each, wherever the wheel stops
        [1, 2, 3, 4]
    """
    pointers = (rng.random((len(fitness), 1)) + np.arange(count)) / count
    return rng.permuted(quick.slots_at(slot_widths(fitness), pointers), axis=-1)


def without_replacement(fitness: Floats, count: int, rng: Generator) -> Integers:
    """Spin the wheel, but take each winner off it (Coley §4.6).

    If `count` is the whole population, everyone is chosen, so use it with a generation gap.

    Args:
        fitness: shaped (run, individual), and not negative.
        count: the parents wanted for each run.
        rng: the source of random numbers.

    Returns:
        Indices of the parents, shaped (run, count).

    Example:
        >>> fitness, rng = np.array([[1.0, 1, 98]]), np.random.default_rng(1)
        >>> parents = lga.operators.selection.without_replacement(fitness, 3, rng)
        >>> np.bincount(parents[0]).tolist()  # even the best is chosen only once
        [1, 1, 1]
    """
    # A race in which each waits a random time, shorter for the fit, ends in the same order.
    speeds = slot_widths(fitness) / rng.exponential(size=fitness.shape)
    winners = best_first(speeds, rng)[:, np.arange(count) % fitness.shape[-1]]
    return rng.permuted(winners, axis=-1)


def remainder(fitness: Floats, count: int, rng: Generator) -> Integers:
    """Grant the whole part of each expected number of trials, and spin for the fractions.

    This is remainder stochastic sampling with replacement (Coley §4.6).

    Args:
        fitness: shaped (run, individual), and not negative.
        count: the parents wanted for each run.
        rng: the source of random numbers.

    Returns:
        Indices of the parents, shaped (run, count).

    Example:
        >>> fitness, rng = np.array([[3, 1.5, 1.5]]), np.random.default_rng(1)
        >>> parents = lga.operators.selection.remainder(fitness, 6, rng)
        >>> sorted(np.bincount(parents[0]).tolist())  # 3, 1 and 1, then one spin for the halves
        [1, 2, 3]
    """
    whole, fractions, places_left = _expected_trials(fitness, count)
    widths = slot_widths(fractions)
    extra = rng.multinomial(places_left, widths / widths.sum(axis=-1, keepdims=True))
    return _shuffled_copies(whole + extra, rng)


def remainder_without_replacement(fitness: Floats, count: int, rng: Generator) -> Integers:
    """Grant the whole parts, then offer each individual one more, with its fraction as the chance.

    The offers go round in random order, again and again, until the places are filled (Coley §4.6).

    Args:
        fitness: shaped (run, individual), and not negative.
        count: the parents wanted for each run.
        rng: the source of random numbers.

    Returns:
        Indices of the parents, shaped (run, count).

    Example:
        >>> fitness, rng = np.full((1, 4), 1.5), np.random.default_rng(1)
        >>> parents = lga.operators.selection.remainder_without_replacement(fitness, 6, rng)
        >>> sorted(np.bincount(parents[0]).tolist())  # nobody gets both spare places
        [1, 1, 2, 2]
    """
    whole, fractions, places_left = _expected_trials(fitness, count)
    round_accepted = rng.geometric(np.maximum(fractions, 1e-15))
    turn = best_first(-round_accepted.astype(float), rng).argsort(axis=-1)
    return _shuffled_copies(whole + (turn < places_left[:, None]), rng)


@by_rank
def truncation(fitness: Floats, count: int, rng: Generator, share: float = 0.5) -> Integers:
    """Let only the best `share` breed, each as often as the others (Coley §1.4, §4.6).

    Args:
        fitness: shaped (run, individual). Only its order counts.
        count: the parents wanted for each run.
        rng: the source of random numbers.
        share: from 0 to 1. At least one individual breeds.

    Returns:
        Indices of the parents, shaped (run, count).

    Example:
        >>> fitness, rng = np.array([[1.0, 4, 2, 3]]), np.random.default_rng(1)
        >>> np.bincount(lga.operators.selection.truncation(fitness, 4, rng)[0]).tolist()
        [0, 2, 0, 2]
    """
    kept = max(1, round(probability("The share", share) * fitness.shape[-1]))
    best = rng.permuted(best_first(fitness, rng)[:, :kept], axis=-1)
    return rng.permuted(best[:, np.arange(count) % kept], axis=-1)


@by_rank
def linear_rank(fitness: Floats, count: int, rng: Generator, best_trials: float = 2) -> Integers:
    """Spin a wheel whose slots narrow evenly with rank (Coley §4.6; Xu §3.2.3.2, after Reeves).

    Args:
        fitness: shaped (run, individual). Only its order counts.
        count: the parents wanted for each run.
        rng: the source of random numbers.
        best_trials: the best one's slot, from 1 to 2 times the average.

    Returns:
        Indices of the parents, shaped (run, count).

    Example:
        >>> fitness, rng = np.array([[1.0, 2, 1000]]), np.random.default_rng(1)
        >>> parents = lga.operators.selection.linear_rank(fitness, 30_000, rng)
        >>> (np.bincount(parents[0]) / 10_000).round(1).tolist()  # the size of the lead is ignored
        [0.0, 1.0, 2.0]
    """
    return _spin_by_rank(roulette, fitness, count, rng, best_trials)


@by_rank
def baker_rank(fitness: Floats, count: int, rng: Generator, best_trials: float = 1.1) -> Integers:
    """Read the wheel of `linear_rank` at evenly spaced pointers, in one spin (Xu §3.2.3.1).

    Args:
        fitness: shaped (run, individual). Only its order counts.
        count: the parents wanted for each run.
        rng: the source of random numbers.
        best_trials: the best one's slot, from 1 to 2 times the average.

    Returns:
        Indices of the parents, shaped (run, count).

    Example:
        >>> fitness, rng = np.array([[1.0, 2, 1000]]), np.random.default_rng(1)
        >>> np.bincount(lga.operators.selection.baker_rank(fitness, 30, rng)[0]).tolist()
        [9, 10, 11]
    """
    return _spin_by_rank(universal, fitness, count, rng, best_trials)


@by_rank
def tournament(fitness: Floats, count: int, rng: Generator, size: int = 2) -> Integers:
    """Take the fittest of `size` individuals, each drawn at random (Coley §4.6).

    Args:
        fitness: shaped (run, individual). Only its order counts.
        count: the parents wanted for each run.
        rng: the source of random numbers.
        size: 1 or more. The same individual may be drawn twice.

    Returns:
        Indices of the parents, shaped (run, count).

    Example:
        >>> fitness, rng = np.array([[1.0, 2, 3]]), np.random.default_rng(1)
        >>> parents = lga.operators.selection.tournament(fitness, 9000, rng)
        >>> (np.bincount(parents[0]) / 1000).round().tolist()  # wins among the 9 possible draws
        [1.0, 3.0, 5.0]
    """
    winners = rng.integers(fitness.shape[-1], size=(len(fitness), count))
    for _ in range(whole_number("The size of a tournament", size, 1) - 1):
        rivals = rng.integers(fitness.shape[-1], size=winners.shape)
        winners = np.where(pick(fitness, rivals) > pick(fitness, winners), rivals, winners)
    return winners


@by_rank
def stochastic_tournament(
    fitness: Floats, count: int, rng: Generator, chance: float = 0.75
) -> Integers:
    """Draw two individuals at random, and take the fitter with the given `chance` (Coley §4.6).

    Args:
        fitness: shaped (run, individual). Only its order counts.
        count: the parents wanted for each run.
        rng: the source of random numbers.
        chance: from 0 to 1. One half favours nobody, and 1 is a plain `tournament`.

    Returns:
        Indices of the parents, shaped (run, count).

    Example:
        >>> fitness, rng = np.array([[1.0, 2]]), np.random.default_rng(1)
        >>> parents = lga.operators.selection.stochastic_tournament(fitness, 8000, rng)
        >>> (np.bincount(parents[0]) / 1000).round().tolist()  # the fitter has 1/4 + 0.75 * 1/2
        [3.0, 5.0]
    """
    fitter_wins = rng.random((len(fitness), count)) < probability("The chance", chance)
    return np.where(fitter_wins, tournament(fitness, count, rng), tournament(-fitness, count, rng))


def _spin_by_rank(
    spin: Callable[[Floats, int, Generator], Integers],
    fitness: Floats,
    count: int,
    rng: Generator,
    best_trials: float,
) -> Integers:
    if not 1 <= finite_number("best_trials", best_trials) <= 2:
        raise InputError(f"best_trials must be from 1 to 2, not {best_trials:g}.")
    trials = np.linspace(best_trials, 2 - best_trials, fitness.shape[-1])
    ranks = spin(np.broadcast_to(trials, fitness.shape), count, rng)
    return pick(best_first(fitness, rng), ranks)


def _expected_trials(fitness: Floats, count: int) -> tuple[Integers, Floats, Integers]:
    """Give the whole and fractional parts of each fair share, and the places that are left."""
    widths = slot_widths(fitness)
    expected = count * widths / widths.sum(axis=-1, keepdims=True)
    whole = (expected + 1e-9).astype(np.intp)  # rounding must not turn 2 into 1.999...
    return whole, np.maximum(expected - whole, 0), count - whole.sum(axis=-1)


def _shuffled_copies(copies: Integers, rng: Generator) -> Integers:
    runs, size = copies.shape
    parents = np.tile(np.arange(size), runs).repeat(copies.ravel()).reshape(runs, -1)
    return rng.permuted(parents, axis=-1)
