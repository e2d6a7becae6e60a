"""Reading LGADOS.RES and LGADOS.ALL, whether the port or the BASIC program wrote them."""

import warnings
from dataclasses import dataclass
from itertools import pairwise
from os import PathLike
from pathlib import Path

import numpy as np

from lga._core.arrays import Floats, Integers
from lga._core.errors import InputError
from lga._io.tables import Row, Table
from lga._io.text import read_text
from lga.result import Curves, History

_LEAST_COLUMNS = 3  # generation, best and mean


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SavedRun(Curves):
    """One run from a results file. It has a `history` if the file was an LGADOS.ALL.

    Attributes:
        best_unknowns: those of each generation's best, shaped (generation, unknown).
    """

    best_unknowns: Floats


class _LineError(Exception):
    """A fault in one row. `read` adds the name of the file."""

    def __init__(self, line: int, fault: str) -> None:
        super().__init__(f"line {line}: {fault}")


class _Rows:
    """Rows of numbers, which may differ in width, laid end to end."""

    def __init__(self, blocks: list[tuple[list[int], Floats]]) -> None:
        self.lines = np.concatenate([lines for lines, _ in blocks])
        self.widths = np.concatenate([np.full(len(each), each.shape[1]) for _, each in blocks])
        self.values = np.concatenate([each.ravel() for _, each in blocks])
        self.starts = np.r_[0, self.widths.cumsum()]
        self.generations, self.lasts = (
            self.values[self.starts[:-1]],
            self.values[self.starts[1:] - 1],
        )

    def table(self, first: int, end: int) -> Floats:
        """Give some rows of equal width."""
        return self.values[self.starts[first] : self.starts[end]].reshape(end - first, -1)


def read(path: str | PathLike[str]) -> list[SavedRun]:
    """Read every run in a results file. It warns if the last number may have been cut off.

    Args:
        path: an LGADOS.RES or an LGADOS.ALL. The contents, not the name, show which kind it is.

    Returns:
        A `SavedRun` for each run, in the file's order.

    Example:
        Each run is added to LGADOS.RES, but replaces LGADOS.ALL.

        >>> for seed in 1, 2:
        ...     result = lga.lgados.run(lga.problems.SQUARE, seed=seed, out="results")
        >>> len(lga.lgados.read("results/LGADOS.RES")), len(lga.lgados.read("results/LGADOS.ALL"))
        (2, 1)
    """
    text = read_text(path)
    try:
        blocks = _data(Table(path, text))
        if not blocks:
            raise InputError(
                f"{path} holds no results. Expected rows of numbers, each starting with its "
                "generation, as in LGADOS.RES or LGADOS.ALL."
            )
        rows = _Rows(blocks)
        if _lists_individuals(rows, Path(path).suffix):
            return [_from_all(rows, *run) for run in pairwise(_bounds(rows, steps=(0, 1)))]
        runs = [_from_res(rows, *run) for run in pairwise(_bounds(rows, steps=(1,)))]
    except _LineError as error:
        raise InputError(f"{path}, {error}") from None
    is_repeat = len(rows.lasts) > 1 and rows.lasts[-1] == rows.lasts[-2]  # as elitism makes it
    is_last_line = rows.lines[-1] == text.count("\n") + 1
    if is_last_line and text[-1] in "0123456789." and not is_repeat:
        warnings.warn(
            f"{path} may have been cut short: line {rows.lines[-1]} has no ending, so its last "
            f"number, {rows.lasts[-1]:g}, may have lost digits. End the line if it is whole.",
            stacklevel=2,
        )
    return runs


def _data(table: Table) -> list[tuple[list[int], Floats]]:
    """Pass over titles, headers and notes, but never over a damaged row of results."""
    data: list[tuple[list[int], Floats]] = []
    for row in table.blocks():
        if not isinstance(row, Row):
            data += [row] if data or row[1].shape[1] >= _LEAST_COLUMNS else []
            continue
        numbers = sum(number is not None for number in row.numbers)
        if numbers == 0 or (numbers < _LEAST_COLUMNS and not data):
            continue
        if None in row.numbers:
            column = row.numbers.index(None)
            fault = f"holds {row.cells[column][:40]!r}" if row.cells[column] else "is empty"
            raise _LineError(row.line, f"column {column + 1} {fault}, where a number should be.")
        data.append(([row.line], np.array([row.numbers])))
    return data


def _lists_individuals(rows: _Rows, suffix: str) -> bool:
    """Tell an LGADOS.ALL by its repeated generations, and by the bits that end its rows."""
    repeats = np.diff(rows.generations) == 0
    if not (repeats[:1].any() and np.isin(rows.lasts[:2], (0, 1)).all()):
        return False
    # An LGADOS.RES repeats generation 1 too, after a run that was one generation long.
    return bool((rows.generations[1:][repeats] != 1).any()) or suffix.upper() != ".RES"


def _bounds(rows: _Rows, steps: tuple[int, ...]) -> list[int]:
    """Find where each run begins. Within one, the generation may advance only by `steps`."""
    goes_on = np.r_[False, np.isin(np.diff(rows.generations), steps)]
    is_wrong = np.where(goes_on, rows.widths != np.roll(rows.widths, 1), rows.generations != 1)
    if is_wrong.any():
        row = is_wrong.argmax()
        if goes_on[row]:
            raise _LineError(
                rows.lines[row],
                f"found {rows.widths[row]} columns where the rows above have "
                f"{rows.widths[row - 1]}. If the file was cut short, delete the unfinished "
                "generation.",
            )
        place = f"follows {rows.generations[row - 1]:g}" if row else "comes first"
        raise _LineError(
            rows.lines[row],
            f"generation {rows.generations[row]:g} {place}. The first column must count up from 1; "
            "restore any rows that were deleted or sorted.",
        )
    return [*np.flatnonzero(~goes_on).tolist(), len(goes_on)]


def _from_res(rows: _Rows, first: int, end: int) -> SavedRun:
    table = rows.table(first, end)
    if table.shape[1] < _LEAST_COLUMNS:
        raise _LineError(
            rows.lines[first], "expected the generation, the best fitness and the mean."
        )
    return SavedRun(
        best_fitness=table[None, :, 1], mean_fitness=table[None, :, 2], best_unknowns=table[:, 3:]
    )


def _from_all(rows: _Rows, first: int, end: int) -> SavedRun:
    sizes: Integers = np.unique(rows.generations[first:end], return_counts=True)[1]
    if (sizes != sizes[0]).any():
        odd = (sizes != sizes[0]).argmax()
        raise _LineError(
            rows.lines[first + sizes[: odd + 1].sum() - 1],
            f"generation {odd + 1} has {sizes[odd]} individuals where the first has {sizes[0]}. "
            "If the file was cut short, delete that generation.",
        )
    count = _count_unknowns(rows.table(first, end)[:, 2:])
    if count is None:
        raise _LineError(
            rows.lines[first], "the columns are not unknowns followed by their strings of 0 and 1."
        )
    table = rows.table(first, end).reshape(len(sizes), sizes[0], -1)
    fitness, unknowns, bits = table[..., 1], table[..., 2 : 2 + count], table[..., 2 + count :]
    return SavedRun(
        best_fitness=fitness.max(axis=1)[None],
        mean_fitness=fitness.mean(axis=1)[None],
        best_unknowns=unknowns[np.arange(len(table)), fitness.argmax(axis=1)],
        history=History(bits[None].astype(np.uint8), unknowns[None], fitness[None]),
    )


def _count_unknowns(columns: Floats) -> int | None:
    """Find where the unknowns end and their equally long substrings begin."""
    width = columns.shape[1]
    is_bit = np.isin(columns, (0, 1))
    counts = [n for n in range(1, width // 2 + 1) if width % n == 0 and is_bit[:, n:].all()]

    columns = columns[:10_000]  # enough to tell

    def rises_with_its_substring(count: int) -> bool:
        substring = columns[:, count : count + width // count - 1]
        return bool((np.diff(columns[np.lexsort(substring.T[::-1]), 0]) >= 0).all())

    # An unknown that only takes the values 0 and 1 looks like a bit, so try the decoding too.
    return max(counts, key=rises_with_its_substring, default=None)
