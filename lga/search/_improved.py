"""What a local search returns."""

from dataclasses import dataclass

from lga.result import Individual


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Improved(Individual):
    """The `Individual` at which a local search ended. It is never worse than the start.

    Attributes:
        evaluations: the fitness evaluations that the search made, counting that of its start.
        finished: False if the search was cut short by its budget.
    """

    evaluations: int
    finished: bool = True

    def __repr__(self) -> str:
        ending = "" if self.finished else ", the whole budget"
        return f"{super().__repr__()} (evaluations: {self.evaluations}{ending})"
