"""Local search on the best string, once a run is over (Coley §4.5)."""

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Genes
from lga._core.errors import InputError
from lga._core.genome import Genome
from lga._core.marks import Operator
from lga._core.seeds import Seed, generator
from lga._core.workers import scores_on
from lga.operators.encoding import binary
from lga.operators.improvement import plus_minus_one
from lga.problem import Problem
from lga.result import Individual, Result
from lga.search._improved import Improved


def climb(
    result: Result,
    improvement: Operator = plus_minus_one,
    *,
    encoding: Operator | None = None,
    seed: Seed = 0,
) -> Improved:
    """Improve the best string of a result, from the engine or the port.

    This is hill climbing, or local search, after the run (Coley §4.5). No string is scored twice.

    Args:
        result: whose `best` is the start.
        improvement: from `lga.operators.improvement`, or your own.
        encoding: the one that the run used, if it was not plain binary.
        seed: a whole number or a NumPy `Generator`, for an improvement that uses random numbers
            or a fitness that takes `rng`. The built-in improvements use none.

    Returns:
        The individual at which it ended, never worse than the start, with its `evaluations`.

    Example:
        >>> rough = lga.evolve(lga.problems.SQUARE, lga.Settings(substring_length=6, generations=1))
        >>> top = lga.climb(rough)  # x² rises all the way to x = 10
        >>> top.string, top.fitness
        ('111111', 100.0)
    """
    if not isinstance(result, Result):
        raise InputError("Give climb the whole result of a run. It starts from result.best.")
    start, problem = result.best, result.problem
    rng = generator(seed)
    genome = Genome(problem, result.settings, encoding, binary)
    _check_encoding(genome, start)
    step = genome.step("improvement", improvement, choices={})
    if step.needs_population:
        raise InputError("climb needs an improvement that does not ask for the population.")

    seen, before = _Seen(problem, genome, rng), genome.given(start.genes, runs=1, size=1)
    seen.merit(before)
    after = step.shaped(step(None, step.handed(before.copy()), seen.merit, rng), before.shape)
    ends = np.concatenate([before[0], genome.checked(after, step.title)[0]])
    scores = seen.scores(ends)
    better = int(problem._standing(*scores[1]) > problem._standing(*scores[0]))
    return Improved(
        ends[better],
        genome.decode(ends[None])[0, better],
        *scores[better],
        _space=problem._space,
        evaluations=len(seen.known),
    )


class _Seen:
    """Scores strings, and remembers each one's fitness and violation."""

    def __init__(self, problem: Problem, genome: Genome, rng: Generator) -> None:
        self.problem, self.genome, self.rng = problem, genome, rng
        self.known: dict[bytes, tuple[float, float]] = {}

    def scores(self, strings: Genes) -> list[tuple[float, float]]:
        """Give the fitness and violation of each row."""
        keys = [string.tobytes() for string in strings]
        if new := {key: row for row, key in enumerate(keys) if key not in self.known}:
            points = self.genome.decode(strings[None])[0, list(new.values())]
            seeds = (
                self.rng.integers(2**63, size=(len(new), 1)) if self.problem._wants_rng else None
            )
            found = scores_on(None, self.problem, points, seeds)
            violations = [0] * len(new) if found.violation is None else found.violation.tolist()
            pairs = zip(found.fitness.tolist(), violations, strict=True)
            self.known.update(zip(new, pairs, strict=True))
        return [self.known[key] for key in keys]

    def merit(self, genes: Genes) -> Floats:
        """Score strings for the improvement, to which an infeasible one is worthless."""
        genes = self.genome.checked(np.asarray(genes), "The improvement")
        fitness, violation = np.transpose(self.scores(genes.reshape(-1, genes.shape[-1])))
        return np.where(violation > 0, -np.inf, self.problem.merit(fitness)).reshape(
            genes.shape[:2]
        )


def _check_encoding(genome: Genome, start: Individual) -> None:
    """A result does not say how it was encoded, so see whether its best string decodes aright."""
    if not genome.ranges:
        return
    same_kind = (start.genes.dtype.kind == "f") == (genome.kind == "reals")
    # The port works in single precision.
    slack = 1e-6 * (np.abs(start.unknowns) + np.abs(genome.ranges).max(axis=1))
    if not same_kind or (abs(genome.decode(start.genes[None])[0] - start.unknowns) > slack).any():
        raise InputError(
            f"{genome.encoding.title} does not turn the best string into its unknowns. "
            "Give climb the encoding that the run used."
        )
