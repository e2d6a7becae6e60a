"""The checkpoint of `solve`: every point that it has scored, in order.

A seed fixes what `solve` does with each score, so going through the scores again brings it back
to where it was, without calling the fitness function.
"""

import math
import os
import time
from pathlib import Path
from typing import Any

import numpy as np

from lga._core import witnesses
from lga._core.arrays import Genes
from lga._core.errors import InputError
from lga._core.scores import Scores, joined
from lga._core.seeds import fresh_seed
from lga._core.workers import scores_on
from lga._io import archive, problems
from lga._io.saving import check_writable
from lga.problem import Problem

LEAST_PAUSE = 1.0  # seconds between saves
REMEDY = "Delete it, or name another file, to start afresh."
_COLUMNS = ("fitness", "violation", "inequalities", "equalities")


class Journal:
    """A checkpoint file, which need not exist yet.

    Attributes:
        old: the points and scores that the file held.
        spent: the evaluations that those cost.
        place: how many of those have been gone through.
    """

    def __init__(
        self, path: str | os.PathLike[str], problem: Problem, seed: int | None, executor: Any
    ) -> None:
        self.path, self.place, self.due = Path(path), 0, -math.inf
        check_writable(self.path)
        self.old: dict[str, Genes] = {"points": np.empty(0)}
        self.header: dict[str, Any] = {
            "problem": problems.packed(problem),
            "seed": fresh_seed() if seed is None else seed,
        }
        self.batches: list[tuple[Genes, Scores, Genes]] = []  # with the calls that each row cost
        if self.path.exists():
            self._read(problem, seed)
            self._check_functions(problem, executor)
        self.spent = int(np.sum(self.old.get("calls", 0)))
        self.seed: int = self.header["seed"]

    @property
    def has_more(self) -> bool:
        """Whether some of the file's scores have yet to be gone through."""
        return self.place < len(self.old["points"])

    def replay(self, points: Genes) -> Scores | None:
        """Give the scores of as many of these points as the file has next, if it has them next."""
        saved = self.old["points"][self.place : self.place + len(points)]
        if not np.array_equal(saved, points[: len(saved)]):
            return None
        self.place += len(saved)
        return self.scores(slice(self.place - len(saved), self.place))

    def rest(self) -> tuple[Genes, Scores]:
        """Give all that has not been gone through."""
        rows, self.place = slice(self.place, None), len(self.old["points"])
        return self.old["points"][rows], self.scores(rows)

    def scores(self, rows: Any) -> Scores:
        """Give some of the file's scores."""
        fitness, *limits = (self.old[name][rows] for name in _COLUMNS if name in self.old)
        return Scores(fitness, int(self.old["calls"][rows].sum()), *limits)

    def add(self, points: Genes, scores: Scores) -> None:
        """Note new scores, and save if it is time to."""
        calls = np.ones(len(points), np.intp)
        calls[-1] += scores.calls - len(points)
        self.batches.append((points.copy(), scores, calls))
        if time.monotonic() >= self.due:
            self.save()

    def save(self) -> None:
        """Write the file now."""
        if not self.batches:
            return
        started = time.monotonic()
        points, scores, calls = zip(*self.batches, strict=True)
        self.batches = [(np.concatenate(points), joined(scores), np.concatenate(calls))]
        every_point, every_score, every_call = self.batches[0]
        arrays = {name: getattr(every_score, name) for name in _COLUMNS}
        arrays = {name: array for name, array in arrays.items() if array is not None}
        arrays |= {"points": every_point, "calls": every_call}
        archive.write_or_warn(self.path, "journal", self.header, arrays)
        now = time.monotonic()
        self.due = now + max(LEAST_PAUSE, 20 * (now - started))  # saving stays a small share

    def _check_functions(self, problem: Problem, executor: Any) -> None:
        count = len(self.old["points"])
        rows = np.linspace(0, count - 1, min(count, witnesses.COUNT)).astype(np.intp)

        def rescore(some: slice) -> Scores:
            return scores_on(executor, problem, self.old["points"][rows[some]])

        if not witnesses.unchanged(rescore, witnesses.testimony(self.scores(rows))):
            raise InputError(
                f"The checkpoint {self.path} is from another fitness function or constraint. "
                + REMEDY
            )

    def _read(self, problem: Problem, seed: int | None) -> None:
        kind, header, self.old = archive.read(self.path, "a checkpoint", REMEDY)
        if kind != "journal":
            raise InputError(f"{self.path} is not a checkpoint of solve. {REMEDY}")
        problems.unpacked(header["problem"], problem, self.path)
        saved = header["problem"] | {"seed": header["seed"]}
        now = self.header["problem"] | {"seed": header["seed"] if seed is None else seed}
        for name in "seed", "tolerance", "undefined", "noisy":
            if saved[name] != now[name]:
                raise InputError(
                    f"The checkpoint {self.path} is from other settings: its {name} is "
                    f"{saved[name]}, not {now[name]}. {REMEDY}"
                )
        self.header["seed"] = header["seed"]
        self.batches = [(self.old["points"], self.scores(slice(None)), self.old["calls"])]
