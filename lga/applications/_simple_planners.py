"""Three ways to plan a network's repairs without a GA, as rivals for those of Coley §6.8.

Like the GAs, each pays one evaluation for every plan that it tries, affordable or not.
"""

import numpy as np

from lga._core.checks import whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed, generator
from lga.applications._plans import Search, joined, tried
from lga.applications._town import OPTIONS, Town
from lga.operators import messy

_BATCH = 40  # the climber tries as many plans at a time as a GA does


def sparse_guesses(
    town: Town, length: int, evaluations: int = 5000, runs: int = 1, seed: Seed = None
) -> Search:
    """Guess plans that each do random work on from one to `length` random pipes.

    Args:
        town: the network and its budget.
        length: from 1 to the number of pipes.
        evaluations: the number of guesses in each run.
        runs: the number of runs.
        seed: fixes the guesses.

    Returns:
        Every plan that was tried, with its cost and benefit.

    Example:
        >>> from lga.applications.rehabilitation import invented_town, sparse_guesses
        >>> search = sparse_guesses(invented_town(), length=3, evaluations=100, seed=1)
        >>> np.unique(np.count_nonzero(search.plans, axis=-1)).tolist()  # pipes worked on
        [1, 2, 3]
    """
    if whole_number("The length", length, 1) > town.pipes:
        raise InputError(f"The length cannot be more than the number of pipes, {town.pipes}.")
    runs = whole_number("The number of runs", runs, 1)
    shape = (runs, whole_number("The number of evaluations", evaluations, 1), town.pipes)
    rng = generator(seed)
    how_many = rng.integers(1, length + 1, (runs, evaluations, 1))
    is_chosen = rng.permuted(np.arange(town.pipes) < how_many, axis=-1)
    return tried(town, is_chosen * rng.integers(1, len(OPTIONS), shape))


def greedy(town: Town, evaluations: int = 5000) -> Search:
    """Try every change to one pipe, keep the one that adds most benefit for its cost, and repeat.

    It begins by leaving every pipe alone, and ends when no affordable change helps or the
    evaluations are spent.

    Args:
        town: the network and its budget.
        evaluations: the most plans to try. Each step tries 7 for each pipe.

    Returns:
        Every plan that was tried, in order. Nothing is random, so there is one run.

    Example:
        One plan does nothing, and then 7 × 15 each work on one pipe.

        >>> from lga.applications.rehabilitation import greedy, invented_town
        >>> search = greedy(invented_town(), evaluations=106)
        >>> np.bincount(np.count_nonzero(search.plans[0], axis=-1)).tolist()
        [1, 105]
    """
    whole_number("The number of evaluations", evaluations, 1)
    singles = messy.expand(messy.elements(town.pipes, len(OPTIONS)), town.pipes)
    plan, cost, benefit = np.zeros(town.pipes, np.intp), 0.0, 0.0
    search = tried(town, plan[None, None])
    while spare := evaluations - search.cost.size:
        step = tried(town, np.where(singles, singles, plan)[None, :spare])
        search = joined(search, step)
        gain, extra = step.benefit[0] - benefit, step.cost[0] - cost
        # A gain that costs nothing more is counted as costing 1, which makes it a fine bargain.
        value = np.where(step.affordable[0], gain / np.maximum(extra, 1), 0)
        if value.max() <= 0:
            break
        best = value.argmax()
        plan, cost, benefit = step.plans[0, best], step.cost[0, best], step.benefit[0, best]
    return search


def climber(town: Town, evaluations: int = 5000, runs: int = 1, seed: Seed = None) -> Search:
    """Climb with a whole front: pick any plan on it, and give one random pipe a random option.

    Half of the time it first cancels one of the plan's jobs, so that money can move from pipe to
    pipe. It begins by leaving every pipe alone.

    Args:
        town: the network and its budget.
        evaluations: the number of plans to try in each run.
        runs: the number of independent runs.
        seed: fixes the result.

    Returns:
        Every plan that was tried, in order, with its cost and benefit.

    Example:
        >>> from lga.applications.rehabilitation import climber, invented_town
        >>> search = climber(invented_town(), evaluations=100, runs=2, seed=1)
        >>> search.plans.shape, search.cost[:, 0].tolist()  # each run starts by spending nothing
        ((2, 100, 15), [0.0, 0.0])
    """
    whole_number("The number of evaluations", evaluations, 1)
    runs = whole_number("The number of runs", runs, 1)
    rng = generator(seed)
    search = tried(town, np.zeros((runs, 1, town.pipes), np.intp))
    for done in range(1, evaluations, _BATCH):
        count = min(_BATCH, evaluations - done)
        plans = np.vstack(
            [search.plans[run, rng.choice(search.front(run), count)] for run in range(runs)]
        )
        each = np.arange(len(plans))
        job = (rng.random(plans.shape) * (plans > 0)).argmax(axis=-1)
        plans[each, job] *= rng.random(len(plans)) < 0.5
        pipe = rng.integers(town.pipes, size=len(plans))
        plans[each, pipe] = rng.integers(len(OPTIONS), size=len(plans))
        search = joined(search, tried(town, plans.reshape(runs, count, -1)))
    return search
