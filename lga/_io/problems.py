"""A problem in plain values, for a file. Its functions cannot go with it."""

import ast
from enum import Enum
from pathlib import Path
from typing import Any

import numpy as np

from lga._core.errors import InputError
from lga._core.scoring import absent
from lga.problem import Problem
from lga.unknowns import Choice, Real, Whole

# These say what the numbers in a file mean, so a problem that is given with it must agree.
_ESSENTIAL = ("ranges", "unknowns", "bits", "permutation", "objectives", "minimize")
_LIMITS = ("constraint", "equality")


def packed(problem: Problem) -> dict[str, Any]:
    """Describe a problem in what JSON can hold."""
    kinds, place = problem._space.kinds, problem.optimum_at
    return {
        "ranges": [] if problem.unknowns else [list(pair) for pair in problem.ranges],
        "unknowns": [[name, *_kind(kinds[name])] for name in problem.unknowns or ()],
        "bits": problem.bits,
        "permutation": problem.permutation,
        "objectives": problem.objectives,
        "minimize": np.array(problem.minimize).tolist(),
        **{role: getattr(problem, role) is not None for role in _LIMITS},
        "tolerance": float(problem.tolerance),
        "undefined": problem.undefined,
        "noisy": bool(problem.noisy),
        "vectorized": bool(problem.vectorized),
        "name": str(problem.name),
        "optimum": None if problem.optimum is None else float(problem.optimum),
        "optimum_at": None if place is None else np.asarray(place).tolist(),
    }


def unpacked(saved: dict[str, Any], given: Problem | None, path: Path) -> Problem:
    """Check that a given problem is the saved one or, if none is given, rebuild what we can."""
    if given is None:
        unknowns = {name: _unknown(*kind) for name, *kind in saved["unknowns"]}
        functions = {role: absent if saved[role] else None for role in _LIMITS}
        fields: dict[str, Any] = saved | functions | {"unknowns": unknowns or None}
        return Problem(**fields)
    if not isinstance(given, Problem):
        raise InputError(f"The problem must be a Problem, not {type(given).__name__}.")
    ours = packed(given)
    for name in _ESSENTIAL + _LIMITS:
        if ours[name] != saved[name]:
            raise InputError(
                f"{path} is from another problem: its {name} is {saved[name]}, not {ours[name]}."
            )
    return given


def _kind(kind: Real | Whole | Choice) -> list[Any]:
    if isinstance(kind, Choice):
        return ["choice", *map(_literal, kind.options)]
    if isinstance(kind, Whole):
        return ["whole", kind.low, kind.high]
    return ["logarithmic" if kind.log else "real", kind.low, kind.high]


def _unknown(kind: str, *details: Any) -> Real | Whole | Choice:
    if kind == "choice":
        return Choice([_option(text) for text in details])
    return Whole(*details) if kind == "whole" else Real(*details, log=kind == "logarithmic")


def _literal(option: object) -> str:
    """Write an option as Python would. Of a function or any other object, only a name is kept."""
    text = repr(option.tolist() if isinstance(option, np.generic | np.ndarray) else option)
    try:
        _option(text)
    except (ValueError, SyntaxError):
        has_own_text = isinstance(option, Enum) or " at 0x" not in text
        return repr(getattr(option, "__name__", text if has_own_text else type(option).__name__))
    return text


def _option(text: str) -> object:
    return float(text) if text in ("inf", "-inf", "nan") else ast.literal_eval(text)
