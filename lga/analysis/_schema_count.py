"""Counting the distinct schemata in a population, exactly (Coley §3.2)."""

from collections import defaultdict

import numpy as np

from lga._core.arrays import Genes, Integers
from lga._core.errors import InputError
from lga.analysis._sources import Strings, genes_of

TABLE_LIMIT = 15  # bits: a table of all 3^15 schemata takes 14 MB
STEP_LIMIT = 500_000  # about half a second


def count_schemata(source: Strings) -> Integers:
    """Count exactly the schemata that have at least one instance in a population (Coley §3.2).

    Args:
        source: a result with its history, or one population's strings.

    Returns:
        A count for each (run, generation), or one for the strings.

    Raises:
        InputError: if a population would take too long. It never does if its strings have at most
            15 bits, or if it has at most 10 different strings of up to 400 bits. Many larger ones
            can be counted too.

    Example:
        >>> int(lga.analysis.count_schemata(["101"]))  # each place is its own bit or #
        8
        >>> int(lga.analysis.count_schemata(["101", "010"]))  # they share only ###
        15
    """
    genes = genes_of(source)
    *outer, size, length = genes.shape
    table_is_quicker = length <= TABLE_LIMIT and 3**length < 100 * 2**size
    count = _count_by_table if table_is_quicker else _count_by_groups
    counts = [count(strings) for strings in genes.reshape(-1, size, length)]
    return np.array(counts, dtype=np.intp if length < 40 else object).reshape(outer)[()]


def _count_by_table(strings: Genes) -> int:
    """Tick off the strings in a table with an axis for each position, then add a # to each axis."""
    present = np.zeros((2,) * strings.shape[1], bool)
    present[tuple(strings.T)] = True
    for axis in reversed(range(present.ndim)):
        present = np.concatenate([present, present.any(axis, keepdims=True)], axis)
    return int(np.count_nonzero(present))


def _count_by_groups(strings: Genes) -> int:
    """Build schemata a position at a time, lumping together those that match the same strings.

    A set of strings is held as the bits of one integer.
    """
    strings = np.unique(strings, axis=0)
    ways = {2 ** len(strings) - 1: 1}  # one empty schema, which matches everyone
    steps = 0
    for column in strings.T:
        steps += len(ways) * (1 + len(strings) // 200)  # large sets are slower to handle
        if steps > STEP_LIMIT:
            raise InputError(
                f"Counting these schemata exactly is over the limit of {STEP_LIMIT:,} steps. "
                f"Use a smaller population, or strings of at most {TABLE_LIMIT} bits."
            )
        ones = int.from_bytes(np.packbits(column, bitorder="little").tobytes(), "little")
        longer: dict[int, int] = defaultdict(int)
        for matched, count in ways.items():
            longer[matched] += count  # add a #
            longer[matched & ones] += count  # add a 1
            longer[matched & ~ones] += count  # add a 0
        longer.pop(0, None)  # these match nobody
        ways = longer
    return sum(ways.values())
