"""Moving a built site into the user's folder, without harm to anything else that is there.

A list in the folder gives a checksum for each file that we wrote. Only a file that still matches
it is ever replaced or removed.
"""

import hashlib
import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from lga._core.errors import InputError
from lga._io.saving import check_writable, replacing

LIST = ".lga-site"
_HEADING = "# The files that lga site wrote, and may replace."


def check_folder(folder: Path, names: Iterable[str] = ("index.html",)) -> None:
    """Refuse a folder in which a file of the user's has one of these names, or one of ours."""
    check_writable(folder / LIST)
    entries = _listed(folder)
    for name in sorted({*names, *(name for _, name in entries)}):
        path = folder / name
        is_ours = path.is_file() and not path.is_symlink() and (_checksum(path), name) in entries
        if os.path.lexists(path) and not is_ours:
            raise _in_the_way(path)


def publish(pages: Path, folder: Path) -> None:
    """Copy the pages into the folder, and remove what is left of an earlier build."""
    files = [path for path in pages.rglob("*") if path.is_file()]
    new = {(_checksum(path), path.relative_to(pages).as_posix()) for path in files}
    names = {name for _, name in new}
    check_folder(folder, names)
    check_writable(*(folder / name for name in names))
    old = _listed(folder)
    _write_list(folder, old | new)  # so that a build that is cut short can be made again
    for name in {name for _, name in old} - names:
        (folder / name).unlink(missing_ok=True)
        for parent in Path(name).parents[:-1]:
            with suppress(OSError):  # it goes only if it is empty
                (folder / parent).rmdir()
    for name in names:
        with replacing(folder / name) as temporary:
            shutil.copyfile(pages / name, temporary)
    _write_list(folder, new)


def _listed(folder: Path) -> set[tuple[str, str]]:
    if not os.path.lexists(folder / LIST):
        return set()
    heading, *lines = (folder / LIST).read_text("utf-8", "replace").split("\n")
    if heading != _HEADING:
        raise _in_the_way(folder / LIST)
    entries = (line.partition("  ") for line in lines)
    return {(checksum, name) for checksum, _, name in entries if _stays_inside(Path(name))}


def _stays_inside(name: Path) -> bool:
    return bool(name.parts) and not name.anchor and ".." not in name.parts


def _write_list(folder: Path, entries: set[tuple[str, str]]) -> None:
    lines = [_HEADING, *(f"{checksum}  {name}" for checksum, name in sorted(entries))]
    with replacing(folder / LIST) as temporary:
        temporary.write_text("\n".join(lines) + "\n", "utf-8")


def _checksum(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _in_the_way(path: Path) -> InputError:
    return InputError(
        f"{path} is in the way: lga site did not write it, or it has been changed since. "
        "Move it, or choose another folder."
    )
