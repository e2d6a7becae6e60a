"""The kinds of array that pass through the package, and a few things often done to them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Flags = NDArray[np.bool_]
Genes = NDArray[Any]  # the last axis runs along one string


def mean(values: Floats) -> Floats:
    """Average over the last axis, even if the total is too large for a float."""
    count = values.shape[-1]
    shrink = 2.0 ** count.bit_length()  # dividing by a power of two loses nothing
    return np.einsum("...i->...", values / shrink) / (count / shrink)


# NumPy finds where an extreme lies several times faster than it finds the extreme itself.
def highest(values: Genes) -> Any:
    """Give `values.max()`."""
    return values.item(values.argmax())


def lowest(values: Genes) -> Any:
    """Give `values.min()`."""
    return values.item(values.argmin())


def highest_of_each(values: Floats) -> Floats:
    """Give `values.max(axis=-1, keepdims=True)`."""
    places = values.argmax(axis=-1, keepdims=True)
    if places.size > 1:
        places += np.arange(0, values.size, values.shape[-1]).reshape(places.shape)
    return values.take(places)


def pick(array: Genes, individuals: Integers) -> Genes:
    """Take from each run its own list of individuals: `array[run, individuals[run]]`."""
    if len(array) == 1:
        return array.take(individuals[0], axis=1)
    runs, size, *rest = array.shape
    if not array.flags.c_contiguous:
        return array[np.arange(runs)[:, None], individuals]
    first_of_run = np.arange(0, runs * size, size)[:, None]
    return array.reshape(-1, *rest).take(first_of_run + individuals, axis=0)  # the same, but faster


def interleave(first: Integers, second: Integers) -> Integers:
    """Alternate the items of two equally large arrays, in one flat array."""
    both = np.empty(2 * first.size, first.dtype)
    both[0::2], both[1::2] = first.ravel(), second.ravel()
    return both
