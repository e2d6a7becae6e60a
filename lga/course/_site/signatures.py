"""Signatures as a user would type them. The docstrings say what each argument is.

Python expands an annotation such as `Floats` into a line of NumPy's private names, so only a
result that is one of our public classes keeps its annotation.
"""

import inspect
import sys
from typing import Any

from lga.course._site.reference import public_paths

_LONGEST = 200  # characters in a default: enough for a `Settings`


def plain_signature(
    _app: object, kind: str, _name: str, thing: Any, *_: object
) -> tuple[str, str] | None:
    """Give autodoc the arguments and the result to show."""
    is_exception = inspect.isclass(thing) and issubclass(thing, Exception)
    if is_exception or kind not in ("function", "method", "class"):
        return None
    signature = inspect.signature(thing)
    parameters = [
        each.replace(annotation=each.empty, default=_default(each.default, thing.__module__))
        for name, each in signature.parameters.items()
        if name not in ("self", "cls") and not name.startswith("_")
    ]
    result = public_paths().get(id(signature.return_annotation))
    return str(inspect.Signature(parameters)), f"~{result}" if result else ""


class _Written(str):
    """Text that a signature shows without quotes."""

    def __repr__(self) -> str:
        return str(self)


def _default(value: Any, module: str) -> Any:
    if value is inspect.Parameter.empty or isinstance(value, str | int | float | None):
        return value
    if inspect.isroutine(value) or inspect.isclass(value):
        return _Written(value.__name__)
    names = [name for name, each in vars(sys.modules[module]).items() if each is value]
    if names and not names[0].startswith("_"):
        return _Written(names[0])
    return _Written("...") if "<" in repr(value) or len(repr(value)) > _LONGEST else value
