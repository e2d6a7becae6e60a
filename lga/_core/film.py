"""A row of pictures that plays by itself in a notebook, or can be stepped through with buttons."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from PIL.PngImagePlugin import Blend

from lga._core.extras import require
from lga._core.picture_files import png
from lga._core.still import show_with_still

COLOURS = 128  # plenty for a plot
CLEAR = COLOURS  # the place in the palette after the last colour


class Film:
    """Frames of equal size, each with the seconds for which it is shown."""

    def __init__(self, frames: Sequence[NDArray[np.uint8]], seconds: Sequence[float]) -> None:
        # The frames of an animated PNG share one palette, so it is chosen for all at once.
        height, width, _ = frames[0].shape
        strip = Image.fromarray(np.vstack(frames)).quantize(COLOURS, Image.Quantize.MAXCOVERAGE)
        strip.putpalette(bytes(strip.getpalette() or []).ljust(3 * (CLEAR + 1), b"\0"))
        tops = range(0, strip.height, height)
        self.frames = [strip.crop((0, top, width, top + height)) for top in tops]
        self.seconds = list(seconds)

    def __repr__(self) -> str:
        return f"<An animation of {len(self.frames)} frames>"

    def _repr_png_(self) -> bytes:
        # Not a GIF, which nbconvert leaves out. Nor HTML, which loses its scripts until trusted.
        durations = [round(1000 * seconds) for seconds in self.seconds]
        changes = [_changes(before, after) for before, after in pairwise(self.frames)]
        options = {"duration": durations, "loop": 0, "transparency": CLEAR, "blend": Blend.OP_OVER}
        return png(self.frames[0], save_all=True, append_images=changes, **options)

    def buttons(self) -> Any:
        """Make a widget that shows one frame at a time, with buttons to go forwards and back."""
        require("notebooks", "ipywidgets")
        import ipywidgets as widgets  # type: ignore[import-untyped]

        picture = widgets.Image(format="png", layout={"width": f"{self.frames[0].width}px"})
        back = widgets.Button(description="Back")
        onward = widgets.Button(description="Next", button_style="primary")
        counter = widgets.Label()
        place, last = 0, len(self.frames) - 1

        def move(by: int) -> None:
            nonlocal place
            place = min(max(place + by, 0), last)  # a quick click can arrive before the disabling
            picture.value = png(self.frames[place])
            counter.value = f"{place + 1} of {last + 1}"
            back.disabled, onward.disabled = place == 0, place == last

        back.on_click(lambda _: move(-1))
        onward.on_click(lambda _: move(1))
        move(0)
        box = widgets.VBox([widgets.HBox([back, onward, counter]), picture]).add_class("lga-film")
        box._ipython_display_ = lambda: show_with_still(box, picture.value)
        return box


def _changes(before: Image.Image, after: Image.Image) -> Image.Image:
    """Make clear whatever has stayed the same, so that the background is stored only once."""
    changes = after.copy()
    changes.paste(CLEAR, mask=Image.fromarray(np.asarray(before) == np.asarray(after)))
    return changes
