"""Replacement: who lives on.

Each function is given the fitness of the `old` generation and of the `new` children. It returns
as many indices as there were old individuals, counting through the old and then the new.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Integers
from lga._core.checks import whole_number
from lga._core.errors import InputError
from lga._core.ranks import best_first
from lga.population import Population

__all__ = [
    "at_random",
    "fittest",
    "generational",
    "if_better",
    "one_at_a_time",
    "steady_state",
    "with_lifespan",
]


def generational(old: Floats, new: Floats, rng: Generator) -> Integers:
    """Keep the children and nobody else (Coley §2.10).

    Args:
        old, new: the fitness of the generation and of as many children, shaped (run, individual).
        rng: not used.

    Returns:
        The survivors, shaped like `old`, as indices into old followed by new.

    Example:
        >>> old, new = np.array([[5.0, 1, 3]]), np.array([[4.0, 2, 0]])
        >>> rng = np.random.default_rng(1)
        >>> lga.operators.replacement.generational(old, new, rng).tolist()
        [[3, 4, 5]]
    """
    _need_a_child_for_every_place("generational", old, new)
    return _children(old, new)


def steady_state(old: Floats, new: Floats, rng: Generator) -> Integers:
    """Let the children take the places of the least fit (Coley §4.6).

    Args:
        old: the fitness of the generation, shaped (run, individual).
        new: that of the children, who must not outnumber it.
        rng: breaks ties.

    Returns:
        The survivors, shaped like `old`, as indices into old followed by new.

    Example:
        >>> old, new, rng = np.array([[5.0, 1, 3]]), np.array([[0.0]]), np.random.default_rng(1)
        >>> lga.operators.replacement.steady_state(old, new, rng).tolist()  # even a worse child
        [[0, 2, 3]]
    """
    spared = _places_spared("steady_state", old, new)
    return np.hstack([best_first(old, rng)[:, :spared], _children(old, new)])


def at_random(old: Floats, new: Floats, rng: Generator) -> Integers:
    """Let the children take places chosen at random, however fit their holders (Coley §6.6).

    Args:
        old: the fitness of the generation, shaped (run, individual).
        new: that of the children, who must not outnumber it.
        rng: the source of random numbers.

    Returns:
        The survivors, shaped like `old`, as indices into old followed by new.

    Example:
        >>> old, new = np.tile([99.0, 1], (5000, 1)), np.zeros((5000, 1))
        >>> survivors = lga.operators.replacement.at_random(old, new, np.random.default_rng(1))
        >>> print((survivors == 0).any(axis=1).mean().round(1))  # how often the best lives on
        0.5
    """
    spared = _places_spared("at_random", old, new)
    shuffled = rng.random(old.shape).argsort(axis=-1)
    return np.hstack([shuffled[:, :spared], _children(old, new)])


def fittest(old: Floats, new: Floats, rng: Generator) -> Integers:
    """Keep the best of the parents and the children together (Xu §3.3.3; Coley §2.11).

    This is the (μ + λ) selection of evolution strategies.

    Args:
        old, new: the fitness of the generation and of its children, shaped (run, individual).
        rng: breaks ties.

    Returns:
        The survivors, shaped like `old`, as indices into old followed by new.

    Example:
        >>> old, new = np.array([[5.0, 1, 3]]), np.array([[4.0, 2, 0]])
        >>> rng = np.random.default_rng(1)
        >>> lga.operators.replacement.fittest(old, new, rng).tolist()  # those with 5, 4 and 3
        [[0, 3, 2]]
    """
    return best_first(np.hstack([old, new]), rng)[:, : old.shape[-1]]


def if_better(old: Floats, new: Floats, rng: Generator) -> Integers:
    """Let child i take place i, unless it is worse than whoever is there.

    This is our own addition to the cellular GA of Coley §4.12. Differential evolution has the same
    rule (Storn and Price 1997).

    Args:
        old, new: the fitness of the generation and of as many children, shaped (run, individual).
        rng: not used.

    Returns:
        The survivors, shaped like `old`, as indices into old followed by new.

    Example:
        >>> old, new = np.array([[5.0, 1, 3]]), np.array([[4.0, 2, 0]])
        >>> rng = np.random.default_rng(1)
        >>> lga.operators.replacement.if_better(old, new, rng).tolist()
        [[0, 4, 2]]
    """
    _need_a_child_for_every_place("if_better", old, new)
    return np.arange(old.shape[-1]) + old.shape[-1] * (new >= old)


def one_at_a_time(old: Floats, new: Floats, rng: Generator) -> Integers:
    """Let each child in turn push out the least fit, who may be an earlier child (Bentley §6.6.1).

    Of two equals, the one who came first goes first. Survivors are listed in order of arrival.

    Args:
        old, new: the fitness of the generation and of its children, shaped (run, individual).
        rng: not used.

    Returns:
        The survivors, shaped like `old`, as indices into old followed by new.

    Example:
        >>> old, new, rng = np.array([[5.0, 1, 3]]), np.array([[0.0, 2]]), np.random.default_rng(1)
        >>> lga.operators.replacement.one_at_a_time(old, new, rng).tolist()  # 4 pushes out 3
        [[0, 2, 4]]
    """
    # Nobody comes after the last child, so it stays. The rest compete for the other places.
    rivals = np.hstack([old, new[:, :-1]])
    kept = rivals.argsort(axis=-1, kind="stable")[:, new.shape[-1] :]
    return np.hstack([np.sort(kept), _children(old, new)[:, -1:]])


def with_lifespan(
    old: Floats,
    new: Floats,
    rng: Generator,
    population: Population,
    lifespan: int = 6,
    replacement: Callable[[Floats, Floats, Generator], Integers] = one_at_a_time,
) -> Integers:
    """Count those who have lived `lifespan` generations as the least fit of all (Bentley §6.6.4).

    Turn elitism off, or it will bring the best of them back.

    Args:
        old, new: the fitness of the generation and of its children, shaped (run, individual).
        rng: passed to `replacement`.
        population: from the engine, for the ages.
        lifespan: in generations, 1 or more.
        replacement: what then decides who lives on.

    Returns:
        The survivors, shaped like `old`, as indices into old followed by new.

    Example:
        >>> from functools import partial
        >>> steps = {"replacement": partial(lga.operators.replacement.with_lifespan, lifespan=2)}
        >>> seen, settings = [], lga.Settings(elitism=False)
        >>> result = lga.evolve(lga.problems.F1, settings, observer=seen.append, **steps)
        >>> int(max(now.age.max() for now in seen))  # each lives at ages 0 and 1, and no longer
        1
    """
    too_old = population.age + 1 >= whole_number("The lifespan", lifespan, 1)
    return replacement(np.where(too_old, -np.inf, old), new, rng)


def _children(old: Floats, new: Floats) -> Integers:
    return np.broadcast_to(old.shape[-1] + np.arange(new.shape[-1]), new.shape)


def _places_spared(name: str, old: Floats, new: Floats) -> int:
    if new.shape[-1] > old.shape[-1]:
        raise InputError(
            f"{name} has more children than places. Use a generation gap of at most 1, "
            "or the replacement fittest."
        )
    return int(old.shape[-1] - new.shape[-1])


def _need_a_child_for_every_place(name: str, old: Floats, new: Floats) -> None:
    if new.shape != old.shape:
        raise InputError(f"{name} needs a child for every place. Leave the generation gap at 1.")
