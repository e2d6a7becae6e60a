"""Cutting a typed formula into its symbols: numbers, names, raised powers and signs."""

import re
import unicodedata
from typing import NamedTuple

from lga._core.errors import InputError

_DIGITS = "[0-9]+(?:_[0-9]+)*"
_SYMBOL = re.compile(
    rf"""(?P<number>(?:{_DIGITS}\.?(?:{_DIGITS})?|\.{_DIGITS})(?:e[-+]?{_DIGITS})?)
    | (?P<name>π|[a-z_][a-z0-9_]*[₀-₉ₑ]*)
    | (?P<raised>[⁰¹²³⁴-⁹⁺⁻⁽⁾ˣʸᶻⁿ]+)
    | (?P<fraction>[¼-¾⅐-⅞])
    | (?P<sign>\*\*|\S)""",
    re.VERBOSE,
)
_DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒", "-"))
_SPELLINGS = {"π": "pi", "**": "^"} | dict.fromkeys("×·⋅∙∗", "*") | dict.fromkeys("÷∕⁄", "/")
_SIGNS = "+-*/%^(),|√∛⌊⌋⌈⌉"
_REMEDIES = {
    "=": "Give only the right-hand side",
    "<>≤≥≠": "A comparison belongs in a constraint",
    "[]{}": "Use round brackets, and call the unknowns x1, x2 and so on",
    ";": "Put a comma between a function's arguments, and a point in a decimal",
    ":": "Divide with /",
    ".": "A point belongs in a number, as in 1.5. Write sin and pi, with no np. or math. in front",
    "!": "For a factorial, write a Python function",
    "°º": "Angles are in radians, so write radians(30) for 30 degrees",
    "\\$": r"Write it as for a calculator: (x + 1)/2 for \frac{x + 1}{2}, and pi for \pi",
    "∜": "Write a root as a power: x^(1/4)",
    "∑σ∏": "Write out every term, as in x1^2 + x2^2",
    "₀₁₂₃₄₅₆₇₈₉": "A subscript goes straight after its x, and before any power: x₁²",
}


class Symbol(NamedTuple):
    """One piece of a formula: its kind, its plain spelling, and how it was typed."""

    kind: str
    text: str
    typed: str


END = Symbol("end", "", "")


def symbols(formula: str) -> list[Symbol]:
    """Cut a formula up. Each piece is respelt alone, so that x²3 can never run into x^23."""
    text = formula.lower().translate(_DASHES).strip().removeprefix("=")  # as in a spreadsheet
    # Both of these are sound arithmetic, but hardly what was meant.
    if percent := re.search(r"[0-9.]%\s*-|%\s*(\+|-\s|[*/)]|$)", text):
        raise InputError(
            f"In the formula, % gives a remainder, so {percent[0]!r} is unclear. For 5 per cent "
            "write 0.05, and for a remainder mod(a, b)."
        )
    if re.search(r"(?<![\w.^])0·[0-9]|[0-9]·0[0-9]", text):
        raise InputError("In the formula, · multiplies. A decimal needs a point, as in 0.5.")
    return [_symbol(str(found.lastgroup), found[0]) for found in _SYMBOL.finditer(text)]


def _symbol(kind: str, typed: str) -> Symbol:
    text = _SPELLINGS.get(typed, typed)
    if kind == "sign" and text not in _SIGNS:
        remedies = (remedy for signs, remedy in _REMEDIES.items() if text in signs)
        remedy = next(remedies, "Use numbers, x1, x2, ..., + - * / ^ and ( )")
        raise InputError(f"The formula may hold only arithmetic, so no {typed!r} there. {remedy}.")
    if kind == "name" and re.search("[0-9][₀-₉]", typed):
        raise InputError(f"In the formula, {typed!r} is unclear. Lower all its digits, or none.")
    # Unicode knows the plain form of each raised or lowered character, and of each fraction.
    text = unicodedata.normalize("NFKC", text.replace("ₑ", "_e")).translate(_DASHES)
    if kind == "raised" and not re.fullmatch(r"[-+]?([0-9]+|[xyz])", text):
        raise InputError(
            f"In the formula, the power {typed!r} is unclear. Use ^ and brackets, as in e^(-x^2)."
        )
    if kind == "fraction":
        text = f"({text.replace('⁄', '/')})"
    if kind in ("number", "raised"):
        text = re.sub(r"^([-+]?)[0_]+(?=[0-9])", r"\1", text)  # Python refuses 007
    return Symbol(kind, text, typed)
