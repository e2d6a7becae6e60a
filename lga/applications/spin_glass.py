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

BOOK_ENERGIES = {
    2: (-1.404, 0.005),
    3: (-1.763, 0.002),
    4: (-2.054, 0.003),
    5: (-2.347, 0.016),
    6: (-2.553, 0.022),
}
"""Table 6.4.1: for each dimension, the energy per spin of an infinite lattice, and its error.

In three and four dimensions they are too high: `anneal` finds lower energies on large lattices.
For three, Pál (1996) gives -1.7863 ± 0.0004.
"""

BOOK_SETTINGS = Settings(
    population_size=800, generations=1000, crossover_probability=0.7, mutation_probability=0.001
)
"""The book's N, Pc and Pm. It has no limit on the generations: this one is a safety net.

It names no scaling, so this keeps the engine's. A `scaling_constant` of 2 finds lower energies.
"""


def random_bonds(dimensions: int, side: int, seed: Seed = None) -> Signs:
    """Toss a coin for every bond of a lattice in 2 to 6 dimensions.

    With a side of 2, each pair of neighbours is joined twice: once directly, and once round.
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

    `problem(bonds).score(genes)` is the energy of one string, and `evaluate` gives many at once.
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

    With `level=True` it departs from the book, and also takes flips that leave the energy as it is.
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

    At least `share` of the strings must be identical, and the best energy must not have changed
    for `patience` generations. A large glass has so many equally good states that the first
    condition may never be met, and then the run lasts until its last generation.
    """
    share = probability("The share", share)
    done = population.stagnation >= whole_number("The patience", patience, 0)
    for run in np.flatnonzero(done):
        strings = np.packbits(population.genes[run], axis=-1)  # shorter, so quicker to sort
        _, copies = np.unique(strings, axis=0, return_counts=True)
        done[run] = copies.max() / len(strings) >= share
    return done


def solve(bonds: ArrayLike, settings: Settings = BOOK_SETTINGS, **options: Any) -> Result:
    """Search for a ground state. It is `result.best.genes`, with energy `result.best.fitness`.

    By default this is the book's hybrid, with its settings and its stopping rule. Any `options`
    go to `lga.evolve`: `seed`, `runs`, other operators, or `improvement=None` for no local flips.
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

    A search can miss the ground state, so each value is an upper bound on the true one. A seed
    gives the same bonds whatever the settings and options, so that methods can be compared.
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
