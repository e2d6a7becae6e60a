"""Saving the book's figures, by running the notebooks that draw them."""

import base64
import re
from collections.abc import Callable, Sequence
from itertools import groupby
from os import PathLike
from pathlib import Path

from lga._core.errors import InputError
from lga._io.saving import check_writable, replacing
from lga.course._execution import execute
from lga.course._notebooks import Item, cells_of, items, pictures_of

MEDIA_TYPES = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}


def _drawn() -> dict[str, Item]:
    """Find the figures that are drawn, by their numbers in the book, in order."""
    found = {
        item.tag.removeprefix("figure-"): item
        for item in items()
        if item.tag.startswith("figure-") and item.has_picture
    }
    return dict(sorted(found.items(), key=lambda pair: [int(part) for part in pair[0].split(".")]))


def figures(ids: Sequence[str] = ()) -> list[Item]:
    """Find where the notebooks draw the book's figures.

    Args:
        ids: such as "3.2", "figure-3.2" or "Figure 3.2". If empty, all, in the book's order.

    Returns:
        An item for each figure. It has a `tag` such as "figure-3.2", the path of its `notebook`,
        the place of its `cell` counting from 0, the `heading` above that cell, and `has_picture`,
        which is always true here.
    """
    available, ids = _drawn(), [ids] if isinstance(ids, str) else ids
    numbers = [re.sub(r"^fig(ure)?[-. ]*", "", text.strip().lower()) for text in ids]
    for text, number in zip(ids, numbers, strict=True):
        if number not in available:
            raise InputError(f"No notebook draws a figure {text!r}. See `lga figures --list`.")
    return [available[number] for number in dict.fromkeys(numbers or available)]


def save_figures(
    ids: Sequence[str] = (),
    folder: str | PathLike[str] = ".",
    picture_format: str = "png",
    saved: Callable[[Path], object] | None = None,
) -> list[Path]:
    """Draw the book's figures afresh, running each notebook as far as is needed.

    Args:
        ids: as for `figures`. If empty, all are drawn.
        folder: where to put the files, which have names such as figure-3.2.png.
        picture_format: "png", "svg" or "pdf".
        saved: a callback, which is given each file's path as soon as it is written.

    Returns:
        The paths of the files, in the order of `ids`.
    """
    if picture_format not in MEDIA_TYPES:
        raise InputError(
            f"The format must be one of {', '.join(MEDIA_TYPES)}, not {picture_format!r}."
        )
    chosen = figures(ids)
    paths = {item: Path(folder) / f"{item.tag}.{picture_format}" for item in chosen}
    check_writable(*paths.values())
    in_order = sorted(chosen, key=lambda item: (item.notebook, item.cell))
    for notebook, group in groupby(in_order, key=lambda item: item.notebook):
        wanted = list(group)
        cells = execute(cells_of(notebook)[: wanted[-1].cell + 1], picture_format, dpi=200)
        for item in wanted:
            [picture] = pictures_of(cells[item.cell], MEDIA_TYPES[picture_format])
            data = picture.encode() if picture_format == "svg" else base64.b64decode(picture)
            with replacing(paths[item]) as temporary:
                temporary.write_bytes(data)
            if saved:
                saved(paths[item])
    return list(paths.values())
