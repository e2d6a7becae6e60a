"""Drawing an axis or a text once, and stamping its pixels on later figures that have the same.

Ticks, their labels and the grid take matplotlib longer than all the rest of a simple picture.
"""

import io
import pickle
from collections.abc import Hashable
from dataclasses import dataclass
from types import FunctionType
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.cbook import CallbackRegistry
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox, TransformNode
from numpy.typing import NDArray

_SIDES = ("left", "right", "top", "bottom")
_MOST_TEXTS = 200


@dataclass(frozen=True)
class Stamp:
    """The pixels of one axis on a clear background, and the box that its labels take up."""

    pixels: NDArray[np.uint8]
    box: Bbox | None
    offset: dict[str, Any]  # a note such as 1e7 above the axis, which the title makes way for

    @classmethod
    def of(cls, axis: Axis, scratch: Any) -> "Stamp":
        """Draw an axis on a spare renderer."""
        scratch.clear()
        axis.draw(scratch)
        pixels = np.asarray(scratch.buffer_rgba())[::-1].copy()
        offset = {"text": axis.offsetText.get_text(), "position": axis.offsetText.get_position()}
        return cls(pixels, axis.get_tightbbox(scratch), offset)

    def stand_in(self, axis: Axis) -> None:
        """Draw and measure in the axis's place. What lay above or below it still does."""
        vars(axis).update(draw=self._draw, get_tightbbox=lambda *_, **__: self.box)
        axis.offsetText.update(self.offset)

    @staticmethod
    def stand_down(axis: Axis) -> None:
        """Let the axis draw and measure itself again."""
        for method in "draw", "get_tightbbox":
            vars(axis).pop(method, None)

    def _draw(self, renderer: RendererAgg) -> None:
        renderer.draw_image(renderer.new_gc(), 0, 0, self.pixels)


def stamp_texts(renderer: Any, scratch: Any) -> None:
    """Make a renderer remember the pixels of each text that it draws, such as those of a legend."""
    draw_text = renderer.draw_text
    stamps: dict[Hashable, tuple[int, int, NDArray[np.uint8]]] = {}

    def stamp(
        gc: Any, x: float, y: float, text: str, font: Any, angle: float, **options: Any
    ) -> None:
        words = text, font, angle
        if gc.get_clip_rectangle() or gc.get_clip_path()[0]:
            return draw_text(gc, x, y, *words, **options)
        shaping = [getattr(options.get("mtext"), each, None) for each in ("_features", "_language")]
        looks = gc.get_rgb(), gc.get_alpha(), gc.get_antialiased(), options.get("ismath")
        key = x, y, text, font.copy(), angle, repr(shaping), looks
        if key not in stamps:
            if len(stamps) >= _MOST_TEXTS:
                stamps.clear()
            scratch.clear()
            scratch.draw_text(gc, x, y, *words, **options)
            stamps[key] = _cropped(np.asarray(scratch.buffer_rgba())[::-1])
        renderer.draw_image(renderer.new_gc(), *stamps[key])

    vars(renderer)["draw_text"] = stamp


def _cropped(pixels: NDArray[np.uint8]) -> tuple[int, int, NDArray[np.uint8]]:
    """Give the first column and row that are not clear, and the part that holds all such."""
    rows, columns = (np.flatnonzero(pixels[..., 3].any(axis=axis)) for axis in (1, 0))
    if not len(rows):
        return 0, 0, pixels[:1, :1].copy()
    return columns[0], rows[0], pixels[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1].copy()


def style_of(axis: Axis) -> bytes | None:
    """Sum up how an axis is labelled and styled, or give None if it cannot have a stamp."""
    spines: list[Any] = [axis.axes.spines[side].get_position() for side in _SIDES]
    if axis.get_scale() not in ("linear", "log") or any(at[0] != "outward" for at in spines):
        return None
    file = io.BytesIO()
    try:
        # Every attribute goes in, so no way of styling an axis can be overlooked.
        _Pickler(file).dump((vars(axis), spines))
    except (pickle.PicklingError, TypeError, AttributeError):
        return None
    return file.getvalue()


def marks_of(axis: Axis) -> Hashable:
    """Sum up where an axis lies and what its ticks say."""
    marks: list[object] = [axis.axes.bbox.bounds, *axis.get_view_interval()]
    for ticker in axis.major, axis.minor:
        locator: Any = ticker.locator
        formatter: Any = ticker.formatter
        places = locator()
        marks += [tuple(places), tuple(formatter.format_ticks(places)), formatter.get_offset()]
    return tuple(marks)


class _Pickler(pickle.Pickler):
    """Leaves out links to the rest of the figure, and code. `marks_of` sees their effect."""

    def reducer_override(self, part: Any) -> Any:
        is_link = isinstance(part, Figure | Axes | Axis | TransformNode | CallbackRegistry)
        is_own_code = isinstance(part, FunctionType) and "<" in part.__qualname__
        return (str, ()) if is_link or is_own_code else NotImplemented
