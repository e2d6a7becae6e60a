"""A spin glass's lattice: its bonds, its neighbours and its energy."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lga._core.arrays import Floats, Genes, Integers
from lga._core.errors import InputError

Signs = NDArray[np.int8]
MOST_DIMENSIONS = 6


def energies_of(bonds: Signs, genes: Genes) -> Floats:
    """Give H for the string in each column. Each bond is counted once, so there is no half."""
    spins = spins_of(genes).reshape(*bonds.shape[1:], -1)
    pull = sum(bonds[axis, ..., None] * np.roll(spins, -1, axis) for axis in range(len(bonds)))
    return np.asarray(-(spins * pull).reshape(genes.shape).sum(axis=0, dtype=np.int32), float)


def spins_of(genes: Genes) -> Signs:
    return 2 * genes.astype(np.int8, order="C") - np.int8(1)


def neighbours_of(bonds: Signs) -> tuple[Integers, Signs]:
    """List each site's neighbours and its bonds to them, both shaped (neighbour, site)."""
    sites = np.arange(bonds[0].size).reshape(bonds.shape[1:])
    neighbours, couplings = [], []
    for axis, ahead in enumerate(bonds):
        neighbours += [np.roll(sites, -1, axis), np.roll(sites, 1, axis)]
        couplings += [ahead, np.roll(ahead, 1, axis)]
    return np.reshape(neighbours, (-1, sites.size)), np.reshape(couplings, (-1, sites.size))


def checked_bonds(bonds: ArrayLike) -> Signs:
    wanted = (
        f"The bonds must be shaped (dimension, side, ..., side), with 2 to {MOST_DIMENSIONS} "
        "dimensions and sides of at least 2, such as (2, 5, 5)"
    )
    try:
        signs = np.asarray(bonds, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{wanted}, and must hold only numbers.") from None
    dimensions = signs.ndim - 1
    if not 2 <= dimensions <= MOST_DIMENSIONS or len(signs) != dimensions or min(signs.shape) < 2:
        raise InputError(f"{wanted}, not {signs.shape}. random_bonds makes such an array.")
    if (abs(signs) != 1).any():
        raise InputError(f"Every bond must be +1 or -1, not {signs[abs(signs) != 1][0]:g}.")
    return signs.astype(np.int8)
