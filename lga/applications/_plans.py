"""The record of a search for plans to mend a water network (Coley §6.8)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Flags, Floats, Integers
from lga._core.dominance import undominated
from lga.applications._town import Town


@dataclass(frozen=True, eq=False, repr=False)
class Search:
    """The generations of some runs, laid end to end.

    A generation costs one evaluation for each member, so position measures the work done so far.

    Attributes:
        town: what the plans are for.
        plans: places in `OPTIONS`, shaped (run, position, pipe).
        cost, benefit: as the town gives them, in money and in points, shaped (run, position).

    Example:
        Along the front, spending more always buys more.

        >>> from lga.applications.rehabilitation import greedy, invented_town
        >>> search = greedy(invented_town(), evaluations=300)
        >>> front = search.front()
        >>> bool((np.diff([search.cost[0, front], search.benefit[0, front]]) > 0).all())
        True
    """

    town: Town
    plans: Integers
    cost: Floats
    benefit: Floats

    @property
    def affordable(self) -> Flags:
        """Whether each plan is within the budget."""
        return self.cost <= self.town.budget

    def front(self, run: int = 0) -> Integers:
        """Find a run's Pareto front: its affordable, undominated plans.

        Args:
            run: counted from 0.

        Returns:
            Their positions, cheapest first.
        """
        members = undominated(np.column_stack([-self.cost[run], self.benefit[run]]))
        return members[self.affordable[run, members]]

    def best_benefit(self, sums: ArrayLike) -> Floats:
        """Give the most benefit found for each sum of money.

        Args:
            sums: the most that a plan may cost. They may be above the town's budget.

        Returns:
            Benefits shaped (run, sum), with 0 where no plan within the sum does any good.
        """
        best = [np.where(self.cost <= money, self.benefit, 0) for money in np.ravel(sums)]
        return np.column_stack([each.max(axis=-1, initial=0) for each in best])

    def __repr__(self) -> str:
        return f"<Search shaped (run, position) = {self.cost.shape}>"


def tried(town: Town, plans: Integers) -> Search:
    """Evaluate plans shaped (run, position, pipe)."""
    return Search(town, plans, town.cost(plans), town.benefit(plans))


def joined(first: Search, second: Search) -> Search:
    """Let each run of `second` carry on from the same run of `first`."""
    return Search(
        first.town,
        np.hstack([first.plans, second.plans]),
        np.hstack([first.cost, second.cost]),
        np.hstack([first.benefit, second.benefit]),
    )
