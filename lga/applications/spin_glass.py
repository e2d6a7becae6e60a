"""The ground state of a ±J spin glass, by a genetic algorithm with local flips (Coley §6.4).

A lattice is given by its bonds, an array shaped (dimension, side, ..., side) of +1 and -1.
`bonds[axis][site]` joins a site to the next one along that axis, and the last site is joined to
the first. A string lists the spins in reading order, with 1 for up and 0 for down.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Flags, Floats, Genes
from lga._core.checks import fits_in_memory, probability, whole_number
from lga._core.errors import InputError
from lga._core.progress import Progress
from lga._core.seeds import Seed, generator
from lga.applications._annealing import anneal
from lga.applications._lattice import (
    MOST_DIMENSIONS,
    Signs,
    checked_bonds,
    energies_of,
    neighbours_of,
    spins_of,
)
from lga.engine import evolve
from lga.operators import suits
from lga.population import Population
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings

__all__ = [
    "BOOK_ENERGIES",
    "BOOK_SETTINGS",
    "anneal",
    "converged",
    "ground_energies",
    "local_flips",
    "problem",
    "random_bonds",
    "solve",
]

#: For each dimension, the energy per spin of an infinite lattice and its error, in units of J
#: (Table 6.4.1).
#:
#: In three and four dimensions they are too high: `anneal` finds lower energies on large lattices.
#: For three, Pál (1996) gives -1.7863 ± 0.0004.
BOOK_ENERGIES = {
    2: (-1.404, 0.005),
    3: (-1.763, 0.002),
    4: (-2.054, 0.003),
    5: (-2.347, 0.016),
    6: (-2.553, 0.022),
}

#: The book's N, Pc and Pm. It has no limit on the generations, so this one is a safety net.
#:
#: It names no scaling, so this keeps the engine's. A `scaling_constant` of 2 finds lower energies.
BOOK_SETTINGS = Settings(
    population_size=800, generations=1000, crossover_probability=0.7, mutation_probability=0.001
)


def random_bonds(dimensions: int, side: int, seed: Seed = None) -> Signs:
    """Toss a coin for every bond of a lattice.

    Args:
        dimensions: from 2 to 6.
        side: the number of sites along each axis, at least 2. With a side of 2, each pair of
            neighbours is joined twice: once directly, and once round.
        seed: fixes the bonds. None gives new ones each time.

    Returns:
        Bonds of +1 and -1, shaped (dimension, side, ..., side).

    Example:
        >>> bonds = lga.applications.spin_glass.random_bonds(dimensions=3, side=4, seed=1)
        >>> bonds.shape, np.unique(bonds).tolist()
        ((3, 4, 4, 4), [-1, 1])
    """
    dimensions = whole_number("The number of dimensions", dimensions, 2)
    side = whole_number("The side", side, 2)
    if dimensions > MOST_DIMENSIONS:
        raise InputError(f"A lattice can have 2 to {MOST_DIMENSIONS} dimensions, not {dimensions}.")
    fits_in_memory(64 * dimensions * side**dimensions, "Use a shorter side.")
    shape = (dimensions, *[side] * dimensions)
    return generator(seed).choice(np.array([-1, 1], np.int8), shape)


def problem(bonds: ArrayLike) -> Problem:
    """State the search: minimise the energy H of the whole lattice (Coley, equation 6.4.1).

    Args:
        bonds: +1 and -1, shaped (dimension, side, ..., side).

    Returns:
        A problem with a bit for each spin. Its `score` is the energy of one string, in units of
        the bond strength J, and `evaluate` gives many at once.

    Example:
        All 18 bonds are satisfied, until one spin turns over and breaks four of them.

        >>> magnet = lga.applications.spin_glass.problem(np.ones((2, 3, 3)))
        >>> magnet.score([1] * 9), magnet.score([0] + [1] * 8)
        (-18.0, -10.0)
    """
    signs = checked_bonds(bonds)
    return Problem(
        partial(energies_of, signs),
        bits=signs[0].size,
        minimize=True,
        vectorized=True,
        name=f"a {' x '.join(map(str, signs.shape[1:]))} spin glass",
    )


def local_flips(bonds: ArrayLike, level: bool = False) -> Callable[..., Genes]:
    """Make the book's `improvement`: visit each spin once, and flip it if that lowers the energy.

    It gives just what `lga.operators.improvement.bit_flip` gives. But it looks only at a spin's
    neighbours and never calls the fitness function, so its work is not counted in `evaluations`.

    Args:
        bonds: the same as were given to `problem`.
        level: whether to depart from the book, and also take flips that leave the energy as it is.

    Returns:
        A local search for `lga.evolve`, which turns strings shaped (..., spin) into new ones.

    Example:
        >>> improve = lga.applications.spin_glass.local_flips(np.ones((2, 3, 3)))
        >>> improve([1, 1, 1, 1, 0, 1, 1, 1, 1]).tolist()
        [1, 1, 1, 1, 1, 1, 1, 1, 1]
    """
    signs = checked_bonds(bonds)
    neighbours, couplings = neighbours_of(signs)
    # No two sites on a diagonal are neighbours, and those that come earlier in reading order lie
    # on earlier diagonals. So a whole diagonal can be done at once, with the same result.
    diagonal = np.indices(signs.shape[1:]).sum(axis=0).ravel()
    groups = [np.flatnonzero(diagonal == number) for number in range(diagonal.max() + 1)]
    steps = [(sites, neighbours[:, sites], couplings[:, sites, None]) for sites in groups]
    if_no_pull = -1 if level else 1  # the spin turns over, or stays put

    @suits("bits")
    def typewriter(genes: Genes, score: object = None, rng: object = None) -> Genes:
        genes = np.asarray(genes)
        if genes.shape[-1:] != diagonal.shape:
            raise InputError(
                f"The lattice has {diagonal.size} spins, but the strings have shape {genes.shape}. "
                "Give the same bonds to problem and to local_flips."
            )
        spins = spins_of(genes.reshape(-1, diagonal.size).T)
        for sites, around, coupling in steps:
            pull = (coupling * spins.take(around, axis=0)).sum(axis=0, dtype=np.int8)
            spins[sites] = np.sign(2 * pull + if_no_pull * spins[sites])
        return (spins.T > 0).astype(genes.dtype, order="C").reshape(genes.shape)

    return typewriter


def converged(population: Population, share: float = 0.4, patience: int = 100) -> Flags:
    """Apply the book's stopping rule, which has two conditions. Give it to `solve` as `stop`.

    A large glass has so many equally good states that the first condition may never be met, and
    then the run lasts until its last generation.

    Args:
        population: the present generation of each run.
        share: at least this share of the strings must be identical.
        patience: the best energy must not have improved for this many generations.

    Returns:
        Whether each run meets both conditions.
    """
    share = probability("The share", share)
    done = population.stagnation >= whole_number("The patience", patience, 0)
    for run in np.flatnonzero(done):
        strings = np.packbits(population.genes[run], axis=-1)  # shorter, so quicker to sort
        _, copies = np.unique(strings, axis=0, return_counts=True)
        done[run] = copies.max() / len(strings) >= share
    return done


def solve(bonds: ArrayLike, settings: Settings = BOOK_SETTINGS, **options: Any) -> Result:
    """Search for a ground state.

    By default this is the book's hybrid, or memetic, algorithm, with its stopping rule.

    Args:
        bonds: +1 and -1, shaped (dimension, side, ..., side).
        settings: by default, the book's.
        **options: given to `lga.evolve`: `seed`, `runs`, other operators, or `improvement=None`
            for no local flips.

    Returns:
        The result. Its `best.genes` are the spins, and `best.fitness` is the energy of the whole
        lattice, in units of the bond strength J.

    Example:
        If all 18 bonds are +1, the spins line up and satisfy them all.

        >>> best = lga.applications.spin_glass.solve(np.ones((2, 3, 3)), seed=1).best
        >>> float(best.fitness), len(np.unique(best.genes))
        (-18.0, 1)
    """
    book: dict[str, Any] = {"improvement": local_flips(bonds), "stop": converged}
    return evolve(problem(bonds), settings, **(book | options))


def ground_energies(
    dimensions: int,
    side: int,
    bond_sets: int = 10,
    settings: Settings = BOOK_SETTINGS,
    seed: Seed = None,
    progress: bool = True,
    **options: Any,
) -> Floats:
    """Draw several sets of bonds, `solve` each, and give the lowest energy per spin of each.

    Args:
        dimensions, side: of each lattice, as for `random_bonds`.
        bond_sets: how many lattices to draw.
        settings: for each search.
        seed: gives the same bonds whatever the settings and options, so that methods can be
            compared.
        progress: whether to show a progress bar.
        **options: given to `solve`.

    Returns:
        An energy per spin for each set, in units of the bond strength J. A search can miss the
        ground state, so each value is an upper bound on the true one.
    """
    energies = np.empty(whole_number("The number of bond sets", bond_sets, 1))
    rng = generator(seed)
    with Progress(len(energies), enabled=progress) as bar:
        for index in range(len(energies)):
            bonds = random_bonds(dimensions, side, rng)
            result = solve(bonds, settings, seed=rng.integers(2**32), progress=False, **options)
            if result.interrupted:  # or Ctrl-C would only move on to the next set
                raise KeyboardInterrupt
            energies[index] = result.best.fitness / bonds[0].size
            bar.show(index + 1)
    return energies
