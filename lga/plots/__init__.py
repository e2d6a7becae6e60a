"""One function for each picture. Each draws on the `ax` given, or a new one, and returns it.

The two animations, `breeding` and `climb`, return a film that plays in a notebook.
"""

from lga.plots._breeding import breeding
from lga.plots._curves import band, compare, progress, runs, saved_runs
from lga.plots._films import climb
from lga.plots._fronts import front
from lga.plots._landscapes import contour, landscape, surface
from lga.plots._medians import medians
from lga.plots._strings import bit_map, schema_regions
from lga.plots._studio import Studio
from lga.plots._style import COLOURS, axes, panels, save
from lga.plots._tours import tour

__all__ = [
    "COLOURS",
    "Studio",
    "axes",
    "band",
    "bit_map",
    "breeding",
    "climb",
    "compare",
    "contour",
    "front",
    "landscape",
    "medians",
    "panels",
    "progress",
    "runs",
    "save",
    "saved_runs",
    "schema_regions",
    "surface",
    "tour",
]
