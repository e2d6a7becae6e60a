"""`lga course`: a student's own copy of the notebooks and exercises."""

import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import click

from lga._core.extras import require
from lga._core.locale import readable
from lga._io.bundle import ROOT, START_PAGE
from lga.cli._messages import StrictCommand
from lga.course import copy_course


@click.command(cls=StrictCommand)
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--solutions", is_flag=True, help="Copy the solved exercises too.")
@click.option("--open/--no-open", "launch", default=True, help="Start JupyterLab, or only copy.")
def course(folder: Path, solutions: bool, launch: bool) -> None:
    """Copy the course to DIR and open it.

    A file that is already there is never overwritten. For a fresh copy of one, rename or delete
    yours first.
    """
    copied, kept = copy_course(folder, solutions)
    click.echo(readable(f"Copied {len(copied)} notebooks to {folder}."))
    if kept:
        click.echo(f"Left {len(kept)} that were already there as they are.")
    start = START_PAGE.relative_to(ROOT)
    click.echo(readable(f"Start with {folder / start}"))
    if launch:
        require("notebooks", "jupyterlab", "ipykernel")
        with tempfile.TemporaryDirectory() as kernels:
            sys.exit(_jupyter_lab(folder, start, _with_our_kernel(Path(kernels))))


def _with_our_kernel(folder: Path) -> dict[str, str]:
    """Give an environment in which the kernel `python3` is this Python, which has lga.

    The user may have another of that name. Jupyter looks in JUPYTER_PATH before anywhere else.
    """
    from ipykernel.kernelspec import write_kernel_spec

    write_kernel_spec(folder / "kernels" / "python3")
    paths = filter(None, [str(folder), os.environ.get("JUPYTER_PATH")])
    return os.environ | {"JUPYTER_PATH": os.pathsep.join(paths)}


def _jupyter_lab(folder: Path, start: Path, environment: dict[str, str]) -> int:
    """Serve the whole folder, so that links from the notebooks to the exercises work."""
    options = [
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{start.as_posix()}",
    ]
    # Ctrl-C reaches JupyterLab too, which asks before it stops. Wait for its answer.
    usual = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        words = [sys.executable, "-m", "jupyterlab", *options]
        return subprocess.run(words, env=environment).returncode
    finally:
        signal.signal(signal.SIGINT, usual)
