"""The stored tables of the long experiments: reading them, and making them again."""

import csv
import math
import signal
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from os import PathLike
from pathlib import Path
from pkgutil import iter_modules
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lga._core.errors import InputError
from lga._core.progress import Progress
from lga._io.bundle import DATA
from lga._io.csv import write_csv
from lga._io.saving import check_writable
from lga.course import _long_runs

Row = dict[str, str]
TABLES = DATA / "long-runs"


def names() -> list[str]:
    """List the experiments."""
    modules = iter_modules(_long_runs.__path__)
    return [each.name.replace("_", "-") for each in modules if not each.name.startswith("_")]


def experiment(name: str) -> ModuleType:
    """Find the module that makes a table."""
    return import_module(f"{_long_runs.__name__}.{_known(name).replace('-', '_')}")


def stored(name: str) -> NDArray[np.void]:
    """Read the stored table of a long experiment, which `lga rerun NAME` makes again.

    Args:
        name: one of those that `experiments` lists.

    Returns:
        An array with named columns. `runs["method"]` is a column, and a condition picks rows.

    Example:
        >>> runs = lga.course.stored("ripples")
        >>> runs.dtype.names
        ('method', 'budget', 'seed', 'runs', 'fitness')
        >>> len(runs[(runs["method"] == "random search") & (runs["budget"] == 20_000)])
        200
    """
    rows = stored_rows(name)
    columns = {heading: _typed([row[heading] for row in rows]) for heading in rows[0]}
    table = np.empty(len(rows), [(heading, each.dtype) for heading, each in columns.items()])
    for heading, values in columns.items():
        table[heading] = values
    return table


def stored_rows(name: str) -> list[Row]:
    """Read a stored table as text."""
    return _read(TABLES / f"{_known(name)}.csv")


def rows_for(name: str, case: Mapping[str, Any]) -> list[Row]:
    """Run one case. Each of its rows begins with the case's own arguments."""
    return [_as_text({**case, **row}) for row in experiment(name).run(**case)]


def belonging_to(case: Mapping[str, Any], rows: Iterable[Row]) -> list[Row]:
    """Pick out the rows of one case."""
    arguments = _as_text(case).items()
    return [row for row in rows if arguments <= row.items()]


def agree(rows: list[Row], others: list[Row]) -> bool:
    """Say whether two tables hold the same text, and the same numbers to six figures."""
    return len(rows) == len(others) and all(
        row.keys() == other.keys() and all(_same(row[key], other[key]) for key in row)
        for row, other in zip(rows, others, strict=True)
    )


class Rerun(NamedTuple):
    """What `rerun` did: the `path` of its table, and how many of its `cases` were `alike`.

    Alike means as in the stored table, to six figures. It is None if no table is stored.
    """

    path: Path
    cases: int
    alike: int | None


def experiments() -> dict[str, tuple[int, str]]:
    """List the long experiments.

    Returns:
        For each name, roughly how many minutes it takes to rerun, and its question.
    """
    modules = {name: experiment(name) for name in names()}
    return {
        name: (each.MINUTES, str(each.__doc__).splitlines()[0]) for name, each in modules.items()
    }


def rerun(name: str, folder: str | PathLike[str] = ".") -> Rerun:
    """Run every case of a long experiment. A run that was stopped goes on from where it was.

    Args:
        name: one of those that `experiments` lists.
        folder: where to write NAME.csv and, until that is done, NAME.unfinished.csv.

    Returns:
        A named tuple of the table's `path`, the number of `cases`, and how many of them came out
        `alike`, that is, as in the stored table to six figures. The last is None if none is stored.
    """
    cases = experiment(name).CASES
    before = stored_rows(name) if (TABLES / f"{name}.csv").exists() else []
    path, unfinished = Path(folder, f"{name}.csv"), Path(folder, f"{name}.unfinished.csv")
    check_writable(path, unfinished)
    done = _read(unfinished) if unfinished.exists() else []
    rows: list[Row] = []
    with Progress(len(cases)) as progress:
        for count, case in enumerate(cases, 1):
            if not belonging_to(case, done):
                with _whole_or_nothing():
                    done += rows_for(name, case)
                _write(unfinished, done)
            rows += belonging_to(case, done)
            progress.show(count)
    _write(path, rows)
    unfinished.unlink()
    alike = sum(agree(belonging_to(case, rows), belonging_to(case, before)) for case in cases)
    return Rerun(path, len(cases), alike if before else None)


@contextmanager
def _whole_or_nothing() -> Iterator[None]:
    """Let Ctrl-C stop a case. `evolve` would give its best so far, which must not be stored."""
    pressed = False

    def press(*_: object) -> None:
        nonlocal pressed
        pressed = True
        raise KeyboardInterrupt

    usual = signal.signal(signal.SIGINT, press)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if pressed:
        raise KeyboardInterrupt


def _known(name: str) -> str:
    if name not in names():
        raise InputError(f"No experiment is called {name!r}. Choose from {', '.join(names())}.")
    return name


def _read(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _write(path: Path, rows: list[Row]) -> None:
    headings = list(rows[-1])
    if any(list(row) != headings for row in rows):
        raise InputError(f"{path} has other columns than this experiment. Delete it, and rerun.")
    write_csv(path, headings, (list(row.values()) for row in rows), names=())


def _as_text(row: Mapping[str, Any]) -> Row:
    return {
        heading: f"{value:.8g}" if isinstance(value, float | np.floating) else str(value)
        for heading, value in row.items()
    }


def _typed(cells: list[str]) -> NDArray[Any]:
    if set(cells) <= {"True", "False"}:
        return np.array(cells) == "True"
    for kind in int, float:
        try:
            return np.array(list(map(kind, cells)))
        except ValueError:
            continue
    return np.array(cells)


def _same(cell: str, other: str) -> bool:
    try:
        return cell == other or math.isclose(float(cell), float(other), rel_tol=1e-6)
    except ValueError:
        return False
