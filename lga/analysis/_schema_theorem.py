"""The schema theorem's prediction, beside what happened (Coley §3.3)."""

from typing import NamedTuple

import numpy as np

from lga._core.arrays import Floats, Integers
from lga._core.wheel import slot_widths, wheel_fitness
from lga.analysis._schemata import defining_length, matches, order
from lga.analysis._sources import history_of
from lga.operators.scaling import linear
from lga.result import Result


class Growth(NamedTuple):
    """The instances of a schema, beside the schema theorem's prediction.

    Attributes:
        observed: how many there were, shaped (run, generation).
        predicted: the bound from the generation before, in the same shape. Generation 1 has NaN.
    """

    observed: Integers
    predicted: Floats


def schema_growth(schema: str, result: Result) -> Growth:
    """Count a schema's instances, and predict each count from the generation before.

    The prediction is the schema theorem's (Coley §3.3): a lower bound on the expected count, not on
    each run's. It uses the scaled fitness, because that is what selection saw.

    Args:
        schema: such as `"1##0"`, as long as the strings.
        result: one with its history. The prediction assumes Algorithm 3 without elitism.

    Returns:
        The `observed` and `predicted` counts, each shaped (run, generation).

    Example:
        The two instances of `1#` are, on average, 1.5 times as fit as the population.

        >>> plain = lga.Settings(4, mutation_probability=0, elitism=False, scaling_constant=0)
        >>> start = ["11", "10", "01", "00"]
        >>> result = lga.evolve(lga.Problem(sum, bits=2), plain, start=start, record=True)
        >>> observed, predicted = lga.analysis.schema_growth("1#", result)
        >>> int(observed[0, 0]), float(predicted[0, 1])
        (2, 3.0)
    """
    found, settings = matches(schema, result), result.settings
    merit = result.problem.merit(history_of(result).fitness)
    widths = slot_widths(linear(wheel_fitness(merit, result.minimize), settings.scaling_constant))
    selected = (widths * found).sum(axis=-1) / widths.mean(axis=-1)

    cut = settings.crossover_probability * defining_length(schema) / max(len(schema) - 1, 1)
    mutated = order(schema) * settings.mutation_probability_for(len(schema))
    predicted = np.full(selected.shape, np.nan)
    predicted[:, 1:] = selected[:, :-1] * max(0, 1 - cut - mutated)
    return Growth(found.sum(axis=-1), predicted)
