"""How far to trust a mean over runs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.errors import InputError


class Interval(NamedTuple):
    """A mean, and the ends of its 95% confidence interval.

    Attributes:
        mean: the mean over the runs.
        low: the lower end, in the same shape. It is NaN if there was only one run.
        high: the upper end, likewise.
    """

    mean: Floats
    low: Floats
    high: Floats


def confidence_interval(values: ArrayLike) -> Interval:
    """Average over the first axis, the runs, with a 95% interval from Student's t.

    Args:
        values: numbers shaped (run, ...), such as `result.best_fitness`.

    Returns:
        The `mean`, `low` and `high`, each shaped (...). One run gives no interval, so its ends
        are NaN.

    Example:
        >>> interval = lga.analysis.confidence_interval([9, 10, 11])  # 10 ± 4.303 / √3
        >>> np.round(interval, 2).tolist()
        [10.0, 7.52, 12.48]
    """
    try:
        samples = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(
            "Give an array of numbers with one row for each run, such as result.best_fitness."
        ) from None
    runs = len(samples)
    unit = np.maximum(np.abs(samples).max(axis=0) / 1e100, 1)  # keeps the squares finite
    samples = samples / unit
    mean = samples.mean(axis=0)
    margin = np.nan if runs < 2 else _student(runs - 1) * samples.std(axis=0, ddof=1) / runs**0.5
    with np.errstate(over="ignore"):
        return Interval(mean * unit, (mean - margin) * unit, (mean + margin) * unit)


def _student(freedom: int) -> float:
    """Give the 97.5% point of Student's t to three decimals, which spares installing SciPy."""
    if freedom < 5:
        return (12.7062, 4.3027, 3.1824, 2.7764)[freedom - 1]
    series = (1.95996, 2.37227, 2.82250, 2.55585, 1.58953)  # Cornish and Fisher's, in 1/freedom
    return sum(term / freedom**power for power, term in enumerate(series))
