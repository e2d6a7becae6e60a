"""An instructor's set-up for nbgrader, so that a check earns its points only by passing.

Left alone, nbgrader gives full marks to any check cell that shows no error, even one that never
ran, and none to a cell that shows a warning.
"""

import re
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from nbformat import NotebookNode
from nbgrader.converters import Autograde
from nbgrader.preprocessors import Execute
from nbgrader.utils import is_grade, is_solution
from traitlets import Integer
from traitlets.config import Config

__all__ = ["configure"]

_CHECK = re.compile(r"""^check\(\s*["']([^"']+)""", re.MULTILINE)
_LAYOUT = re.compile(r"^Board\(.*\)\.mark\(", re.MULTILINE)


def configure(config: Config) -> None:
    """Set nbgrader up to mark this course.

    Args:
        config: the `c` of `nbgrader_config.py`, which is changed in place.
    """
    config.Autograde.autograde_preprocessors = [
        _ExecuteFairly if step is Execute else step
        for step in Autograde.autograde_preprocessors.default()
    ]


class _ExecuteFairly(Execute):  # type: ignore[misc]  # nbgrader has no type annotations
    timeout = Integer(600, allow_none=True, help="Seconds for one cell.").tag(config=True)

    def create_kernel_manager(self) -> Any:
        manager = super().create_kernel_manager()
        # With no folders to search, Jupyter falls back on this very Python, which has lga.
        manager.kernel_spec_manager = KernelSpecManager(kernel_dirs=[])
        return manager

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        if cell.cell_type != "code" or not is_grade(cell) or is_solution(cell):
            return super().preprocess_cell(cell, resources, index)

        # nbgrader has restored the cell's text, but neither its tags nor the names that it uses.
        source = cell.source
        verdicts = [f"Exercise {exercise}: right." for exercise in _CHECK.findall(source)]
        imports = "from lga.course import check\n" if verdicts else ""
        if _LAYOUT.search(source):
            verdicts, imports = [*verdicts, "It earns "], imports + "from lga.course import Board\n"
        cell.metadata.pop("tags", None)
        cell.source = imports + source
        try:
            super().preprocess_cell(cell, resources, index)
        finally:
            cell.source = source
        _insist_on(verdicts, cell.outputs)
        return cell, resources


def _insist_on(verdicts: list[str], outputs: list[NotebookNode]) -> None:
    """Make the outputs fail in nbgrader's eyes if a verdict is missing, and not for mere noise."""
    streams = [output for output in outputs if output.output_type == "stream"]
    for stream in streams:
        stream.name = "stdout"
    printed = "".join(stream.text for stream in streams)
    failed = any(output.output_type == "error" for output in outputs)
    if not failed and not all(verdict in printed for verdict in verdicts):
        reason = "The check gave no verdict. Something earlier in the notebook has disabled it."
        error = {"output_type": "error", "ename": "NoVerdict", "evalue": reason}
        outputs.insert(0, NotebookNode(error, traceback=[reason]))  # type: ignore[no-untyped-call]
