"""Where the notebooks, the exercises, the manual and the data are."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel carries them inside the package. In a checkout they sit beside it.
ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

NOTEBOOKS = ROOT / "notebooks"
EXERCISES = ROOT / "exercises"
SOLUTIONS = EXERCISES / "solutions"
DATA = ROOT / "data"
DOCS = ROOT / "docs"
README = ROOT / "README.md"
START_PAGE = NOTEBOOKS / "0-start.ipynb"


def original(name: str) -> Path:
    """Find a file by its path in the repository, such as `lga/problem.py` or `docs/port.md`."""
    return _PACKAGE / name.removeprefix("lga/") if name.startswith("lga/") else ROOT / name
