"""Cities from a spreadsheet: finding where the data begins, and whether it is a list or a matrix.

A row above the data is one that could not be a row of it: a title, a comment, a header, or a count.
"""

from pathlib import Path

from lga._core.errors import InputError
from lga._io.angles import angle
from lga._io.tables import Row
from lga.problems._tsp.cells import counts, fault, is_text
from lga.problems._tsp.cities import FEWEST, Cities
from lga.problems._tsp.columns import layout_of, role_of, roles_of, usual_width
from lga.problems._tsp.lists import from_list
from lga.problems._tsp.matrices import from_matrix, has_empty_diagonal, has_row_names

__all__ = ["from_table", "lists_roads"]


def from_table(path: Path, rows: list[Row], asked: list[str] | None, headed: bool | None) -> Cities:
    """Read rows that hold places, roads or a matrix. The user may have `asked` for some roles."""
    rows = _without_count(path, _with_angles(_without_comments(rows), asked))
    start = next((place for place, row in enumerate(rows) if _has_number(row)), None)
    if start is None:
        raise InputError(
            f"{path} has no numbers in it. Give a TSPLIB file, a CSV with the columns name, x "
            "and y, or a CSV of distances."
        )
    # Above the first number there may be titles, and a header.
    headers = [row for row in rows[:start] if sum(map(is_text, row.cells, row.numbers)) > 1]
    headers = [row for row in headers if _names_a_layout(row)] or headers
    header = headers[-1] if headers and headed is not False else None
    body = rows[rows.index(header) + 1 :] if header else rows[start:]
    if headed and not header and len(body) > 1:
        header, *body = body

    if not (asked or _is_list(header, body)):
        return from_matrix(path, header, body, rows[start - 1] if start else None)
    if headed is None and not _names_a_layout(header) and _begins_with_labels(path, body):
        header, *body = body
    if header and counts([each for each in header.numbers if each is not None] or [-1]):
        header = None  # a program's labels say nothing of what the columns are
    return from_list(path, header, body, roles_of(path, header, body, asked))


def lists_roads(rows: list[Row], asked: list[str] | None) -> bool:
    """Say whether the first rows of a long file are those of a list of roads."""
    if asked:
        return "from" in asked
    is_headed = any("from" in layout_of(list(map(role_of, row.cells))) for row in rows[:20])
    return is_headed or any([*map(is_text, r.cells, r.numbers)] == [1, 1, 0] for r in rows[-1:])


def _has_number(row: Row) -> bool:
    return any(value is not None for value in row.numbers)


def _names_a_layout(header: Row | None) -> bool:
    return bool(header and layout_of(list(map(role_of, header.cells))))


def _without_comments(rows: list[Row]) -> list[Row]:
    """Drop what follows a #, unless it is a header, or is just like the other rows."""
    last = next((row for row in rows[::-1] if not row.cells[0].startswith("#")), rows and rows[-1])
    kept = []
    for row in rows:
        if not last or not row.cells[0].startswith("#"):
            kept.append(row)
            continue
        words = row.cells if len(row.cells) > 1 else row.cells[0].replace(",", " ").split()
        if words[0] == "#" and len(words) > len(last.cells):  # otherwise it heads a column
            words = words[1:]
        is_as_wide = len(words) == len(last.cells) or (len(row.cells) > 1 and words[0] != "#")
        if not _has_number(row) and is_as_wide and not any(map(_has_number, kept)):
            is_header = len(row.cells) > 1 or all(map(role_of, words))
            kept += [Row(row.line, words, [None] * len(words))] * is_header
        elif row.cells[0] != "#" and len(row.cells) > 1 and _has_number(row):
            kept.append(row)  # a city called #1
    return kept


def _with_angles(rows: list[Row], asked: list[str] | None) -> list[Row]:
    """Read 50°N as a number. 50N could be a name, unless the columns are known to be angles."""
    roles = asked or [role_of(each) for row in rows[:20] for each in row.cells[:50]]
    for row in rows:
        for place, text in enumerate(row.cells if len(row.cells) < 50 else ()):
            is_plain = "latitude" in roles or not text.isalnum()
            if row.numbers[place] is None and is_plain and (found := angle(text)):
                row.numbers[place] = found[0]
    return rows


def _without_count(path: Path, rows: list[Row]) -> list[Row]:
    """A lone whole number at the top is the count, unless it is the tip of a triangle."""
    start = next((place for place, row in enumerate(rows) if _has_number(row)), len(rows))
    below = [row for row in rows[start + 1 :] if _has_number(row)]
    if len(below) < 2 or len(rows[start].cells) > 1:
        return rows
    count, widths = rows[start].numbers[0] or 0, [len(row.cells) for row in below]
    if count % 1 or count < FEWEST or widths[:2] == [2, 3]:
        return rows
    is_roads = len(below) in (count * (count - 1) / 2, count * (count - 1))
    is_triangle = len(below) == count - 1 and len(set(widths)) == len(widths)
    if len(below) != count and not (is_roads or is_triangle):
        raise fault(
            path,
            rows[start],
            f"this says that there are {count:.0f} cities, but {len(below)} rows follow. Is the "
            "file cut short? If the number is something else, remove it.",
        )
    return rows[:start] + rows[start + 1 :]


def _begins_with_labels(path: Path, body: list[Row]) -> bool:
    """Say whether a list's first row only numbers its columns 0, 1, ..., as pandas does."""
    top, *rest = body
    labels = top.numbers[top.cells[0] == "" :]
    if labels != [*range(len(labels))] or not rest or not all(map(str.isdigit, top.cells[1:])):
        return False
    kinds = [[value is None for value in row.numbers] for row in body]
    is_unlike = top.cells[0] == "" and all(row.cells[0] for row in rest)
    is_unlike |= kinds[0] not in kinds[1:] or (len(labels) > 2 and rest[0].numbers[0] == 0)
    if not is_unlike:
        raise fault(
            path,
            top,
            "this could be a city, or a header that numbers the columns. Say which, with --header "
            "or --no-header (in Python, header=True or header=False).",
        )
    return True


def _is_list(header: Row | None, body: list[Row]) -> bool:
    """Tell a list from a matrix, whose cities might even be called x and y."""
    width = usual_width(body)
    if header and len(set(header.cells) & {row.cells[0] for row in body} - {""}) > 1:
        return False
    if width == len(body) > 2 and has_empty_diagonal(body) and not has_row_names(body):
        return False
    if _names_a_layout(header):
        return True
    if len(body) > 1 and not any(any(row.cells[:n]) for n, row in enumerate(body)):
        return False  # a small upper triangle
    if width in (2, 3) or len(body) > 2 * max(len(row.cells) for row in body):
        return True
    # A matrix has text only down its side, and blanks or dashes for what it leaves out.
    return len(body) > 2 and any(
        all(is_text(row.cells[n], row.numbers[n]) for row in body[1:] if len(row.cells) > n)
        for n in range(1, min(width, 10))
    )
