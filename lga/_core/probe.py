"""Catching a vectorized function that returns the right shape but the wrong numbers.

One individual's score should not depend on who is scored beside it. If it does, the function has
nearly always summed along the wrong axis, or matched the individuals with its own data.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from lga._core import diagnosis
from lga._core.arrays import Floats, Genes
from lga._core.errors import InputError
from lga.problem import Problem

POINTS = 3
REPEATS = 10  # noise alone parts two sets of ten scores about once in 100,000 times
MOST_CALLS = 2 * POINTS * REPEATS

Function = Callable[[Genes], Floats]
_Errors = tuple[type[Exception], ...]


def needs_probing(problem: Problem) -> bool:
    """Say whether the problem has a vectorized function that is not one of lga's own."""
    functions = [getattr(problem, role) for role in problem._callers]
    return problem.vectorized and not all(map(_is_ours, functions))


def fault(
    problem: Problem, fitness: Function, calls: int = MOST_CALLS, own: _Errors = (), seed: int = 0
) -> str:
    """Say what is wrong with a vectorized problem's functions, or nothing if they seem sound.

    `fitness` scores points, so that the caller can count them. It is given at most `calls`.
    Errors of the caller's `own` kinds pass through.
    """
    if not problem.vectorized:
        return ""
    points = problem._space.random((POINTS,), np.random.default_rng([seed, POINTS]))
    for role, caller in problem._callers.items():
        function = getattr(problem, role)
        if _is_ours(function):
            continue
        if role == "fitness":
            symptom = _mismatch(fitness, points, min(REPEATS, calls // (2 * POINTS)), own)
        elif _returns_a_comparison(partial(problem._space.call_together, function), points):
            return (
                f"The {role} function returns True or False among its numbers, and True counts as "
                f"1, which is broken. {diagnosis.COMPARISON_REMEDY[role]}"
            )
        else:
            symptom = _mismatch(caller.values, points, REPEATS, own)
        if symptom.startswith(diagnosis.VECTORIZED):
            return symptom
        if symptom:
            return (
                f"The vectorized {role} function {symptom}, so its values are probably nonsense. "
                + diagnosis.AXIS_REMEDY
            )
    return ""


def _mismatch(score: Function, points: Genes, repeats: int, own: _Errors) -> str:
    together, alone = [], []
    for _ in range(repeats):
        try:
            together.append(score(points))
            alone.append(np.concatenate(np.broadcast_arrays(*map(score, points[:, None]))))
        except own:
            raise
        except Exception as error:
            if diagnosis.is_undefined(error) or diagnosis.UNDEFINED_REMEDY in str(error):
                return ""  # a hole in the function, which says nothing about its axes
            if str(error).startswith(diagnosis.VECTORIZED):
                return str(error)  # which has a better remedy than ours
            return f"works only for a certain number of individuals ({_first_sentence(error)})"
        if together[-1].shape != alone[-1].shape:
            return "returns more or fewer numbers for an individual alone than in company"
        if _overlap(np.array(together), np.array(alone)):
            return ""
    is_steady = repeats > 1 and np.array_equal(together[0], together[-1], equal_nan=True)
    if repeats < REPEATS and not is_steady:
        return ""  # too few trials to tell a mistake from noise
    return "scores an individual alone differently from the same individual in company"


@np.errstate(all="ignore")
def _overlap(ours: Floats, theirs: Floats) -> bool:
    """Say whether two sets of repeats, shaped (repeat, point, ...), meet at every point."""
    ours, theirs = (np.where(np.isfinite(each), each, np.inf) for each in (ours, theirs))
    finite = np.where(np.isfinite(ours[0]), ours[0], 0)
    slack = 1e-6 * abs(finite).max(axis=0) + np.ptp(1e-5 * finite, axis=0)
    low = np.maximum(ours.min(axis=0), theirs.min(axis=0))
    return bool((low <= np.minimum(ours.max(axis=0), theirs.max(axis=0)) + slack).all())


@np.errstate(all="ignore")
def _returns_a_comparison(call: Callable[[Genes], object], points: Genes) -> bool:
    with suppress(Exception):  # whatever went wrong, the next test will meet it again
        returned = call(points)
        rows = returned if isinstance(returned, list | tuple) else [returned]
        return any(np.asarray(row).dtype == bool for row in rows)
    return False


def _is_ours(function: object) -> bool:
    while isinstance(function, partial):
        function = function.func
    return str(getattr(function, "__module__", "")).startswith("lga.")


def _first_sentence(error: Exception) -> str:
    cause = str(error.__cause__ or error).split(". ")[0].strip()
    return cause.removeprefix("The vectorized ") or type(error).__name__


def check_problem(problem: object) -> None:
    """Refuse what is not a `Problem`, and say how to make it one."""
    if isinstance(problem, Problem):
        return
    remedy = "Wrap a function as lga.Problem(function, ranges=[(0, 1)])."
    if getattr(problem, "__name__", "") == "problem":
        remedy = "Add the brackets, as in knapsack.problem()."
    elif callable(getattr(problem, "problem", None)):
        remedy = "Ask for its problem, as in knapsack.problem()."
    raise InputError(f"The problem must be a Problem, not {type(problem).__name__}. {remedy}")
