"""The measures of Coley's chapters 3 and 4, for results of the port and the engine alike.

A measure of strings takes a result with its history, for which `lga.evolve` needs `record=True`,
or bare strings, as text such as `["101", "011"]` or as bits shaped (..., individual, gene).
A schema is text such as `"1##0"`, in which `#` (or `*`) stands for either bit.
"""

from lga.analysis._confidence import Interval, confidence_interval
from lga.analysis._diversity import allele_frequencies, eta_max, lost_bits
from lga.analysis._performance import (
    convergence_velocity,
    evaluations_to_target,
    offline_performance,
    online_performance,
)
from lga.analysis._schema_count import count_schemata
from lga.analysis._schema_theorem import Growth, schema_growth
from lga.analysis._schemata import (
    defining_length,
    instances,
    matches,
    order,
    schema_fitness,
    schema_unknowns,
)
from lga.analysis._takeover import takeover_time

__all__ = [
    "Growth",
    "Interval",
    "allele_frequencies",
    "confidence_interval",
    "convergence_velocity",
    "count_schemata",
    "defining_length",
    "eta_max",
    "evaluations_to_target",
    "instances",
    "lost_bits",
    "matches",
    "offline_performance",
    "online_performance",
    "order",
    "schema_fitness",
    "schema_growth",
    "schema_unknowns",
    "takeover_time",
]
