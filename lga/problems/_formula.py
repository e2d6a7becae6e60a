"""A problem from a typed formula."""

from collections.abc import Sequence

from lga._io.formula import Formula, check_ranges
from lga.problem import Problem


def from_formula(text: str, ranges: Sequence[tuple[float, float]]) -> Problem:
    """Make a problem from a typed formula.

    Args:
        text: a formula in x1, x2, ... (or x, y and z). It may use arithmetic, `pi`, `e` and the
            usual functions, such as `sin`, `exp`, `log`, `sqrt` and `abs`.
        ranges: (lower, upper) for each unknown.

    Returns:
        A problem to maximise, with the formula as its name.

    Example:
        >>> problem = lga.problems.from_formula("x**2 + sqrt(y)", [(0, 5), (0, 25)])
        >>> problem.score([3, 16])
        13.0
    """
    formula = Formula(text)
    check_ranges(formula.uses, ranges)
    return Problem(formula, ranges, vectorized=True, name=" ".join(text.split()))
