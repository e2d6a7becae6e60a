"""Pictures of strings and schemata."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga._core.strings import as_bits
from lga.analysis import schema_unknowns
from lga.plots._landscapes import contour, landscape
from lga.plots._sections import sides
from lga.plots._style import COLOURS, axes, whole_ticks
from lga.problem import Problem


def bit_map(strings: ArrayLike, fitness: ArrayLike | None = None, ax: Axes | None = None) -> Axes:
    """Draw a population with a row for each string, in which a 1 is dark.

    Args:
        strings: one population, as a list of texts or as bits shaped (individual, gene).
        fitness: a number for each, to sort them with the highest on top. None keeps their order.
        ax: the axes to draw on, or None for a new figure.

    Returns:
        The axes.

    Example:
        >>> ax = lga.plots.bit_map(["001", "111", "100"], fitness=[1, 7, 4])
        >>> ax.images[0].get_array().tolist()
        [[1, 1, 1], [1, 0, 0], [0, 0, 1]]
    """
    genes = np.atleast_2d(as_bits(strings))
    if genes.ndim != 2:
        raise InputError("Give one population, such as result.history.genes[run, generation].")
    if fitness is not None:
        genes = genes[np.argsort(-np.asarray(fitness, dtype=float), kind="stable")]
    ax = axes(ax, "bit (dark is 1)", "individual" if fitness is None else "rank")
    size, length = genes.shape
    shades = ListedColormap(["#E8EEF2", COLOURS[0]])
    extent = (0.5, length + 0.5, size + 0.5, 0.5)
    ax.imshow(genes, shades, vmin=0, vmax=1, aspect="auto", interpolation="nearest", extent=extent)
    ax.grid(False)
    whole_ticks(ax.xaxis, ax.yaxis)
    return ax


def schema_regions(schema: str, problem: Problem, ax: Axes | None = None) -> Axes:
    """Shade where a schema's instances lie on a problem's landscape.

    Args:
        schema: text made of 0, 1 and #. It is read as plain binary, shared equally among the
            unknowns.
        problem: one with one or two unknowns that are not fixed.
        ax: the axes to draw on, or None for a new figure.

    Returns:
        The axes.

    Example:
        >>> ax = lga.plots.schema_regions("1##", lga.Problem(lambda x: x[0] ** 2, [(0, 7)]))
        >>> ax.get_title(), ax.collections[0].get_offsets()[:, 0].round(6).tolist()  # its dots
        ('1##', [4.0, 5.0, 6.0, 7.0])
    """
    free = sum(low < high for low, high in problem.ranges)
    if free not in (1, 2):
        raise InputError("Schema regions can be drawn only for one or two unknowns with ranges.")
    unknowns = schema_unknowns(schema, problem)
    columns = [side.column for side in sides(problem, free)]
    if free == 2:
        ax = contour(problem, ax=ax)
        ax.plot(*unknowns.T[columns], "s", color=COLOURS[1], markersize=3)
    else:
        ax = landscape(problem, unknowns if len(unknowns) <= 32 else None, ax)
        spans = _stretches(problem, unknowns, len(schema) // problem.number_of_unknowns)
        full_height = ax.get_xaxis_transform()
        limits = ax.get_ylim()
        ax.broken_barh(
            spans, (0, 1), transform=full_height, color=COLOURS[1], alpha=0.2, linewidth=0
        )
        ax.set_ylim(limits)
    ax.set_title(schema, family="monospace")
    return ax


def _stretches(problem: Problem, unknowns: Floats, bits: int) -> list[tuple[float, float]]:
    """Join neighbouring values of the one free unknown. Give each stretch's start and width."""
    [side] = sides(problem, 1)
    lower, upper = side.kind._span
    step = (upper - lower) / (2 ** min(bits, 53) - 1)
    step = max(step, 1) if side.is_stepped else step
    x = np.unique(side.kind._coordinates(unknowns[:, side.column]))
    stretches = np.split(x, np.flatnonzero(np.diff(x) > 1.5 * step) + 1)
    ends = np.array([(stretch[0] - step / 2, stretch[-1] + step / 2) for stretch in stretches])
    return [(start, end - start) for start, end in (np.exp(ends) if side.is_logarithmic else ends)]
