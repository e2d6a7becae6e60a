"""The steps of a genetic algorithm, as plain functions that `lga.evolve` takes by keyword.

===========  ===========================  ==================================================
Step         Called as                    Returns
===========  ===========================  ==================================================
encoding     `(genes, ranges, lengths)`   unknowns
penalty      `(fitness, violation)`       fitness, lowered where a constraint is broken
ranking      `(objectives)`               one fitness from several objectives
scaling      `(fitness)`                  the fitness that selection will see
selection    `(fitness, count, rng)`      `count` parents for each run, as indices
crossover    `(mothers, fathers, rng)`    two arrays of children
mutation     `(genes, probability, rng)`  new genes
variation    `(genes, fitness, rng)`      children, in place of the three steps above
improvement  `(genes, score, rng)`        genes after a local search
replacement  `(old, new, rng)`            the survivors, as indices into old followed by new
===========  ===========================  ==================================================

Genes are shaped (run, individual, gene) and fitness (run, individual). To an operator, more
fitness is always better: the engine turns a cost upside down first. An operator that needs to
know more adds a parameter named `population`, `scaling_constant`, `ranges` or `lengths`, which the
engine fills in. Set any other parameter with `functools.partial`.
"""

from lga._core.marks import by_rank, suits
from lga.operators import (
    annealing,
    crossover,
    differential,
    encoding,
    gaussian,
    improvement,
    messy,
    mutation,
    niching,
    pareto,
    penalty,
    permutations,
    replacement,
    scaling,
    selection,
    tours,
)
from lga.operators._catalogue import CATALOGUE

__all__ = [
    "CATALOGUE",
    "annealing",
    "by_rank",
    "crossover",
    "differential",
    "encoding",
    "gaussian",
    "improvement",
    "messy",
    "mutation",
    "niching",
    "pareto",
    "penalty",
    "permutations",
    "replacement",
    "scaling",
    "selection",
    "suits",
    "tours",
]
