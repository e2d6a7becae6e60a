"""The names that a formula may use, and what to say about those that it may not."""

import difflib
import re

import numpy as np

from lga._core.errors import InputError

CONSTANTS = {"pi": np.pi, "e": np.e}
LETTERS = {"x": 1, "y": 2, "z": 3}
FUNCTIONS: dict[str, np.ufunc] = {
    "sin": np.sin, "cos": np.cos, "tan": np.tan,
    "asin": np.arcsin, "acos": np.arccos, "atan": np.arctan,
    "sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh,
    "asinh": np.arcsinh, "acosh": np.arccosh, "atanh": np.arctanh,
    "exp": np.exp, "log": np.log, "log2": np.log2, "log10": np.log10,
    "sqrt": np.sqrt, "cbrt": np.cbrt, "abs": np.abs, "sign": np.sign,
    "floor": np.floor, "ceil": np.ceil, "trunc": np.trunc,
    "radians": np.radians, "degrees": np.degrees,
    "min": np.minimum, "max": np.maximum, "mod": np.mod, "pow": np.power, "hypot": np.hypot,
}  # fmt: skip
INVERSES = {name: f"a{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}
# What BASIC, spreadsheets and textbooks call the same functions.
_SYNONYMS = {
    "atn": "atan", "ln": "log", "log_e": "log", "log_2": "log2", "log_10": "log10", "sqr": "sqrt",
    "fabs": "abs", "sgn": "sign", "int": "floor", "ceiling": "ceil", "fix": "trunc", "power": "pow",
} | {f"arc{name}": inverse for name, inverse in INVERSES.items()}  # fmt: skip

# These are easily written another way, and some mean different things in different places.
_REWRITES = {
    "sec": "Write 1/cos(x).",
    "csc|cosec": "Write 1/sin(x).",
    "cot|cotan|ctg": "Write 1/tan(x).",
    "sech": "Write 1/cosh(x).",
    "csch|cosech": "Write 1/sinh(x).",
    "coth": "Write 1/tanh(x).",
    "lg|lb|ld": "Say which base: log10(x), log2(x) or, for the natural logarithm, ln(x).",
    r"log_?\d+": "For any base, divide: the logarithm of x to base 3 is ln(x)/ln(3).",
    r"(sin|cos|tan)h?\d": "For a power write sin(x)^2, and for a multiple sin(2*x).",
    "round": "To round to the nearest whole number, write floor(x + 0.5).",
    "root|nthroot": "Write a root as a power: x^(1/5).",
    "sum|sumsq|average|mean|product|prod": "Write out every term, as in x1^2 + x2^2.",
    "if|iif": "For a choice between two values, try min(a, b), max(a, b) or sign(a).",
    "rand|rnd|random": "A formula cannot be random. Write it as a Python function.",
    "atan2|arctan2|fact|factorial|gamma|erf": "For that, write a Python function.",
}


def function_named(name: str) -> np.ufunc | None:
    """Find a function under any of its names."""
    return FUNCTIONS.get(_SYNONYMS.get(name, name))


def unknown_number(name: str) -> int | None:
    """Say which unknown a name stands for, counting from 1."""
    numbered = re.fullmatch(r"x_?([1-9][0-9]{0,5})", name)
    return int(numbered[1]) if numbered else LETTERS.get(name)


def is_value(name: str) -> bool:
    """Say whether a name is an unknown or a constant."""
    return name in CONSTANTS or unknown_number(name) is not None


def no_such_name(name: str) -> InputError:
    """Explain a name that is not an unknown, a constant or a function."""
    value = r"(x[0-9]*|y|z|pi)"
    glued = re.fullmatch(rf"(\w+?){value}", name)
    if glued and function_named(glued[1]):
        remedy = f"A function needs brackets, as in {glued[1]}({glued[2]})."
    elif re.fullmatch(f"{value}{{2,}}", name):
        remedy = f"A product needs its *, as in {'*'.join(re.findall(value, name))}."
    else:
        remedy = _rewrite(name) or (
            "Call the unknowns x1, x2, ... (or x, y and z). The constants are pi and e, "
            "and a product needs its *."
        )
    return InputError(f"The formula has an unknown name, {name!r}. {remedy}")


def no_such_function(name: str) -> InputError:
    """Explain a name that comes before a bracket, but is not a function."""
    remedy = _rewrite(name)
    if not remedy:
        close = difflib.get_close_matches(name, [*FUNCTIONS, *_SYNONYMS], n=1)
        remedy = f"Did you mean {close[0]}?" if close else "A product needs its *."
        if (glued := re.fullmatch(r"(x[0-9]*|y|z|pi)(\w+)", name)) and function_named(glued[2]):
            remedy = f"A product needs its *, as in {glued[1]}*{glued[2]}(...)."
        remedy += f" The functions are {', '.join(FUNCTIONS)}."
    return InputError(f"The formula has an unknown function, {name!r}. {remedy}")


def wrong_arguments(name: str, wanted: int, given: int) -> InputError:
    """Explain a function that is given too many arguments, or too few."""
    remedy = " A decimal needs a point, as in 1.5." if given > wanted else ""
    if name in ("log", "ln") and given == 2:
        remedy = " The logarithm of x to base 3 is ln(x)/ln(3)." + remedy
    elif name in ("min", "max") and given > 2:
        remedy = f" For more, write {name}(x, {name}(y, z))." + remedy
    arguments = "one argument" if wanted == 1 else "two arguments"
    return InputError(f"In the formula, {name} takes {arguments}, not {given}.{remedy}")


def _rewrite(name: str) -> str:
    return next((hint for names, hint in _REWRITES.items() if re.fullmatch(names, name)), "")
