"""Finding the course's live panels, and checking what one shows."""

import io
import re
from unittest import mock

import numpy as np
from matplotlib import pyplot
from PIL import Image

import lga.course
from lga.course._notebooks import source_of, tags_of
from lga.plots._easel import Easel


def is_panel(cell):
    """`interact` counts too, so that the benchmark can time a notebook that uses it."""
    return cell["cell_type"] == "code" and bool(
        re.search(r"(?m)^(live|interact)\(", source_of(cell))
    )


def panels_in(cells):
    """Run the cells that the panels need, and give each panel's function and controls."""
    found, namespace = [], {"__name__": "notebook"}

    def note(function, **controls):
        found.append((function, controls))

    with mock.patch.object(lga.course, "live", note), mock.patch("ipywidgets.interact", note):
        for cell in cells:
            if "setup" in tags_of(cell) or is_panel(cell):
                exec(source_of(cell), namespace)
    pyplot.close("all")
    return found


def ends_of(control):
    if hasattr(control, "options"):
        return control.options[0], control.options[-1]
    return (control.min, control.max) if hasattr(control, "min") else (False, True)


def painted_figures(monkeypatch):
    """Give a list to which every figure that a panel shows will be added."""
    figures, paint = [], Easel.paint
    monkeypatch.setattr(Easel, "paint", lambda self, new: figures.append(new) or paint(self, new))
    return figures


def pixels_of(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


def assert_drawn_as_from_scratch(panel, shown, values):
    """Call the function again, and let matplotlib alone draw it with the same limits and layout."""
    pyplot.close("all")
    with mock.patch.object(pyplot, "show"):
        panel.function(**values)
    figure, picture, file = pyplot.gcf(), pixels_of(panel.picture.value), io.BytesIO()
    for ax, kept in zip(figure.axes, shown.axes, strict=True):
        if ax.get_autoscalex_on():
            ax.set_xlim(kept.get_xlim(), auto=None)
        if ax.get_autoscaley_on():
            ax.set_ylim(kept.get_ylim(), auto=None)
    if picture.shape[1::-1] == figure.canvas.get_width_height():
        figure.set_layout_engine("none")
        for ax, kept in zip(figure.axes, shown.axes, strict=True):
            ax.set_position(kept.get_position(original=True))
        for text, kept in zip(figure.texts, shown.texts, strict=True):
            text.set_position(kept.get_position())
        figure.savefig(file)
    else:
        figure.savefig(file, bbox_inches="tight")
    assert np.abs(pixels_of(file.getvalue()) - picture).max() <= 3  # of 255: blending rounds
