"""Whether one set of runs tends to score higher than another, assuming nothing of their shape."""

import math
from collections.abc import Sequence

import numpy as np

from lga._core.arrays import Floats, Integers

DIGITS = 1e-12  # scores that differ by a smaller share than this differ only by rounding
MOST_WORK = 2 * 10**7  # additions: enough to count exactly with 30 untied runs on each side


def ranks(values: Floats, scale: float = 0) -> Floats:
    """Rank from 1 for the lowest. Values equal to 12 digits, of their own or of `scale`, tie."""
    order = np.argsort(values, kind="stable")
    ordered = values[order]
    size = np.maximum(np.minimum(abs(ordered[:-1]), abs(ordered[1:])), scale)
    with np.errstate(invalid="ignore", over="ignore"):  # equal infinities give NaN, and so tie
        group = np.cumsum([0, *(np.diff(ordered) > DIGITS * size)])
    counts = np.bincount(group)
    found = np.empty(len(values))
    found[order] = (np.cumsum(counts) - (counts - 1) / 2)[group]
    return found


def rank_test(first: Floats, second: Floats, scale: float = 0) -> tuple[float, float]:
    """Make Mann and Whitney's test of two samples.

    Gives the chance that a run of the first beats a run of the second, with a tie as half, and
    the two-sided p-value. That is exact, whatever the ties, unless many runs are untied.
    """
    doubled = np.rint(2 * ranks(np.concatenate([first, second]), scale)).astype(np.intp)
    count, total = len(first), len(doubled)
    excess = int(doubled[:count].sum()) - count * (total + 1)
    chance = 0.5 + excess / (2 * count * len(second))
    if not excess:
        return chance, 1
    values, counts = np.unique(doubled, return_counts=True)
    commonest = values[counts.argmax()]
    others = doubled[doubled != commonest] - commonest
    if len(others) ** 2 * int(abs(others).sum()) <= MOST_WORK:
        sums, chances = _sums(others, count, total)
        as_extreme = abs(sums + count * (commonest - total - 1)) >= abs(excess)
        return chance, min(1, float(chances[as_extreme].sum()))
    # The sum is nearly normal, but moves in steps, and half a step is allowed for that.
    spread = math.sqrt(count * len(second) / (total - 1) * doubled.var())
    return chance, min(1, math.erfc((abs(excess) - abs(others).min() / 2) / spread / math.sqrt(2)))


def _sums(values: Integers, count: int, total: int) -> tuple[Integers, Floats]:
    """Give the chance of each sum when `count` are drawn from these values and enough zeros."""
    sums = np.arange(values[values < 0].sum(), values[values > 0].sum() + 1)
    ways = np.zeros((len(values) + 1, len(sums)))  # by how many are taken, and by their sum
    ways[0, -sums[0]] = 1
    for seen, value in enumerate(values, 1):
        ways[1 : seen + 1] += np.roll(ways[:seen], value, axis=1)
    zeros, draws = total - len(values), math.comb(total, count)
    rest = [math.comb(zeros, count - k) / draws if k <= count else 0 for k in range(len(ways))]
    return sums, np.array(rest) @ ways


def holm(p_values: Sequence[float]) -> Floats:
    """Raise p-values so that the chance of any false alarm among them all keeps to the level."""
    order = np.argsort(p_values)
    raised = np.empty(len(order))
    raised[order] = np.maximum.accumulate(np.sort(p_values) * np.arange(len(order), 0, -1))
    return np.minimum(raised, 1)
