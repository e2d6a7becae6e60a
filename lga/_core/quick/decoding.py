"""Reading substrings as binary numbers, quickly. This is the engine's busiest code."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from lga._core.arrays import Floats, Genes
from lga._core.errors import InputError

PRECISION = 53  # the bits in a double; later bits of a substring are too fine to matter
_FEW = 30_000  # multiplications: up to here, one matrix product beats packing the bits

Ranges = Sequence[tuple[float, float]]


def binary(genes: Genes, ranges: Ranges, lengths: Sequence[int]) -> Floats:
    """Read all the substrings at once, with a reader that is made only the first time."""
    if genes.shape[-1] != sum(lengths) or len(ranges) != len(lengths):
        raise InputError(
            f"{genes.shape[-1]} genes and {len(ranges)} ranges do not fit substrings of "
            f"lengths {list(lengths)}."
        )
    return reader(tuple(map(tuple, ranges)), tuple(lengths)).unknowns((genes != 0).view(np.uint8))


class Reader:
    """Decodes strings of one layout. Its arrays have a row for each unknown, or one for all."""

    def __init__(self, ranges: Ranges, lengths: Sequence[int]) -> None:
        lower, upper, step = grid(ranges, lengths)
        starts, used = np.cumsum([0, *lengths[:-1]]), np.minimum(lengths, PRECISION)
        self.count, self.lower, self.upper = len(lengths), _column(lower), _column(upper)
        self.step, self.overshoots = _column(step), any(lower + (2.0**used - 1) * step > upper)
        if self.count * sum(lengths) <= _FEW:
            self.worths = np.zeros((self.count, sum(lengths)))
            for row, start, bits in zip(self.worths, starts, used, strict=True):
                row[start : start + bits] = 2.0 ** np.arange(bits)[::-1]
        self.first_byte, before = np.divmod(starts, 8)
        size = next(each for each in (2, 4, 8) if 8 * each >= max(before + used))
        self.word = np.dtype(f"u{size}")
        self.before = _column(before.astype(self.word))
        self.after = _column((8 * size - used).astype(self.word))

    def unknowns(self, genes: Genes) -> Floats:
        """Decode strings of bytes, shaped (..., gene)."""
        strings = genes.reshape(-1, genes.shape[-1])
        if 0 < self.count * genes.size <= _FEW:
            unknowns = self.worths.dot(strings.T.astype(float))
        else:
            unknowns = self._integers(np.ascontiguousarray(strings))
        unknowns *= self.step
        unknowns += self.lower
        if self.overshoots:  # rounding must not carry us out of range
            np.minimum(unknowns, self.upper, out=unknowns)
        return unknowns.T.reshape(*genes.shape[:-1], self.count)

    def _integers(self, strings: Genes) -> Floats:
        """Read strings shaped (individual, gene) as whole numbers shaped (unknown, individual).

        The bits are packed eight to a byte. Each substring then lies within a few neighbouring
        bytes, which are read as one machine word and shifted until only the substring is left.
        """
        count, length = strings.shape
        width, whole_string = -(-length // 8), f"V{length}"  # as one item, a string copies quickly
        padded = np.empty((count + 8, 8 * width), np.uint8)  # a word may overhang the last row
        padded[:count, :length].view(whole_string)[:] = strings.view(whole_string)
        # A view of the word that starts at each byte of each individual.
        words = np.ndarray(
            (width, count), self.word.newbyteorder(">"), np.packbits(padded), strides=(1, width)
        )
        integers = words[self.first_byte].astype(self.word, order="C")
        integers <<= self.before
        integers >>= self.after
        return integers.astype(float)


reader = lru_cache(maxsize=64)(Reader)


def grid(ranges: Ranges, lengths: Sequence[int]) -> tuple[Floats, Floats, Floats]:
    """Give each unknown's lower bound, upper bound and step between neighbouring integers."""
    lower, upper = np.array(ranges, dtype=float).T
    largest = 2.0 ** np.minimum(lengths, PRECISION) - 1
    step = (upper - lower) / largest
    # Rounding can leave the last point just short of the upper bound. It must get there.
    while (short := lower + largest * step < upper).any():
        step = np.where(short, np.nextafter(step, np.inf), step)
    return lower, upper, step


def _column(values: Genes) -> Genes:
    """Give a value for each unknown, or just one if all are equal, which NumPy spreads faster."""
    return values[:1].reshape(()) if (values == values[0]).all() else values[:, None]
