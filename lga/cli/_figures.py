"""`lga figures`: the book's figures, drawn afresh."""

from pathlib import Path

import click

from lga import course
from lga._core.locale import readable
from lga.cli._messages import StrictCommand
from lga.cli._options import out_option


@click.command(cls=StrictCommand)
@click.argument("ids", nargs=-1, metavar="[ID]...")
@out_option("the pictures")
@click.option(
    "--format",
    "picture_format",
    type=click.Choice(["png", "svg", "pdf"], case_sensitive=False),
    default="png",
    show_default=True,
)
@click.option("--list", "only_list", is_flag=True, help="List the figures, and draw nothing.")
def figures(ids: tuple[str, ...], out: Path, picture_format: str, only_list: bool) -> None:
    """Regenerate the book's figures, such as 3.2. With no ID, all of them."""
    if only_list:
        for item in course.figures(ids):
            click.echo(
                f"{item.tag.removeprefix('figure-'):<8}{item.notebook.stem:<32}{item.heading}"
            )
    else:
        course.save_figures(
            ids, out, picture_format, lambda path: click.echo(readable(f"Saved {path}"))
        )
