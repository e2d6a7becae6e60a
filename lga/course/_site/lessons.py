"""A notebook as the site shows it, to a reader who cannot run it."""

import json
from pathlib import Path
from typing import Any

from lga._core.still import _NOTE
from lga._io.bundle import SOLUTIONS
from lga.course._claims import without_claims
from lga.course._notebooks import WIDGET_TAG, Cell, source_of, tags_of

_STILL = "A saved picture. To move its controls, run this cell in your own copy of the course."
_NO_STILL = "This cell shows controls, which work only in your own copy of the course."


def for_reading(path: Path) -> dict[str, Any]:
    """Read a notebook without its claims, with a label on each figure and a note on each widget."""
    notebook = without_claims(json.loads(path.read_text("utf-8")))
    cells = []
    for cell in notebook["cells"]:
        figures = [tag for tag in tags_of(cell) if tag.startswith("figure-")]
        cells += [_markdown(f"({label(tag)})=", f"label-{label(tag)}") for tag in figures]
        cells.append(cell)
        if cell["cell_type"] == "code":
            words = " and ".join(tag.replace("figure-", "Figure ") for tag in figures)
            cell["metadata"]["mystnb"] = {"image": {"alt": words or "What the code above draws"}}
        if _is_panel(cell) or WIDGET_TAG in tags_of(cell):
            note = _STILL if _is_panel(cell) else _NO_STILL
            link = f"{{.controls}}\n{note} [How to get one](/docs/course.md)."
            cells.append(_markdown(link, f"note-{len(cells)}"))
    if path.parent == SOLUTIONS:
        cells[0]["source"] = source_of(cells[0]).replace("\n", " (solved)\n", 1)
        for cell in cells:  # its links are written for the students' version, one folder up
            cell["source"] = source_of(cell).replace("](../notebooks/", "](../../notebooks/")
    return notebook | {"cells": cells}


def label(tag: str) -> str:
    """Give the anchor of the cell that has this tag."""
    return tag.replace(".", "-")


def _is_panel(cell: Cell) -> bool:
    bundles = [output.get("data", {}) for output in cell.get("outputs", [])]
    return any("".join(bundle.get("text/plain", "")) == _NOTE for bundle in bundles)


def _markdown(text: str, name: str) -> Cell:
    return {"cell_type": "markdown", "id": name, "metadata": {}, "source": text}
