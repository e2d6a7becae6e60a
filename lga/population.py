"""Individuals in bulk: many runs side by side, in arrays shaped (run, individual, ...)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from lga._core.arrays import Flags, Floats, Genes, Integers
from lga._core.bits import hands_out_wide_bits
from lga.problem import Problem
from lga.settings import Settings

__all__ = ["Individuals", "Population"]


@hands_out_wide_bits
@dataclass(frozen=True, eq=False, repr=False)
class Individuals:
    """Some individuals from each run.

    Attributes:
        genes: shaped (run, individual, gene).
        unknowns: what the genes decode to, shaped (run, individual, unknown).
        fitness: as the problem gave it, shaped (run, individual). Several objectives add an axis.
        violation: how far each is from feasible, shaped (run, individual). None with no constraint.
    """

    genes: Genes
    unknowns: Genes
    fitness: Floats
    violation: Floats | None = None

    @staticmethod
    def _of(
        genes: Genes, unknowns: Genes, fitness: Floats, violation: Floats | None = None
    ) -> "Individuals":
        """Do what `Individuals(...)` does, but quickly."""
        group = object.__new__(Individuals)
        group.__dict__.update(genes=genes, unknowns=unknowns, fitness=fitness, violation=violation)
        return group

    @property
    def _genes(self) -> Genes:
        """The genes as the engine keeps them, with bits in bytes."""
        return self.__dict__["genes"]

    def _arrays(self) -> dict[str, Genes]:
        stored = self.__dict__
        arrays = {"genes": stored["genes"], "unknowns": stored["unknowns"], "fitness": self.fitness}
        return arrays if self.violation is None else arrays | {"violation": self.violation}

    def _map(self, function: Callable[..., Genes], *others: "Individuals") -> "Individuals":
        """Do one thing to every array, alongside the same array of each of `others`."""
        arrays = [each._arrays().values() for each in (self, *others)]
        return Individuals._of(*map(function, *arrays))

    def _joined(self, *others: "Individuals") -> "Individuals":
        """Add more individuals to each run."""
        return self._map(lambda *arrays: np.concatenate(arrays, axis=1), *others)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} with genes shaped {self._genes.shape}>"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Population(Individuals):
    """One generation of the engine, as observers, stopping rules and operators see it.

    It has the `genes`, `unknowns`, `fitness` and `violation` of any `Individuals`.

    Attributes:
        generation: its number, from 1.
        runs: which runs these are, from 0. A large study is made a block of runs at a time,
            and a run that has stopped drops out.
        age: the generations that each individual has survived, 0 for a child.
        best: the best individual that each run has ever seen, by its first objective.
        stagnation: for each run, the generations since that best last improved.
        evaluations: for each run, the fitness evaluations so far.
        parents: who was selected to make the next generation, shaped (run, parent), once that is
            known. Neighbours mate, and child i begins as a copy of parent i.
        memory: a dictionary in which operators and stopping rules keep what they learn, as arrays
            whose first axis is the run. It passes from each generation to the next, and is saved
            in checkpoints. Each island has its own.
        problem: what is being solved.
        settings: how.

    Example:
        >>> def report(population):
        ...     print(population.generation, population.fitness.shape, population.evaluations)
        >>> result = lga.evolve(lga.problems.F1, lga.Settings(generations=2), 3, observer=report)
        1 (3, 20) [20 20 20]
        2 (3, 20) [40 40 40]
    """

    generation: int
    runs: Integers
    age: Integers
    best: Individuals
    stagnation: Integers
    evaluations: Integers
    parents: Integers | None = None
    memory: dict[str, Genes] = field(default_factory=dict)
    problem: Problem
    settings: Settings

    @property
    def merit(self) -> Floats:
        """The fitness, with its sign changed when minimising, so that more is always better."""
        return self.problem.merit(self.fitness)

    @property
    def progress(self) -> float:
        """How far through the run this is, as g/G, which reaches 1 in the last generation."""
        return self.generation / self.settings.generations

    def _counters(self) -> dict[str, Integers]:
        return {name: getattr(self, name) for name in ("runs", "age", "stagnation", "evaluations")}

    def _with(self, members: Individuals | None = None, **changes: Any) -> Self:
        """Do what `dataclasses.replace` does, but quickly, and leave bits in bytes."""
        copy = object.__new__(type(self))
        stored = copy.__dict__
        stored |= self.__dict__
        stored |= changes
        if members:
            stored |= members._arrays()
            stored.pop("wide genes", None)
            stored.pop("wide unknowns", None)
        return copy

    def _only(self, runs: Flags) -> Self:
        """Keep some of the runs."""
        return self._with(
            self._map(lambda array: array[runs]),
            best=self.best._map(lambda array: array[runs]),
            memory={name: array[runs] for name, array in self.memory.items()},
            **{name: array[runs] for name, array in self._counters().items()},
        )
