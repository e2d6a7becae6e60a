"""Constraints typed as text, such as `0 <= x - y <= 2`."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga._io.formula import Formula

_SPELLINGS = {"≤": "<=", "⩽": "<=", "=<": "<=", "≥": ">=", "⩾": ">=", "=>": ">=", "==": "="}


@dataclass(frozen=True)
class Relation:
    """Two formulas, and the sign between them: <=, <, =, > or >=."""

    left: Formula
    sign: str
    right: Formula
    text: str

    def __call__(self, x: Floats) -> Floats:
        """Give what must not be above zero or, for an equality, what must be zero."""
        lesser, greater = self.left(x), self.right(x)
        if ">" in self.sign:
            lesser, greater = greater, lesser
        if "=" not in self.sign:  # x < 5 must shut out 5 itself, above all if x is whole
            greater = np.nextafter(greater, -np.inf)
        return lesser - greater


def relations(text: str) -> list[Relation]:
    """Read one --constraint. A chain gives a relation for each sign."""
    try:
        return _relations(text)
    except InputError as error:
        raise InputError(f"The constraint {text[:80]!r} cannot be used. {error}") from None


def _relations(text: str) -> list[Relation]:
    if re.search("!=|<>|≠", text):
        raise InputError("To keep two things apart, say how far, as in |x - y| >= 1.")
    if re.search(r"\bor\b", text, re.IGNORECASE):
        raise InputError("Every constraint must hold. For a <= 0 or b <= 0, write min(a, b) <= 0.")
    parts = [part.strip() for part in re.split("([<>=≤≥⩽⩾]+)", text)]
    sides, signs = parts[::2], [_SPELLINGS.get(sign, sign) for sign in parts[1::2]]
    if not signs:
        raise InputError(f'Add <=, >= or =, as in "{sides[0][:80] or "x + y"} <= 0".')
    if not all(sides) or not set(signs) <= {"<=", "<", "=", ">", ">="}:
        raise InputError("It needs a formula on each side of each <=, <, =, > or >=.")
    if any(map(_is_a_list, sides)):
        raise InputError("Give each its own --constraint, and write a decimal with a point: 1.5.")
    found = [
        Relation(Formula(left), sign, Formula(right), f"{left} {sign} {right}")
        for (left, right), sign in zip(pairwise(sides), signs, strict=True)
    ]
    if not any(each.left.uses or each.right.uses for each in found):
        raise InputError("It has no unknown in it.")
    return found


def _is_a_list(side: str) -> bool:
    """Spot `x, y >= 0` and `x > 0 and y > 0`. A comma inside brackets is a function's."""
    breaks = re.finditer(r"[,;&]|\band\b", side, re.IGNORECASE)
    return any(side.count("(", 0, at.start()) == side.count(")", 0, at.start()) for at in breaks)
