"""`lga site`: the course and the manual, to read in a browser."""

from pathlib import Path

import click

from lga._core.locale import readable
from lga.cli._messages import StrictCommand
from lga.course import build_site


@click.command(cls=StrictCommand)
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--solutions", is_flag=True, help="Include the solved exercises.")
def site(folder: Path, solutions: bool) -> None:
    """Build the course and the manual as a site in DIR.

    Open it from the folder, or put it on any web server. An earlier build in DIR is replaced, and
    a file of your own is never overwritten.
    """
    click.echo("Building the site. This takes about a minute.", err=True)
    click.echo(readable(f"Open {build_site(folder, solutions)}"))
