"""Ready-made things give their problem by a call: `knapsack.problem()`, `cities.problem()`."""

from dataclasses import replace

from lga.problem import Problem


class ReadyProblem(Problem):
    """A problem that gives itself when called, for where it is also reached as an attribute."""

    def __call__(self, name: str | None = None) -> Problem:
        """Give the problem, under another `name` if you like."""
        return self if name is None else replace(self, name=name)
