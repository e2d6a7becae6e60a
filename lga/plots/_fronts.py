"""Trade-offs between objectives."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from lga._core.errors import InputError
from lga.plots._style import axes, labelled, legend, plain
from lga.result import Result


def front(
    result: Result,
    names: Sequence[str] | None = None,
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot `result.front`, the Pareto front of a multi-objective problem.

    Two objectives give a dot for each member. More give a line across the objectives, each scaled
    from the front's worst (0) to its best (1). Members that all tie are all best.

    Args:
        result: of a problem with several objectives.
        names: what to call each objective. By default they are numbered.
        label: what to call this front in a legend, or None for no legend.
        ax: the axes to draw on, or None for a new figure.

    Returns:
        The axes.

    Example:
        >>> cake = lga.Problem(lambda n: [n, 2 - n], unknowns={"n": lga.Whole(0, 2)}, objectives=2)
        >>> ax = lga.plots.front(lga.solve(cake), names=["mine", "yours"])
        >>> ax.get_xlabel(), ax.lines[0].get_xydata().tolist()
        ('mine', [[2.0, 0.0], [1.0, 1.0], [0.0, 2.0]])
    """
    fitness, count = result.front.fitness, result.problem.objectives
    if names is None:
        names = [f"objective {number}" for number in range(1, count + 1)]
    if isinstance(names, str) or len(names) != count:
        raise InputError(f"Give a list of {count} names, one for each objective.")
    names, label = [plain(name) for name in names], label and labelled(label)
    if count == 2:
        ax = axes(ax, names[0], names[1], plain(result.problem.name))
        ax.plot(*fitness.T, "o", markersize=4, label=label)
    else:
        ax = axes(ax, "objective", "worst (0) to best (1)", plain(result.problem.name))
        if not len(fitness):
            ax.plot([], label=label)
        else:
            lead = result.problem.merit(fitness) - result.problem.merit(fitness).min(axis=0)
            span = lead.max(axis=0)
            scaled = np.divide(lead, span, out=np.ones_like(lead), where=span > 0)
            [first] = ax.plot(scaled[0], alpha=0.4, label=label)
            ax.plot(scaled[1:].T, alpha=0.4, color=first.get_color())
        ax.set_xticks(range(count), names)
    if not len(fitness):
        note = f"{label}: nobody is feasible" if label else "Nobody is feasible"
        ax.text(0.5, 0.5 - 0.07 * len(ax.texts), note, ha="center", transform=ax.transAxes)
    if label:
        legend(ax)
    return ax
