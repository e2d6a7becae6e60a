"""The `lga` command. Only its commands and flags are public, not these modules."""

import click

from lga import __version__
from lga.cli._course import course
from lga.cli._figures import figures
from lga.cli._messages import FriendlyGroup
from lga.cli._plot import plot
from lga.cli._rerun import rerun
from lga.cli._run import run
from lga.cli._site import site
from lga.cli._solve import solve
from lga.cli._study import study
from lga.cli._tsp import tsp
from lga.cli._xu import xu

__all__ = ["main"]


@click.group(
    cls=FriendlyGroup,
    commands=[run, solve, plot, study, tsp, xu, figures, rerun, course, site],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__)
def main() -> None:
    """Genetic algorithms, after Coley's introduction for scientists and engineers."""
