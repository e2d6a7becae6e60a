"""The combinations of settings and operators that `lga study` compares."""

import itertools
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import click

from lga._core.errors import InputError
from lga.cli._options import together
from lga.engine import Search
from lga.operators import CATALOGUE
from lga.problem import Problem
from lga.settings import Settings

COMBINATION_LIMIT = 100
ROLES = ("selection", "crossover", "encoding")
_SYMBOLS = {
    "population_size": "N",
    "substring_length": "l",
    "generations": "G",
    "crossover_probability": "Pc",
    "mutation_probability": "Pm",
    "scaling_constant": "cm",
}


class _OperatorName(click.Choice[str]):
    """A choice that takes hyphens or underscores, in either letter case."""

    def normalize_choice(self, choice: object, ctx: click.Context | None) -> str:
        return str(choice).lower().replace("_", "-")

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        try:
            return super().convert(value, param, ctx)
        except click.BadParameter as error:
            if param and param.name == "crossover" and re.match(r"\.?\d", str(value)):
                self.fail(
                    f"{error.message} Did you mean --crossover-probability {value}?", param, ctx
                )
            raise


operator_options = together(
    [
        click.option(
            f"--{role}",
            type=_OperatorName(list(CATALOGUE[role])),
            multiple=True,
            metavar="NAME",
            help=f"One of {', '.join(CATALOGUE[role]).replace('_', '-')}.",
        )
        for role in ROLES
    ]
)


@dataclass(frozen=True)
class Case:
    """One combination: its settings, and the names of the operators that were chosen, by role."""

    settings: Settings
    names: Mapping[str, str]

    def operators(self) -> dict[str, Any]:
        """Give the operators as arguments for `evolve`."""
        return {role: CATALOGUE[role][name] for role, name in self.names.items()}

    def check(self, problem: Problem) -> None:
        """Refuse a case that cannot run, before time is spent on the others."""
        Search(problem, self.settings, seed=0, **self.operators()).ask()


def make_cases(options: Mapping[str, Sequence[Any]]) -> dict[str, Case]:
    """Make every combination of the values given, labelled by what varies."""
    given = {field: list(dict.fromkeys(values)) for field, values in options.items() if values}
    count = math.prod(map(len, given.values()))
    if count > COMBINATION_LIMIT:
        raise InputError(f"That is {count} combinations, and the limit is {COMBINATION_LIMIT}.")
    cases = {}
    for values in itertools.product(*given.values()):
        choice = dict(zip(given, values, strict=True))
        label = ", ".join(_label(field, choice[field]) for field in given if len(given[field]) > 1)
        names = {role: choice.pop(role) for role in ROLES if role in choice}
        cases[label] = Case(Settings(**choice), names)
    return cases


def _label(field: str, value: Any) -> str:
    if field in ROLES:
        return value.replace("_", "-")
    if field == "elitism":
        return "elitism on" if value else "elitism off"
    return f"{_SYMBOLS[field]} = {str(value).removesuffix('.0')}"
