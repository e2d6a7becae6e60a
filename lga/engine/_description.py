"""Describing a piece of work in plain values, so that a checkpoint can tell if it is the same."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from lga import operators
from lga._core.errors import InputError
from lga._core.marks import name_of
from lga._core.steps import Step
from lga._io import problems
from lga.engine._plan import Plan


def describe_work(plan: Plan, **options: object) -> dict[str, Any]:
    """List what determines the result. A function is known only by its name and its arguments."""
    problem = plan.problem
    facts: dict[str, object] = {
        **asdict(plan.settings),
        **{
            name: getattr(problem, name)
            for name in ("ranges", "bits", "permutation", "objectives", "minimize", "constraint")
        },
        **{name: getattr(problem, name) for name in ("equality", "tolerance", "undefined")},
        "unknowns": problems.packed(problem)["unknowns"],
        **dict.fromkeys(["penalty", "ranking", "scaling", "variation", "improvement"]),
        **{role: step.operator for role, step in plan.steps.items()},
        "encoding": plan.genome.encoding.operator,
        **{
            name: getattr(plan, name)
            for name in ("generation_gap", "start", "cache", "approximation", "budget")
        },
        **options,
    }
    return {name: _plain(value) for name, value in facts.items()}


def difference(saved: Mapping[str, Any], now: Mapping[str, Any]) -> str:
    """Name the first way in which saved work is other work. More of the same is no difference."""
    for name, value in saved.items():
        if value != now.get(name) and not _is_extended(name, value, now):
            return f"its {name} is {value}, not {now.get(name)}"
    return ""


def _is_extended(name: str, value: Any, now: Mapping[str, Any]) -> bool:
    if now["approximation"]:  # its last generation was scored in another way from the rest
        return False
    if name == "budget":  # with a cache, runs spend it at different rates, and drop out one by one
        is_more = value is not None and (now[name] is None or now[name] > value)
        return is_more and (now["runs"] == 1 or not now["cache"])
    return name == "generations" and now[name] > value


def portable(options: Mapping[str, Any]) -> dict[str, Any]:
    """Write down options, and built-in operators by name. Of any other function, say "own"."""
    written: dict[str, Any] = {}
    for role, value in options.items():
        function = value.func if isinstance(value, partial) and not value.args else value
        keywords = value.keywords if isinstance(value, partial) else {}
        if role == "observer" or (role == "start" and not callable(value)):
            continue  # the first changes no run, and the second is saved as genes
        if not callable(value):
            written[role] = {"value": _plain(value)}
        elif (name := _built_in_name(function)) and _is_plain(keywords):
            written[role] = {"operator": name, "keywords": keywords}
        else:
            written[role] = {"own": name_of(value)}
    return written


def restored(written: Mapping[str, Any], given: Mapping[str, Any], path: Path) -> dict[str, Any]:
    """Undo `portable`, with the help of what the user has `given` again."""
    options = dict(given)
    for role, entry in written.items():
        if role in given:
            continue
        if "own" in entry:
            raise InputError(
                f"The search in {path} uses your own {role}, {entry['own']}, which a file cannot "
                f"hold. Give it again: lga.load(path, {role}=...)."
            )
        options[role] = entry["value"] if "value" in entry else _built_in()[entry["operator"]]
        if entry.get("keywords"):
            options[role] = partial(options[role], **entry["keywords"])
    return options


def _built_in() -> dict[str, Any]:
    modules = [getattr(operators, name) for name in operators.__all__]
    return {
        f"{module.__name__}.{name}": getattr(module, name)
        for module in modules
        for name in getattr(module, "__all__", ())
    }


def _built_in_name(function: object) -> str | None:
    return next((name for name, ours in _built_in().items() if ours is function), None)


def _is_plain(keywords: Mapping[str, Any]) -> bool:
    try:
        return bool(json.loads(json.dumps(keywords)) == keywords)
    except TypeError:
        return False


def _plain(value: object) -> object:
    match value:
        case None | bool() | int() | float() | str():
            return value
        case np.generic():
            return value.item()
        case np.ndarray():
            return (
                "an array with digest "
                + hashlib.sha256(value.astype("<f8").tobytes()).hexdigest()[:12]
            )
        case tuple() | list():
            return [_plain(item) for item in value]
        case Step():
            return _plain(value.operator)
        case partial():
            keywords = {name: _plain(item) for name, item in value.keywords.items()}
            return [_plain(value.func), *map(_plain, value.args), keywords]
        case _:
            return name_of(value) if callable(value) else type(value).__name__
