"""Turning a figure that changes into a film, and the film of a population on its landscape."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray

from lga._core.errors import InputError
from lga._core.film import Film
from lga.plots._landscapes import contour, landscape
from lga.plots._sections import heights
from lga.result import Result

MOST_GENERATIONS = 200  # every frame is held in memory


def climb(result: Result) -> Film:
    """Animate the first run's population on its landscape, which has one or two unknowns.

    Args:
        result: one made with `record=True`, of at most 200 generations.

    Returns:
        A film that plays by itself in a notebook. Its `buttons()` step through the generations.

    Example:
        >>> result = lga.evolve(lga.problems.SQUARE, lga.Settings(generations=2), record=True)
        >>> lga.plots.climb(result)
        <An animation of 2 frames>
    """
    if not isinstance(result, Result) or result.history is None:
        raise InputError("Give the result of a run that was made with record=True.")
    problem, generations = result.problem, result.history.unknowns[0, : result.generations_run[0]]
    if problem.number_of_unknowns > 2:
        raise InputError("A population can be shown on a landscape of only one or two unknowns.")
    if len(generations) > MOST_GENERATIONS:
        raise InputError(f"An animation has room for {MOST_GENERATIONS} generations. Run fewer.")

    is_line = problem.number_of_unknowns == 1
    ax = stage(5.6 if is_line else 4.6, 3.6)
    (landscape if is_line else contour)(problem, generations[0], ax)
    dots, frames = ax.collections[-1], []
    for number, unknowns in enumerate(generations, 1):
        dots.set_offsets(np.c_[unknowns, heights(problem, unknowns)] if is_line else unknowns)
        ax.set_title(f"generation {number}")
        frames.append(photograph(ax))
    seconds = [1.5 if number in (0, len(frames) - 1) else 0.4 for number in range(len(frames))]
    return Film(frames, seconds)


def stage(width: float, height: float) -> Axes:
    """Make axes that pyplot does not know of, so that a notebook shows only the film."""
    figure = Figure(figsize=(width, height), dpi=90, facecolor="white", layout="constrained")
    FigureCanvasAgg(figure)
    return figure.add_subplot()


def photograph(ax: Axes) -> NDArray[np.uint8]:
    """Give the figure's pixels, and fix its layout so that later frames do not jiggle."""
    canvas: Any = ax.figure.canvas  # its methods have no type annotations
    canvas.draw()
    canvas.figure.set_layout_engine("none")
    return np.array(canvas.buffer_rgba())[..., :3]
