"""A widget in which the reader is the fitness function (Coley §6.7)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lga._core.errors import InputError
from lga._core.extras import require
from lga._core.picture_files import png
from lga._core.seeds import Seed, generator
from lga._core.still import show_with_still
from lga.applications import pictures
from lga.settings import Settings


def gallery(settings: Settings = pictures.SETTINGS, seed: Seed = None) -> Any:
    """Make a widget that shows a generation of pictures, takes your scores, and breeds the next.

    This is interactive evolution, and needs the `notebooks` extra.

    Args:
        settings: the number of pictures, and how they are bred. It goes on for as long as you do,
            whatever `settings.generations` says.
        seed: a number or a `Generator`, to get the same pictures again. None gives new ones.

    Returns:
        A box of ipywidgets, which shows itself as the last line of a notebook's cell.

    Example:
        >>> box = lga.course.gallery(lga.Settings(population_size=6), seed=1)
        >>> heading, pictures, button, *_ = box.children
        >>> button.click()
        >>> heading.value, len(pictures.children)
        ('Generation 2', 6)
    """
    require("notebooks", "ipywidgets")
    import ipywidgets as widgets  # type: ignore[import-untyped]

    if not isinstance(settings, Settings):
        raise InputError(f"The settings must be an lga.Settings, not {settings!r}.")
    rng = generator(seed)
    genes = rng.integers(0, 2, (settings.population_size, pictures.BITS), np.uint8)

    def frame(width: int, file: bytes = b"") -> Any:
        layout = {"width": f"{width}px", "height": f"{width}px", "border": "1px solid #999"}
        return widgets.Image(value=file, format="png", layout=layout)

    frames = [frame(120) for _ in genes]
    menus = [
        widgets.Dropdown(
            options=range(10),
            description=f"No. {number}",
            layout={"width": "120px"},
            style={"description_width": "50px"},
        )
        for number in range(1, len(genes) + 1)
    ]
    cards = [
        widgets.VBox(pair, layout={"margin": "4px"}) for pair in zip(frames, menus, strict=True)
    ]
    heading = widgets.Label(style={"font_weight": "bold"})
    button = widgets.Button(
        description="Breed the next generation", button_style="primary", layout={"width": "220px"}
    )
    caption = widgets.Label()
    favourites = widgets.Box(layout={"flex_flow": "row wrap"})

    def show() -> None:
        for image, menu, pixels in zip(frames, menus, pictures.render(genes), strict=True):
            image.value, menu.value = png(pixels), 0
        heading.value = f"Generation {len(favourites.children) + 1}"

    def breed(_: object) -> None:
        nonlocal genes
        scores = [menu.value for menu in menus]
        genes = pictures.breed(genes, scores, settings, int(rng.integers(2**32)))
        favourites.children += (frame(60, frames[np.argmax(scores)].value),)
        caption.value = "Your top-scoring picture from each round so far:"
        show()

    button.on_click(breed)
    show()
    wall = widgets.Box(cards, layout={"flex_flow": "row wrap", "max_width": "820px"})
    box = widgets.VBox([heading, wall, button, caption, favourites]).add_class("lga-gallery")
    box._ipython_display_ = lambda: show_with_still(box, png(_sheet(pictures.render(genes))))
    return box


def _sheet(tiles: NDArray[np.uint8], columns: int = 6) -> NDArray[np.uint8]:
    """Lay pictures out in rows, with white between them."""
    spaced = np.pad(
        tiles, [(0, -len(tiles) % columns), (2, 2), (2, 2), (0, 0)], constant_values=255
    )
    return np.vstack([np.hstack(list(row)) for row in np.split(spaced, len(spaced) // columns)])
