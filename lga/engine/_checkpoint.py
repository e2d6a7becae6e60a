"""Saving the engine's state as it goes, so that another process can carry on.

docs/files.md gives the format.
"""

import json
import math
import os
import time
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from lga._core import witnesses
from lga._core.errors import InputError
from lga._core.reachable import undisturbed
from lga._core.scores import Scores
from lga._core.seeds import fresh_seed
from lga._io import archive
from lga._io.archive import Arrays, Header, prefixed, unprefixed
from lga._io.saving import check_writable
from lga.engine._block import Block
from lga.engine._description import difference
from lga.engine._details import details_of
from lga.engine._logbook import Logbook
from lga.engine._scorer import Scorer

LEAST_PAUSE = 1.0  # seconds between saves
MOST_KEPT = 200 * 10**6  # bytes of finished populations, kept so that the runs can be extended
_REMEDY = "Delete it, or name another file, to start afresh."


class Checkpoint:
    """A checkpoint file, which need not exist yet. `description` says what work it belongs to.

    Attributes:
        blocks: the state of each block that could go on, by the number of its first run.
        witnesses: some scored points, by which to recognise the problem's functions.
        details: the values that the `operators` hold, less any that they change as they work.
        can_extend: whether every run that merely came to its end still has its state here.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        description: Mapping[str, Any],
        operators: Mapping[str, object],
    ) -> None:
        self.path, self.operators = Path(path), operators
        check_writable(self.path)
        self.due = -math.inf
        self.header, self.arrays = self._read() if self.path.exists() else ({}, {})
        self.blocks = {
            int(first): (state, unprefixed(f"block.{first}", self.arrays))
            for first, state in self.header.get("blocks", {}).items()
        }
        self.witnesses = unprefixed("witness", self.arrays)
        self.can_extend = self.header.get("can_extend", True)
        self.description = json.loads(json.dumps(description))
        saved = self.header.get("description", {})
        if self.description["seed"] is None:
            self.description["seed"] = saved.get("seed", fresh_seed())
        self.seed: int = self.description["seed"]
        now = details_of(operators)
        self.details = self.header.get("details", now)
        # An operator may hold the settings, and so the number of generations, which may grow.
        lengths = repr(saved.get("generations")), repr(self.description["generations"])
        held = {
            name: value
            for name, value in self.details.items()
            if name in now and not (name.endswith("generations") and (value, now[name]) == lengths)
        }
        if change := difference(saved, self.description) or difference(
            held, self.description | now
        ):
            raise InputError(
                f"The checkpoint {self.path} is from other settings: {change}. {_REMEDY}"
            )
        self.limits = _limits(self.description)
        if not self.can_extend and _limits(saved) != self.limits:
            raise InputError(
                f"The checkpoint {self.path} cannot be extended, because it does not hold every "
                f"run's last generation. Its generations is {saved['generations']}. {_REMEDY}"
            )

    def restore(self, logbook: Logbook, executor: Any) -> None:
        """Refill the logbook, and make sure that the problem's functions have not changed."""
        if not self.header:
            return
        logbook.unpack(self.header, self.arrays)
        then = self.header.get("numpy", np.__version__)
        if then.split(".")[:2] != np.__version__.split(".")[:2]:
            warnings.warn(
                f"The checkpoint {self.path} was made with NumPy {then}, and this is "
                f"{np.__version__}. Its random numbers may differ, so the rest of the work may not "
                "be exactly that of an unbroken run.",
                stacklevel=4,
            )
        going = next(iter(self.blocks.values()), None)
        best = unprefixed("best", going[1]) if going else unprefixed("run.best", self.arrays)
        generation = going[0]["generation"] if going else self.header["description"]["generations"]
        if not self._recognises(Scorer(logbook.plan, executor, logbook.tally), best, generation):
            raise InputError(
                f"The checkpoint {self.path} is from another fitness function or constraint. "
                f"{_REMEDY}"
            )

    def resume(self, block: Block) -> bool:
        """Put a block back as it was saved, if it was, and has not been taken further since."""
        saved = self.blocks.get(block.runs[0])
        if saved is None or saved[0].get("passed") == self.limits:
            return False
        block.unpack(*saved)
        return True

    def keep(self, block: Block, passed: bool = False) -> None:
        """Hold on to a block at its end, if any of its runs could be extended.

        If it is to be `passed`, the runs go a little further, but an extension starts from here.
        """
        self._find_witnesses(block)
        self.blocks.pop(block.runs[0], None)
        if block.population and self.can_extend:
            state, arrays = block.packed()
            self.blocks[int(block.runs[0])] = state | {"passed": passed and self.limits}, arrays
            held = (array for _, arrays in self.blocks.values() for array in arrays.values())
            self.can_extend = sum(array.nbytes for array in held) <= MOST_KEPT
            if not self.can_extend:
                del self.blocks[block.runs[0]]

    def save(self, logbook: Logbook, block: Block | None = None) -> None:
        """Save, if it is time to. With no `block` in progress the work is over, so always do."""
        started = time.monotonic()
        if block and started < self.due:
            return
        if block:
            self._find_witnesses(block)
            self.blocks[int(block.runs[0])] = block.packed()
        header, arrays = logbook.packed()
        header |= {"description": self.description, "numpy": np.__version__}
        header |= {"can_extend": self.can_extend, "blocks": {}, "details": self._steady_details()}
        arrays |= prefixed("witness", self.witnesses)
        for first, (state, contents) in self.blocks.items():
            header["blocks"][first] = state
            arrays |= prefixed(f"block.{first}", contents)
        archive.write_or_warn(self.path, "checkpoint", header, arrays)
        now = time.monotonic()
        self.due = now + max(LEAST_PAUSE, 20 * (now - started))  # saving stays a small share

    def break_off(self) -> None:
        """Keep the last save, but allow for what the operators have changed in themselves since."""
        before = len(self.details)
        if len(self._steady_details()) < before and self.path.exists():
            _, header, arrays = archive.read(self.path, "a checkpoint", _REMEDY)
            if "details" in header:
                archive.write_or_warn(
                    self.path, "checkpoint", header | {"details": self.details}, arrays
                )

    def _steady_details(self) -> dict[str, str]:
        now = details_of(self.operators)
        self.details = {name: text for name, text in self.details.items() if now.get(name) == text}
        return self.details

    def _find_witnesses(self, block: Block) -> None:
        if not self.header and not self.witnesses and block.score.first:
            points, scores = block.score.first  # generation 1, whose last places are random
            found = {"points": points, "testimony": witnesses.testimony(scores)}
            self.witnesses = {name: each[-witnesses.COUNT :].copy() for name, each in found.items()}

    def _recognises(self, score: Scorer, best: Arrays, generation: int) -> bool:
        """Say whether the first run's best, and the witnesses, get the scores that they had."""

        def of_best(rows: slice) -> Scores:
            score.begin(generation, np.arange(1))
            return Scores(*score.scores(score.plan.genome.decode(best["genes"][:1])[0])[:3])

        def of_witnesses(rows: slice) -> Scores:
            score.begin(1, np.arange(1))
            return score.scores(self.witnesses["points"][rows])

        then = Scores(best["fitness"][0], 0, best["violation"][0] if "violation" in best else None)
        problem = score.plan.problem
        with undisturbed(problem.fitness, problem.constraint, problem.equality):
            return witnesses.unchanged(of_best, witnesses.testimony(then)) and (
                not self.witnesses or witnesses.unchanged(of_witnesses, self.witnesses["testimony"])
            )

    def _read(self) -> tuple[Header, Arrays]:
        kind, header, arrays = archive.read(self.path, "a checkpoint", _REMEDY)
        if kind != "checkpoint":
            raise InputError(
                f"{self.path} is a saved {kind}, not a checkpoint of evolve. {_REMEDY}"
            )
        return _from_format_1(header, arrays) if header["version"] == 1 else (header, arrays)


def _limits(description: Mapping[str, Any]) -> list[int | None]:
    return [description["generations"], description.get("budget")]


def _from_format_1(header: Header, arrays: Arrays) -> tuple[Header, Arrays]:
    """Format 1 held only the block in progress, and kept no count of the calls."""
    first, blocks, start = header["finished"], {}, header["description"]["start"]
    if isinstance(start, list) and start[:3] == ["_best_of_many", "Problem", "Genome"]:
        # Haupt's first pool was described in another way, and left out of the evaluations.
        header["description"]["start"] = [start[0], {"first_size": start[3]}]
        for name in arrays.keys() & {"generation.evaluations", "population.evaluations"}:
            arrays[name] = arrays[name] + start[3] * (arrays[name] > 0)
    if "rng" in header:
        blocks = {first: {"generation": header["generation"], "rng": header["rng"]}}
        arrays = arrays | prefixed(f"block.{first}", arrays)
    calls = int(arrays["generation.evaluations"].max(axis=1).sum())
    return header | {"blocks": blocks, "tally": [calls, 0], "can_extend": not first}, arrays
