"""How a setup's variables lie in a chromosome, and how each part is crossed and mutated."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Genes
from lga._core.marks import Operator
from lga._core.quick.decoding import PRECISION
from lga._core.steps import Step
from lga.companions.xu._setup import FOR_NUMBERS, Setup
from lga.operators import crossover, encoding, mutation
from lga.operators.encoding import Ranges
from lga.population import Population

CROSSOVERS: dict[str, Operator] = {
    "Single Point": crossover.one_point,
    "Double Point": crossover.two_point,
    "Uniform": crossover.uniform,
    "Arithmetic": crossover.arithmetic,
    "Heuristic": crossover.heuristic,
    "Genewise Arithmetic": partial(crossover.blend, reach=0),
}
_MUTATIONS: dict[str, Operator] = {
    "Uniform": mutation.reset,
    "Boundary": mutation.boundary,
    "Creep": mutation.creep,
}


class Chromosome:
    """The variables of a setup: integers, then floats, then single bits.

    Under Bit String the genes are bits, which `decode` reads. Under Mix each gene is an unknown,
    and the whole numbers turn into Gray code only while they are crossed or mutated.
    """

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        bits = [(0, 1)] * sum(setup.string_lengths)
        self.ranges = [*setup.integer_ranges, *setup.float_ranges, *bits]
        self.lower, self.upper = np.array(self.ranges, dtype=float).T
        self.integers = slice(len(setup.integer_ranges))
        self.floats = slice(self.integers.stop, self.integers.stop + len(setup.float_ranges))
        self.bits = slice(self.floats.stop, None)
        self.lengths = [
            *((upper - lower).bit_length() for lower, upper in setup.integer_ranges),
            *(_float_length(upper - lower) for lower, upper in setup.float_ranges),
            *[1] * len(bits),
        ]
        self.whole = np.ones(len(self.ranges), bool)
        self.whole[self.floats] = False

        self._crossovers = self._steps(
            "crossover", CROSSOVERS[setup.crossover_fp], CROSSOVERS[setup.crossover_non_fp]
        )
        mutations = _MUTATIONS | {"Dynamic": partial(mutation.dynamic, degree=setup.dynamic_degree)}
        flips = setup.mutation_non_fp == "Uniform"
        self._mutations = self._steps(
            "mutation",
            mutations[setup.mutation_fp],
            mutation.flip if flips else mutations[setup.mutation_non_fp],
        )

    def _steps(self, role: str, fp: Operator, non_fp: Operator) -> dict[str, Step]:
        """Tell each operator the ranges of its own part only."""
        return {
            "FP": Step(role, fp, ranges=self.setup.float_ranges),
            "Non-FP": Step(role, non_fp, ranges=self.setup.integer_ranges),
        }

    def decode(self, genes: Genes, ranges: Ranges, lengths: Sequence[int]) -> Floats:
        """Read a chromosome that is all bits."""
        first_float, first_bit = sum(lengths[self.integers]), sum(lengths[: self.floats.stop])
        integers, floats, bits = np.split(genes, [first_float, first_bit], axis=-1)
        if self.setup.float_ranges:
            floats = encoding.gray(floats, ranges[self.floats], lengths[self.floats])
        return np.concatenate([self._read_integers(integers), floats, bits], axis=-1, dtype=float)

    def start(self, shape: tuple[int, ...], rng: Generator) -> Floats:
        """Make mixed chromosomes, with every value of each variable equally likely."""
        genes = rng.uniform(self.lower, self.upper, shape)
        lower, upper = self.lower[self.whole].astype(int), self.upper[self.whole].astype(int)
        genes[..., self.whole] = rng.integers(lower, upper + 1, (*shape[:-1], len(lower)))
        return genes

    def cross(
        self, mothers: Floats, fathers: Floats, rng: Generator, population: Population
    ) -> tuple[Floats, Floats]:
        """Cross the floats of mixed chromosomes by one method, and the rest by the other."""
        family = np.stack([mothers, fathers])
        if self.setup.float_ranges:
            floats = family[..., self.floats]
            family[..., self.floats] = self._crossovers["FP"](population, *floats, rng)
        if self.whole.any():
            coded = self.setup.crossover_non_fp not in FOR_NUMBERS
            children = self._crossovers["Non-FP"](population, *self._take(family, coded), rng)
            self._put(family, np.stack(children), coded)
        return family[0], family[1]

    def mutate(
        self, genes: Floats, probability: float, rng: Generator, population: Population
    ) -> Floats:
        """Mutate the floats of mixed chromosomes by one method, and the rest by the other."""
        genes = genes.copy()
        if self.setup.float_ranges:
            floats = genes[..., self.floats]
            genes[..., self.floats] = self._mutations["FP"](population, floats, probability, rng)
        if self.whole.any():
            coded = self.setup.mutation_non_fp not in FOR_NUMBERS
            part = self._take(genes, coded)
            self._put(genes, self._mutations["Non-FP"](population, part, probability, rng), coded)
        return genes

    def _take(self, genes: Floats, coded: bool) -> Genes:
        """Give the integers and bit strings as one string of bits, or else the integers' values."""
        if not coded:
            return genes[..., self.integers]
        offsets = (genes[..., self.integers] - self.lower[self.integers]).astype(np.int64)
        gray = offsets ^ (offsets >> 1)
        codes = [
            (gray[..., index, None] >> np.arange(length)[::-1]) & 1
            for index, length in enumerate(self.lengths[self.integers])
        ]
        strings = genes[..., self.bits]
        return np.concatenate([*codes, strings], axis=-1, dtype=np.uint8, casting="unsafe")

    def _put(self, genes: Floats, part: Genes, coded: bool) -> None:
        """Undo `_take`."""
        if coded:
            codes, genes[..., self.bits] = np.split(part, [sum(self.lengths[self.integers])], -1)
            part = self._read_integers(codes)
        genes[..., self.integers] = np.rint(part)

    def _read_integers(self, codes: Genes) -> Floats:
        values = np.empty((*codes.shape[:-1], self.integers.stop))
        for index, (lower, upper) in enumerate(self.setup.integer_ranges):
            length = self.lengths[index]
            code, codes = codes[..., :length], codes[..., length:]
            offset = encoding.from_gray(code) @ 2 ** np.arange(length)[::-1]
            # A spare code is read with its first bit cleared, which reflects it into the range.
            # Clipping could heap nearly half of all codes on the upper bound.
            values[..., index] = lower + np.where(
                offset > upper - lower, 2**length - 1 - offset, offset
            )
        return values


def _float_length(width: float) -> int:
    """Count the bits for six decimal places, or a millionth of the range if that is finer."""
    return min(math.ceil(math.log2(max(width, 1)) + math.log2(10**6)), PRECISION)
