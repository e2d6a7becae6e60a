"""Fitness against generation or, for a result of `solve`, against evaluations."""

from collections.abc import Callable, Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga.analysis import confidence_interval
from lga.plots._spending import against_evaluations, is_from_solve
from lga.plots._style import (
    COLOURS,
    axes,
    blank_if_infinite,
    fitness_label,
    labelled,
    legend,
    plain,
    whole_ticks,
)
from lga.result import Curves, Result

_MOST_RUNS = 200
_MOST_POINTS = 20_000
_DASHES = ("-", "--", "-.", ":")
_GAP_NOTE = "No curve where a run has no value (NaN),\nas when none of its individuals is feasible"


def band(curves: ArrayLike, ylabel: str = "", ax: Axes | None = None, **style: Any) -> Axes:
    """Plot the mean of any measure against generation, in its 95% confidence band.

    Args:
        curves: shaped (run, generation). One run has no band, and there is a gap wherever any run
            is NaN or infinite.
        ylabel: what to call the measure.
        ax: the axes to draw on, or None for a new figure.
        style: for matplotlib's `plot`, such as `label`, `color` or `linestyle`.

    Returns:
        The axes.

    Example:
        >>> ax = lga.plots.band([[1, 2, 3], [3, 6, 9]], "lost bits")
        >>> ax.lines[0].get_xydata().tolist()  # each generation, and the mean of the two runs
        [[1.0, 2.0], [2.0, 4.0], [3.0, 6.0]]
    """
    ax = _generation_axes(ax, ylabel)
    _band(ax, curves, **style)
    if "label" in style:
        legend(ax)
    return ax


def _band(ax: Axes, curves: ArrayLike, **style: Any) -> None:
    curves = np.atleast_2d(curves)
    if curves.ndim > 2:
        raise InputError("Give one curve for each run. Of several objectives, pick one: [..., 0].")
    mean, low, high = confidence_interval(blank_if_infinite(curves))
    if str(style.get("label")).startswith("_") and style["label"] not in ("_", "_nolegend_"):
        style["label"] = labelled(style["label"])
    line = _line(ax, mean, **style)
    if len(curves) > 1:
        ax.fill_between(line.get_xdata(), low, high, color=line.get_color(), alpha=0.2, linewidth=0)
    if np.isnan(mean).any():
        _explain_gaps(ax, len(mean))


def progress(result: Curves, ax: Axes | None = None) -> Axes:
    """Plot the best and the mean fitness of each generation, averaged if there are many runs.

    This is the convergence plot that `result.plot()` draws. A known optimum is marked.

    Args:
        result: of a problem with one objective. One from `solve` has no generations, so it shows
            the best so far (with noise, each batch's mean) against evaluations.
        ax: the axes to draw on, or None for a new figure.

    Returns:
        The axes.

    Example:
        >>> ax = lga.plots.progress(lga.evolve(lga.problems.F1, runs=10))
        >>> ax.get_title(), [line.get_label() for line in ax.lines]
        ('F1: 10 runs, 95% band', ['best', 'mean', 'optimum'])
    """
    _check_result(result)
    if is_from_solve(result):
        # Under noise the best score would be only the luckiest, so solve keeps the mean.
        label = "mean of each batch" if getattr(result, "interval", None) else "best so far"
        ax = axes(ax, ylabel=fitness_label(result.minimize))
        _mark_optimum(ax, result)  # first, so that the scale makes room for it
        against_evaluations(ax, [(result, None, {"label": label})])
    else:
        ax = _generation_axes(ax, fitness_label(result.minimize))
        _band(ax, result.best_fitness, label="best")
        _band(ax, result.mean_fitness, label="mean", linestyle="--")
        _mark_optimum(ax, result)
        legend(ax)
    return axes(ax, title=_title([result]))


def runs(result: Curves, shown: int = 20, ax: Axes | None = None) -> Axes:
    """Plot the best fitness of single runs faintly, behind the mean of them all.

    Args:
        result: of a problem with one objective. One from `solve` is drawn as by `progress`.
        shown: how many runs to draw singly, from the first.
        ax: the axes to draw on, or None for a new figure.

    Returns:
        The axes.

    Example:
        >>> ax = lga.plots.runs(lga.evolve(lga.problems.F1, runs=30), shown=5)
        >>> len(ax.lines), ax.lines[-1].get_label()
        (6, 'mean of the runs')
    """
    _check_result(result)
    if is_from_solve(result):  # there is only one run
        return progress(result, ax)
    ax = _generation_axes(ax, f"best {fitness_label(result.minimize)}")
    for run, curve in enumerate(result.best_fitness[:shown]):
        _line(ax, curve, color="0.7", linewidth=0.7, label="_" if run else "single runs")
    band(result.best_fitness, ax=ax, label="mean of the runs", linewidth=2)
    return axes(ax, title=_title([result]))


def compare(
    results: Mapping[Any, Curves],
    measure: Callable[[Any], ArrayLike] | None = None,
    ylabel: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Plot a `band` for each of several results, on the same axes.

    Args:
        results: a dictionary of label to result. If any is from `solve`, all are drawn against
            evaluations, and show the best so far.
        measure: a function of a result that gives curves shaped (run, generation), such as
            `lga.analysis.eta_max`. None means the best fitness.
        ylabel: what to call the measure. By default, it is named after the function.
        ax: the axes to draw on, or None for a new figure.

    Returns:
        The axes.

    Example:
        >>> results = {f"N = {n}": lga.evolve(lga.problems.F1, lga.Settings(n), 5) for n in (4, 40)}
        >>> ax = lga.plots.compare(results, lga.analysis.online_performance)
        >>> ax.get_ylabel(), [line.get_label() for line in ax.lines]
        ('online performance', ['N = 4', 'N = 40'])
    """
    if not isinstance(results, Mapping):
        raise InputError(
            'compare wants a dictionary of label to result, such as {"old": first, "new": second}.'
        )
    for result in results.values():
        _check_result(result)
    if measure is None:
        default = f"best {fitness_label(any(result.minimize for result in results.values()))}"
        if any(getattr(result, "interval", None) for result in results.values()):
            default += " (for solve under noise, each batch's mean)"
    else:
        default = getattr(measure, "__name__", "measure").strip("<>").replace("_", " ")
    entries = [
        (
            result,
            measure(result) if measure else None,
            {"label": labelled(str(label)), "linestyle": dash},
        )
        for (label, result), dash in zip(results.items(), cycle(_DASHES))
    ]
    if any(map(is_from_solve, results.values())):
        ax = axes(ax, ylabel=ylabel or default)
        against_evaluations(ax, entries)
    else:
        ax = _generation_axes(ax, ylabel or default)
        for result, curves, style in entries:
            _band(ax, result.best_fitness if curves is None else curves, **style)
        if entries:
            legend(ax)
    if len(results) > len(COLOURS):  # a long key would hide the curves
        columns = 1 + len(results) // 26
        legend(
            ax, loc="upper left", bbox_to_anchor=(1, 1), fontsize=5, ncols=columns
        ).set_in_layout(columns == 1)
    return axes(ax, title=_title(list(results.values())))


def _check_result(result: object) -> None:
    if not isinstance(result, Curves):
        raise InputError(
            f"Expected one result, not {type(result).__name__}. For an array use plots.band, and "
            "for a dictionary of label to result use plots.compare."
        )


def _mark_optimum(ax: Axes, result: Curves) -> None:
    if isinstance(result, Result) and result.problem.optimum is not None:
        ax.axhline(result.problem.optimum, color="0.5", linestyle=":", label="optimum")


def _explain_gaps(ax: Axes, generations: int) -> None:
    """Keep the missing generations in view, and say once why they are missing."""
    ax.update_datalim([(1, 0), (generations, 0)], updatey=False)
    ax.autoscale_view()
    if all(text.get_text() != _GAP_NOTE for text in ax.texts):
        ax.text(0.02, 0.05, _GAP_NOTE, transform=ax.transAxes, size="small", color="0.3")


def _title(results: Sequence[Curves]) -> str:
    """Say whatever the results have in common, of their problem and their number of runs."""
    names = {plain(result.problem.name) for result in results if isinstance(result, Result)}
    counts = {f"{result.runs} runs, 95% band" if result.runs > 1 else "" for result in results}
    return ": ".join(filter(None, (only.pop() for only in (names, counts) if len(only) == 1)))


def saved_runs(runs: Sequence[Curves], title: str = "", ax: Axes | None = None) -> Axes:
    """Plot the runs of a results file, one colour each: best solid, and mean dashed.

    Args:
        runs: a list of results, of one run each. Of more than 200, it draws 200 that are evenly
            spread through the list.
        title: such as the name of the file.
        ax: the axes to draw on, or None for a new figure.

    Returns:
        The axes.

    Example:
        >>> ax = lga.plots.saved_runs([lga.evolve(lga.problems.F1, seed=seed) for seed in (1, 2)])
        >>> [text.get_text() for text in ax.get_legend().get_texts()]
        ['best', 'mean', 'run 1', 'run 2']
    """
    ax = _generation_axes(ax, "fitness")
    named = []
    if len(runs) > _MOST_RUNS:
        title += f": {_MOST_RUNS} of its {len(runs):,} runs"
        runs = [runs[int(each)] for each in np.linspace(0, len(runs) - 1, _MOST_RUNS)]
    for number, run in enumerate(runs, 1):
        named.append(_outline(ax, run.best_fitness[0], label=f"run {number}"))
        _outline(ax, run.mean_fitness[0], color=named[-1].get_color(), linestyle="--", linewidth=1)
    key = [
        Line2D([], [], color="0.3", label="best"),
        Line2D([], [], color="0.3", label="mean", linestyle="--", linewidth=1),
    ]
    # Once the colours repeat, naming the runs would mislead.
    legend(ax, handles=key + named if 1 < len(runs) <= len(COLOURS) else key)
    ax.set_title(plain(title))
    return ax


def _generation_axes(ax: Axes | None, ylabel: str) -> Axes:
    ax = axes(ax, "generation", ylabel)
    whole_ticks(ax.xaxis)
    if ax.get_yscale() == "linear":
        ax.ticklabel_format(axis="y", useOffset=False)
    return ax


def _line(ax: Axes, values: Floats, **style: Any) -> Line2D:
    marker = "o" if len(values) == 1 else ""  # a line through one point is invisible
    return ax.plot(np.arange(1, len(values) + 1), values, marker=marker, **style)[0]


def _outline(ax: Axes, values: Floats, **style: Any) -> Line2D:
    """Draw a line. Of a very long one keep each stretch's extremes, which look the same."""
    line = _line(ax, values, **style)
    if len(values) > _MOST_POINTS:
        width = 1 + len(values) // 1000
        stretches = np.pad(values, (0, -len(values) % width), mode="edge").reshape(-1, width)
        extremes = np.array([stretches.argmin(axis=1), stretches.argmax(axis=1)])
        kept = np.unique([0, *(extremes + np.arange(0, len(values), width)).flat, len(values) - 1])
        line.set_data(kept + 1, values[kept])
    return line
