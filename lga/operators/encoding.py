"""Encodings: how genes stand for unknowns."""

import warnings
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Genes
from lga._core.bits import widened
from lga._core.errors import InputError
from lga._core.marks import run_as, suits
from lga._core.quick import decoding as quick
from lga._core.quick.decoding import PRECISION, grid

__all__ = [
    "binary",
    "from_gray",
    "gray",
    "logarithmic",
    "real",
    "sign_and_magnitude",
    "to_binary",
    "to_gray",
    "to_sign_and_magnitude",
]

Ranges = Sequence[tuple[float, float]]


@run_as(quick.binary)
def binary(genes: Genes, ranges: Ranges, lengths: Sequence[int]) -> Floats:
    """Read each substring as a binary number, and spread those over its range (Coley §2.3).

    All zeros gives the lower bound and all ones the upper. Only the first 53 bits of a substring
    count, because a double can hold no more.

    Args:
        genes: bits shaped (..., gene).
        ranges: (lower, upper) for each unknown.
        lengths: the bits in each unknown's substring.

    Returns:
        The unknowns, shaped (..., unknown).

    Example:
        >>> genes = np.array([1, 0, 1, 0, 1, 1])
        >>> lga.operators.encoding.binary(genes, [(0, 15), (-1, 1)], [4, 2]).round(6).tolist()
        [10.0, 1.0]
    """
    unknowns = []
    for bits, (lower, upper) in zip(_substrings(genes, lengths), ranges, strict=True):
        worths = 2.0 ** np.arange(bits.shape[-1])[::-1]  # ..., 4, 2, 1
        unknowns.append(lower + (upper - lower) * (bits @ worths) / worths.sum())
    return np.stack(unknowns, axis=-1)


def gray(genes: Genes, ranges: Ranges, lengths: Sequence[int]) -> Floats:
    """Read each substring as a Gray code, in which neighbours differ by one bit (Coley §4.9).

    Args:
        genes: bits shaped (..., gene).
        ranges: (lower, upper) for each unknown.
        lengths: the bits in each unknown's substring.

    Returns:
        The unknowns, shaped (..., unknown).

    Example:
        >>> genes = np.array([[0, 1, 0, 0], [1, 1, 0, 0]])
        >>> lga.operators.encoding.gray(genes, [(0, 15)], [4]).round(6).tolist()
        [[7.0], [8.0]]
    """
    return binary(_each_substring(_from_gray, genes, lengths), ranges, lengths)


def logarithmic(genes: Genes, ranges: Ranges, lengths: Sequence[int]) -> Floats:
    """Space the values by equal ratios, so all have the same relative accuracy (Coley §4.9).

    No range may include zero.

    Args:
        genes: bits shaped (..., gene).
        ranges: (lower, upper) for each unknown.
        lengths: the bits in each unknown's substring.

    Returns:
        The unknowns, shaped (..., unknown).

    Example:
        >>> genes = np.array([[0, 0], [0, 1], [1, 0], [1, 1]])
        >>> lga.operators.encoding.logarithmic(genes, [(1, 1000)], [2]).round(6).tolist()
        [[1.0], [10.0], [100.0], [1000.0]]
    """
    lower, upper = _clear_of_zero(ranges)
    share = binary(genes, [(0, 1)] * len(ranges), lengths)
    return np.clip(np.sign(lower) * abs(lower) ** (1 - share) * abs(upper) ** share, lower, upper)


def sign_and_magnitude(genes: Genes, ranges: Ranges, lengths: Sequence[int]) -> Floats:
    """Read a sign, 1 for minus, then a distance from the middle of the range (Bentley §6.4.2).

    The middle has two strings, plus zero and minus zero. A substring needs at least two bits.

    Args:
        genes: bits shaped (..., gene).
        ranges: (lower, upper) for each unknown.
        lengths: the bits in each unknown's substring.

    Returns:
        The unknowns, shaped (..., unknown).

    Example:
        >>> genes = np.array([[0, 1, 0], [1, 1, 0]])
        >>> lga.operators.encoding.sign_and_magnitude(genes, [(-3, 3)], [3]).round(6).tolist()
        [[2.0], [-2.0]]
    """
    signs, magnitudes = _signs_and_magnitudes(lengths)
    if genes.shape[-1] != sum(lengths):
        raise InputError(f"{genes.shape[-1]} genes do not fit substrings of {list(lengths)} bits.")
    lower, upper = np.transpose(ranges)
    half = (upper - lower) / 2
    distance = binary(np.delete(genes, signs, axis=-1), [(0, each) for each in half], magnitudes)
    return np.clip(lower + half + np.where(genes[..., signs], -distance, distance), lower, upper)


@suits("reals")
def real(genes: Floats, ranges: Ranges, lengths: Sequence[int]) -> Floats:
    """Use no code at all: each gene is an unknown, as in a real-coded GA (Coley §4.9).

    Args:
        genes: reals shaped (..., unknown).
        ranges, lengths: not used, but every encoding is given them.

    Returns:
        The genes themselves.

    Example:
        >>> result = lga.evolve(lga.problems.F1, seed=1, encoding=lga.operators.encoding.real)
        >>> len(result.best.genes)  # one for each of F1's unknowns
        3
    """
    return genes


def from_gray(bits: Genes) -> Genes:
    """Turn Gray code into binary: each 1 reverses the meaning of the bits after it (Coley §4.9).

    Args:
        bits: one number along the last axis, with its most significant bit first.

    Returns:
        The same number in plain binary.

    Example:
        >>> lga.operators.encoding.from_gray(np.array([1, 1, 0, 0])).tolist()
        [1, 0, 0, 0]
    """
    return widened(_from_gray(bits))


def _from_gray(bits: Genes) -> Genes:
    return np.bitwise_xor.accumulate(bits, axis=-1, dtype=np.uint8)  # bytes keep the engine quick


def to_gray(bits: Genes) -> Genes:
    """Turn binary into Gray code: a 1 wherever a bit differs from the one before (Coley §4.9).

    Args:
        bits: one number along the last axis, with its most significant bit first.

    Returns:
        The same number in Gray code.

    Example:
        >>> seven_and_eight = np.array([[0, 1, 1, 1], [1, 0, 0, 0]])
        >>> lga.operators.encoding.to_gray(seven_and_eight).tolist()
        [[0, 1, 0, 0], [1, 1, 0, 0]]
    """
    return (np.diff(bits, axis=-1, prepend=0) != 0).astype(np.int64)


def to_binary(unknowns: ArrayLike, ranges: Ranges, lengths: Sequence[int]) -> Genes:
    """Undo `binary`, the mapping of Coley §2.3.

    To start a run from a guess, under any encoding, give the guess itself as `start`.

    Args:
        unknowns: shaped (..., unknown). One outside its range is moved to the end, with a warning.
        ranges: (lower, upper) for each unknown.
        lengths: the bits in each unknown's substring.

    Returns:
        The strings that decode nearest to `unknowns`, shaped (..., gene).

    Example:
        >>> lga.operators.encoding.to_binary([9.8, 1], [(0, 15), (-1, 1)], [4, 2]).tolist()
        [1, 0, 1, 0, 1, 1]
    """
    lower, upper, step = grid(ranges, lengths)
    unknowns = np.asarray(unknowns)
    slack = np.maximum(step / 2, 1e-6 * np.maximum(abs(lower), abs(upper)))
    if ((unknowns < lower - slack) | (unknowns > upper + slack)).any():
        warnings.warn("An unknown lies outside its range, so it is moved to the end.", stacklevel=2)
    integers = np.rint((np.clip(unknowns, lower, upper) - lower) / step).astype(np.int64)
    substrings = []
    for index, length in enumerate(lengths):
        used = min(length, PRECISION)
        integer = np.minimum(integers[..., index, None], 2**used - 1)
        places = np.maximum(used - 1 - np.arange(length), 0)  # later bits repeat the last
        substrings.append((integer >> places) & 1)
    return np.concatenate(substrings, axis=-1)


def to_sign_and_magnitude(unknowns: ArrayLike, ranges: Ranges, lengths: Sequence[int]) -> Genes:
    """Undo `sign_and_magnitude`, the coding of Bentley §6.4.2.

    Args:
        unknowns: shaped (..., unknown). One outside its range is moved to the end, with a warning.
        ranges: (lower, upper) for each unknown.
        lengths: the bits in each unknown's substring.

    Returns:
        The strings that decode nearest to `unknowns`, shaped (..., gene).

    Example:
        >>> lga.operators.encoding.to_sign_and_magnitude([-2], [(-3, 3)], [3]).tolist()
        [1, 1, 0]
    """
    signs, magnitudes = _signs_and_magnitudes(lengths)
    lower, upper = np.transpose(ranges)
    half = (upper - lower) / 2
    offset = np.asarray(unknowns) - (lower + half)
    bits = to_binary(abs(offset), [(0, each) for each in half], magnitudes)
    genes = np.empty((*bits.shape[:-1], sum(lengths)), np.int64)
    genes[..., signs] = offset < 0
    genes[..., np.delete(np.arange(sum(lengths)), signs)] = bits
    return genes


def _to_gray_strings(unknowns: Floats, ranges: Ranges, lengths: Sequence[int]) -> Genes:
    return _each_substring(to_gray, to_binary(unknowns, ranges, lengths), lengths)


def _to_logarithmic(unknowns: Floats, ranges: Ranges, lengths: Sequence[int]) -> Genes:
    lower, upper = _clear_of_zero(ranges)
    share = np.log(unknowns / lower) / np.log(upper / lower)
    return to_binary(share, [(0, 1)] * len(ranges), lengths)


# The engine reads this mark to turn a starting guess into a string.
vars(binary)["inverse"] = to_binary
vars(gray)["inverse"] = _to_gray_strings
vars(logarithmic)["inverse"] = _to_logarithmic
vars(sign_and_magnitude)["inverse"] = to_sign_and_magnitude


def _each_substring(
    change: Callable[[Genes], Genes], genes: Genes, lengths: Sequence[int]
) -> Genes:
    return np.concatenate([change(each) for each in _substrings(genes, lengths)], axis=-1)


def _substrings(genes: Genes, lengths: Sequence[int]) -> list[Genes]:
    return np.split(genes, np.cumsum(lengths)[:-1], axis=-1)


def _clear_of_zero(ranges: Ranges) -> tuple[Floats, Floats]:
    lower, upper = np.transpose(ranges)
    if (np.sign(lower) * np.sign(upper) <= 0).any():
        raise InputError(
            "The encoding 'logarithmic' cannot reach zero, so no range may include it. "
            "Start from the smallest value that matters, such as 0.001."
        )
    return lower, upper


def _signs_and_magnitudes(lengths: Sequence[int]) -> tuple[list[int], list[int]]:
    """Give the position of each sign bit, and the number of bits that follow it."""
    if min(lengths) < 2:
        raise InputError("A sign and a magnitude need a substring length of at least 2.")
    return np.cumsum([0, *lengths[:-1]]).tolist(), [length - 1 for length in lengths]
