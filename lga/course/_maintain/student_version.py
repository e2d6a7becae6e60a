"""Making the notebook that a student fills in from the solved one, which is its only source."""

import re
from typing import Any

from lga.course._claims import without_claims
from lga.course._notebooks import Cell, source_of

_SOLUTION = re.compile(
    r"^( *)### BEGIN SOLUTION\n.*?^ *### END SOLUTION$", re.DOTALL | re.MULTILINE
)


def student_version(solved: dict[str, Any]) -> dict[str, Any]:
    """Take out the solutions, as nbgrader marks them, the claims, and every output."""
    return solved | {"cells": [_blank(cell) for cell in without_claims(solved)["cells"]]}


def _blank(cell: Cell) -> Cell:
    is_code, source = cell["cell_type"] == "code", source_of(cell)
    if cell["metadata"].get("nbgrader", {}).get("solution"):
        # nbgrader's own placeholder raises an error, which would come before the check's hint.
        source = _SOLUTION.sub(r"\1# YOUR CODE HERE", source) if is_code else "YOUR ANSWER HERE"
    cleared: Cell = {"outputs": [], "execution_count": None} if is_code else {}
    return cell | cleared | {"source": source.splitlines(keepends=True)}
