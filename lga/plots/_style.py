"""The look that all the pictures share. Matplotlib's global settings are left alone."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.ticker import MaxNLocator

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga._core.locale import readable
from lga._io.saving import replacing

#: Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
COLOUR_MAP = "viridis"
SIZE = (6.4, 3.8)  # inches


def axes(ax: Axes | None = None, xlabel: str = "", ylabel: str = "", title: str = "") -> Axes:
    """Give axes the look that all these pictures share, for a plot of your own.

    Args:
        ax: the axes to style, or None for a new figure. Any that hold data are only labelled.
        xlabel, ylabel, title: the words to put on them. An empty one leaves what is there.

    Returns:
        The axes.

    Example:
        >>> ax = lga.plots.axes(xlabel="population size", ylabel="best fitness")
        >>> [line] = ax.plot([10, 20, 40], [71, 76, 78])
        >>> ax.get_xlabel(), line.get_color() == lga.plots.COLOURS[0]
        ('population size', True)
    """
    if ax is None:
        ax = _figure(*SIZE).add_subplot()
    if isinstance(ax, str | PathLike):
        raise InputError(f"To save a picture, write plot().figure.savefig({str(ax)!r}).")
    if not ax.has_data():
        ax.set_prop_cycle(color=COLOURS)
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(color="0.92")
        ax.set_axisbelow(True)
    ax.set(xlabel=xlabel or ax.get_xlabel(), ylabel=ylabel or ax.get_ylabel())
    if title:
        ax.set_title(title)
    return ax


def panels(columns: int, rows: int = 1, height: float = 3.2) -> list[Axes]:
    """Make a figure of several styled axes (subplots).

    Args:
        columns: how many go side by side.
        rows: how many go one below another.
        height: of each row, in inches.

    Returns:
        The axes in one list, row by row.

    Example:
        >>> left, right = lga.plots.panels(2)
        >>> lga.plots.landscape(lga.problems.SQUARE, ax=left).get_title(), right.get_title()
        ('square', '')
    """
    figure = _figure(min(4.8 * columns, 10), height * rows)
    return [axes(ax) for ax in figure.subplots(rows, columns, squeeze=False).flat]


def _figure(width: float, height: float) -> Figure:
    from matplotlib import pyplot  # here, so that saving a file never needs a display

    return pyplot.figure(figsize=(width, height), layout="constrained")


def whole_ticks(*scales: Axis) -> None:
    """Mark only whole numbers."""
    for scale in scales:
        scale.set_major_locator(
            MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
        )


def fitness_label(minimize: object) -> str:
    """Name the quantity that is being optimised."""
    return "cost" if minimize is True else "fitness"


def blank_if_infinite(values: Floats) -> Floats:
    """Turn the infinite score of an undefined point into NaN, which matplotlib leaves blank."""
    return np.where(np.isinf(values), np.nan, values) if values.dtype.kind == "f" else values


_UNSEEN = "\u200b"  # a space of no width


def plain(text: str) -> str:
    """Make a user's text fit for a label: short, and never read as mathematics."""
    text = readable(text)
    return (text if len(text) <= 60 else text[:57] + "...").replace("$", r"\$")


def labelled(text: str) -> str:
    """Make a user's text fit for a legend, which would leave out one that starts with `_`."""
    return _UNSEEN * text.startswith("_") + plain(text)


def legend(ax: Axes, *entries: Any, **options: Any) -> Legend:
    """Draw the legend, with each `labelled` text as the user wrote it."""
    key = ax.legend(*entries, **options)
    for text in key.get_texts():
        text.set_text(text.get_text().removeprefix(_UNSEEN))
    return key


def save(draw: Callable[[Axes], object], path: str | PathLike[str]) -> None:
    """Call `draw` on new axes and save the picture, without opening a window.

    Args:
        draw: a function of the axes, such as `result.plot`.
        path: the file, whose ending gives the format, such as .png, .pdf or .svg. One that exists
            is replaced.

    Example:
        >>> from pathlib import Path
        >>> lga.plots.save(lga.evolve(lga.problems.F1).plot, "progress.svg")
        >>> "generation" in Path("progress.svg").read_text(encoding="utf-8")
        True
    """
    figure = Figure(figsize=SIZE, layout="constrained")
    draw(figure.add_subplot())
    # Near the largest float, matplotlib's own arithmetic overflows, and sometimes it gives up.
    with replacing(Path(path)) as temporary, np.errstate(all="ignore"):
        try:
            figure.savefig(temporary, dpi=150)
        except (ValueError, OverflowError):
            if max(np.abs(ax.dataLim.extents).max() for ax in figure.axes) < 1e300:
                raise
            raise InputError("The values are too large to plot. Scale the fitness down.") from None
