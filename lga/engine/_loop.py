"""The generation loop, run for one block of runs after another."""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from lga._core.arrays import Flags, lowest
from lga._core.errors import FitnessWarning
from lga._core.progress import Progress
from lga.engine._block import Block
from lga.engine._checkpoint import Checkpoint
from lga.engine._generation import first_generation, next_generation
from lga.engine._islands import Islands, epoch, is_cut_short
from lga.engine._logbook import Logbook
from lga.engine._plan import Plan
from lga.engine._scorer import Scorer
from lga.engine._stopping import Stopping
from lga.population import Population
from lga.result import Result

# Enough to keep NumPy busy, and few enough that the working arrays stay small. Each block has
# its own random numbers, so changing these changes what a seed gives, and strands checkpoints.
BLOCK_GENES = 2**20
BLOCK_PAIRS = 2**22  # for operators that compare every individual with every other

Observer = Callable[[Population], object]


@dataclass
class Loop:
    """Makes every run of one call to `evolve`."""

    plan: Plan
    seed: int
    stopping: Stopping
    logbook: Logbook
    observer: Observer | None = None
    progress: Progress = field(default_factory=lambda: Progress(0, enabled=False))
    islands: Islands | None = None
    executor: Any = None
    checkpoint: Checkpoint | None = None

    finished: int = 0  # the runs in the blocks that are complete
    latest: Population | None = None
    has_warned: bool = False

    def run(self) -> Result:
        """Work through the blocks. If the user presses Ctrl-C, keep what is finished."""
        _reserve_memory()
        if self.checkpoint:
            self.checkpoint.restore(self.logbook, self.executor)
        try:
            for block in self.blocks():
                self.stopping.allow((self.finished + len(block.runs)) / len(self.logbook.lengths))
                self._run_block(block)
                self.finished += len(block.runs)
        except BaseException as error:
            if self.checkpoint:
                self.checkpoint.break_off()
            has_work = self.finished or self.latest is not None
            if not (isinstance(error, KeyboardInterrupt) and has_work):
                raise
            return self._salvage()
        if self.checkpoint:
            self.checkpoint.save(self.logbook)
        return self.result(self.finished)

    def result(self, runs: int, interrupted: bool = False) -> Result:
        """Sum up the first `runs` runs."""
        # A plain run that stops on a target or patience already shows that in its length.
        says_why = self.plan.budget or self.stopping.seconds
        stopped = ", or ".join(self.stopping.reasons) if says_why else ""
        return self.logbook.result(runs, self.seed, interrupted, stopped)

    def blocks(self) -> Iterator[Block]:
        """Divide the runs into blocks, none of them begun."""
        total, size = len(self.logbook.lengths), self.plan.settings.population_size
        each = max(1, min(BLOCK_GENES // (size * self.plan.genome.bytes), BLOCK_PAIRS // size**2))
        for number, first in enumerate(range(0, total, each)):
            rng = np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=[number]))
            score = Scorer(self.plan, self.executor, self.logbook.tally, rng)
            yield Block(np.arange(first, min(first + each, total)), rng, score)

    def _run_block(self, block: Block) -> None:
        plan, score, rng, checkpoint = self.plan, block.score, block.rng, self.checkpoint
        if checkpoint and checkpoint.resume(block):
            going = self.goes_on(block)
        elif self.logbook.lengths[block.runs].all():
            return  # the checkpoint says that these runs are over
        else:
            going = self.note(block, [first_generation(block.runs, plan, score, rng)])
        while going:
            assert block.population is not None
            if checkpoint:
                checkpoint.save(self.logbook, block)
            if not self.islands:
                going = self.note(block, [next_generation(block.population, plan, score, rng)])
                continue
            if checkpoint and is_cut_short(block.population, self.islands, plan):
                checkpoint.keep(block, passed=True)  # a longer run has no migration at this end
                checkpoint = None
            going = self.note(block, epoch(block.population, self.islands, plan, score, rng))
        if checkpoint:
            checkpoint.keep(block)

    def note(self, block: Block, generations: list[Population]) -> bool:
        """Log and show each new generation of a block, and say whether any of its runs go on."""
        while generations:
            population, *generations = generations
            for array in population._arrays().values():
                array.setflags(write=False)  # users' functions may look, but not touch
            self.logbook.add(population)
            self.latest = block.population = population
            self._warn_if_negative(population)
            if self.observer:
                self.observer(population)
            self.progress.show(self.finished + len(population.runs) * population.progress)

            if self.stopping.has_goal:
                self._drop(block, self.stopping.satisfied(population))
            if not self.goes_on(block, is_timed=not generations):  # work in hand costs no time
                return False
            if len(block.population.runs) < len(population.runs):
                left = np.isin(population.runs, block.population.runs)
                memory = block.population.memory  # one dictionary serves a whole epoch
                generations = [each._only(left)._with(memory=memory) for each in generations]
        return True

    def goes_on(self, block: Block, is_timed: bool = True) -> bool:
        """Say whether any run of a block has the means to make another generation."""
        if block.population is None:
            return False
        exhausted = self.stopping.exhausted(block.population, is_timed)
        if exhausted is False:
            return True
        if (
            exhausted is True or exhausted.all()
        ):  # they keep their place, in case a checkpoint is extended
            self.logbook.finish(block.population)
            return False
        self._drop(block, np.asarray(exhausted))
        return True

    def _drop(self, block: Block, done: Flags) -> None:
        if block.population and np.count_nonzero(done):
            self.logbook.finish(block.population._only(done))
            block.population = None if done.all() else block.population._only(~done)

    def _salvage(self) -> Result:
        if not self.finished and self.latest:  # keep the first block as far as it got
            self.logbook.finish(self.latest)
        runs = self.finished or len(next(self.blocks()).runs)
        result = self.result(runs, interrupted=True)
        rough = not self.finished and self.plan.stand_in(result.generations)
        warnings.warn(
            f"Interrupted. Keeping {runs} of {len(self.logbook.lengths)} runs, "
            f"as far as generation {result.generations}."
            + (" Their fitness is the approximation's, not the true one." if rough else ""),
            stacklevel=4,
        )
        return result

    def _warn_if_negative(self, population: Population) -> None:
        problem, fitness = self.plan.problem, population.fitness
        on_a_wheel = (
            "scaling" in self.plan.steps and problem.objectives == 1 and not problem.minimize
        )
        if not on_a_wheel or self.has_warned or lowest(fitness) >= 0:
            return
        if (np.isfinite(fitness) & (fitness < 0)).any():
            self.has_warned = True
            warnings.warn(
                "Some fitness is negative, which a roulette wheel cannot hold. In such a "
                "generation, selection measures fitness from the worst individual's. (LGADOS clips "
                "it to zero.) To avoid this, add a constant to the fitness, or state it as a cost "
                "and minimise.",
                FitnessWarning,
                stacklevel=6,
            )


def _reserve_memory() -> None:
    """Free one large array, which tells Linux's allocator to keep that much memory at hand.

    Otherwise it hands memory back to the system after each generation and asks for it again,
    which can double the time. Elsewhere this does nothing, and costs nothing.
    """
    np.empty(30 * 2**20, np.uint8)
