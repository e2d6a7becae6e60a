"""What the genes of a problem are: their kind and number, how they begin, and what they mean."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Genes
from lga._core.errors import InputError
from lga._core.marks import Kind, Operator, mark, name_of
from lga._core.quick.decoding import reader
from lga._core.steps import Step
from lga._core.strings import as_bits
from lga.problem import Problem
from lga.settings import Settings


class Genome:
    """The layout of one individual's string. Its `ranges` are those of the coordinates.

    `binary` is the encoding to use if none is given.
    """

    def __init__(
        self, problem: Problem, settings: Settings, encoding: Operator | None, binary: Operator
    ) -> None:
        self.scaling_constant = settings.scaling_constant
        self.space, self.ranges = problem._space, problem._space.spans
        self.encoding = Step("encoding", encoding or binary)
        self.kind: Kind = (
            "permutations"
            if problem.permutation
            else mark(self.encoding.operator, "suits", ["bits"])[0]
        )
        if encoding and not problem.ranges:
            raise InputError(
                f"{self.encoding.title} is for problems with ranges. This one is stated directly "
                "on its genes, so leave the encoding out."
            )
        count = problem.number_of_unknowns
        encoded = problem.ranges and self.kind == "bits"
        self.lengths = settings.substring_lengths(count) if encoded else (1,) * count
        self.length = sum(self.lengths)
        self.bounds = np.reshape(self.ranges, (-1, 2)).T.copy()
        self.bytes = self.length * (1 if self.kind == "bits" else 8)
        is_binary = encoded and self.encoding.operator is binary
        self.reader = reader(self.ranges, self.lengths) if is_binary else None

    def step(self, role: str, operator: Operator, choices: Mapping[str, Operator]) -> Step:
        """Give an operator its role, if it suits these genes. If not, suggest from `choices`."""
        kinds = mark(operator, "suits", [self.kind])
        if self.kind not in kinds:
            others = [
                name
                for name, other in choices.items()
                if self.kind in mark(other, "suits", [self.kind])
            ]
            raise InputError(
                f"The {role} {name_of(operator)!r} works on {' or '.join(kinds)}, but here "
                f"the genes are {self.kind}. "
                + (f"Choose from {', '.join(others)}." if others else "Leave it out.")
            )
        facts = {"ranges": self.ranges, "lengths": self.lengths}
        return Step(role, operator, scaling_constant=self.scaling_constant, **facts)

    def random(self, runs: int, size: int, rng: Generator) -> Genes:
        """Make `size` random strings for each run."""
        shape = (runs, size, self.length)
        if self.kind == "bits":
            count = math.prod(shape)  # each random number gives 32 bits
            words = rng.integers(2**32, size=-(-count // 32), dtype=np.uint32).astype("<u4")
            return np.unpackbits(words.view(np.uint8), count=count, bitorder="little").reshape(
                shape
            )
        if self.kind == "reals":
            return rng.uniform(self.bounds[0], self.bounds[1], shape)
        return rng.random(shape).argsort(axis=-1)

    def decode(self, genes: Genes) -> Genes:
        """Give the unknowns that the fitness function will see."""
        return self.space.numbers(self.coordinates(genes)) if self.ranges else genes

    def coordinates(self, genes: Genes) -> Floats:
        """Give what the encoding makes of the genes, before any rounding or exponential."""
        if self.reader:  # what `binary` does, without looking the reader up each time
            return self.reader.unknowns(genes)
        found = self.encoding.operator(self.encoding.handed(genes), self.ranges, self.lengths)
        return self.encoding.shaped(found, (*genes.shape[:-1], len(self.ranges)))

    def grid_steps(self, string: Genes) -> Floats | None:
        """Say how far each unknown moves when the last bit of its substring flips."""
        if not self.ranges or self.kind != "bits" or not mark(self.encoding.operator, "inverse"):
            return None  # only the built-in encodings are known to keep their finest bit last
        pair = np.array([string, string], np.uint8)
        pair[1, np.cumsum(self.lengths) - 1] ^= 1
        return np.ptp(self.decode(pair), axis=0)

    def checked(self, array: Genes, source: str) -> Genes:
        """Insist on genes of the right kind. Reals that have strayed are put back in range."""
        if self.kind == "bits":
            genes = array.astype(np.uint8, copy=False)
            if genes.max() > 1 or (genes is not array and (genes != array).any()):
                raise InputError(f"{source} must give bits, each 0 or 1.")
            return genes
        if self.kind == "reals":
            if array.dtype.kind not in "biuf" or np.count_nonzero(np.isnan(array)):
                raise InputError(f"{source} must give real numbers.")
            return np.minimum(np.maximum(array, self.bounds[0]), self.bounds[1])
        if array.dtype.kind not in "iu" or (np.sort(array) != np.arange(self.length)).any():
            raise InputError(f"{source} must give permutations of 0 to {self.length - 1}.")
        return array.astype(np.intp, copy=False)

    def given(self, start: ArrayLike, runs: int, size: int) -> Genes:
        """Check a user's starting strings, and give every run its copy."""
        genes = np.atleast_2d(as_bits(start) if self.kind == "bits" else start)
        *outer, count, length = genes.shape
        if length != self.length or not 0 < count <= size or outer not in ([], [1], [runs]):
            raise InputError(
                f"The start must be up to {size} strings of {self.length} genes, for all runs or "
                f"for each of the {runs}, but it has shape {genes.shape}."
            )
        checked = self.checked(genes, "The start")
        if (checked != genes).any():
            raise InputError("The start must lie within the problem's ranges.")
        return np.broadcast_to(checked, (runs, count, length))
