"""The gallery of the book's figures: a thumbnail of each, which leads to the cell that draws it."""

import base64
import io
from functools import cache
from itertools import groupby
from pathlib import Path

from PIL import Image

from lga.course._figures import figures
from lga.course._notebooks import cells_of, pictures_of
from lga.course._site.lessons import label

PAGE = "gallery.md"
_LARGEST = (440, 300)  # pixels: twice the size shown, for sharp screens
_OPENING = """\
---
nosearch: true
---
# The book's figures

Each picture leads to the cell that draws it. They follow the book's settings and claims, not its
artwork. The [index to the book](docs/book-index.md) has the tables and exercises too.
"""


def page(folder: Path) -> str:
    """Save the thumbnails in the sources' folder, and give the text of the page."""
    (folder / "thumbnails").mkdir(parents=True)
    lines, read = [_OPENING], cache(cells_of)
    for chapter, items in groupby(figures(), lambda item: label(item.tag).split("-")[1]):
        lines.append(f"\n## Chapter {chapter}\n\n{{.gallery}}")
        for item in items:
            thumbnail = f"thumbnails/small-{label(item.tag)}.png"
            _shrink(pictures_of(read(item.notebook)[item.cell])[0], folder / thumbnail)
            title = item.tag.replace("figure-", "Figure ")
            words = f"![{title}]({thumbnail}) **{title}** {item.heading}"
            lines.append(f"- [{words}](#{label(item.tag)})")
    return "\n".join(lines) + "\n"


def _shrink(picture: str, path: Path) -> None:
    with Image.open(io.BytesIO(base64.b64decode(picture))) as image:
        small = image.convert("RGBA")
    small.thumbnail(_LARGEST)
    small.save(path)
