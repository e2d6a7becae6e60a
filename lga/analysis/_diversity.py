"""How alike a population has become (Coley §3.1).

Each measure takes a result with its history, and gives values for each (run, generation).
Or it takes one population's strings.
"""

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Integers
from lga._core.errors import InputError
from lga.analysis._sources import Strings, genes_of, history_of
from lga.result import Curves


def eta_max(source: Strings, fitness: ArrayLike | None = None) -> Floats:
    """Measure convergence, as the share of the others' bits that match the fittest string's.

    Args:
        source: a result with its history, or one population of at least two strings.
        fitness: for bare strings, a number for each, of which more is better.

    Returns:
        A share for each (run, generation), or one for the strings. It is near 0.5 for random
        strings and 1 for clones (Coley §3.1).

    Example:
        >>> float(lga.analysis.eta_max(["1111", "1110", "1100"], fitness=[15, 14, 12]))  # 5 of 8
        0.625
    """
    genes = genes_of(source)
    if isinstance(source, Curves):
        fitness = history_of(source).fitness * (-1 if source.minimize else 1)
    *_, size, length = genes.shape
    if fitness is None or np.shape(fitness) != genes.shape[:-1] or size < 2:
        raise InputError("eta_max needs at least two strings, and a fitness for each.")
    fittest = np.take_along_axis(genes, np.argmax(fitness, axis=-1)[..., None, None], axis=-2)
    matching = (genes == fittest).sum(axis=(-2, -1)) - length  # the fittest does not count itself
    return matching / ((size - 1) * length)


def allele_frequencies(source: Strings) -> Floats:
    """Give the share of individuals with a 1, at each position along the string.

    Args:
        source: a result with its history, or one population's strings.

    Returns:
        Shares from 0 to 1, shaped (run, generation, gene), or (gene,) for the strings.

    Example:
        >>> lga.analysis.allele_frequencies(["110", "100", "110", "101"]).tolist()
        [1.0, 0.5, 0.25]
    """
    return genes_of(source).mean(axis=-2)


def lost_bits(source: Strings) -> Integers:
    """Count the positions where everyone agrees. Only mutation can bring the other bit back.

    Args:
        source: a result with its history, or one population's strings.

    Returns:
        A count for each (run, generation), or one for the strings. It rises as diversity is lost.

    Example:
        >>> int(lga.analysis.lost_bits(["1100", "1010", "1110"]))  # the first and the last
        2
    """
    return np.isin(allele_frequencies(source), (0, 1)).sum(axis=-1)
