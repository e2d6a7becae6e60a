"""Catching whatever a function draws, again and again, out of sight of the rest of a notebook."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib._pylab_helpers import Gcf
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

from lga.plots._easel import Easel


class Studio:
    """Makes the pictures of a live panel, each with the limits and layout of the one before.

    Example:
        >>> pixels = lga.plots.Studio().picture(lambda: lga.plots.band([1, 2, 3]))
        >>> pixels[0, 0].tolist()  # the red, green and blue of a white corner
        [255, 255, 255]
    """

    def __init__(self) -> None:
        from matplotlib import pyplot

        self._easels: list[Easel] = []
        # A notebook sets pyplot up at its first figure, and `picture` would undo that.
        pyplot.close(pyplot.figure())

    def picture(self, draw: Callable[[], object]) -> NDArray[np.uint8] | None:
        """Call `draw`, and catch its figures instead of showing them.

        Args:
            draw: a function of no arguments that makes figures with pyplot or `lga.plots`.

        Returns:
            RGB pixels shaped (row, column, 3), with one figure below another, or None if it made
            no figure.
        """
        with _collecting_afterwards():
            return self._picture(draw)

    def _picture(self, draw: Callable[[], object]) -> NDArray[np.uint8] | None:
        with matplotlib.rc_context({"interactive": False}):  # a change of style ends here too
            with _own_pyplot() as figures:
                draw()
            self._easels += [Easel() for _ in figures[len(self._easels) :]]
            sheets = [easel.paint(each) for easel, each in zip(self._easels, figures, strict=False)]
        return np.asarray(_stacked(sheets)) if sheets else None

    def release(self) -> None:
        """Let the next picture choose its own limits."""
        for easel in self._easels:
            easel.limits.held.clear()


@contextmanager
def _collecting_afterwards() -> Iterator[None]:
    """Clear a figure away while it is young. Old ones cost Python a pause that spoils a drag."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.collect(0)
        gc.set_threshold(*usual)


@contextmanager
def _own_pyplot() -> Iterator[list[Figure]]:
    """Lend an empty pyplot, whose `show` shows nothing, and list the figures made in it."""
    from matplotlib import pyplot

    figures: list[Figure] = []

    def collect(*_: Any, **__: Any) -> None:
        figures.extend(manager.canvas.figure for _, manager in sorted(Gcf.figs.items()))
        pyplot.close("all")

    others, show = Gcf.figs.copy(), pyplot.show
    Gcf.figs.clear()
    pyplot.show = collect
    try:
        yield figures
    finally:
        collect()
        pyplot.show = show
        Gcf.figs.update(others)


def _stacked(sheets: list[NDArray[np.uint8]]) -> Image.Image:
    width, height = max(sheet.shape[1] for sheet in sheets), sum(map(len, sheets))
    page, top = Image.new("RGB", (width, height), "white"), 0
    for picture in map(Image.fromarray, sheets):
        page.paste(picture, (0, top), mask=picture)
        top += picture.height
    return page
