"""Giving each column of a list its role. A column that could matter is never dropped in silence.

A role comes from the user, or else from the heading, or else from what the column holds. If that
leaves any doubt, the file is refused, and the message names the option that settles it.
"""

import re
from pathlib import Path

from lga._core.errors import InputError
from lga._io.angles import angle
from lga._io.tables import Row
from lga.problems._tsp.cells import cell, counts, fault, is_text

__all__ = ["LAYOUTS", "asked_roles", "layout_of", "role_of", "roles_of", "usual_width"]

# The words that mark each column. A heading takes the first role that fits it.
_HEADINGS = {
    "name": {"name"},
    "latitude": {"latitude", "lat"},
    "longitude": {"longitude", "long", "lon", "lng"},
    "x": {"x", "xcoord", "easting"},
    "y": {"y", "ycoord", "northing"},
    "z": {"z", "zcoord"},
    "distance": {"distance", "dist", "length", "cost", "weight", "km", "miles", "time"},
    "from": {"from", "source", "origin", "start"},
    "to": {"to", "target", "destination", "dest", "end"},
    "place": {"city", "town", "place", "location", "site", "label"},
    "number": {"id", "node", "number", "no"},
}
LAYOUTS = [("x", "y"), ("longitude", "latitude"), ("from", "to", "distance")]
_AXES = (*LAYOUTS[0], *LAYOUTS[1])
_COMPASS = {"latitude": {"N", "S", "NORTH", "SOUTH"}, "longitude": {"E", "W", "EAST", "WEST"}}
SETTLE = (
    "Add a header that names the columns, or say what they are, as in --columns name,x,y "
    '(in Python, columns="name,x,y").'
)


def role_of(heading: str) -> str:
    """Say what a heading stands for, or nothing."""
    words = set(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower()))
    if words & _HEADINGS["from"] | words & _HEADINGS["to"]:
        words -= {"name"}  # "from name" is where a road starts
    return next((role for role, marks in _HEADINGS.items() if words & marks), "")


def layout_of(roles: list[str]) -> tuple[str, ...]:
    """Give the columns from which distances would follow, or nothing if some are lacking."""
    return next((layout for layout in LAYOUTS if set(layout) <= set(roles)), ())


def asked_roles(columns: str) -> list[str]:
    """Read what the user says that the columns are."""
    words = str(columns).lower().replace(",", " ").split()
    roles = ["" if word == "skip" else role_of(word) or "?" for word in words]
    roles = ["name" if role in ("place", "number") else role for role in roles]
    layout, used = layout_of(roles), [role for role in roles if role]
    extras = (
        {"x": {"name", "z"}, "longitude": {"name"}, "from": set()}[layout[0]] if layout else set()
    )
    if not layout or len(set(used)) < len(used) or not set(used) <= {*layout, *extras}:
        raise InputError(
            f"The columns cannot be {columns!r}. Give x and y, with z if you like; or latitude and "
            "longitude; or from, to and distance. Call any other column name or skip."
        )
    return roles


def roles_of(path: Path, header: Row | None, body: list[Row], asked: list[str] | None) -> list[str]:
    """Give each column's role. That of a column of N and S, or of E and W, ends in "sign"."""
    headings = header.cells if header else []
    if asked:
        roles = asked + [""] * (max(len(headings), len(body[0].cells)) - len(asked))
        return _with_signs(roles, headings, _signs(body, len(roles)))
    signs = _signs(body, max(len(headings), len(body[0].cells)))
    roles = ["" if place in signs else role_of(each) for place, each in enumerate(headings)]
    if layout_of(roles):
        assert header
        roles = _from_headings(path, header, body, roles, signs)
    else:
        roles = _from_contents(path, header, body, roles)
    roles = _with_signs(roles, headings, signs)
    for place, axis in signs.items():
        if axis in roles and not roles[place] and len({cell(row, place) for row in body}) > 1:
            raise fault(
                path, body[0], f"column {place + 1} may be the sign of the {axis}. If it is, put "
                f"it straight after that column. If not: {SETTLE}",
            )  # fmt: skip
    return roles


def _from_headings(
    path: Path, header: Row, body: list[Row], roles: list[str], signs: dict[int, str]
) -> list[str]:
    layout = layout_of(roles)
    is_twofold = all(set(each) <= set(roles) for each in LAYOUTS[:2])
    if is_twofold or any(roles.count(role) > 1 for role in layout):
        rivals = [each for each in header.cells if role_of(each) in (*_AXES, *layout)]
        subject = "roads" if "from" in layout else "coordinates"
        raise fault(path, header, f"the {subject} could be any of {', '.join(rivals)}. {SETTLE}")
    kept = [role if role in layout or (role == "z" and "x" in layout) else "" for role in roles]
    if "from" in layout:
        return kept
    first = body[0]
    text = [place for place, yes in enumerate(map(is_text, first.cells, first.numbers)) if yes]
    text = [place for place in text if place < len(kept) and not kept[place] and place not in signs]
    named = [place for mark in ("name", "place") for place, r in enumerate(roles) if r == mark]
    # Of "country name" and "city", the second names the cities.
    named.sort(key=lambda place: (-len({cell(row, place) for row in body}), place not in text))
    for place in (named + text + [place for place, r in enumerate(roles) if r == "number"])[:1]:
        kept[place] = "name"
    return kept


def _from_contents(path: Path, header: Row | None, body: list[Row], headed: list[str]) -> list[str]:
    """Take two columns of numbers as x and y, so long as nothing else could be coordinates."""
    top, width = header or body[0], usual_width(body)
    numeric = [place for place in range(width) if _holds_numbers(body, place)]
    text = [place for place in range(width) if place not in numeric]
    roles = [""] * width
    if len(text) == 2 and len(numeric) == 1:
        return [{text[0]: "from", text[1]: "to"}.get(place, "distance") for place in range(width)]
    if len(numeric) == 3 and numeric[0] == 0:
        _check_labels(path, body)
        text.append(numeric.pop(0))
    if len(numeric) != 2:
        raise fault(path, top, f"it is not clear which columns to use. {SETTLE}")
    signs = _signs(body, width)
    compass = [_axis_of(body, place) or signs.get(place + 1) for place in numeric]
    is_on_earth = set(compass) == set(_COMPASS)
    if not is_on_earth and any(angle(cell(body[0], place)) for place in numeric):
        raise fault(path, top, f"these are angles, but which is the latitude? {SETTLE}")
    for place, role in zip(numeric, compass if is_on_earth else "xy", strict=True):
        roles[place] = str(role)
    for place in [place for place in text if not (is_on_earth and place in signs)][:1]:
        roles[place] = "name"
    for place, role in enumerate(headed):
        if header and role in (*_AXES, "z", "from", "to") and role not in roles[place : place + 1]:
            raise fault(
                path, header, f"the heading {header.cells[place]!r} has no partner. {SETTLE}"
            )
    if header and all(re.match(r"[-+]?\d", each) for each in header.cells[-2:]):
        raise fault(path, header, f"{header.cells[-1]!r} is neither a heading nor a plain number.")
    return roles


def usual_width(body: list[Row]) -> int:
    """Give the number of cells that most rows have, or 0 if the rows disagree."""
    widths = [len(row.cells) for row in body]
    width = max(dict.fromkeys(widths), key=widths.count)
    return (
        width
        if 2 * widths.count(width) >= len(body) and (widths.count(width) > 1 or len(body) == 1)
        else 0
    )


def _holds_numbers(body: list[Row], place: int) -> bool:
    """Say whether a column is numbers, allowing for a slip. The first may be odd names."""
    found = sum(None not in row.numbers[place : place + 1] for row in body if cell(row, place))
    return found == len(body) if place == 0 and usual_width(body) > 2 else 2 * found > len(body)


def _check_labels(path: Path, body: list[Row]) -> None:
    """Make sure that a third column of numbers only labels the rows, and is not an x or a from."""
    labels = [row.numbers[0] or 0 for row in body]
    for count, (row, label) in enumerate(zip(body, labels, strict=True)):
        if label % 1 or label in labels[:count]:
            raise fault(path, row, f"{row.cells[0]} does not look like a city's label. {SETTLE}")
    if len(body) == 3 and not counts(sorted(labels)):
        raise fault(
            path, body[0], "three rows of three numbers could be cities or distances. Put 0 on the "
            f"diagonal of distances. For cities: {SETTLE}",
        )  # fmt: skip
    if labels != sorted(labels) and max(labels) - min(labels) >= len(labels):
        raise fault(path, body[0], f"the first column could be labels or coordinates. {SETTLE}")


def _axis_of(body: list[Row], place: int) -> str | None:
    """Say which axis a column is, if its cells carry compass letters."""
    letters = {found[1] for row in body if (found := angle(cell(row, place)))} - {""}
    return next((axis for axis, marks in _COMPASS.items() if letters and letters <= marks), None)


def _signs(body: list[Row], width: int) -> dict[int, str]:
    """Find the columns that hold only N and S, or only E and W."""
    return {
        place: axis
        for place in range(width)
        for axis, marks in _COMPASS.items()
        if all(cell(row, place).upper() in marks for row in body)
    }


def _with_signs(roles: list[str], headings: list[str], signs: dict[int, str]) -> list[str]:
    """A compass column belongs to its axis if it follows that, or is headed as if it did."""
    roles = roles.copy()
    for place, axis in signs.items():
        heading = "".join(headings[place : place + 1])
        is_headed = role_of(heading) == axis or re.search(
            r"hemi|^\W*(n\W*s|e\W*w)\W*$", heading, re.IGNORECASE
        )
        if axis in roles and place < len(roles) and (roles[place - 1] == axis or is_headed):
            roles[place] = f"{axis} sign"
    return roles
