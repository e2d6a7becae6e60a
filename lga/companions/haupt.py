"""The binary and the continuous genetic algorithm of Haupt and Haupt.

From the pseudocode appendix of R. L. Haupt and S. E. Haupt, *Practical Genetic Algorithms*. Each
generation is a table sorted by cost. The top rows are kept, their children replace the rest, and
then any row but the first may mutate. The appendix leaves every setting open, so the defaults are
ours.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Genes, Integers, pick
from lga._core.checks import fits_in_memory, probability, whole_number
from lga._core.errors import InputError
from lga._core.marks import Operator
from lga._core.ranks import best_first
from lga._core.seeds import Seed
from lga._core.wheel import slot_widths
from lga.engine import evolve
from lga.operators import by_rank, crossover, encoding, mutation, selection, suits
from lga.operators.improvement import Score
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings

__all__ = ["PAIRINGS", "binary", "continuous", "mutation_draws", "pairing_chances"]

#: The three ways to weight the choice of parents. See `pairing_chances`.
PAIRINGS = ("rank", "magnitude", "difference")
_FIXED = (
    "start", "scaling", "selection", "crossover", "mutation", "replacement", "generation_gap",
    "islands",
)  # fmt: skip


def binary(
    problem: Problem,
    settings: Settings | None = None,
    runs: int = 1,
    seed: Seed = None,
    *,
    first_size: int | None = None,
    keep: int | None = None,
    pairing: str = "rank",
    **options: Any,
) -> Result:
    """Search on bits, with one-point crossover and a fixed number of flips in each generation.

    Args:
        problem: what to solve. If it is to be maximised, the cost is minus the fitness.
        settings: the population size, substring length, generations and mutation rate. Every pair
            is crossed, the best survives and nothing is scaled, whatever the other settings say.
        runs, seed: as for `lga.evolve`.
        first_size: the number of random individuals whose best make generation 1. By default it
            is twice the population. Choosing costs this many evaluations, which the result counts.
        keep: how many of the best stay and may breed; by default, about half.
        pairing: one of `PAIRINGS`. See `pairing_chances`.
        options: those of `lga.evolve`, apart from the steps that this algorithm fixes. To stop on
            the lowest cost, give a `target`. To stop on the mean or the spread of the costs, give
            a `stop`.

    Returns:
        The `lga.Result` of all the runs.

    Example:
        The top row never mutates, so the best never gets worse.

        >>> result = lga.companions.haupt.binary(lga.problems.F1, runs=10, seed=1)
        >>> bool((np.diff(result.best_fitness) >= 0).all())
        True
    """
    steps = crossover.one_point, _flip
    return _search(problem, settings, runs, seed, first_size, keep, pairing, *steps, options)


def continuous(
    problem: Problem,
    settings: Settings | None = None,
    runs: int = 1,
    seed: Seed = None,
    *,
    first_size: int | None = None,
    keep: int | None = None,
    pairing: str = "rank",
    **options: Any,
) -> Result:
    """Search on real numbers, blending at one gene and mutating to fresh values in range.

    Args:
        problem, settings, runs, seed, first_size, keep, pairing, options: as for `binary`. The
            genes are real-coded, so the substring length plays no part.

    Returns:
        The `lga.Result` of all the runs.

    Example:
        >>> result = lga.companions.haupt.continuous(lga.problems.F1, seed=1)
        >>> result.best.genes.tolist() == result.best.unknowns.tolist()  # nothing to decode
        True
    """
    steps, options = (crossover.one_point_blend, _reset), {"encoding": encoding.real} | options
    return _search(problem, settings, runs, seed, first_size, keep, pairing, *steps, options)


def pairing_chances(costs: ArrayLike, keep: int, pairing: str = "rank") -> Floats:
    """Give each of the lowest costs its chance of being a parent (Haupt and Haupt, appendix).

    The chance is in proportion to a weight or, if all the weights are zero, equal for all.

    - "rank" weights the best by `keep`, down to 1 for the last one kept.
    - "magnitude" takes the cost without its sign, which favours the best only if costs are
      negative.
    - "difference" takes how far the cost lies below that of the best one not kept.

    Args:
        costs: shaped (..., individual), in any order.
        keep: how many may breed, which must be fewer than all.
        pairing: one of the three above.

    Returns:
        Chances that add up to 1, shaped (..., keep), with that of the lowest cost first.

    Example:
        >>> lga.companions.haupt.pairing_chances([1, 2, 3, 7, 9], keep=4).round(2).tolist()
        [0.4, 0.3, 0.2, 0.1]
        >>> lga.companions.haupt.pairing_chances([1, 3, 4], 2, "difference").round(2).tolist()
        [0.75, 0.25]
    """
    _check_pairing(pairing)
    ordered = np.sort(np.atleast_1d(np.asarray(costs, dtype=float)))
    if whole_number("The number kept", keep, 1) >= ordered.shape[-1]:
        raise InputError(f"To keep {keep}, give more than {keep} costs.")
    if not np.isfinite(ordered).all():
        raise InputError("The costs must be finite numbers.")
    kept = ordered[..., :keep]
    if pairing == "rank":  # the appendix prints these weights in reverse, favouring the worst
        weights = np.broadcast_to(np.arange(keep, 0.0, -1), kept.shape)
    elif pairing == "magnitude":
        weights = np.abs(kept)
    else:
        weights = ordered[..., keep, None] / 2 - kept / 2  # halves cannot overflow
    widths = slot_widths(weights)
    chances: Floats = widths / widths.sum(axis=-1, keepdims=True)
    return chances


def mutation_draws(shape: tuple[int, int, int], rate: float, rng: Generator) -> Integers:
    """Choose the places to mutate, sparing each run's first row (Haupt and Haupt, appendix).

    Args:
        shape: that of the genes, (run, individual, gene).
        rate: each run has individuals × genes × `rate` draws, rounded up.
        rng: the source of random numbers.

    Returns:
        How often each place was drawn, in an array of that shape.

    Example:
        >>> [draws] = lga.companions.haupt.mutation_draws((1, 8, 10), 0.1, np.random.default_rng(1))
        >>> print(draws.sum(), draws[0].sum())
        8 0
    """
    runs, size, length = shape
    whole_number("The number of individuals", size, 2)
    wanted = size * length * probability("The mutation rate", rate)
    draws = math.ceil(wanted * (1 - 1e-12))  # in floats, 200 × 0.07 is a shade over 14
    places = rng.integers(length, size * length, (runs, draws))
    places += size * length * np.arange(runs)[:, None]
    return np.bincount(places.ravel(), minlength=math.prod(shape)).reshape(shape)


def _search(
    problem: Problem,
    settings: Settings | None,
    runs: int,
    seed: Seed,
    first_size: int | None,
    keep: int | None,
    pairing: str,
    cross: Operator,
    mutate: Operator,
    options: dict[str, Any],
) -> Result:
    _check_scope(problem, options)
    _check_pairing(pairing)
    settings = replace(
        settings or Settings(), crossover_probability=1, elitism=False, scaling_constant=0
    )
    size = whole_number("The population size", settings.population_size, 3)
    first_size = whole_number("first_size", 2 * size if first_size is None else first_size, size)
    keep = _checked_keep(keep, size)
    # The kept rows mutate too, so they must pass through the engine as if they were children.
    return evolve(
        problem,
        settings,
        runs,
        seed,
        start=partial(_best_of_many, first_size=first_size) if first_size > size else None,
        selection=partial(_keep_and_pair, keep=keep, pairing=pairing),
        crossover=partial(_cross_the_rest, keep=keep, cross=cross),
        mutation=mutate,
        **options,
    )


def _best_of_many(
    shape: tuple[int, ...],
    rng: Generator,
    scatter: Callable[[int], Genes],
    score: Score,
    first_size: int,
) -> Genes:
    runs, size, length = shape
    fits_in_memory(16 * runs * first_size * length, "Lower first_size or the number of runs.")
    genes = scatter(first_size)
    return pick(genes, best_first(score(genes), rng)[:, :size])


@by_rank  # so that the engine hands over the costs unscaled
def _keep_and_pair(
    fitness: Floats, count: int, rng: Generator, keep: int, pairing: str
) -> Integers:
    """List the kept, best first, and then a parent from among them for each place that is left."""
    kept = best_first(fitness, rng)[:, :keep]
    ranks = selection.roulette(pairing_chances(-fitness, keep, pairing), count - keep, rng)
    return np.hstack([kept, pick(kept, ranks)])


def _cross_the_rest(
    mothers: Genes,
    fathers: Genes,
    rng: Generator,
    keep: int,
    cross: Callable[[Genes, Genes, Generator], tuple[Genes, Genes]],
) -> tuple[Genes, Genes]:
    """Leave the first `keep` rows as they are, and cross the others in pairs."""
    rows = np.stack([mothers, fathers], axis=2).reshape(len(mothers), -1, mothers.shape[-1])
    first, second = rows[:, keep:-1:2], rows[:, keep + 1 :: 2]
    first[:], second[:] = cross(first, second, rng)
    return rows[:, 0::2], rows[:, 1::2]


@suits("bits")
def _flip(genes: Genes, rate: float, rng: Generator) -> Genes:
    flips = mutation_draws(genes.shape, rate, rng) % 2  # a second flip undoes the first
    return genes ^ flips.astype(genes.dtype)


@suits("reals")
def _reset(
    genes: Floats, rate: float, rng: Generator, ranges: Sequence[tuple[float, float]]
) -> Floats:
    drawn = mutation_draws(genes.shape, rate, rng) > 0
    return np.where(drawn, mutation.reset(genes, 1, rng, ranges), genes)


def _check_scope(problem: Problem, options: dict[str, Any]) -> None:
    if problem.permutation or problem._constrained or problem.objectives > 1:
        raise InputError(
            "Haupt and Haupt's algorithms take one cost of bits or numbers, with no constraint. "
            "For anything else, use lga.evolve."
        )
    for name in _FIXED:
        if name in options:
            raise InputError(f"Haupt and Haupt's algorithms take no {name}. Use lga.evolve.")


def _check_pairing(pairing: str) -> None:
    if pairing not in PAIRINGS:
        raise InputError(f"No pairing is called {pairing!r}. Choose from {', '.join(PAIRINGS)}.")


def _checked_keep(keep: int | None, size: int) -> int:
    half = size - 2 * max(1, size // 4)
    keep = whole_number("The number kept", half if keep is None else keep, 1)
    if keep >= size or (size - keep) % 2:
        raise InputError(
            f"Children come in pairs, so keeping {keep} of {size} will not do. Leave 2, 4, 6 or "
            f"more places for them, as keep={half} does."
        )
    return keep
