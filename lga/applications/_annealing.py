"""Simulated annealing of spin glasses: the simple method that a genetic algorithm has to beat."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Integers
from lga._core.checks import finite_number, fits_in_memory, whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed, generator
from lga.applications._lattice import Signs, checked_bonds, energies_of, neighbours_of


def anneal(
    glasses: Iterable[ArrayLike],
    sweeps: int = 1000,
    restarts: int = 1,
    temperatures: tuple[float, float] | None = None,
    seed: Seed = None,
) -> Floats:
    """Give the lowest energy per spin that simulated annealing finds for each of some glasses.

    A sweep offers each spin one flip. A flip that does not raise the energy is always taken, and
    any other with probability exp(-rise / T). A sweep is as much work as `local_flips` does on one
    string, and each glass costs `sweeps` times `restarts` of them. Only a run's last state counts.

    Args:
        glasses: a list of sets of bonds, all of one shape. They cool side by side, which is quick.
        sweeps: the length of a run.
        restarts: the number of runs for each glass, each from random spins.
        temperatures: T in the first sweep and the last, between which it falls evenly. In D
            dimensions the default is from √D to 0.3. With (0, 0), no flip raises the energy.
        seed: fixes the result.

    Returns:
        An energy per spin for each glass, in units of the bond strength J, as T is.

    Example:
        If every bond is +1, all can be satisfied, and a square lattice has two for each spin.

        >>> magnet = np.ones((2, 4, 4))
        >>> lga.applications.spin_glass.anneal([magnet], sweeps=100, restarts=10, seed=1).tolist()
        [-2.0]
    """
    lattices = _checked_glasses(glasses)
    sweeps = whole_number("The number of sweeps", sweeps, 1)
    restarts = whole_number("The number of restarts", restarts, 1)
    size = 16 * len(lattices) * lattices[0].size * restarts + 8 * sweeps
    fits_in_memory(size, "Use fewer glasses, restarts or sweeps.")
    dimensions = len(lattices[0])
    hot, cold = _checked_temperatures(
        (dimensions**0.5, 0.3) if temperatures is None else temperatures
    )
    rng = generator(seed)

    # Each array has a row for each site, and a column for each run.
    neighbours, _ = neighbours_of(lattices[0])
    couplings = np.stack([neighbours_of(bonds)[1] for bonds in lattices], -1).repeat(restarts, -1)
    steps = [
        (sites, neighbours[:, sites], couplings.take(sites, axis=1))
        for sites in _chessboard(lattices[0].shape[1:])
    ]
    spins = rng.choice(np.array([-1, 1], np.int8), couplings.shape[1:])
    rises = np.arange(4 * dimensions + 1)  # at worst, a flip breaks all 2D of a spin's bonds
    for temperature in np.linspace(hot, cold, sweeps):
        chances = np.exp(-rises / max(temperature, 1e-9)).astype(np.float32)
        for sites, around, coupling in steps:
            old = spins.take(sites, axis=0)
            pull = (coupling * spins.take(around, axis=0)).sum(axis=0, dtype=np.int8)
            rise = np.maximum(2 * old * pull, 0)
            flips = rng.random(rise.shape, np.float32) < chances.take(rise)
            spins[sites] = old - 2 * old * flips

    ends = np.split(spins > 0, len(lattices), axis=1)
    lowest = [energies_of(bonds, genes).min() for bonds, genes in zip(lattices, ends, strict=True)]
    return np.array(lowest) / len(spins)


def _chessboard(sides: tuple[int, ...]) -> list[Integers]:
    """Group the sites so that no two in a group are neighbours, and all of it can flip at once.

    An odd side wraps round onto its own colour, so it needs a third colour for its last site.
    """
    stripes = [np.append(np.arange(side - 1) % 2, 1 + side % 2) for side in sides]
    count = 2 + any(side % 2 for side in sides)
    colours = np.sum(np.meshgrid(*stripes, indexing="ij"), axis=0).ravel() % count
    return [np.flatnonzero(colours == colour) for colour in range(count)]


def _checked_glasses(glasses: Iterable[ArrayLike]) -> list[Signs]:
    wanted = "Give a list of glasses, all of one shape. For just one, give [bonds]."
    try:
        lattices = [checked_bonds(bonds) for bonds in glasses]
    except InputError as error:
        raise InputError(f"{wanted} {error}") from None
    except TypeError:
        raise InputError(wanted) from None
    if len({bonds.shape for bonds in lattices}) != 1:
        raise InputError(wanted)
    return lattices


def _checked_temperatures(temperatures: tuple[float, float]) -> tuple[float, float]:
    try:
        first, last = temperatures
    except (TypeError, ValueError):
        raise InputError(
            f"Give two temperatures, the first and the last, not {temperatures!r}."
        ) from None
    hot, cold = finite_number("A temperature", first), finite_number("A temperature", last)
    if not hot >= cold >= 0:
        raise InputError(
            f"The temperature cannot rise or be negative, but it goes from {hot:g} to {cold:g}."
        )
    return hot, cold
