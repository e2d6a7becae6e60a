"""Axelrod's evolution of strategies for the prisoner's dilemma, as told by Michalewicz §1.2.

A move is 0 to cooperate (C) or 1 to defect (D). A history is the last three rounds, oldest first,
each with the player's own move and then the other's: "CC CC CD" has just been betrayed. Read as a
binary number, it says which of a strategy's first 64 bits is the next move. The last 6 bits are the
history that the player imagines before the first round.
"""

import math
from collections.abc import Callable, Iterable
from functools import partial
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Flags, Floats, Genes
from lga._core.bits import widened
from lga._core.checks import whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed
from lga._core.strings import as_bits
from lga.engine import Search
from lga.operators import scaling, selection
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings

__all__ = ["OPPONENTS", "evolve", "habits", "matings", "payoff", "play", "strategy"]

_HISTORIES = ["".join(moves) for moves in product("CD", repeat=6)]
_LENGTH = 70
_RUNS_AT_ONCE = 500  # every move of every game is held in memory
_PAYOFFS = np.array([3, 0, 5, 1], np.uint8)  # for CC, CD, DC and DD

_HABITS = {
    "keeps cooperating": ("CC CC CC", "C"),
    "retaliates": ("CC CC CD", "D"),
    "accepts an apology": ("CD DC CC", "C"),
    "forgets": ("DC CC CC", "C"),
    "accepts a rut": ("DD DD DD", "D"),
}


def strategy(rule: Callable[[str, str], str], imagined: str = "CC CC CC") -> Genes:
    """Write a rule as a string of bits (Michalewicz §1.2.1).

    Args:
        rule: `rule(mine, theirs)` is given each side's last three moves, such as "CCD", and returns
            "C" or "D".
        imagined: the player begins as if this history had just happened.

    Returns:
        70 bits, which answer each of the 64 histories and then hold the imagined one.

    Example:
        >>> tit_for_tat = lga.companions.prisoners_dilemma.strategy(lambda mine, theirs: theirs[-1])
        >>> tit_for_tat[:4].tolist()  # after CC CC CC, CC CC CD, CC CC DC and CC CC DD
        [0, 1, 0, 1]
    """
    opening = imagined.replace(" ", "")
    if opening not in _HISTORIES:
        raise InputError(f'A history must be three rounds, such as "CC CC CD", not {imagined!r}.')
    moves = [rule(history[0::2], history[1::2]) for history in _HISTORIES]
    for move in moves:
        if move not in ("C", "D"):
            raise InputError(f'The rule must return "C" or "D", not {move!r}.')
    return np.array([move == "D" for move in [*moves, *opening]], np.int64)


#: Six well-known strategies, by name. They are our choice, and not those that Axelrod used.
OPPONENTS = {
    "always cooperate": strategy(lambda mine, theirs: "C"),
    "always defect": strategy(lambda mine, theirs: "D"),
    "tit for tat": strategy(lambda mine, theirs: theirs[-1]),
    "wary tit for tat": strategy(lambda mine, theirs: theirs[-1], imagined="CC CC CD"),
    "tit for two tats": strategy(lambda mine, theirs: "D" if theirs[-2:] == "DD" else "C"),
    "grudge": strategy(lambda mine, theirs: "D" if "D" in mine + theirs else "C"),
}


def play(player: ArrayLike, opponent: ArrayLike, rounds: int = 50) -> tuple[Genes, Genes]:
    """Play the iterated prisoner's dilemma.

    Args:
        player, opponent: strategies, shaped (..., 70). Arrays of them are broadcast.
        rounds: the length of each game.

    Returns:
        The player's moves and the opponent's, each shaped (..., round). A 1 is a defection.

    Example:
        >>> from lga.companions.prisoners_dilemma import OPPONENTS, play
        >>> print(*play(OPPONENTS["tit for tat"], OPPONENTS["wary tit for tat"], rounds=6))
        [0 1 0 1 0 1] [1 0 1 0 1 0]
    """
    mine, theirs = _play(player, opponent, rounds)
    return widened(mine), widened(theirs)


def _play(player: ArrayLike, opponent: ArrayLike, rounds: int) -> tuple[Genes, Genes]:
    player, opponent = _checked(player), _checked(opponent)
    games = np.broadcast_shapes(player.shape, opponent.shape)[:-1]
    moves = np.empty((2, whole_number("The number of rounds", rounds, 1), *games), np.uint8)
    (my_table, my_history), (their_table, their_history) = _read(player), _read(opponent)
    for turn in range(rounds):
        mine = (my_table >> my_history).astype(np.uint8) & 1
        theirs = (their_table >> their_history).astype(np.uint8) & 1
        moves[0, turn], moves[1, turn] = mine, theirs
        my_history = (my_history & 15) * 4 + mine * 2 + theirs  # the oldest round drops out
        their_history = (their_history & 15) * 4 + theirs * 2 + mine
    return np.moveaxis(moves[0], 0, -1), np.moveaxis(moves[1], 0, -1)


def payoff(player: ArrayLike, opponent: ArrayLike, rounds: int = 50) -> Floats:
    """Score the player's side of a game: 3 for CC, 0 for CD, 5 for DC and 1 for DD.

    Args:
        player, opponent, rounds: as for `play`.

    Returns:
        The player's mean points per round, in each game.

    Example:
        >>> from lga.companions.prisoners_dilemma import OPPONENTS, payoff
        >>> float(payoff(OPPONENTS["tit for tat"], OPPONENTS["always defect"]))  # 0, then 49 ones
        0.98
    """
    mine, theirs = _play(player, opponent, rounds)
    return _PAYOFFS[2 * mine + theirs].mean(axis=-1)


def habits(strategies: ArrayLike) -> dict[str, Flags]:
    """Say which strategies have each of Axelrod's five habits (Michalewicz §1.2.3).

    Args:
        strategies: shaped (..., 70).

    Returns:
        For the name of each habit, whether each strategy has it. Half of all strings have each.

    Example:
        >>> from lga.companions.prisoners_dilemma import OPPONENTS, habits
        >>> [name for name, has_it in habits(OPPONENTS["always defect"]).items() if has_it]
        ['retaliates', 'accepts a rut']
    """
    genes = _checked(strategies)
    return {
        name: genes[..., _HISTORIES.index(history.replace(" ", ""))] == "CD".index(move)
        for name, (history, move) in _HABITS.items()
    }


def matings(fitness: Floats) -> Floats:
    """Scale fitness to a number of matings, a form of sigma scaling (Michalewicz §1.2.2).

    Args:
        fitness: shaped (run, individual).

    Returns:
        1 for the average, rising to 2 at a standard deviation above it and falling to 0 at one
        below. Nobody gets more than 2 or less than 0.
    """
    return np.clip(2 * scaling.sigma(fitness) - 1, 0, 2)


def evolve(
    opponents: Iterable[ArrayLike] | None = None,
    runs: int = 1,
    seed: Seed = None,
    *,
    population_size: int = 20,
    generations: int = 50,
    rounds: int = 50,
) -> Result:
    """Evolve players from random strings (Michalewicz §1.2.2).

    The book gives no rates: we cross every pair, and flip one bit in a hundred.

    Args:
        opponents: fitness is the mean payoff against these strategies. None gives coevolution,
            against every member of the player's own generation, itself included. Scores from
            different generations then cannot be compared, so `result.best` means little.
        runs, seed: as for `lga.evolve`.
        population_size, generations: as in `lga.Settings`.
        rounds: the length of each game.

    Returns:
        The `lga.Result` of all the runs. The last generation is its `final`.

    Example:
        Against an opponent who never retaliates, the best player always defects.

        >>> from lga.companions.prisoners_dilemma import OPPONENTS, evolve
        >>> evolve([OPPONENTS["always cooperate"]], runs=5, seed=1, generations=10).best.fitness
        5.0
    """
    settings = Settings(
        population_size=population_size,
        generations=generations,
        crossover_probability=1,
        mutation_probability=0.01,
        elitism=False,
    )
    field = None if opponents is None else _checked(np.array([_checked(one) for one in opponents]))
    # The problem keeps a function only so that the result's players can be scored again.
    fitness = partial(_scores_of_columns, field, population_size, rounds)
    problem = Problem(fitness, bits=_LENGTH, vectorized=True, name="the prisoner's dilemma")
    steps = {"scaling": matings, "selection": selection.universal}
    search = Search(problem, settings, runs, seed, record="last", **steps)
    while not search.done:
        players = np.reshape(search.ask(), (runs, population_size, _LENGTH))
        search.tell(_scores(players, field, rounds))
    return search.result


def _scores(generations: Genes, field: Genes | None, rounds: int) -> Floats:
    """Give each player's mean payoff against the field or, if there is none, against each other."""
    payoffs = [
        payoff(players[:, :, None], players[:, None] if field is None else field, rounds)
        for players in np.array_split(generations, math.ceil(len(generations) / _RUNS_AT_ONCE))
    ]
    return np.concatenate(payoffs).mean(axis=-1).ravel()


def _scores_of_columns(field: Genes | None, size: int, rounds: int, bits: Genes) -> Floats:
    return _scores(bits.T.reshape(-1, size if field is None else 1, _LENGTH), field, rounds)


def _read(strategies: Genes) -> tuple[Genes, Genes]:
    """Pack the 64 moves into one integer, whose bit h answers history h, and read the opening."""
    table = (strategies[..., :64] * 2 ** np.arange(64, dtype=np.uint64)).sum(axis=-1)
    return table, (strategies[..., 64:] @ [32, 16, 8, 4, 2, 1]).astype(np.uint8)


def _checked(strategies: ArrayLike) -> Genes:
    try:
        genes = as_bits(strategies)
        if genes.shape[-1] == _LENGTH:
            return genes
    except InputError:
        pass
    raise InputError(
        f"A strategy must be {_LENGTH} bits. Make one with strategy(rule), or take some from "
        "OPPONENTS.values()."
    )
