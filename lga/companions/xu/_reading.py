"""Reading a `ga.inp` file (Xu §4.4)."""

import difflib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from typing import Any, NamedTuple

from lga._core.checks import whole_number
from lga._core.errors import InputError
from lga._io.text import read_lines
from lga.companions.xu._setup import (
    CHOICES,
    EXTRA_KEYS,
    KEYS,
    Setup,
    check_method_suits,
    checked,
    checked_variable,
    plain,
)

_LINE_LIMIT = 300  # characters, not counting a comment

# For each kind of variable: the key that counts them, and the key that describes each.
_VARIABLES = {
    "string_lengths": ("Number of Bit-string Variables", "String Var{} length"),
    "float_ranges": ("Number of Floating-point Variables", "FP Var{} Range"),
    "integer_ranges": ("Number of Integer Variables", "Int Var{} Range"),
}
_ALL_KEYS = [*KEYS.values(), *(key for keys in _VARIABLES.values() for key in keys)]
_SPELLINGS = {plain(key.format(1)): key for key in _ALL_KEYS}
_NEEDED_BY = {
    "converged_alleles": ("Percentage of Converged Alleles", "Hybrid"),
    "fitness_progress": ("Fitness Progress", "Hybrid"),
    **dict.fromkeys(["seed", *EXTRA_KEYS], ()),
}


class _Entry(NamedTuple):
    line: int
    text: str


def read_setup(path: str | PathLike[str]) -> Setup:
    """Read a `ga.inp` file (Xu §4.4).

    Args:
        path: a file of `Key: value` lines, in any order, letter case, spacing or encoding. A `#`
            begins a comment.

    Returns:
        The `Setup` that it describes, for `run`.

    Raises:
        InputError: with the cause, and any line at fault, if the file is wrong or incomplete.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("ga.inp").write_text('''
        ... Population Size: 100
        ... Crossover Rate: 0.4
        ... Mutation Rate: 0.3
        ... Encoding: Mix
        ... Selection Method: SUS
        ... Crossover Method(Non-FP): Double Point
        ... Crossover Method(FP): Double Point
        ... Mutation Method(Non-FP): Uniform
        ... Mutation Method(FP): Uniform
        ... Replacement Method: Generational
        ... Termination Criterion: Number of Generations
        ... Number of Generations: 200
        ... Number of Bit-string Variables: 0
        ... Number of Floating-point Variables: 0
        ... Number of Integer Variables: 1
        ... Int Var1 Range: -3, 3''')
        >>> lga.companions.xu.read_setup("ga.inp").integer_ranges
        ((-3, 3),)
    """
    entries = _entries(path)
    values: dict[str, Any] = {}
    for field, key in KEYS.items():
        if key in entries:
            line, text = entries[key]
            with _blame(path, line):
                values[field] = checked(field, text if field in CHOICES else _number(text))
    _check_complete(path, entries, values.get("termination"))
    for field in _VARIABLES:
        values[field] = _variables(path, entries, field)
    for field in ("crossover_non_fp", "mutation_non_fp"):
        with _blame(path, entries[KEYS[field]].line):
            check_method_suits(field, values[field], values["encoding"], values["string_lengths"])
    with _blame(path):
        setup = Setup(**values)
        if not setup.unknowns:
            raise InputError("All three numbers of variables are 0. Describe at least one.")
    return setup


@contextmanager
def _blame(path: str | PathLike[str], line: int | None = None) -> Iterator[None]:
    """Say where the fault lies."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}{f', line {line}' if line else ''}: {error}") from None


def _entries(path: str | PathLike[str]) -> dict[str, _Entry]:
    """Find the lines that say something, by the standard spelling of their keys."""
    entries: dict[str, _Entry] = {}
    for number, line in enumerate(read_lines(path), 1):
        line = " ".join(line.partition("#")[0].split()) if line else ""
        if not line:
            continue
        with _blame(path, number):
            if len(line) > _LINE_LIMIT:
                raise InputError(f"This is over the limit of {_LINE_LIMIT} characters for a line.")
            name, colon, text = line.partition(":")
            if not colon:
                raise InputError(
                    f"{line[:60]!r} has no colon. Write Key: value, or begin a comment with #."
                )
            if plain(name) == "crossovermethod" and not text:  # a stray heading in Figure 4.2
                continue
            key = _standard_key(name.strip())
            if key in entries:
                raise InputError(f"{key} was given on line {entries[key].line} too. Remove one.")
            if not text:
                raise InputError(f"{key} has no value. Give one after the colon.")
            entries[key] = _Entry(number, text.strip())
    return entries


def _standard_key(name: str) -> str:
    digits = re.search(r"\d+", plain(name))
    spelling = re.sub(r"\d+", "1", plain(name))
    if spelling in _SPELLINGS:
        return _SPELLINGS[spelling].format(int(digits[0]) if digits else 1)
    close = difflib.get_close_matches(spelling, _SPELLINGS, n=1)
    guess = f" Did you mean {_SPELLINGS[close[0]].format(1)}?" if close else ""
    keys = ", ".join(key.format(1) for key in _ALL_KEYS)
    raise InputError(f"No key is called {name[:60]!r}.{guess} The keys are {keys}.")


def _check_complete(
    path: str | PathLike[str], entries: dict[str, _Entry], termination: str | None
) -> None:
    if not entries:
        raise InputError(f"{path} has no settings. It needs lines such as Population Size: 100.")
    needed = [
        key
        for field, key in KEYS.items()
        if field not in _NEEDED_BY or termination in _NEEDED_BY[field]
    ]
    needed += [count_key for count_key, _ in _VARIABLES.values()]
    if missing := [key for key in needed if key not in entries]:
        raise InputError(f"{path} is incomplete. Add a line for {', '.join(missing)}.")


def _variables(path: str | PathLike[str], entries: dict[str, _Entry], field: str) -> list[Any]:
    """Read the variables of one kind, which must be just as many as the file says."""
    count_key, pattern = _VARIABLES[field]
    described = {key: entries[key] for key in entries if key.startswith(pattern.partition("{")[0])}
    with _blame(path, entries[count_key].line):
        count = whole_number(count_key, _number(entries[count_key].text), 0)
    variables = []
    for number in range(1, count + 1):
        if (entry := described.pop(pattern.format(number), None)) is None:
            with _blame(path, entries[count_key].line):
                raise InputError(
                    f"{count_key} is {count}, but {pattern.format(number)} is missing. "
                    "Add it, or lower the number."
                )
        with _blame(path, entry.line):
            value = _number(entry.text) if field == "string_lengths" else _range(entry.text)
            variables.append(checked_variable(field, number, value))
    for key, entry in described.items():
        with _blame(path, entry.line):
            raise InputError(
                f"{key} is given, but {count_key} is {count}. Number the variables from 1, "
                "and raise the number or remove this line."
            )
    return variables


def _range(text: str) -> list[float]:
    bounds = re.split(r" ?[,;] ?| ", text.strip("()[] "))
    if len(bounds) != 2:
        raise InputError(f"A range must be two numbers, such as -2.5, 2.5, not {text[:60]!r}.")
    return [_number(bound) for bound in bounds]


def _number(text: str) -> float:
    """Read a number, as an int if it is whole. FORTRAN writes 1D-2 for 0.01."""
    if re.fullmatch(r"[-+]?\d+", text):
        return int(text)
    found = re.fullmatch(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?) ?(%?)", text.lower())
    if not found:
        raise InputError(
            f"{text[:60]!r} is not a number. Write it plainly, with no commas, such as 1000 or 0.4."
        )
    value = float(found[1].replace("d", "e")) / (100 if found[2] else 1)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value
