"""A problem from a typed formula."""

from collections.abc import Sequence

from lga._io.formula import Formula, check_ranges
from lga.problem import Problem


def from_formula(text: str, ranges: Sequence[tuple[float, float]]) -> Problem:
    """Make a problem from a formula in x1, x2, ... (or x, y and z), and a range for each."""
    formula = Formula(text)
    check_ranges(formula.uses, ranges)
    return Problem(formula, ranges, vectorized=True, name=" ".join(text.split()))
