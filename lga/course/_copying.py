"""Copying the course out of the package, for a student to work in."""

import json
import os
from pathlib import Path

from lga._io.bundle import EXERCISES, NOTEBOOKS, ROOT, SOLUTIONS
from lga._io.saving import check_writable, replacing
from lga.course._claims import without_claims


def copy_course(
    folder: str | os.PathLike[str], solutions: bool = False
) -> tuple[list[Path], list[Path]]:
    """Copy the notebooks and exercises that a folder lacks. No file is overwritten.

    Args:
        folder: where to put them. It is made if need be.
        solutions: whether to copy the solved exercises too.

    Returns:
        The files copied, and those that were there already.
    """
    sources = [NOTEBOOKS, EXERCISES, SOLUTIONS] if solutions else [NOTEBOOKS, EXERCISES]
    originals = [path for source in sources for path in sorted(source.glob("*.ipynb"))]
    targets = {Path(folder) / path.relative_to(ROOT): path for path in originals}
    kept = [target for target in targets if os.path.lexists(target)]
    copied = [target for target in targets if target not in kept]
    check_writable(*copied)
    for target in copied:
        notebook = without_claims(json.loads(targets[target].read_text("utf-8")))
        with replacing(target) as temporary:  # a half-written copy would later pass for work
            temporary.write_text(json.dumps(notebook, indent=1, ensure_ascii=False) + "\n", "utf-8")
    return copied, kept
