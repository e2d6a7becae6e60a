"""What a race found, and which of its differences are more than luck."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from lga._core import later
from lga._core.arrays import Floats, Integers
from lga._core.errors import InputError
from lga.problem import Problem
from lga.search import _race_report
from lga.search._rank_test import holm, rank_test, ranks

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Race:
    """The outcome of `race`. Print it for a table and a verdict.

    Attributes:
        problem: what was solved.
        budget: the evaluations allowed to each run.
        runs: how many times each method was run.
        seed: give it again to repeat the race.
        level: the significance level, shared among all the pairs of methods.
        target: the fitness that counts as good enough, or None.
        scores: for each label, the best feasible fitness of each run. It is infinitely bad if the
            run found no feasible point.
        evaluations: for each label, what each run spent.
        marks: numbers of evaluations, from 1 up.
        curves: for each label, the best fitness seen by each mark, shaped (run, mark).
        rescorings: with noise, how many fresh evaluations of a run's answer make its score.

    Example:
        >>> race = lga.race(lga.problems.F1, ["random search", "hill climber"], 500, runs=20)
        >>> race.beats("hill climber", "random search")
        True
        >>> race.verdict
        'The winner is hill climber, which beats random search (rank test at the 5% level).'
    """

    problem: Problem
    budget: int
    runs: int
    seed: int
    level: float
    target: float | None
    scores: dict[str, Floats]
    evaluations: dict[str, Integers]
    marks: Integers
    curves: dict[str, Floats]
    rescorings: int = 0

    def beats(self, one: str, other: str) -> bool:
        """Say whether the runs establish that `one` tends to score better than `other`.

        Args:
            one, other: the labels of two methods.

        Returns:
            True if `one` is ahead and their `p_value` is at most the `level`. False does not show
            that they are equally good.
        """
        return self.p_value(one, other) <= self.level and self._tests[one, other][0] > 0.5

    def p_value(self, one: str, other: str) -> float:
        """Test whether two methods differ, by Mann and Whitney's rank test (Wilcoxon rank-sum).

        Args:
            one, other: the labels of two methods, in either order.

        Returns:
            The two-sided p-value, corrected by Holm's method for all the pairs in the race.
        """
        for label in one, other:
            if label not in list(self.scores):
                raise InputError(f"No method is labelled {label!r}. There are {list(self.scores)}.")
        return 1 if one == other else self._tests[one, other][1]

    @property
    def winner(self) -> str | None:
        """The label of the method that beats every other, or None if there is no such method."""
        for label in self.scores:
            rivals = [other for other in self.scores if other != label]
            if rivals and all(self.beats(label, other) for other in rivals):
                return label
        return None

    @property
    def verdict(self) -> str:
        """What the runs establish, in words."""
        return _race_report.verdict(self)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Plot each method's median best against evaluations, in its 95% band.

        Args:
            ax: the matplotlib axes to draw on, or None for a new figure.

        Returns:
            The axes.
        """
        fresh = self.scores if self.rescorings else None
        return later.plots().medians(self.problem, self.marks, self.curves, fresh, ax)

    def __repr__(self) -> str:
        return _race_report.as_text(self)

    def _repr_html_(self) -> str:
        return _race_report.as_html(self)

    @cached_property
    def _scale(self) -> float:
        """The size of the first scores, against which one near zero is only rounding.

        It is at most 1, because a wide range makes the first scores huge, and small ones matter.
        """
        first = abs(np.concatenate([curve[:, 0] for curve in self.curves.values()]))
        first = first[np.isfinite(first) & (first > 0)]
        return float(np.median(first.clip(max=1))) if len(first) else 0

    @cached_property
    def _order(self) -> list[str]:
        """The labels, from the best mean rank to the worst."""
        merits = self.problem.merit(np.concatenate(list(self.scores.values())))
        means = ranks(merits, self._scale).reshape(len(self.scores), -1).mean(axis=1)
        middles = np.sort(merits.reshape(len(self.scores), -1))[:, self.runs // 2]  # to part ties
        return [list(self.scores)[place] for place in np.lexsort((-middles, -means))]

    @cached_property
    def _tests(self) -> dict[tuple[str, str], tuple[float, float]]:
        """For each pair, the chance that a run of the first is the better, and the p-value."""
        merits = {label: self.problem.merit(scores) for label, scores in self.scores.items()}
        pairs = list(combinations(merits, 2))
        outcomes = [rank_test(merits[one], merits[other], self._scale) for one, other in pairs]
        corrected = holm([p_value for _, p_value in outcomes]).tolist()
        tests = {}
        for (one, other), (chance, _), p_value in zip(pairs, outcomes, corrected, strict=True):
            tests[one, other], tests[other, one] = (chance, p_value), (1 - chance, p_value)
        return tests
