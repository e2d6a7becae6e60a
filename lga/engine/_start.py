"""Turning a user's starting guesses into genes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lga._core.arrays import Floats, Genes
from lga._core.errors import InputError
from lga._core.genome import Genome
from lga._core.marks import mark
from lga._core.strings import as_bits
from lga.operators import encoding

LONGEST_LISTED = 16  # bits: for a substring this short, every value can be tried


def starting_genes(start: Any, genome: Genome, runs: int, size: int) -> Genes:
    """Give genes shaped (run, individual, gene), from unknowns or from the genes themselves."""
    if _are_genes(start, genome):
        return genome.given(start, runs, size)
    each_run = isinstance(start, np.ndarray) and start.ndim == 3
    points = genome.space.guesses(start.reshape(-1, start.shape[-1]) if each_run else start)
    genes = genome.space.coordinates(points)
    if genome.ranges and genome.kind == "bits":
        genes = _encoded(genes, genome)
    return genome.given(
        genes.reshape(len(start), -1, genome.length) if each_run else genes, runs, size
    )


def _are_genes(start: Any, genome: Genome) -> bool:
    first = start[0] if isinstance(start, list | tuple) and start else start
    if isinstance(first, Mapping) or hasattr(first, "unknowns"):
        return False
    if not genome.ranges:
        return True
    if genome.kind == "reals":  # the shape alone tells, and guesses have the better messages
        return _shape(start)[2:] != () and genome.space.plain
    try:
        bits = as_bits(start)
    except InputError:  # faulty strings are still strings, and deserve the message for those
        is_text = isinstance(first, str) and not genome.space.named
        return is_text or _shape(start)[-1:] == (genome.length,) != (genome.space.size,)
    return bits.shape[-1] == genome.length or (isinstance(first, str) and not genome.space.named)


def _shape(start: Any) -> tuple[int, ...]:
    return np.array(start, object).shape


def _encoded(coordinates: Floats, genome: Genome) -> Genes:
    """Find the strings that decode nearest to these points."""
    inverse = mark(genome.encoding.operator, "inverse")
    if inverse:
        return inverse(coordinates, genome.ranges, genome.lengths)
    # A student's own encoding: search each substring, and then see that the whole agrees.
    genes = np.zeros((len(coordinates), genome.length), np.uint8)
    ends = np.cumsum(genome.lengths)
    for unknown, (end, length) in enumerate(zip(ends, genome.lengths, strict=True)):
        for string, wanted in zip(genes, coordinates[:, unknown], strict=True):
            _set_nearest(string, slice(end - length, end), unknown, wanted, genome)
    error = abs(genome.coordinates(genes[None])[0] - coordinates) / np.ptp(genome.ranges, axis=1)
    if (error > np.maximum(0.01, 4 * 0.5 ** np.array(genome.lengths))).any():
        raise InputError(
            f"{genome.encoding.title} has no string that we can find near the start. "
            "Give the start as strings."
        )
    return genes


def _set_nearest(string: Genes, place: slice, unknown: int, wanted: float, genome: Genome) -> None:
    """Try every value of the leading bits, keep the nearest, and go on to the later bits."""
    for first in range(place.start, place.stop, LONGEST_LISTED // 2):
        count = min(LONGEST_LISTED, place.stop - first)
        trials = np.tile(string, (2**count, 1))
        numbers = np.arange(2**count)[:, None]
        trials[:, first : first + count] = encoding.to_binary(numbers, [(0, 2**count - 1)], [count])
        found = genome.coordinates(trials[None])[0, :, unknown]
        string[:] = trials[abs(found - wanted).argmin()]
        if first + count == place.stop:
            return
