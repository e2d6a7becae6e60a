"""Cities from a spreadsheet of distances: a square matrix, or one triangle of it."""

from collections import Counter
from pathlib import Path
from unicodedata import normalize

import numpy as np

from lga._core.arrays import Floats
from lga._io.tables import Row
from lga.problems._tsp.cells import counts, fault, is_blank, is_text, number
from lga.problems._tsp.cities import LARGEST, Cities, check_count, numbered

__all__ = ["from_matrix", "has_empty_diagonal", "has_row_names"]

_OR_A_LIST = "If this is a list of cities, give it a header such as name,x,y."


def has_empty_diagonal(rows: list[Row]) -> bool:
    """Say whether there is no distance from any city to itself."""
    return not any(any(row.numbers[city : city + 1]) for city, row in enumerate(rows))


def has_row_names(rows: list[Row]) -> bool:
    """Say whether most rows begin with text."""
    return 2 * sum(is_text(row.cells[0], row.numbers[0]) for row in rows) > len(rows)


def from_matrix(path: Path, header: Row | None, body: list[Row], above: Row | None) -> Cities:
    """Read the rows of distances. `above` is the row just before the first number, if any."""
    if header is None and _has_numbers_for_names(path, body):
        header, *body = body
    if header is None and above and _begins_triangle(above, body):
        body = [above, *body]
    labels = set(header.cells[1:] if header else ())
    named = has_row_names(body) or all(row.cells[0] in labels for row in body) or _indexed(body)
    rows = [_shifted(row, -1) for row in body] if named else body
    rows = _squared(rows, named)

    if named:
        names = [row.cells[0] for row in body]
        if header:
            names, rows = _matched(path, header, names, rows)
    elif header:
        names = [heading for heading in header.cells if heading]
    else:
        names = numbered(len(rows))
    _check_shape(path, names, rows)
    return Cities(path.stem, names, _completed(path, names, rows))


def _indexed(body: list[Row]) -> bool:
    """Say whether one column too many only counts the rows, as R's and pandas' first does."""
    has_spare = {len(row.cells) for row in body} == {len(body) + 1}
    return has_spare and counts([row.numbers[0] for row in body]) and not has_empty_diagonal(body)


def _has_numbers_for_names(path: Path, body: list[Row]) -> bool:
    """Spot labels such as 1, 2, 3. A symmetric matrix also has its first row down its side."""
    top, *rest = body
    labels = top.numbers[1:]
    if top.numbers[0] is not None or not rest:
        return False
    if labels[: len(rest)] != [row.numbers[0] for row in rest]:
        return False
    corner, diagonal = top.cells[0], "".join(rest[0].cells[1:2])
    if corner == diagonal and counts(labels):
        raise fault(
            path,
            top,
            "these numbers could be names or distances. If they are names, write city in the "
            "first cell. If they are distances, write 0 there.",
        )
    return corner != diagonal


def _begins_triangle(above: Row, body: list[Row]) -> bool:
    """Tell a title from the first row of a lower triangle, which holds no distance."""
    if has_row_names(body):
        return body[0].numbers[1:2] != [0] and len(body[0].cells) <= len(above.cells) + 1
    return is_blank(above.cells[-1])


def _shifted(row: Row, places: int) -> Row:
    """Move a row's cells to the right or, losing the first, to the left."""
    if places < 0:
        return Row(row.line, row.cells[-places:], row.numbers[-places:])
    blanks: list[float | None] = [None] * places
    return Row(row.line, [""] * places + row.cells, blanks + row.numbers)


def _squared(rows: list[Row], named: bool) -> list[Row]:
    """Give a triangle back the blanks that it has lost, so that every cell is in its column."""
    count, widths = len(rows), [len(row.cells) for row in rows]
    if count > 1 and widths == list(range(widths[0], widths[0] - count, -1)) and widths[-1] <= 1:
        # An upper triangle, pushed against the left margin.
        rows = [_shifted(row, count - width) for row, width in zip(rows, widths, strict=True)]
    if named:
        return rows
    upper = not any(any(row.cells[:city]) for city, row in enumerate(rows))
    last = Row(rows[-1].line, [], [])  # an upper triangle's last row holds no distance
    if has_empty_diagonal(rows):
        return [*rows, last] if upper and set(widths) == {count + 1} else rows
    if widths == list(range(1, count + 1)):
        return [Row(rows[0].line, [], []), *rows]
    if upper and all(len(row.cells) == count for row in rows):
        return [*(_shifted(row, 1) for row in rows), last]
    return rows


def _matched(
    path: Path, header: Row, names: list[str], rows: list[Row]
) -> tuple[list[str], list[Row]]:
    """Put the rows in the order of the columns that have their names."""
    cornerless = header.cells[0] in names and header.cells[0] not in header.cells[1:]
    if header.cells[0] and not set(header.cells) & set(names):  # as R's write.table leaves it
        cornerless = {len(row.cells) for row in rows} == {len(header.cells)}
    headings = header.cells if cornerless else header.cells[1:]
    check_count(max(len(headings), len(names)), f"{path}, line {header.line}")
    keys, labels = (
        [normalize("NFC", name).casefold() for name in side] for side in (headings, names)
    )
    if keys == labels:
        return names, rows
    if not set(keys) & set(labels):  # the headings may be abbreviations
        if len(keys) != len(labels):
            raise fault(path, header, f"the headings do not match the rows' names. {_OR_A_LIST}")
        return names, rows

    # A triangle needs no row for one of its cities, and no column for another.
    first, last = Row(rows[0].line, [], []), Row(rows[-1].line, [], [])
    if keys[1:] == labels[:-1] and len(rows[0].cells) == 1:
        return [headings[0], *names], [first, *rows]
    if keys[:-1] == labels[1:] and not any(rows[-1].cells[:-1]):
        return [*names, headings[-1]], [*(_shifted(row, 1) for row in rows), last]
    if keys[1:] == labels and len(rows[0].cells) <= 1:
        return headings, [first, *rows]
    if keys[:-1] == labels and not any(rows[-1].cells[:-2]):
        return headings, [*rows, last]

    repeats = Counter(labels)
    for name, label, row in zip(names, labels, rows, strict=True):
        if label not in keys or repeats[label] > 1:
            cause = "has two rows" if label in keys else "has a row but no column"
            raise fault(path, row, f"{name!r} {cause}. Check the spelling of the names.")
    for heading, key in zip(headings, keys, strict=True):
        if key not in repeats:
            raise fault(
                path, rows[-1], f"there is no row for {heading!r}. Add one, or remove its column."
            )
    if len(keys) > len(labels):
        raise fault(path, header, "a city has two columns. Remove one.")
    by_label = dict(zip(labels, rows, strict=True))
    return headings, [by_label[key] for key in keys]


def _check_shape(path: Path, names: list[str], rows: list[Row]) -> None:
    widest = max(rows, key=lambda row: len(row.cells))
    if len(rows) != len(names) or len(widest.cells) > len(rows):
        columns = len(widest.cells) if len(rows) == len(names) else len(names)
        raise fault(
            path,
            widest if len(rows[0].cells) <= len(rows) < len(widest.cells) else rows[-1],
            f"a matrix of distances must be square, but this has {columns} columns and "
            f"{len(rows)} rows. Is it cut short, or is there a stray cell? {_OR_A_LIST}",
        )
    check_count(len(names), f"{path}, line {rows[-1].line}")


def _completed(path: Path, names: list[str], rows: list[Row]) -> Floats:
    """Make the matrix. If one whole triangle is empty, the other fills it."""
    distances = np.full((len(rows), len(rows)), np.nan)
    for city, row in enumerate(rows):
        distances[city, : len(row.cells)] = np.array(row.numbers, dtype=float)
    # Some people bar a city from following itself with one huge number, all down the diagonal.
    diagonal = np.nan_to_num(distances.diagonal())
    if diagonal.min() != diagonal.max():
        city = int(np.abs(diagonal).argmax())
        raise fault(
            path,
            rows[city],
            f"the distance from {names[city]} to itself is {diagonal[city]:g}, not 0. {_OR_A_LIST}",
        )

    lower = np.tri(len(rows), k=-1, dtype=bool)
    needed = lower | lower.T
    for triangle in lower.T, lower:
        if not np.nan_to_num(distances[triangle]).any():
            needed &= ~triangle
            break
    wrong = needed & ~((distances >= 0) & (distances <= LARGEST))
    if wrong.any():
        start, end = divmod(int(wrong.argmax()), len(rows))
        role = f"the distance from {names[start]} to {names[end]}"
        raise fault(
            path, rows[start], f"{role} is negative: {number(path, rows[start], end, role):g}."
        )
    return np.where(needed, distances, distances.T)
