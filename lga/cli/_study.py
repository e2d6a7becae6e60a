"""`lga study`: many runs on the engine, comparing settings."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from lga._core.checks import fits_in_memory
from lga._core.locale import readable
from lga._core.progress import Progress
from lga._core.seeds import chosen_seed
from lga._io.saving import check_writable
from lga.cli._messages import StrictCommand
from lga.cli._options import (
    chosen_problem,
    minimised,
    out_option,
    problem_options,
    settings_options,
)
from lga.cli._study_cases import Case, make_cases, operator_options
from lga.cli._study_report import print_summary, save_picture, save_table
from lga.engine import evolve
from lga.population import Population
from lga.problem import Problem
from lga.result import Result


@click.command(cls=StrictCommand)
@problem_options
@click.option("--minimize", is_flag=True, help="Treat --fitness as a cost.")
@settings_options(repeatable=True)
@operator_options
@click.option(
    "--runs", type=click.IntRange(1), default=100, show_default=True, help="Runs of each."
)
@click.option("--seed", type=click.IntRange(0), help="Repeat a study.  [default: a new one]")
@out_option("study.csv and study.png")
def study(
    problem: str | None,
    fitness: str | None,
    ranges: Sequence[tuple[float, float]],
    minimize: bool,
    runs: int,
    seed: int | None,
    out: Path,
    **options: Sequence[Any],
) -> None:
    """Average many runs. Repeat a setting or an operator to compare its values."""
    chosen = chosen_problem(problem, fitness, ranges)
    if minimize:
        chosen = minimised(chosen, fitness)
    cases = make_cases(options)
    table, picture = out / "study.csv", out / "study.png"
    check_writable(table, picture)
    for case in cases.values():
        case.check(chosen)
    generations = sum(case.settings.generations for case in cases.values())
    fits_in_memory(24 * runs * generations, "Lower the runs or the generations.")

    results = _run(chosen, cases, runs, chosen_seed(seed))
    print_summary(results)
    save_table(results, cases, table)
    save_picture(results, picture)
    click.echo(readable(f"\nSaved {table} and {picture}"))
    if len(results) < len(cases) or any(result.interrupted for result in results.values()):
        raise click.exceptions.Exit(130)  # as shells report Ctrl-C


def _run(problem: Problem, cases: Mapping[str, Case], runs: int, seed: int) -> dict[str, Result]:
    """Run each case from the same seed, under one progress bar."""
    results: dict[str, Result] = {}
    done = 0.0

    def advance(population: Population) -> None:
        nonlocal done
        done += len(population.runs) / population.settings.generations
        bar.show(done)

    with Progress(runs * len(cases)) as bar:
        try:
            for label, case in cases.items():
                results[label] = evolve(
                    problem,
                    case.settings,
                    runs,
                    seed,
                    observer=advance,
                    progress=False,
                    **case.operators(),
                )
                if results[label].interrupted:
                    break
        except KeyboardInterrupt:
            if not results:
                raise
    return results
