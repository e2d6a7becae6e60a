"""Choosing strings for crossover one by one (Michalewicz, chapter 2)."""

import inspect
from functools import partial

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Genes, Integers
from lga._core.bits import widened
from lga._core.checks import probability, whole_number
from lga._core.errors import InputError
from lga._core.marks import Operator, is_ours, mark, name_of
from lga.operators import suits
from lga.settings import Settings


def couples(
    runs: int, size: int, chance: float, rng: Generator
) -> tuple[Integers, Integers, Integers]:
    """Give each string its own chance of crossover, and pair the chosen (Michalewicz, chapter 2).

    The pairs are random. If the number chosen is odd, a coin decides whether one more joins them or
    one drops out.

    Args:
        runs: the number of independent populations.
        size: the number of strings in each.
        chance: the chance that a string is chosen.
        rng: the source of random numbers.

    Returns:
        Three arrays, which give each couple's run, its mother's place and its father's.

    Example:
        On average, a quarter of 20 strings are crossed.

        >>> rng = np.random.default_rng(1)
        >>> run, mothers, fathers = lga.companions.michalewicz.couples(10_000, 20, 0.25, rng)
        >>> round((len(mothers) + len(fathers)) / 10_000)
        5
    """
    shape = whole_number("The number of runs", runs, 1), whole_number("The size", size, 1)
    draws = rng.random(shape)
    chosen = (draws < probability("The chance of crossover", chance)).sum(axis=1)
    pairs = (chosen + rng.integers(2, size=runs)) // 2
    queue = draws.argsort(axis=1)  # the chosen and then the others, each in a random order
    run, pair = np.nonzero(np.arange(size // 2) < pairs[:, None])
    return run, queue[run, 2 * pair], queue[run, 2 * pair + 1]


def one_by_one(cross: Operator, settings: Settings) -> Operator:
    """Make a step that undoes the engine's pairs, and crosses only the `couples`."""
    try:
        inspect.signature(cross).bind("mothers", "fathers", "rng")
    except TypeError:
        raise InputError(
            "Here the crossover must be a function of (mothers, fathers, rng) alone, and "
            f"{name_of(cross)!r} is not. Use functools.partial for the rest, or lga.evolve."
        ) from None

    # As the arguments of a partial, these are compared when a checkpoint is resumed.
    size, chance = settings.population_size, settings.crossover_probability
    step = partial(_cross_couples, cross=cross, size=size, chance=chance)
    vars(step)["__name__"] = name_of(cross)  # for the engine's messages
    return suits(*mark(cross, "suits", ("bits", "reals", "permutations")))(step)


def _cross_couples(
    mothers: Genes, fathers: Genes, rng: Generator, cross: Operator, size: int, chance: float
) -> tuple[Genes, Genes]:
    """Let the children of each couple take their parents' places, and leave the rest alone."""
    runs, _, length = mothers.shape
    strings = np.stack([mothers, fathers], axis=2).reshape(runs, -1, length)
    run, her, him = couples(runs, size, chance, rng)
    if len(run):
        parents = strings[None, run, her], strings[None, run, him]
        children = cross(*(parents if is_ours(cross) else map(widened, parents)), rng)
        shapes = list(map(np.shape, children)) if isinstance(children, tuple | list) else []
        if shapes != [parents[0].shape] * 2:
            raise InputError(
                f"The crossover {name_of(cross)!r} must return two arrays of children, each "
                "shaped like the mothers."
            )
        # Nothing may be rounded away here, or the engine could not refuse bad genes.
        strings = strings.astype(np.result_type(strings, *children), copy=False)
        strings[None, run, her], strings[None, run, him] = children
    return strings[:, 0::2], strings[:, 1::2]
