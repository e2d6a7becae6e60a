"""The meta-GA: one genetic algorithm that chooses the settings of another (Coley §4.10)."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from lga._core.arrays import Floats
from lga._core.checks import probability, whole_number
from lga._core.errors import InputError
from lga._core.marks import Operator
from lga._core.seeds import Seed, chosen_seed
from lga.engine import evolve
from lga.operators.encoding import gray
from lga.operators.selection import tournament
from lga.problem import Problem
from lga.result import Result
from lga.settings import Settings

_META = Settings(population_size=12, substring_length=6, generations=10, crossover_probability=0.8)
# An improvement is missing because it spends evaluations that the budget does not allow for.
_ROLES = ("encoding", "penalty", "scaling", "selection", "crossover", "mutation", "replacement")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Tuning:
    """What `tune` chose, and what the choice cost.

    Attributes:
        settings: the winner, ready to give to `evolve`.
        score: its mean best fitness. The luckiest tend to win, so check it on fresh seeds.
        scores: the score of every `Settings` that was tried, in the order of trying.
        evaluations: the evaluations of the problem's fitness, over all of those trials.
        seed: give it again to repeat the result.
        interrupted: whether Ctrl-C cut the work short.
    """

    settings: Settings
    score: float
    scores: Mapping[Settings, float]
    evaluations: int
    seed: int
    interrupted: bool

    def __repr__(self) -> str:
        return (
            f"{self.settings}\nscored {self.score:.7g}, the best of {len(self.scores)} tried in "
            f"{self.evaluations} evaluations (seed {self.seed})"
            + ", interrupted"
            * self.interrupted
        )


def tune(
    problem: Problem,
    settings: Settings | None = None,
    runs: int = 10,
    seed: Seed = None,
    *,
    budget: int | None = None,
    population_size: tuple[int, int] | None = None,
    crossover_probability: tuple[float, float] = (0, 1),
    mutation_probability: tuple[float, float] = (0.0001, 0.5),
    meta: Settings = _META,
    progress: bool = True,
    **operators: Operator,
) -> Tuning:
    """Evolve the population size, Pc and Pm that suit a problem, by a meta-GA (Coley §4.10).

    Each individual of the outer GA is a `Settings`. Its score is the best fitness that a run
    finds with it, averaged over several runs. With a constraint, less mean violation comes first.

    Args:
        problem: what the settings are for. It must have a single objective.
        settings: supplies what is not tuned: the substring length, elitism and scaling.
        runs: the inner runs that score each individual.
        seed: a whole number, which fixes the result, or a NumPy `Generator` from which to draw
            one. If None, one is chosen. The result reports the number.
        budget: the evaluations for each inner run, which makes as many whole generations as that
            pays for. By default, the population size of `settings` times its generations.
        population_size: the range to search, on a log scale. By default, from 2 to a quarter of
            the budget.
        crossover_probability: the range to search.
        mutation_probability: the range to search, on a log scale.
        meta: the settings of the outer GA.
        progress: whether to show a bar when the work takes over two seconds.
        operators: for the inner runs, as for `evolve`, such as `crossover=crossover.uniform`.
            A `ranking`, a `variation` or an `improvement` is refused.

    Returns:
        A `Tuning`, with the best `settings` (hyperparameters) and what finding them cost.

    Example:
        >>> brief = lga.Settings(population_size=4, generations=2)
        >>> tuning = lga.tune(lga.problems.F1, budget=100, population_size=(10, 50), meta=brief)
        >>> tuning.settings.generations == 100 // tuning.settings.population_size
        True
        >>> tuning.score == tuning.scores[tuning.settings] == max(tuning.scores.values())
        True
    """
    base = settings or Settings()
    _check_work(problem, operators)
    runs = whole_number("The number of runs", runs, 1)
    seed = chosen_seed(seed)
    budget = base.population_size * base.generations if budget is None else budget
    budget = whole_number("The budget of evaluations", budget, 2)
    sizes = (2, max(2, budget // 4)) if population_size is None else population_size
    space = _Space(
        base,
        budget,
        _checked_range("population size", sizes, partial(whole_number, least=2)),
        _checked_range("crossover probability", crossover_probability, probability),
        _checked_range("mutation probability", mutation_probability, probability),
    )
    # One inner seed gives a Settings one score. It is not `seed`, so a check with that is fresh.
    inner_seed = int(np.random.default_rng(seed).integers(2**63))
    trials = _Trials(
        partial(evolve, problem, runs=runs, seed=inner_seed, progress=False), operators
    )
    outer = Problem(
        lambda shares: trials.score(space.settings(shares)),
        [(0, 1)] * 3,
        minimize=problem.minimize,
        constraint=lambda shares: trials.violation(space.settings(shares)),
    )

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Interrupted")  # those speak of runs, not of settings
        search = evolve(
            outer, meta, seed=seed, encoding=gray, selection=tournament, progress=progress
        )
    if search.interrupted:
        warnings.warn("Interrupted. Keeping the best settings so far.", stacklevel=2)
    winner = max(
        trials.scores, key=lambda one: problem._standing(trials.score(one), trials.violation(one))
    )
    if trials.violation(winner):
        warnings.warn(
            "No settings found a feasible answer in every run. Try a larger budget.", stacklevel=2
        )
    return Tuning(
        settings=winner,
        score=trials.score(winner),
        scores=trials.scores,
        evaluations=trials.evaluations,
        seed=seed,
        interrupted=search.interrupted,
    )


@dataclass(frozen=True)
class _Space:
    """The settings that may be tried."""

    base: Settings
    budget: int
    sizes: tuple[float, float]
    crossovers: tuple[float, float]
    mutations: tuple[float, float]

    def __post_init__(self) -> None:
        if self.sizes[1] > self.budget:
            raise InputError(
                f"A budget of {self.budget} cannot pay for a population of {self.sizes[1]}. "
                "Raise the budget or lower the population size."
            )
        if self.mutations[0] == 0:
            raise InputError(
                "The mutation probability is searched on a log scale, which cannot reach zero. "
                "Start its range from a small value, such as 0.0001."
            )

    def settings(self, shares: Floats) -> Settings:
        """Read an outer individual: three numbers, each a share of the way along a range."""
        size = round(_by_ratios(shares[0], *self.sizes))
        return replace(
            self.base,
            population_size=size,
            generations=self.budget // size,
            crossover_probability=float(np.interp(shares[1], (0, 1), self.crossovers)),
            mutation_probability=_by_ratios(shares[2], *self.mutations),
        )


def _by_ratios(share: float, lower: float, upper: float) -> float:
    return float(min(lower * (upper / lower) ** share, upper))


class _Trials:
    """Makes the inner runs, once for each `Settings`."""

    def __init__(self, run: Callable[..., Result], operators: Mapping[str, Operator]) -> None:
        self.run = partial(run, probe=False, **operators)  # or every trial would pay for it
        self.scores: dict[Settings, float] = {}
        self.violations: dict[Settings, float] = {}
        self.evaluations = 0

    def score(self, settings: Settings) -> float:
        """Give the mean over the runs of the best fitness found."""
        if settings not in self.scores:
            result = self.run(settings)
            self.evaluations += int(result.evaluations[:, -1].sum())
            if result.interrupted:  # evolve caught the Ctrl-C, which was meant for the whole
                raise KeyboardInterrupt
            bests = result.best_of_runs
            self.violations[settings] = float(np.mean([best.violation for best in bests]))
            self.scores[settings] = float(np.mean([best.fitness for best in bests]))
        return self.scores[settings]

    def violation(self, settings: Settings) -> float:
        """Give the mean violation of those same individuals."""
        self.score(settings)
        return self.violations[settings]


def _check_work(problem: Problem, operators: Mapping[str, Operator]) -> None:
    if problem.objectives > 1:
        raise InputError("Tuning needs a single objective to score by. Combine them into one.")
    for role in operators:
        if role not in _ROLES:
            raise InputError(f"tune cannot take {role!r}. Its operators are {', '.join(_ROLES)}.")


def _checked_range(
    name: str, pair: tuple[float, float], check: Callable[[str, object], float]
) -> tuple[float, float]:
    try:
        lower, upper = pair
    except (TypeError, ValueError):
        raise InputError(
            f"Give the {name} as a range, (lower, upper), not {pair!r}. "
            "To hold it fixed, give the same value twice."
        ) from None
    lower, upper = (check(f"Each end of the range of the {name}", end) for end in (lower, upper))
    if lower > upper:
        raise InputError(f"The range of the {name} is reversed. Give the lower bound first.")
    return lower, upper
