"""Imports that wait until they are needed."""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any


def submodules(package: str) -> Callable[[str], Any]:
    """Make a package's `__getattr__`, which loads a public submodule when it is first named."""

    def load(name: str) -> Any:
        if name.isidentifier() and not name.startswith("_") and find_spec(f"{package}.{name}"):
            return import_module(f"{package}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return load


def plots() -> Any:
    """Give `lga.plots` to a `.plot()` method: the one call that goes up through the layers."""
    return import_module("lga.plots")
