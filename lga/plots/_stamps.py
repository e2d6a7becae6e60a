"""Drawing an axis once, and stamping its pixels on later figures that have the very same axis.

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
