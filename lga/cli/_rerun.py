"""`lga rerun`: an experiment that is too long for a notebook."""

from pathlib import Path

import click

from lga import course
from lga._core.locale import readable
from lga.cli._messages import StrictCommand
from lga.cli._options import out_option


@click.command(cls=StrictCommand)
@click.argument("name", required=False)
@out_option("the table")
def rerun(name: str | None, out: Path) -> None:
    """Repeat a long experiment whose table a notebook plots. With no NAME, list them."""
    if name is None:
        for each, (minutes, question) in course.experiments().items():
            click.echo(f"{each:<22}{minutes:>3} min  {question}")
        return
    path, cases, alike = course.rerun(name, out)
    click.echo(readable(f"Saved {path}."))
    if alike is not None:
        click.echo(f"{alike} of {cases} cases match the stored table.")
