"""Simulated annealing that sets itself up, as an `improvement` for bits or permutations."""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from lga._core.arrays import Floats, Genes
from lga._core.checks import whole_number
from lga._core.marks import suits
from lga.operators._moves import Deck, decks_for
from lga.operators.improvement import Score

__all__ = ["adaptive"]

STAGE = 50  # trials at one temperature
FINISH = 0.85  # the share of the time after which it only climbs, from the best string so far
HEAT = 0.25  # at the hottest, how many losing moves would be accepted, for each gene
PLATEAU = 0.4  # the share of the time for which it will wander on the level before heating
MOST_PAIRS = 2**17  # a string of over 512 genes makes do with a sample of its pairs


@suits("bits", "permutations")
def adaptive(
    genes: Genes,
    score: Score,
    rng: Generator,
    steps: int = 1000,
    clock: Callable[[], float] | None = None,
) -> Genes:
    """Climb until stuck, anneal, then climb again, and give the best that each string has been.

    This is our own variant of simulated annealing (Michalewicz §1.4). Bits are flipped singly, in
    pairs or in blocks. A permutation has a stretch reversed, two items swapped or one moved. The
    kind that has lately worked best is used most, and the temperature follows from the losses seen,
    so the units of fitness do not matter.

    Args:
        genes: bits or permutations, shaped (run, individual, gene).
        score: gives the fitness of such an array.
        rng: the source of random numbers.
        steps: the most evaluations to spend on each string.
        clock: in place of `steps`, a function that says what share of the time has gone.

    Returns:
        The best strings found, shaped like `genes`.

    Example:
        >>> ones = lga.Problem(sum, bits=100)
        >>> lga.climb(lga.evolve(ones, seed=1), lga.operators.annealing.adaptive).fitness
        100.0
    """
    steps = whole_number("The number of steps", steps, 1)
    runs, _, length = genes.shape
    # Only the type can tell two bits, which the engine keeps in bytes, from two items in order.
    is_permutation = genes.dtype != np.uint8 if length == 2 else genes.max() > 1
    is_permutation = bool(is_permutation and (np.sort(genes) == np.arange(length)).all())
    pairs = MOST_PAIRS if clock else min(steps, MOST_PAIRS)
    walks = [
        _Walk(string, decks_for(length, is_permutation, pairs, rng), rng)
        for string in genes.reshape(-1, length)
    ]
    spent = 0

    def scores_of(strings: list[Genes]) -> list[list[float]]:
        nonlocal spent
        spent += len(strings[0])
        return score(np.array(strings).reshape(runs, -1, length)).reshape(len(walks), -1).tolist()

    while (time := clock() if clock else (spent + 2) / steps) < 1:
        # Scoring these afresh lets the fitness drift, as it does under an adaptive penalty.
        known = scores_of([np.array([walk.string, walk.best]) for walk in walks])
        for walk, (fitness, best_fitness) in zip(walks, known, strict=True):
            walk.begin_stage(fitness, best_fitness, time)
        end = spent + STAGE if clock else min(spent + STAGE, steps)
        while spent < end:
            # Only one trial of a batch can be taken, so batches grow as acceptance gets rare.
            acceptance = sum(walk.acceptance for walk in walks) / len(walks)
            count = min(1 + int(0.5 / (acceptance + 0.02)), end - spent)
            offers = scores_of([walk.propose(count) for walk in walks])
            for walk, fitnesses in zip(walks, offers, strict=True):
                walk.choose(fitnesses)
    return np.reshape([walk.best for walk in walks], genes.shape)


class _Walk:
    """One string's search."""

    def __init__(self, string: Genes, decks: list[Deck], rng: Generator) -> None:
        self.string = self.best = string
        self.fitness = self.best_fitness = -math.inf
        self.decks, self.rng = decks, rng
        self.temperature, self.acceptance, self.stalled = 0.0, 0.5, 0
        self.heated_at: float | None = None
        self.is_finishing = False

    def begin_stage(self, fitness: float, best_fitness: float, time: float) -> None:
        """Set the temperature for this share of the time."""
        if fitness > -math.inf:  # which is also what `score` says once a budget has run out
            self.fitness, self.best_fitness = fitness, best_fitness
        length = len(self.string)
        losses = max(self.decks, key=lambda deck: deck.successes / deck.tries).losses
        tried = np.count_nonzero(~np.isnan(losses)) / len(losses)
        wanted, level = HEAT * length * tried, np.count_nonzero(losses == 0)
        if time >= FINISH:
            if not self.is_finishing:
                self.string, self.fitness = self.best, self.best_fitness
            self.temperature, self.is_finishing = 0, True
        elif self.heated_at is not None:
            wanted *= (FINISH - time) / (FINISH - self.heated_at)
            # Moves that cost nothing already keep the string wandering, so less heat will do.
            self.temperature = _temperature(losses, wanted**2 / (wanted + level or 1))
        elif self.stalled > length and (level <= wanted / 2 or time > PLATEAU):
            self.heated_at = time

    def propose(self, count: int) -> Genes:
        """Make trial strings, by the kind of move that a draw from its record says is best."""
        hopes = [self.rng.standard_gamma(deck.successes + 0.5) / deck.tries for deck in self.decks]
        hopes[0] *= 1.5  # until the records differ, they favour the likeliest kind
        self.deck = deck = self.decks[hopes.index(max(hopes))]
        self.cards = [deck.deal() for _ in range(count)]
        self.trials = self.string[None].repeat(count, axis=0)
        for trial, pair in zip(self.trials, deck.pairs[self.cards].tolist(), strict=True):
            deck.move(trial, *pair)
        return self.trials

    def choose(self, offers: list[float]) -> None:
        """Learn from the fitness of each trial, and move to one if any is acceptable."""
        deck, count = self.deck, len(offers)
        losses = [0 if offer == self.fitness else self.fitness - offer for offer in offers]
        deck.losses[self.cards] = losses
        # An exponential draw exceeds loss / T with chance exp(-loss / T).
        margins = self.temperature * self.rng.standard_exponential(count) - losses
        chosen = int(margins.argmax())
        gainers = [card for card, loss in zip(self.cards, losses, strict=True) if loss < 0]
        deck.hand += [card for card in gainers if card != self.cards[chosen]]  # try these again
        deck.successes += len(gainers) + 0.1 * losses.count(0)
        deck.tries += count
        fading = 0.99 ** len(gainers) * 0.9998**count  # a record spans about a hundred gains
        for each in self.decks:
            each.successes *= fading
            each.tries *= fading
        self.acceptance *= 0.98**count
        self.stalled += count
        if margins[chosen] < 0:
            return
        self.acceptance += 0.02 if losses[chosen] else 0.006  # a level move missed is little loss
        self.string, self.fitness = self.trials[chosen], offers[chosen]
        # To make a move again is, mostly, to undo it. Even after a loss, that can wait.
        deck.losses[self.cards[chosen]] = abs(losses[chosen])
        if self.fitness > self.best_fitness:
            self.stalled = 0
        if self.fitness >= self.best_fitness and self.fitness > -math.inf:
            self.best, self.best_fitness = self.string, self.fitness


@np.errstate(over="ignore")
def _temperature(losses: Floats, wanted: float) -> float:
    """Find the temperature at which about `wanted` of the losing moves would be accepted."""
    smallest = np.sort(losses[(losses > 0) & (losses < 1e300)])[: 20 + int(20 * wanted)]
    if not (wanted and len(smallest)):
        return 0
    candidates = smallest[min(int(wanted), len(smallest) - 1)] * 2 ** np.arange(-5, 2, 0.25)
    accepted = np.exp(-smallest / candidates[:, None]).sum(axis=1)
    return float(np.interp(wanted, accepted, candidates))
