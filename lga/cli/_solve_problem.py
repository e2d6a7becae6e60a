"""The problem that the options of `lga solve` describe."""

import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import click
import numpy as np

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga._io.formula import Formula, check_ranges, note_use
from lga._io.formula.symbols import symbols
from lga._io.formula.words import unknown_number
from lga.cli._constraints import Relation
from lga.cli._options import chosen_problem, number
from lga.problem import Problem
from lga.unknowns import Real, Whole

Ranges = Sequence[tuple[float, float]]


def stated_problem(
    name: str | None,
    fitness: str | None,
    ranges: Ranges,
    constraints: Sequence[Relation],
    wholes: Sequence[str],
) -> Problem:
    """Make a problem whose unknowns are called what the user called them."""
    formulas = [side for each in constraints for side in (each.left, each.right)]
    if fitness is None or name is not None:
        built_in = chosen_problem(name, fitness, ranges)
        if not constraints and not wholes:
            return built_in
        if built_in.bits:
            raise InputError(f"{built_in.name} is on bits, so it takes no --constraint or --whole.")
        function, title, ranges = built_in.fitness, built_in.name, built_in.ranges
        uses = _uses(formulas)
        if (last := max(uses, default=0)) > len(ranges):
            raise InputError(f"{title} has no {uses[last]}: its unknowns end at x{len(ranges)}.")
    else:
        function, title = Formula(fitness), " ".join(fitness.split())
        uses = _uses([function, *formulas])
        check_ranges(uses, ranges)
    names = _names(uses, len(ranges))
    whole_names = {_find(text, names, "--whole") for text in wholes}
    unknowns = {
        each: _kind(each, *bounds, each in whole_names)
        for each, bounds in zip(names, ranges, strict=True)
    }
    idle = [each for each in names if each not in uses.values()]
    if fitness is not None and idle:
        warnings.warn(f"No formula uses {', '.join(idle)}, so any value will do.", stacklevel=1)
    problem = Problem(
        partial(_by_name, function, names), unknowns=unknowns, vectorized=True, name=title
    )
    return _constrained(problem, names, constraints)


def guess(text: str, problem: Problem) -> dict[str, float] | str:
    """Read one --start: "1.5, -2", or "x = 1.5, y = -2", or a string of bits."""
    if problem.bits:
        return text
    names = list(problem._space.kinds)
    items = re.split("[,;]" if re.search("[,;]", text) else r"\s+", _closed_up(text))
    if "=" not in text and len(items) == len(names):
        items = [f"{name}={item}" for name, item in zip(names, items, strict=True)]
    values: dict[str, float] = {}
    for item in items:
        name, equals, value = item.partition("=")
        if not equals or _find(name, names, "--start") in values:
            example = ", ".join(f"{name} = ..." for name in names[:3])
            raise InputError(
                f"--start needs one value for each of {', '.join(names)}, in order or as "
                f'"{example}", not {text!r}.'
            )
        try:
            values[_find(name, names, "--start")] = number(value)
        except click.BadParameter:
            raise InputError(f"In --start, {value.strip()!r} is not a number.") from None
    return values


def _closed_up(text: str) -> str:
    return re.sub(r"\s*=\s*", "=", text.strip())


def _uses(formulas: Sequence[Formula]) -> dict[int, str]:
    uses: dict[int, str] = {}
    for formula in formulas:
        for place, name in formula.uses.items():
            note_use(uses, place, name)
    return uses


def _names(uses: dict[int, str], count: int) -> list[str]:
    """Name every unknown. One that no formula uses follows the style of the rest."""
    is_lettered = count <= 3 and any(len(name) == 1 for name in uses.values())
    spare = list("xyz") if is_lettered else [f"x{place}" for place in range(1, count + 1)]
    return [uses.get(place, spare[place - 1]) for place in range(1, count + 1)]


def _find(text: str, names: Sequence[str], flag: str) -> str:
    """Look an unknown up by any of its names, or by its number."""
    try:
        name = " ".join(symbol.text for symbol in symbols(text))
    except InputError:
        name = ""
    place = unknown_number(name) or unknown_number(f"x{name}" if name.isdigit() else "")
    if place is None or place > len(names):
        raise InputError(
            f"In {flag}, {text.strip()!r} is not an unknown. Name one of {', '.join(names)}"
            + (", and repeat --whole for each." if flag == "--whole" else ".")
        )
    return names[place - 1]


def _kind(name: str, low: float, high: float, is_whole: bool) -> Real | Whole:
    subject = f"The range of {name}, {low:.15g} to {high:.15g},"
    if low > high:
        raise InputError(f"{subject} is reversed. Give the lower bound first.")
    if not is_whole:
        return Real(low, high)
    if np.ceil(low) > np.floor(high):
        raise InputError(f"{subject} holds no whole number.")
    return Whole(int(np.ceil(low)), int(np.floor(high)))


def _constrained(problem: Problem, names: list[str], constraints: Sequence[Relation]) -> Problem:
    def together(group: list[Relation]) -> Callable[..., Floats] | None:
        return partial(_each_by_name, group, names) if group else None

    return replace(
        problem,
        constraint=together([each for each in constraints if each.sign != "="]),
        equality=together([each for each in constraints if each.sign == "="]),
    )


def _by_name(function: Callable[[Floats], Floats], names: list[str], /, **values: Floats) -> Floats:
    """Call a function of x1, x2, ... with floats, since powers of NumPy's integers overflow."""
    return function(np.array([values[name] for name in names], float))


def _each_by_name(group: list[Relation], names: list[str], /, **values: Floats) -> Floats:
    return np.array([_by_name(relation, names, **values) for relation in group])
