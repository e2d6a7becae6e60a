"""The input screen of the book's compiled program (Coley, Figure 2.3)."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import click

from lga import problems
from lga._core.errors import InputError
from lga.lgados import Lgados
from lga.problem import Problem
from lga.settings import Settings

# Each field, its question, and the answer that the figure shows.
_QUESTIONS: list[tuple[str, str, type, float]] = [
    ("population_size", "N, population size (even)", int, 20),
    ("substring_length", "l, substring length (bits for each unknown)", int, 10),
    ("generations", "G, generations", int, 50),
    ("crossover_probability", "Pc, crossover probability (0 to 1)", float, 0.65),
    ("mutation_probability", "Pm, mutation probability (0 to 1)", float, 0.001),
    ("elitism", "e, elitism (1 for on, 0 for off)", bool, 0),
    ("scaling_constant", "cm, scaling constant (0 for none)", float, 0),
]
_MENU = {"1": "f1", "2": "f2", "3": "f3", "4": "f4", "5": "square", "f^2": "square"}


def ask_settings(given: Mapping[str, Any]) -> Settings:
    """Ask for each setting until its answer is usable. Those `given` are offered as defaults."""
    settings = Settings()
    for field, question, kind, shown in _QUESTIONS:
        default = f"{given.get(field, shown):.15g}"
        while True:
            answer: Any = click.prompt(question, default=default, type=kind)
            try:
                candidate = replace(settings, **{field: answer})
                Lgados(problems.SQUARE, candidate)  # which refuses what the port cannot run
            except InputError as error:
                click.echo(f"Error: {error}")
            else:
                settings = candidate
                break
    return settings


def ask_problem() -> Problem:
    """Ask for a problem, by its number on the book's screen or by its name."""

    def look_up(answer: str) -> Problem:
        try:
            return problems.named(_MENU.get(answer.strip().lower(), answer))
        except InputError as error:
            raise click.UsageError(f"{error} Or give a number from 1 to 5.") from None

    question = "Problem (1 to 4 for F1 to F4, 5 for x^2)"
    return click.prompt(question, default="2", value_proc=look_up)
