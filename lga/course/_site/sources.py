"""Sphinx's sources, made afresh for each build from the README, the pages and the notebooks.

They are laid out as the repository is, so that a link that works there works here.
"""

import json
import posixpath
import re
import shutil
from pathlib import Path

from lga._io.bundle import DATA, DOCS, EXERCISES, NOTEBOOKS, README, ROOT, SOLUTIONS, original
from lga.course._notebooks import source_of
from lga.course._site import contents, gallery, reference
from lga.course._site.lessons import for_reading

_LINK = re.compile(r"(?<=\]\()[^()#\s:]+(?=[#)])")
_PICTURES = (".png", ".svg", ".jpg", ".gif")


def write_sources(folder: Path, solutions: bool) -> None:
    """Write every page of the site into an empty folder."""
    pages = contents.pages(README.read_text("utf-8"), solutions) | reference.pages()
    pages[gallery.PAGE] = gallery.page(folder)
    for name, text in pages.items():
        _write(folder / name, _relinked(text, name, folder) if name == "index.md" else text)
    for path in [*DOCS.glob("*.md"), DATA / "README.md"]:
        name = path.relative_to(ROOT).as_posix()
        _write(folder / name, _relinked(path.read_text("utf-8"), name, folder))
    for source in [NOTEBOOKS, EXERCISES, SOLUTIONS] if solutions else [NOTEBOOKS, EXERCISES]:
        for path in source.glob("*.ipynb"):
            name, notebook = path.relative_to(ROOT).as_posix(), for_reading(path)
            for cell in notebook["cells"]:
                if cell["cell_type"] == "markdown":
                    cell["source"] = _relinked(source_of(cell), name, folder)
            _write(folder / name, json.dumps(notebook))


def _relinked(text: str, page: str, folder: Path) -> str:
    """Bring in the files that a page links to, and point its links at them."""

    def follow(link: re.Match[str]) -> str:
        here = posixpath.dirname(page)
        name = posixpath.normpath(posixpath.join(here, link[0]))
        if name == "README.md":
            return posixpath.relpath("index.md", here or ".")
        if name.endswith((".md", ".ipynb")) or name.startswith(("..", "/")):
            return link[0]
        if not original(name).is_file():
            return link[0]  # Sphinx will report it
        if name.endswith(_PICTURES):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(original(name), folder / name)
            return link[0]
        # Some web servers hide a name that starts with a dot, and run one with .py in it.
        listing = f"files/{name.replace('.', '-')}.md"
        _write(folder / listing, _listing(name))
        return posixpath.relpath(listing, here or ".")

    return _LINK.sub(follow, text)


def _listing(name: str) -> str:
    """Show a source file as a page, since a browser would only offer to save it."""
    language = {".py": "python", ".toml": "toml"}.get(Path(name).suffix, "text")
    text, fence = original(name).read_text("utf-8"), "`" * 8
    heading = f"---\norphan: true\nnosearch: true\n---\n# `{name}`"
    return f"{heading}\n\n{fence}{language}\n{text}\n{fence}\n"


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
