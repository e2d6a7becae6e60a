"""Fitness functions typed as text, such as `X^2 + SIN(Y)`.

The text is respelt as Python, whose parser turns it into a tree, but Python never runs it. The
tree is walked here.
"""

import ast
from collections.abc import Sequence
from typing import Any

import numpy as np

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga._io.formula import words
from lga._io.formula.notation import as_python

LENGTH_LIMIT = 10_000  # characters
DEPTH_LIMIT = 200  # operations applied one to the result of another

_OPERATORS: dict[type, np.ufunc] = {
    ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide,
    ast.Pow: np.power, ast.Mod: np.mod, ast.USub: np.negative, ast.UAdd: np.positive,
}  # fmt: skip

# A checked formula: a number, the index of an unknown, or a function and its arguments.
_Term = float | int | tuple[np.ufunc, list["_Term"]]


class Formula:
    """A vectorized fitness function made from text.

    Attributes:
        uses: the name, as typed, of each unknown that appears, by its number.
    """

    def __init__(self, text: str) -> None:
        self.uses: dict[int, str] = {}
        self._term = self._check(_parse(text), depth=1)

    def __call__(self, x: Floats) -> Floats:
        """Work the formula out for unknowns shaped (unknown, ...)."""
        return _evaluate(self._term, x) + np.zeros(np.shape(x)[1:])

    def _check(self, node: ast.expr, depth: int) -> _Term:
        if depth > DEPTH_LIMIT:
            raise _too_involved()
        match node:
            case ast.Constant(value=int() | float() as value):
                return _finite(node, float(str(value)))  # by way of text, a huge int gives inf
            case ast.Name(id=name):
                return self._name(name)
            case ast.UnaryOp(op=operator, operand=operand):
                function, operands = _OPERATORS[type(operator)], [operand]
            case ast.BinOp(left=left, op=operator, right=right):
                function, operands = _OPERATORS[type(operator)], [left, right]
            case ast.Call(func=ast.Name(id=name), args=operands):
                function = _function(name, len(operands))
        terms = [self._check(operand, depth + 1) for operand in operands]
        if all(isinstance(term, float) for term in terms):
            with np.errstate(all="ignore"):
                return _finite(node, float(function(*terms)))
        return function, terms

    def _name(self, name: str) -> _Term:
        number = words.unknown_number(name)
        if number is None:
            return words.CONSTANTS[name]
        note_use(self.uses, number, name)
        return number - 1


def note_use(uses: dict[int, str], number: int, name: str) -> None:
    """Record what an unknown is called, and refuse a second name for it."""
    if uses.setdefault(number, name) != name:
        raise InputError(
            f"Both {uses[number]} and {name} appear, and they name the same unknown. "
            f"Use either x1, x2, ... or x, y and z.{_if_a_power(max(uses[number], name, key=len))}"
        )


def check_ranges(uses: dict[int, str], ranges: Sequence[tuple[float, float]]) -> None:
    """Refuse too few ranges for the unknowns that are used."""
    needed = max(uses, default=1)
    if len(ranges) < needed:
        missing = uses.get(len(ranges) + 1, f"x{len(ranges) + 1}")
        raise InputError(
            f"The range of {missing} is missing: the formula needs {needed} and has {len(ranges)}. "
            "Give one range for each unknown, in order (--range LOW HIGH on the command line)."
            + (_if_a_power(uses[needed]) if uses.get(1, "x") == "x" and needed > 1 else "")
        )


def _if_a_power(name: str) -> str:
    """Warn that x2, which is what x² becomes when copied as plain text, is an unknown."""
    if name not in ("x2", "x3", "x4"):
        return ""
    return f" If {name} is meant as a power or a product, write x^{name[1]} or x*{name[1]}."


def _parse(text: str) -> ast.expr:
    if len(text) > LENGTH_LIMIT:
        raise _too_involved()
    try:
        return ast.parse(as_python(text), mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):  # the grammar is sound, so it is the size
        raise _too_involved() from None


def _function(name: str, arguments: int) -> np.ufunc:
    function = words.function_named(name)
    assert function is not None
    if arguments != function.nin:
        raise words.wrong_arguments(name, function.nin, arguments)
    return function


def _finite(node: ast.expr, value: float) -> float:
    if not np.isfinite(value):
        fault = "has no real value" if np.isnan(value) else "is infinite, or too large to compute"
        raise InputError(f"In the formula, {_quote(node)} {fault}. Change that part.")
    return value


def _quote(node: ast.expr) -> str:
    try:
        return repr(ast.unparse(node).replace(" ** ", "^")[:80])
    except RecursionError:
        return "part of it"


def _too_involved() -> InputError:
    return InputError(
        f"The formula is over the limit of {LENGTH_LIMIT:,} characters or {DEPTH_LIMIT} operations "
        "in a chain. Write it as a Python function, and give that to lga.Problem."
    )


def _evaluate(term: _Term, x: Floats) -> Any:
    if isinstance(term, tuple):
        function, terms = term
        return function(*(_evaluate(inner, x) for inner in terms))
    return x[term] if isinstance(term, int) else term
