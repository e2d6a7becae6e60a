"""`lga xu`: Xu's package, run from its own input file."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from lga._core.errors import FitnessWarning, InputError
from lga._core.locale import readable
from lga._io.formula import Formula
from lga.cli._messages import StrictCommand
from lga.problems import BY_NAME
from lga.result import Result

if TYPE_CHECKING:
    from lga.companions.xu import Setup

_Task = tuple["Setup", Callable[..., Any], bool]  # the setup, the fitness, whether to minimise


@click.command(cls=StrictCommand)
@click.argument("file", type=click.Path(path_type=Path), required=False)
@click.option(
    "--fitness", type=readable, metavar="FORMULA", help='Your own, such as "x1^2 + sin(x2)".'
)
@click.option("--minimize", is_flag=True, help="Seek the formula's least value, not its greatest.")
@click.option("--problem", metavar="NAME", help="One of Xu's, or of lga's, such as rosenbrock.")
@click.option("--seed", type=int, metavar="NUMBER", help="Repeat a run.  [default: the file's]")
@click.option(
    "--children", type=int, metavar="NUMBER", help="In each generation. Xu's Steady State has 2."
)
def xu(
    file: Path | None,
    fitness: str | None,
    minimize: bool,
    problem: str | None,
    seed: int | None,
    children: int | None,
) -> None:
    """Run Xu's genetic algorithm from a ga.inp FILE.

    In a formula, x1, x2, ... are the file's integers, then its floating-point variables, then each
    bit of its bit strings. With --problem and no FILE, the problem's usual settings are used.
    """
    from lga.companions.xu import read_setup, run

    if fitness is not None and problem is not None:
        raise InputError("Give either --problem or --fitness, not both.")
    given = None if file is None else read_setup(file)
    if problem is not None:
        setup, function, minimize = _named_task(problem, given, minimize)
    elif fitness is not None and given is not None:
        setup, function = given, _formula(fitness, given)
    else:
        raise InputError(
            "Give a ga.inp FILE for the variables and --fitness FORMULA for what to optimise, "
            "or give --problem NAME."
        )
    if children is not None:
        setup = replace(setup, children=children)
    if given is not None:
        _note_the_children(setup)
    _warn_of_idle_methods(setup)

    with warnings.catch_warnings():
        if problem is not None:  # advice on changing the fitness is no use for a built-in one
            warnings.simplefilter("ignore", FitnessWarning)
        result = run(setup, function, minimize, seed=seed)
    if seed is None and setup.seed is None:
        click.echo(f"To repeat this run, add --seed {result.seed}", err=True)
    _report(setup, result)


def _formula(text: str, setup: "Setup") -> Formula:
    formula = Formula(text)
    if (last := max(formula.uses, default=0)) > setup.unknowns:
        raise InputError(
            f"The formula uses {formula.uses[last]}, but the file's unknowns end at "
            f"x{setup.unknowns}. Add a variable to the file, or change the formula."
        )
    return formula


def _named_task(name: str, given: "Setup | None", minimize: bool) -> _Task:
    from lga.companions.xu import PROBLEMS, Setup

    key = name.strip().lower()
    if theirs := {known.lower(): each for known, each in PROBLEMS.items()}.get(key):
        usual, function, is_cost = theirs.setup, theirs.fitness, theirs.minimize
    elif ours := BY_NAME.get(key):
        usual = Setup(float_ranges=ours.ranges, string_lengths=[ours.bits] if ours.bits else [])
        function, is_cost = lambda x: ours.evaluate(x.T), bool(ours.minimize)
    else:
        raise InputError(
            f"No problem is called {name!r}. Choose from {', '.join([*PROBLEMS, *BY_NAME])}."
        )
    if minimize and not is_cost:
        raise InputError(f"The problem {key} is one to maximise. Leave out --minimize.")
    setup = given or usual
    if (setup.unknowns, sum(setup.string_lengths)) != (usual.unknowns, sum(usual.string_lengths)):
        raise InputError(
            f"The problem {key} takes {_variables(usual)}, but the file has {_variables(setup)}. "
            "Change the file's variables, or choose another problem."
        )
    return setup, function, is_cost


def _variables(setup: "Setup") -> str:
    bits = sum(setup.string_lengths)
    counts = {"number": setup.unknowns - bits, "bit": bits}
    return " and ".join(
        f"{count} {noun}{'s' * (count > 1)}" for noun, count in counts.items() if count
    )


def _note_the_children(setup: "Setup") -> None:
    if setup.replacement == "Steady State" and setup.children is None:
        click.echo(
            "Note: the file does not say how many children a generation has, so it has half the "
            "population. For Xu's Steady State, add the line Number of Children: 2.",
            err=True,
        )


def _warn_of_idle_methods(setup: "Setup") -> None:
    if idle := setup.idle_methods:
        click.echo(
            f"Warning: the Encoding is Bit String, so the Non-FP methods take the place of "
            f"{' and '.join(idle)}. For floating-point genes, choose Encoding: Mix.",
            err=True,
        )


def _report(setup: "Setup", result: Result) -> None:
    """Print the three lines of Xu's Figure 4.4."""
    values = iter(result.best.unknowns)
    variables = [str(int(next(values))) for _ in setup.integer_ranges]
    variables += [f"{next(values):z.8f}" for _ in setup.float_ranges]
    variables += [
        " ".join(str(int(next(values))) for _ in range(length)) for length in setup.string_lengths
    ]
    first_seen = result.problem.merit(result.best_fitness[0]).argmax() + 1
    click.echo(f"Optimal fitness: {result.best.fitness:z.8f}")
    click.echo(f"Optimal chromosome: {', '.join(variables)}")
    click.echo(f"Generation number: {first_seen}")
