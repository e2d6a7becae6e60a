"""The reference: a page for each public module, on which autodoc shows its docstrings."""

import inspect
import pkgutil
import sys
import textwrap
from functools import cache
from importlib import import_module
from typing import Any

import click
from sphinx.ext.autodoc.mock import mock  # type: ignore[attr-defined]
from sphinx.pycode import ModuleAnalyzer

FIRST_PAGE = "api/index.rst"
COMMANDS_PAGE = "api/commands.rst"
_NOT_NEEDED = ["nbgrader"]  # one module imports it, but the extra `site` does not bring it
_LONGEST_VALUE = 80  # characters
_OPENING = """\
Every public name, by module. One that can be imported from two modules is under the shorter path.
The examples assume `import lga` and `import numpy as np`.
"""


@cache
def public_names() -> dict[str, dict[str, Any]]:
    """List each module's public things. One with several paths goes in the first module."""
    package = import_module("lga")
    modules = [each.name for each in pkgutil.walk_packages(package.__path__, "lga.")]
    found: dict[str, dict[str, Any]] = {}
    seen = set()
    for path in ["lga", *(path for path in modules if "._" not in path and path != "lga.cli")]:
        with mock(_NOT_NEEDED):
            module, found[path] = import_module(path), {}
        for name in module.__all__:
            thing = getattr(module, name)
            if not inspect.ismodule(thing) and (name, id(thing)) not in seen:
                seen.add((name, id(thing)))
                found[path][name] = thing
    return found


@cache
def public_paths() -> dict[int, str]:
    """Give the path of each public function and class, by its `id`."""
    return {
        id(thing): f"{module}.{name}"
        for module, things in public_names().items()
        for name, thing in things.items()
        if _is_code(thing)
    }


def pages() -> dict[str, str]:
    """Write the pages, and give them by their file names."""
    names = public_names()
    modules = [module for module in names if names[module] or _children(module)]
    top = ["lga", *(module for module in _children("lga") if module in modules)]
    return {
        FIRST_PAGE: "\n".join([_title("Functions and classes"), _OPENING, _toctree(top)]),
        COMMANDS_PAGE: _commands_page(),
    } | {f"api/{module}.rst": _module_page(module) for module in modules}


def _commands_page() -> str:
    main, pieces = import_module("lga.cli").main, [_title("Each command's help")]
    parent = click.Context(main, info_name="lga", terminal_width=80, **main.context_settings)
    for name, command in main.commands.items():
        text = command.get_help(click.Context(command, parent, name))
        pieces += [_title(f"lga {name}", "-"), ".. code-block:: text\n"]
        pieces.append(textwrap.indent(text, "   ") + "\n")
    return "\n".join(pieces)


def _module_page(module: str) -> str:
    title = "lga (top level)" if module == "lga" else module  # the home page is called lga
    pieces = [_title(title), f".. automodule:: {module}\n"]
    if module != "lga" and (children := _children(module)):
        pieces.append(_toctree([child for child in children if public_names()[child]]))
    things = public_names()[module]
    for name in sorted(things, key=lambda name: (not _is_code(things[name]), name.lower())):
        if inspect.isclass(things[name]):
            pieces.append(_class(name, things[name]))
        elif _is_code(things[name]):
            pieces.append(f".. autofunction:: {name}\n")
        else:
            pieces.append(_constant(module, name, things[name]))
    return "\n".join(pieces)


def _class(name: str, kind: type) -> str:
    """Show its methods and properties, with those of any base that has no entry of its own."""
    hidden = [
        base
        for base in kind.__mro__
        if base.__module__.startswith("lga.") and id(base) not in public_paths()
    ]
    members = dict.fromkeys(
        each
        for base in [kind, *hidden]
        for each, member in vars(base).items()
        if (inspect.isroutine(member) or isinstance(member, property)) and each[0] != "_"
    )
    lines = [f".. autoclass:: {name}"]
    if members:
        lines.append(f"   :members: {', '.join(members)}")
    bases = filter(None, (public_paths().get(id(base)) for base in kind.__bases__))
    lines += [f"\n   A subclass of `{base}`." for base in bases]
    return "\n".join(lines) + "\n"


def _constant(module: str, name: str, value: Any) -> str:
    """Show its `#:` comment, which autodoc misses if it is defined in a private module."""
    holders = [module, *(path for path in sys.modules if path.startswith("lga."))]
    comments = (
        ModuleAnalyzer.for_module(path).find_attr_docs().get(("", name))
        for path in holders
        if vars(sys.modules[path]).get(name) is value
    )
    comment = textwrap.indent("\n".join(next(filter(None, comments), [])), "   ")
    text = repr(value)
    if len(text) <= _LONGEST_VALUE and not {"<", "\n"} & set(text):
        detail = f":value: {text}"
    else:
        detail = f":type: {public_paths().get(id(type(value)), type(value).__name__)}"
    return f".. py:data:: {name}\n   {detail}\n\n{comment}\n"


def _is_code(thing: Any) -> bool:
    return inspect.isclass(thing) or inspect.isfunction(inspect.unwrap(thing))


def _children(module: str) -> list[str]:
    return [path for path in public_names() if path.rpartition(".")[0] == module]


def _title(text: str, rule: str = "=") -> str:
    return f"{text}\n{rule * len(text)}\n"


def _toctree(modules: list[str]) -> str:
    return ".. toctree::\n   :titlesonly:\n\n" + "".join(f"   {module}\n" for module in modules)
