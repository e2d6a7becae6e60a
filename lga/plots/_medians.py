"""The best so far against evaluations, for methods that have raced."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from lga._core.arrays import Floats, Integers
from lga._core.intervals import median_interval
from lga.plots._curves import _DASHES
from lga.plots._style import axes, fitness_label, labelled, legend, plain
from lga.problem import Problem

OPENING = 0.02  # this share of a run is mostly luck, and may leave the picture


def medians(
    problem: Problem,
    evaluations: Integers,
    curves: Mapping[str, Floats],
    rescored: Mapping[str, Floats] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot each method's median best against evaluations, in its 95% band, as `Race.plot` does.

    A line begins once most of its runs have a feasible point. A band needs at least six runs.

    Args:
        problem: gives the title, and says whether the curves are costs.
        evaluations: a rising array of the counts at which the curves were noted, shaped (mark,).
        curves: for each label, the best fitness so far, shaped (run, mark).
        rescored: with noise, each label's fresh scores, shaped (run,), to be marked at the end.
        ax: the axes to draw on, or None for a new figure.

    Returns:
        The axes.

    Example:
        >>> curves = {"GA": np.array([[10, 70], [20, 71], [60, 78]])}
        >>> ax = lga.plots.medians(lga.problems.F1, np.array([1, 100]), curves)
        >>> ax.get_title(), ax.lines[0].get_ydata().tolist()
        ('F1: median of 3 runs', [20.0, 71.0])
    """
    runs, noun = len(next(iter(curves.values()))), fitness_label(problem.minimize)
    title = [plain(problem.name), f"median of {runs} runs" + ", 95% band" * (runs > 5)]
    ylabel = f"luckiest {noun} so far (● scored afresh)" if rescored else f"best {noun} so far"
    ax = axes(ax, "evaluations", ylabel, ": ".join(filter(None, title)))
    lines, shown = [], []
    for index, (label, curve) in enumerate(curves.items()):
        median, low, high = estimate = _finite(median_interval(curve))
        style = {"label": labelled(label), "linestyle": _DASHES[index % len(_DASHES)]}
        lines += ax.plot(evaluations, median, **style)  # type: ignore[arg-type]
        colour = lines[-1].get_color()
        ax.fill_between(evaluations, low, high, color=colour, alpha=0.2, linewidth=0)
        shown.append(estimate[:, evaluations >= OPENING * evaluations[-1]].ravel())
        if rescored:
            place = evaluations[-1] * (1.02 + 0.02 * index)
            shown.append(final := _finite(median_interval(rescored[label])))
            ax.plot([place] * 3, final, color=colour, marker="o", markevery=[0])
    _frame(ax, np.concatenate(shown), problem)
    unseen = [np.isnan(line.get_ydata()).all() for line in lines]
    names = zip(map(labelled, curves), unseen, strict=True)
    legend(
        ax, lines, [name + " (most runs found nothing)" * bool(hidden) for name, hidden in names]
    )
    return ax


def _finite(estimate: tuple[Floats, Floats, Floats]) -> Floats:
    return np.where(np.isfinite(estimate), estimate, np.nan)


def _frame(ax: Axes, values: Floats, problem: Problem) -> None:
    """Fit the view to these values. A cost that falls by powers of ten gets a logarithmic axis."""
    values = values[np.isfinite(values)]
    if not len(values):
        note = "No method found a feasible point in most of its runs"
        ax.text(0.5, 0.1, note, transform=ax.transAxes, ha="center", color="0.3")
        return
    low, high, positive = values.min(), values.max(), values[values > 0]
    if problem.minimize and low >= 0 and len(positive) and high / 1000 > positive.min():
        low = max(positive.min(), high * 1e-16)
        ax.set_yscale("log")
        ax.set_ylim(low / 3, high * 3)
    elif low < high:
        margin = high / 20 - low / 20
        ax.set_ylim(low - margin, high + margin)
