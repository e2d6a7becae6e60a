"""The tables of Xu's chapter 5: what he printed, and the setups that come nearest to it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lga._core.arrays import Floats, Integers
from lga.companions.xu._printed import PRINTED
from lga.companions.xu._problems import PROBLEMS, Case
from lga.companions.xu._setup import CHOICES, Setup


@dataclass(frozen=True)
class Table:
    """One of the thesis's tables of results.

    Attributes:
        case: the problem.
        generations: the generation of each row.
        printed: for each column, the best fitness in each row. It is the mean of 20 runs, except
            in Tables 5.1, 5.4 and 5.5.
        setups: for each column, Xu's file, with what it leaves open fitted to his figures: two
            children in a steady state, a Dynamic mutation that does not shrink, an Arithmetic
            crossover that is genewise, and an elite of ten in Table 5.8.
    """

    case: Case
    generations: Integers
    printed: dict[str, Floats]
    setups: dict[str, Setup]


def _fitted(setup: Setup) -> Setup:
    if setup.replacement == "Steady State":
        setup = replace(setup, children=2)
    if setup.crossover_fp == "Arithmetic":
        setup = replace(setup, crossover_fp="Genewise Arithmetic")
    return replace(setup, dynamic_degree=0)


def _table(number: str, case: Case, columns: dict[str, dict[str, Any]] | None = None) -> Table:
    columns = columns or {"GA": {}}
    generations, *figures = np.transpose(PRINTED[number])
    setups = {name: _fitted(replace(case.setup, **changes)) for name, changes in columns.items()}
    return Table(case, generations.astype(int), dict(zip(columns, figures, strict=True)), setups)


def _each(field: str, choices: Sequence[str]) -> dict[str, dict[str, Any]]:
    return {choice: {field: choice} for choice in choices}


_ENCODINGS = {name: {"encoding": name, "elite": 10} for name in ("Bit String", "Mix")}
# His five methods come first in each list of choices.
_SELECTIONS = _each("selection", CHOICES["selection"][:5])
_CROSSOVERS = _each("crossover_fp", CHOICES["crossover_fp"][:5])
# Table 5.1 is headed flat-ground, but each cost in it is the standard function's.
_AS_RUN = replace(PROBLEMS["flat-ground"], fitness=PROBLEMS["rosenbrock"].fitness)

#: The tables of chapter 5, by number, such as "5.9". Each has its `case` from among the problems
#: and the `generations` of its rows. By the name of a column, `printed` gives Xu's figures and
#: `setups` gives the `Setup` that comes nearest to them.
TABLES: dict[str, Table] = {
    "5.1": _table("5.1", _AS_RUN),
    "5.2": _table("5.2", PROBLEMS["hollow-ground"]),
    "5.4": _table("5.4", PROBLEMS["knapsack-10"]),
    "5.5": _table("5.5", PROBLEMS["knapsack-100"]),
    "5.6": _table("5.6", PROBLEMS["bohachevsky"]),
    "5.7": _table("5.7", PROBLEMS["schaffer-f7"]),
    "5.8": _table("5.8", PROBLEMS["ridge"], _ENCODINGS),
    "5.9": _table("5.9", PROBLEMS["camel"], _SELECTIONS),
    "5.11": _table("5.11", PROBLEMS["four-powers"], _SELECTIONS),
    "5.13": _table("5.13", PROBLEMS["easom"], _CROSSOVERS),
    "5.15": _table("5.15", PROBLEMS["weighted-squares"], _CROSSOVERS),
}
