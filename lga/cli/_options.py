"""The options that describe a problem and its settings."""

from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import click
import numpy as np

from lga import problems
from lga._core.errors import InputError
from lga._core.locale import readable
from lga._io.formula import Formula
from lga.problem import Problem
from lga.problems import BY_NAME
from lga.settings import Settings

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

_SETTINGS = {
    "population_size": (int, "N, the individuals in a generation."),
    "substring_length": (int, "l, the bits for each unknown."),
    "generations": (int, "G, counting the first."),
    "crossover_probability": (float, "Pc, for each pair."),
    "mutation_probability": (float, "Pm, for each bit."),
    "elitism": (bool, "Keep the best individual."),
    "scaling_constant": (float, "cm, for linear scaling; 0 turns it off."),
}


def together(options: Sequence[Decorator]) -> Decorator:
    """Make one decorator of several options."""

    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def number(text: str) -> float:
    """Read a number, or arithmetic such as 2*pi."""
    try:
        formula = Formula(readable(text))
    except InputError:
        formula = None
    if formula is None or formula.uses:
        raise click.BadParameter(f"{text!r} is not a number. Give two, as in --range -5 2*pi.")
    return float(formula(np.empty(0)))


problem_options = together(
    [
        click.option(
            "--problem", metavar="NAME", help=f"One of {', '.join(BY_NAME)}.  [default: listing]"
        ),
        click.option(
            "--fitness",
            type=readable,
            metavar="FORMULA",
            help='Your own, such as "x1^2 + sin(x2)".',
        ),
        click.option(
            "--range",
            "ranges",
            type=number,
            nargs=2,
            multiple=True,
            metavar="LOW HIGH",
            help="With --fitness: once for each of x1, x2, ...",
        ),
    ]
)


def settings_options(repeatable: bool = False) -> Decorator:
    """Make an option of each field of `Settings`. One that is not given arrives empty."""
    options = []
    for field in fields(Settings):
        kind, meaning = _SETTINGS[field.name]
        flag = field.name.replace("_", "-")
        shown = {"None": "1/L", "True": "on"}.get(str(field.default), field.default)
        options.append(
            click.option(
                f"--{flag}/--no-{flag}" if kind is bool else f"--{flag}",
                type=kind,
                default=None,
                multiple=repeatable,
                help=f"{meaning}  [default: {shown}]",
            )
        )
    return together(options)


def out_option(contents: str) -> Decorator:
    """Make the option that names the folder for a command's files."""
    return click.option(
        "--out",
        type=click.Path(path_type=Path),
        default=".",
        metavar="DIR",
        help=f"The folder for {contents}.  [default: this one]",
    )


def minimised(problem: Problem, fitness: str | None) -> Problem:
    """Apply --minimize, which is only for a typed formula."""
    if fitness is None and not problem.minimize:
        raise click.UsageError(
            f"The problem {problem.name} is one to maximise. Leave out --minimize, or type your "
            "own cost with --fitness."
        )
    return problem if fitness is None else replace(problem, minimize=True)


def chosen_problem(
    name: str | None, fitness: str | None, ranges: Sequence[tuple[float, float]]
) -> Problem:
    """Make the problem that --problem, or --fitness and --range, describe."""
    if fitness is None:
        if ranges:
            raise InputError("--range needs --fitness. A built-in problem has ranges of its own.")
        return problems.named("listing" if name is None else name)
    if name is not None:
        raise InputError("Give either --problem or --fitness, not both.")
    return problems.from_formula(fitness, ranges)
