"""Turning one figure after another into pixels, without repeating the work that they share.

Each figure is new, so nothing drawn for one can linger in the next. What is kept is the layout,
for as long as everything fits it, the limits, and the pixels of each unchanged axis and text.
"""

import io
from itertools import combinations
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from numpy.typing import NDArray
from PIL import Image

from lga.plots._limits import Limits
from lga.plots._stamps import Stamp, marks_of, stamp_texts, style_of


class Easel:
    """The place of one figure in a live panel."""

    def __init__(self) -> None:
        self.limits = Limits()
        self._blank = Figure()
        self._plan: object = None
        self._places: list[Bbox] = []  # of the axes, once they have been laid out
        self._stamps: dict[object, Stamp] = {}

    def paint(self, figure: Figure) -> NDArray[np.uint8]:
        """Give a figure's pixels, shaped (row, column, RGBA)."""
        self.limits.hold(figure)
        if not _is_simple(figure):
            return _painted_afresh(figure)
        if (plan := _plan_of(figure)) != self._plan:
            self._start_again(figure, plan)
        # The canvas is kept for its renderer, which remembers the size and shape of each text.
        self._canvas.figure = figure
        figure.set_canvas(self._canvas)
        engine = figure.get_layout_engine()
        figure.set_layout_engine("none")
        scales = [axis for ax in figure.axes if ax.axison for axis in (ax.xaxis, ax.yaxis)]
        styles = {axis: style_of(axis) for axis in scales}  # now, because drawing alters an axis

        if not (self._places and _are_apart(boxes := self._draw(figure, styles), figure)):
            if engine:
                engine.execute(figure)
            self._places = [ax.get_position(original=True) for ax in figure.axes]
            self._text_places = [text.get_position() for text in figure.texts]
            boxes = self._draw(figure, styles)
        fits = _are_inside(boxes, figure)
        pixels = np.array(self._canvas.buffer_rgba()) if fits else _painted_afresh(figure)
        self._canvas.figure = self._blank  # or the canvas would keep the figure alive
        return pixels

    def _start_again(self, figure: Figure, plan: object) -> None:
        self._plan, self._places, self._stamps = plan, [], {}
        canvas: Any = FigureCanvasAgg  # its methods have no type annotations
        self._scratch = canvas(figure).get_renderer()
        self._canvas = canvas(figure)
        stamp_texts(self._canvas.get_renderer(), self._scratch)

    def _draw(self, figure: Figure, styles: dict[Any, bytes | None]) -> list[Bbox]:
        """Draw in the kept layout, and give the box that each part then takes up."""
        for text, position in zip(figure.texts, self._text_places, strict=True):
            text.set_position(position)
        for ax, place in zip(figure.axes, self._places, strict=True):
            is_in_layout = ax.get_in_layout()
            ax.set_position(place)
            ax.set_in_layout(is_in_layout)  # which set_position turns off
        for ax in figure.axes:
            ax.apply_aspect()

        before, self._stamps = self._stamps, {}
        for axis, style in styles.items():
            if style:
                key = style, marks_of(axis)
                self._stamps[key] = before.get(key) or Stamp.of(axis, self._scratch)
                self._stamps[key].stand_in(axis)
        self._canvas.draw()
        boxes = _boxes(figure, self._canvas.get_renderer())
        for axis in styles:
            Stamp.stand_down(axis)
        return boxes


def _is_simple(figure: Figure) -> bool:
    """Say whether the figure is only flat axes and text: no colour bar, inset or the like."""
    if figure.subfigs or figure.legends or figure.artists or not figure.axes:
        return False
    axes: list[Any] = figure.axes
    has_more = any(ax.get_axes_locator() or ax.child_axes or ax.tables or ax.artists for ax in axes)
    return not has_more and all(ax.name == "rectilinear" for ax in axes)


def _plan_of(figure: Figure) -> object:
    """Gather what the drawing asked of the layout and the style."""
    engine = figure.get_layout_engine()
    return (
        (figure.bbox.bounds, figure.dpi, type(engine), engine and engine.get()),
        [ax.get_position(original=True).bounds for ax in figure.axes],
        [(text.get_position(), text.get_verticalalignment()) for text in figure.texts],
        dict(dict.items(matplotlib.rcParams)),
    )


def _boxes(figure: Figure, renderer: RendererAgg) -> list[Bbox]:
    """Give the box of each axes with its labels, and of each of the figure's own texts."""
    parts: dict[object, list[Any]] = {text: [text] for text in figure.texts}
    for ax in figure.axes:
        together = parts.setdefault(ax.bbox.bounds, [])  # twin axes count as one
        together += [ax.patch, ax.xaxis, ax.yaxis] if ax.axison else [ax.patch]
        for child in ax.get_children():
            if isinstance(child, Legend) and child.get_visible():
                together.append(child.legendPatch)  # or it would seek its best place again
            elif isinstance(child, Text) and child.get_text() and child.get_visible():
                together.append(child)
    groups = (
        [box for part in group if (box := part.get_tightbbox(renderer))] for group in parts.values()
    )
    return [Bbox.union(group) for group in groups if group]


def _are_inside(boxes: list[Bbox], figure: Figure) -> bool:
    return all(figure.bbox.padded(1).count_contains(box.corners()) == 4 for box in boxes)


def _are_apart(boxes: list[Bbox], figure: Figure) -> bool:
    overlap = any(first.fully_overlaps(second) for first, second in combinations(boxes, 2))
    return _are_inside(boxes, figure) and not overlap


def _painted_afresh(figure: Figure) -> NDArray[np.uint8]:
    """Draw as a notebook does, which is slow but suits any figure."""
    file = io.BytesIO()
    figure.savefig(
        file, format="png", dpi="figure", bbox_inches="tight", pil_kwargs={"compress_level": 0}
    )
    return np.array(Image.open(file))
