"""The course, the manual and a reference as one static site, made by Sphinx."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from lga._core.errors import InputError
from lga._core.extras import require
from lga.course._site.publishing import check_folder, publish

_CONFIGURATION = Path(__file__).parent


def build_site(folder: str | os.PathLike[str], solutions: bool = False) -> Path:
    """Build the course, the manual and the reference as a static site, with search.

    It shows the notebooks' saved outputs, and runs none of them. It needs the extra `site`.

    Args:
        folder: Where to put it. An earlier build there is replaced, and other files are kept.
        solutions: Whether to include the solved exercises.

    Returns:
        The home page, to open in a browser.

    Raises:
        InputError: If a file of yours is in the way, or a page has a broken link, a bad equation
            or any other fault. The folder is then left as it was.
    """
    require("site", "sphinx", "myst_nb", "furo", "math_core")
    check_folder(Path(folder))
    with tempfile.TemporaryDirectory() as scratch:
        options = ["--tag=solutions"] if solutions else []
        publish(run_sphinx(Path(scratch), *options), Path(folder))
    return Path(folder) / "index.html"


def run_sphinx(scratch: Path, *options: str) -> Path:
    """Build the site inside `scratch`, and give the folder of its pages. A warning is an error."""
    sources, pages = scratch.resolve() / "sources", scratch.resolve() / "pages"
    sources.mkdir(exist_ok=True)
    options += ("--quiet", "--no-color", "--fail-on-warning", "--jobs=auto")
    folders = [f"--conf-dir={_CONFIGURATION}", "--doctree-dir=doctrees", str(sources), str(pages)]
    # Sphinx changes docutils and logging for good, so it gets a process of its own.
    outcome = subprocess.run(
        [sys.executable, "-X", "utf8", "-m", "sphinx", *options, *folders],
        cwd=scratch,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if outcome.returncode:
        faults = (outcome.stderr or outcome.stdout).replace(f"{sources}{os.sep}", "").strip()
        raise InputError(f"The site was not built. Sphinx reported:\n{faults}")
    return pages
