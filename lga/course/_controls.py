"""The sliders, menus and tick boxes of a live panel."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from lga._core.errors import InputError

_KINDS = "(low, high) or (low, high, step) for a slider, a list for a menu, or True or False"


def controls_for(function: Callable[..., object], given: Mapping[str, Any]) -> dict[str, Any]:
    """Make a widget for each of a function's arguments, as `ipywidgets.interact` would."""
    if not callable(function):
        raise InputError(
            "Give live the function that draws, with no brackets after its name: "
            "live(draw, size=(2, 100))."
        )
    parameters = inspect.signature(function).parameters.values()
    defaults = {
        each.name: each.default
        for each in parameters
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
    }
    strangers = [name for name in given if name not in defaults]
    if strangers and not any(each.kind is each.VAR_KEYWORD for each in parameters):
        raise InputError(
            f"The function has no argument called {strangers[0]}. "
            f"It has {', '.join(defaults) or 'none'}."
        )
    return {
        name: _control(name, abbreviation, defaults.get(name, inspect.Parameter.empty))
        for name, abbreviation in (defaults | dict(given)).items()
    }


def _control(name: str, abbreviation: Any, default: Any) -> Any:
    import ipywidgets as widgets  # type: ignore[import-untyped]

    if abbreviation is inspect.Parameter.empty:
        raise InputError(f"Give {name} a default in the function, or a control: {_KINDS}.")
    try:
        control = widgets.interactive.widget_from_abbrev(abbreviation, default)
    except (ValueError, AttributeError):  # such as a range that runs backwards
        control = None
    if control is None or getattr(control, "options", None) == ():
        raise InputError(f"No control can be made from {name}={abbreviation!r:.60}. Give {_KINDS}.")
    if isinstance(control, widgets.DOMWidget) and not control.description:
        control.description = name
        control.style.description_width = "120px"  # the usual width cuts names short
        control.layout.width = "440px"
    return control
