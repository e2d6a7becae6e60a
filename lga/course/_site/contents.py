"""The order of the site. The notebooks' names give the course's, and the README the manual's."""

import re
from collections.abc import Iterable
from pathlib import Path

from lga._io.bundle import EXERCISES, NOTEBOOKS, ROOT, SOLUTIONS
from lga.course._notebooks import cells_of, source_of
from lga.course._site import gallery, reference


def pages(readme: str, solutions: bool) -> dict[str, str]:
    """Write the home page, and a list of contents for each part. Give them by their file names."""
    parts = {
        "The course": [_numbered(path) for path in sorted(NOTEBOOKS.glob("*.ipynb"))],
        "Exercises": _exercises(EXERCISES, readme),
    }
    if solutions:
        parts["Solutions"] = _exercises(SOLUTIONS, readme)
    manual = {title: list(topics) for title, topics in manual_parts(readme).items()}
    if "](data/README.md)" not in _manual(readme):
        manual["Reference"].append("data/README.md")
    manual["Reference"] += [reference.COMMANDS_PAGE, reference.FIRST_PAGE]
    home = [
        readme,
        _toctree([*map(_name, parts), gallery.PAGE], ":hidden:", ":caption: Course"),
        _toctree(map(_name, manual), ":hidden:", ":caption: Manual"),
    ]
    return {"index.md": "\n".join(home)} | {
        _name(title): f"---\nnosearch: true\n---\n# {title}\n\n{_toctree(entries, ':titlesonly:')}"
        for title, entries in (parts | manual).items()
    }


def manual_parts(readme: str) -> dict[str, dict[str, str]]:
    """Read the README's tables: for each part, its pages, and the rest of each one's row."""
    _, *pieces = re.split(r"(?m)^### (.+)", _manual(readme))
    return {
        title: dict(re.findall(r"(?m)^\| *\[.*?\]\(([^)#]+\.md)\)(.*)", table))
        for title, table in zip(pieces[::2], pieces[1::2], strict=True)
    }


def _manual(readme: str) -> str:
    return readme.partition("\n## Manual\n")[2].partition("\n## ")[0]


def _numbered(notebook: Path) -> str:
    title = source_of(cells_of(notebook)[0]).splitlines()[0].removeprefix("# ")
    return f"{notebook.name.partition('-')[0]}. {title} <{notebook.relative_to(ROOT).as_posix()}>"


def _exercises(folder: Path, readme: str) -> list[str]:
    paths = sorted(folder.glob("*.ipynb"), key=lambda path: readme.find(f"exercises/{path.name}"))
    return [path.relative_to(ROOT).as_posix() for path in paths]


def _name(title: str) -> str:
    return title.lower().replace(" ", "-") + ".md"


def _toctree(entries: Iterable[str], *options: str) -> str:
    return "\n".join(["```{toctree}", *options, "", *entries, "```", ""])
