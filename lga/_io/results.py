"""Writing a `Result` to a file, which `lga.load` reads."""

from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from lga._core.arrays import Genes
from lga._io import archive, problems
from lga._io.archive import prefixed
from lga._io.saving import check_writable
from lga.settings import Settings

if TYPE_CHECKING:
    from lga.result import Result

CURVES = ("best_fitness", "mean_fitness", "evaluations", "generations_run")
_FACTS = ("seed", "interrupted", "total_evaluations", "undefined", "stopped", "method", "interval")
MEMBERS = ("genes", "unknowns", "fitness", "violation")


def save(result: "Result", path: str | PathLike[str]) -> None:
    """Write a result under exactly the name given."""
    check_writable(Path(path))
    facts = {name: _plain(getattr(result, name)) for name in _FACTS}
    header = {"problem": problems.packed(result.problem), "settings": packed(result.settings)}
    arrays = {name: getattr(result, name) for name in CURVES}
    if bests := result.best_of_runs:
        arrays |= {f"best.{name}": np.array([vars(one)[name] for one in bests]) for name in MEMBERS}
    for name in "history", "final":
        arrays |= prefixed(name, _members(getattr(result, name)))
    if result._grid_steps is not None:
        arrays["grid_steps"] = result._grid_steps
    archive.write(Path(path), "result", header | {"facts": facts}, arrays)


def packed(settings: Settings) -> dict[str, Any]:
    """Give settings as JSON can hold them."""
    return {name: _plain(value) for name, value in asdict(settings).items()}


def _members(group: object) -> dict[str, Genes]:
    stored = vars(group) if group else {}
    return {name: stored[name] for name in MEMBERS if stored.get(name) is not None}


def _plain(value: object) -> Any:
    """Turn any of NumPy's numbers into Python's."""
    return np.array(value).tolist()
