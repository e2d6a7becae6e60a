"""Running the notebooks again, and saving their outputs and student versions."""

import base64
import io
import json
import re
import time
from pathlib import Path
from typing import Any

import click
from PIL import Image

from lga._io.bundle import EXERCISES, SOLUTIONS
from lga.course._execution import execute
from lga.course._maintain.index import PAGE, index_page
from lga.course._maintain.student_version import student_version
from lga.course._notebooks import Cell, all_notebooks, source_of

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


@click.command()
@click.argument("notebooks", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("--seeds", type=int, default=0, help="Save nothing, but try this many other seeds.")
@click.option("--index", is_flag=True, help="Write only the index to the book.")
def refresh(notebooks: tuple[Path, ...], seeds: int, index: bool) -> None:
    """Run NOTEBOOKS and save their outputs and student versions. By default: all, and the index."""
    for path in [] if index else notebooks or all_notebooks():
        notebook = json.loads(path.read_text(encoding="utf-8"))
        started = time.monotonic()
        for seed in range(101, 101 + seeds):
            click.echo(f"{path.name}: seed {seed}")
            execute([_with_seed(cell, seed) for cell in notebook["cells"]])
        if not seeds:
            cells = [_tidied(cell) for cell in execute(notebook["cells"])]
            notebook |= {"cells": cells, "metadata": _METADATA}
            _write(notebook, path)
            if path.resolve().parent == SOLUTIONS.resolve():
                _write(student_version(notebook), EXERCISES / path.name)
            click.echo(
                f"{path.name}: {time.monotonic() - started:.0f} s, {path.stat().st_size // 1000} kB"
            )
    if not notebooks and not seeds:
        PAGE.write_text(index_page(), encoding="utf-8")


def _with_seed(cell: Cell, seed: int) -> Cell:
    return cell | {"source": re.sub(r"(?m)^SEED = \d+", f"SEED = {seed}", source_of(cell))}


def _tidied(cell: Cell) -> Cell:
    """Drop widgets and progress bars, and shrink still pictures to 256 colours."""
    for output in list(cell.get("outputs", [])):
        data = output.get("data", {})
        if any("widget" in media_type for media_type in data):
            cell["outputs"].remove(output)
        elif "image/png" in data:
            data.pop("text/html", None)  # a live panel's second copy of its picture
            picture, smaller = (
                Image.open(io.BytesIO(base64.b64decode(data["image/png"]))),
                io.BytesIO(),
            )
            if getattr(picture, "is_animated", False):  # only its first frame would be left
                continue
            picture.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(
                smaller, "png", optimize=True
            )
            data["image/png"] = base64.b64encode(smaller.getvalue()).decode()
    return cell


def _write(notebook: dict[str, Any], path: Path) -> None:
    import nbformat

    writer: Any = nbformat  # it has no type annotations
    writer.write(writer.reads(json.dumps(notebook), as_version=4), path)
