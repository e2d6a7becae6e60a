"""A picture that follows its sliders."""

import html
import threading
import traceback
import warnings
from collections.abc import Callable
from typing import Any

from lga._core.extras import require
from lga._core.picture_files import png, quickest
from lga._core.still import show_with_still
from lga.course._controls import controls_for
from lga.course._watching import students_lines

# There is only one pyplot, and a kernel may deliver moves on several threads.
_DRAWING = threading.RLock()
_WIDGET = "application/vnd.jupyter.widget-view+json"
_FADED = "<style>.lga-panel:has(.lga-error) .widget-image {opacity: 0.2}</style>"


def live(function: Callable[..., object], /, **controls: Any) -> None:
    """Show what `function` draws, and draw it again whenever a control moves.

    Args:
        function: draws a picture. Each of its arguments gets a control, which starts at the
            argument's default.
        controls: by the argument's name, `(low, high)` or `(low, high, step)` makes a slider, a
            list makes a menu, and `True` or `False` makes a tick box. Anything else that
            `ipywidgets.interact` takes will do too.

    Example:
        In a notebook, this shows a slider above a sine wave. Elsewhere there is only a note.

        >>> def wave(frequency=2):
        ...     x = np.linspace(0, 1, 200)
        ...     lga.plots.axes(xlabel="time").plot(x, np.sin(2 * np.pi * frequency * x))
        >>> lga.course.live(wave, frequency=(1, 10))  # doctest: +ELLIPSIS
        {...Run this cell to get the controls...}
    """
    panel = Panel(function, **controls)
    still = b"" if panel.pixels is None else png(panel.pixels)
    show_with_still(panel.box, still, panel.error.value)


class Panel:
    """The widgets of a live panel: the controls, any error, the picture, and what is printed."""

    def __init__(self, function: Callable[..., object], /, **controls: Any) -> None:
        require("notebooks", "ipywidgets")
        import ipywidgets as widgets  # type: ignore[import-untyped]

        from lga import plots  # here, so that checking an answer does not load matplotlib

        self.function, self.controls = function, controls_for(function, controls)
        self.error, self.printed = widgets.HTML(), widgets.Output()
        self.picture = widgets.Image(layout={"align_self": "flex-start", "max_width": "100%"})
        seen = [each for each in self.controls.values() if isinstance(each, widgets.DOMWidget)]
        self.box = widgets.VBox([*seen, self.error, self.picture, self.printed])
        self.box.add_class("lga-panel")
        self.pixels: Any = None  # of the latest picture
        self._studio, self._is_behind = plots.Studio(), True
        for control in self.controls.values():
            control.observe(self._moved, "value")
        self._catch_up()

    def _moved(self, change: Any) -> None:
        # The browser holds a control's next move back until this returns, and then sends only the
        # newest. Drawing later, in the background, would let every move of a drag queue up.
        if hasattr(change.owner, "options"):  # a menu may choose quite another problem
            self._studio.release()
        self._is_behind = True
        self._catch_up()

    def _catch_up(self) -> None:
        with _DRAWING:
            if self._is_behind:  # or the thread ahead of this one drew its move too
                self._is_behind = False
                self._redraw()

    def _redraw(self) -> None:
        from IPython.utils import capture

        catching: Any = capture.capture_output  # it has no type annotations
        with catching() as said, warnings.catch_warnings(record=True) as warned:
            try:
                self.pixels = self._studio.picture(self._call)
            except (Exception, KeyboardInterrupt) as error:
                self.error.value = _explained(error, bool(self.picture.value))
            else:
                file = ("png", b"") if self.pixels is None else quickest(self.pixels)
                self.picture.format, self.picture.value = file
                self.error.value = ""
        self.picture.layout.display = None if self.picture.value else "none"

        cautions = dict.fromkeys(f"{each.category.__name__}: {each.message}\n" for each in warned)
        streams = {"stdout": said.stdout, "stderr": said.stderr + "".join(cautions)}
        self.printed.outputs = (
            *({"output_type": "stream", "name": n, "text": t} for n, t in streams.items() if t),
            *(
                {"output_type": "display_data", "data": each.data, "metadata": each.metadata}
                for each in said.outputs
                if _WIDGET not in each.data  # a progress bar, which has finished by now
            ),
        )

    def _call(self) -> None:
        from IPython import display

        values = {name: control.get_interact_value() for name, control in self.controls.items()}
        answer = self.function(**values)
        first = answer[0] if isinstance(answer, list | tuple) and answer else answer
        if answer is not None and not hasattr(first, "figure"):  # that is in the picture already
            publish: Any = display.display
            publish(answer)


def _explained(error: BaseException, has_picture: bool) -> str:
    lines = ["This setting could not be drawn."]
    lines[0] += " The faded picture belongs to an earlier one." * has_picture
    lines += ["".join(traceback.format_exception_only(error)).strip(), *students_lines(error)[-4:]]
    words = html.escape("\n".join(lines))
    style = "white-space: pre-wrap; line-height: 1.4; padding: 6px; background: #fdd; color: #000"
    return f'{_FADED}<pre class="lga-error" style="{style}">{words}</pre>'
