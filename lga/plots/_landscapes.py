"""Fitness against the unknowns, with a population on top if you like."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga.plots._sections import Side, heights, section, sides
from lga.plots._style import COLOUR_MAP, COLOURS, axes, fitness_label, plain
from lga.problem import Problem
from lga.unknowns import Choice

_DOTS: dict[str, Any] = {"color": COLOURS[1], "edgecolors": "white", "zorder": 3, "clip_on": False}
_Points = ArrayLike | Mapping[str, Any] | Sequence[Mapping[str, Any]]


def landscape(problem: Problem, population: _Points | None = None, ax: Axes | None = None) -> Axes:
    """Plot fitness against the first unknown that is not fixed, with any others at the optimum.

    If that is not known, they are at mid-range. Where the fitness is undefined is left blank.

    Args:
        problem: one with a single objective, and ranges or named unknowns.
        population: individuals to mark, each at its own fitness. Give their unknowns, shaped
            (individual, unknown), or a list of their values by name.
        ax: the axes to draw on, or None for a new figure.

    Returns:
        The axes.

    Example:
        >>> ax = lga.plots.landscape(lga.problems.SQUARE, population=[[2], [5]])
        >>> ax.collections[-1].get_offsets().tolist()  # the dots lie on x²
        [[2.0, 4.0], [5.0, 25.0]]
    """
    [side] = sides(problem, 1)
    [x], fitness = section(problem, [side], 2001)
    ax = axes(ax, ylabel=fitness_label(problem.minimize), title=plain(problem.name))
    if isinstance(side.kind, Choice):  # a line would suggest something between two options
        ax.plot(x, fitness, "s", markersize=9)
    elif side.is_stepped:
        ax.plot(side.edges(x).repeat(2)[1:-1], fitness.repeat(2))
    else:
        ax.plot(x, fitness)
    side.mark(ax, "x")
    ax.update_datalim([(end, 0) for end in side.edges(x)[[0, -1]]], updatey=False)  # blanks too
    ax.autoscale_view()
    _explain_blank(ax, fitness)
    if population is not None:
        unknowns = _rows(problem, population)
        ax.scatter(unknowns[:, side.column], heights(problem, unknowns), **_DOTS)
    return ax


def contour(problem: Problem, population: _Points | None = None, ax: Axes | None = None) -> Axes:
    """Map fitness over two unknowns, as `landscape` does over one.

    Args:
        problem: one with a single objective, and at least two unknowns that are not fixed.
        population: individuals to mark, as for `landscape`.
        ax: the axes to draw on, or None for a new figure.

    Returns:
        The axes of the map. A colour bar stands beside them.

    Example:
        >>> ax = lga.plots.contour(lga.problems.F2, population=[[1, 1]])  # mark the optimum
        >>> np.round(ax.get_xlim(), 3).tolist(), ax.collections[-1].get_offsets().tolist()
        ([-2.048, 2.048], [[1.0, 1.0]])
    """
    across, up = sides(problem, 2)
    (x, y), fitness = section(problem, [across, up], 201)
    ax = axes(ax, title=plain(problem.name))
    ax.grid(False)
    across.mark(ax, "x")
    up.mark(ax, "y")
    filled: Any
    if across.is_stepped or up.is_stepped or np.isnan(fitness).all():
        filled = ax.pcolormesh(across.edges(x), up.edges(y), fitness, cmap=COLOUR_MAP)
    else:
        filled = ax.contourf(x, y, fitness, levels=14, cmap=COLOUR_MAP)
    if not np.isnan(fitness).all():
        ax.figure.colorbar(filled, ax=ax, label=fitness_label(problem.minimize))
    _explain_blank(ax, fitness)
    if population is not None:
        unknowns = _rows(problem, population)
        ax.scatter(unknowns[:, across.column], unknowns[:, up.column], **_DOTS)
    return ax


def surface(problem: Problem, population: _Points | None = None, ax: Axes | None = None) -> Axes:
    """Draw what `contour` maps, in three dimensions.

    Args:
        problem: one with a single objective, and at least two unknowns that are not fixed.
        population: individuals to mark, as for `landscape`.
        ax: the axes to draw on, or None for a new figure. Flat axes are replaced by solid ones.

    Returns:
        The three-dimensional axes.

    Example:
        >>> ax = lga.plots.surface(lga.problems.F2)
        >>> ax.name, ax.get_xlabel(), ax.get_ylabel(), ax.get_zlabel()
        ('3d', '$x_1$', '$x_2$', 'fitness')
    """
    shown = sides(problem, 2)
    samples, fitness = section(problem, shown, 81)
    ax = ax or axes()
    solid: Any = ax
    if ax.name != "3d":
        solid = ax.figure.add_subplot(ax.get_subplotspec(), projection="3d")
        ax.remove()
    solid.computed_zorder = False  # or the surface may hide the whole population
    x, y, z = _terraces(shown, samples, fitness)
    if not np.isnan(z).all():
        solid.plot_surface(x, y, z, rstride=1, cstride=1, cmap=COLOUR_MAP, antialiased=False)
    solid.set(zlabel=fitness_label(problem.minimize), title=plain(problem.name))
    solid.set_box_aspect(None, zoom=0.85)  # leaves room for the labels
    solid.zaxis.labelpad = 10
    solid.locator_params(nbins=4)
    for side, direction in zip(shown, "xy", strict=True):
        side.mark(solid, direction)
    _explain_blank(solid, fitness)
    if population is not None:
        unknowns = _rows(problem, population)
        places = [side.in_three_dimensions(unknowns[:, side.column]) for side in shown]
        solid.scatter(*places, heights(problem, unknowns), depthshade=False, **_DOTS)
    solid.auto_scale_xyz(x, y, had_data=True)  # blanks too
    return solid


def _terraces(shown: list[Side], samples: list[Floats], fitness: Floats) -> list[Floats]:
    """Give a surface's x, y and z, level across each value of a stepped unknown."""
    lines = []
    for side, line, axis in zip(shown, samples, (1, 0), strict=True):
        if side.is_stepped:
            fitness = fitness.repeat(2, axis)
            lines.append(side.edges(line).repeat(2)[1:-1])
        else:
            lines.append(side.in_three_dimensions(line))
    return [*np.meshgrid(*lines), fitness]


def _explain_blank(ax: Any, fitness: Floats) -> None:
    if np.isnan(fitness).all():
        write = ax.text2D if ax.name == "3d" else ax.text
        write(0.5, 0.5, "Undefined at every point shown", ha="center", transform=ax.transAxes)


def _rows(problem: Problem, population: Any) -> Floats:
    population = getattr(population, "unknowns", population)  # an individual, or a generation
    try:
        unknowns = np.asarray(population, dtype=float)
    except (TypeError, ValueError):  # values by name, or with options among them
        return problem._space.guesses(population, "The population")
    if problem.number_of_unknowns > 1 and unknowns.shape[-1:] != (problem.number_of_unknowns,):
        raise InputError(
            f"The population must be shaped (individual, {problem.number_of_unknowns}), "
            f"not {unknowns.shape}. Give its unknowns, not its genes."
        )
    unknowns = unknowns.reshape(-1, problem.number_of_unknowns)
    for (name, kind), column in zip(problem._space.kinds.items(), unknowns.T, strict=True):
        if isinstance(kind, Choice) and not np.isin(column, range(len(kind.options))).all():
            raise InputError(
                f"In an array of unknowns, {name} must be an option's place, from 0 to "
                f"{kind.high}. To give the options themselves, give each individual by name."
            )
    return unknowns
