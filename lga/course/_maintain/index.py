"""The manual's index from the book to the notebooks, made from the notebooks' tags."""

import csv

from lga._io.bundle import DATA, ROOT
from lga.course._notebooks import items

PAGE = ROOT / "docs" / "book-index.md"
_HEADINGS = "| Item | Notebook | Section, or why there is none |\n|---|---|---|"
_OPENING = """\
# Index to the book

Where each of Coley's figures, tables, algorithms and exercises is in the course. The book's
artwork was not available to us, so we reproduce settings and claims, not pixels. The figures of
chapter 5 are pieces of the program, which [the port](port.md) maps.

`python -m lga.course` writes this page from the notebooks' tags and `data/book-items.csv`.
"""


def book_items() -> list[dict[str, str]]:
    """List the book's items: their `chapter`, `name` and `tag`, and any `reason` for no cell."""
    with (DATA / "book-items.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def index_page() -> str:
    """Write the page."""
    delivered = {item.tag: item for item in items()}
    lines, chapter = [_OPENING.rstrip()], None
    for row in book_items():
        if row["chapter"] != chapter:
            chapter = row["chapter"]
            lines.append(f"\n## Chapter {chapter}\n\n{_HEADINGS}")
        link, note = "", row["reason"]
        if item := delivered.get(row["tag"]):
            # An exercise leads to the notebook to fill in, not to its solution.
            path = item.notebook.relative_to(ROOT).as_posix().replace("solutions/", "")
            link, note = f"[{item.notebook.stem}](../{path})", item.heading.replace("|", r"\|")
        lines.append(f"| {row['name']} | {link} | {note} |")
    return "\n".join(lines) + "\n"
