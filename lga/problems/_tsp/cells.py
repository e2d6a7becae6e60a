"""Single cells of a table of cities, and what to say when one is wrong."""

from collections.abc import Sequence
from pathlib import Path

from lga._core.errors import InputError
from lga._io.tables import Row
from lga.problems._tsp.cities import LARGEST

__all__ = ["cell", "counts", "fault", "is_blank", "is_text", "number"]


def fault(path: Path, row: Row, cause: str) -> InputError:
    """Make the error for something wrong in one row."""
    return InputError(f"{path}, line {row.line}: {cause}")


def cell(row: Row, column: int) -> str:
    """Give a cell's text. A row has no cells after its last full one."""
    return row.cells[column] if column < len(row.cells) else ""


def is_blank(text: str) -> bool:
    """Say whether a cell is empty, or has only dashes."""
    return not text.strip("-\u2013\u2014")


def is_text(text: str, value: float | None) -> bool:
    """Say whether a cell could be a name or a heading."""
    return value is None and not is_blank(text)


def counts(values: Sequence[float | None]) -> bool:
    """Say whether these only count from 0 or from 1, as a program's labels do."""
    return list(values) in ([*range(len(values))], [*range(1, len(values) + 1)])


def number(path: Path, row: Row, column: int, role: str = "a cell") -> float:
    """Give the number that must be in a cell."""
    text = cell(row, column)
    if is_blank(text):
        raise fault(path, row, f"{role} is missing. Fill it in.")
    value = row.numbers[column]
    if value is None or abs(value) > LARGEST:
        raise fault(path, row, f"{role} is {text[:30]!r}, not a usable number such as -12.5.")
    return value
