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
    """Instances of a schema in each (run, generation). Generation 1 has no prediction: NaN."""

    observed: Integers
    predicted: Floats


def schema_growth(schema: str, result: Result) -> Growth:
    """Count a schema's instances, and predict each count from the generation before.

    The prediction is a lower bound on the expected count, not on each run's. It assumes
    Algorithm 3 without elitism, and uses the scaled fitness, because that is what selection saw.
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
