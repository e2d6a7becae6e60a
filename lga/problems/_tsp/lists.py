"""Cities from a list whose columns have their roles: a list of places, or one of roads."""

from dataclasses import replace
from pathlib import Path
from unicodedata import normalize

import numpy as np

from lga._io.angles import angle
from lga._io.tables import Row
from lga.problems._tsp.cells import cell, fault, number
from lga.problems._tsp.cities import LARGEST, Cities, all_distances, check_count, straight_line
from lga.problems._tsp.columns import layout_of

__all__ = ["from_list"]

_LIMITS = {"longitude": 360, "latitude": 90}
_LETTERS = {"longitude": "EW", "latitude": "NS"}


def from_list(path: Path, header: Row | None, body: list[Row], roles: list[str]) -> Cities:
    """Read the rows, and note which columns were not used."""
    for row in body:
        if len(row.cells) > len(roles):
            raise fault(
                path,
                row,
                f"there are {len(row.cells)} cells where {len(roles)} were expected. If a name or "
                "a number has a comma in it, put it in quotes.",
            )
    columns = {role: place for place, role in enumerate(roles)}
    cities = _roads(path, body, columns) if "from" in roles else _places(path, body, columns)
    unused = tuple(
        (header and cell(header, place)) or f"column {place + 1}"
        for place, role in enumerate(roles)
        if not role and any(cell(row, place) for row in body)
    )
    return replace(cities, unused=unused) if unused else cities


def _places(path: Path, body: list[Row], columns: dict[str, int]) -> Cities:
    check_count(len(body), f"{path}, line {body[-1].line}")
    axes = [*layout_of(list(columns)), *["z"] * ("z" in columns)]
    points = np.array([[_coordinate(path, row, columns, axis) for axis in axes] for row in body])
    names = [
        (cell(row, columns["name"]) if "name" in columns else "") or str(count)
        for count, row in enumerate(body, 1)
    ]
    if names[-1].lower().rstrip(":") in ("total", "totals", "sum", "average", "mean"):
        raise fault(path, body[-1], f"{names[-1]!r} looks like a summary. Remove it, or rename it.")
    if "z" in columns:  # it is drawn from above
        return Cities(path.stem, names, all_distances(points, straight_line), points[:, :2])
    return Cities.from_coordinates(points, names, path.stem, "latitude" in columns)


def _coordinate(path: Path, row: Row, columns: dict[str, int], axis: str) -> float:
    value, text = number(path, row, columns[axis], f"the {axis}"), cell(row, columns[axis])
    written = angle(text)
    if written and (axis not in _LETTERS or written[1] not in _LETTERS[axis]):
        raise fault(path, row, f"{text!r} cannot be the {axis}. Are the columns in that order?")
    if f"{axis} sign" in columns:
        side = cell(row, columns[f"{axis} sign"])[0].upper()
        if value < 0 and side in "NE":
            raise fault(path, row, f"the {axis} is negative, but is marked {side}.")
        value = -abs(value) if side in "SW" else value
    if abs(value) > _LIMITS.get(axis, LARGEST):
        raise fault(path, row, f"a {axis} of {value:g} is beyond {_LIMITS[axis]:g} degrees.")
    return value


def _roads(path: Path, body: list[Row], columns: dict[str, int]) -> Cities:
    """A road that is listed one way only is as long the other way."""
    places: dict[str, int] = {}
    names: list[str] = []
    roads: dict[tuple[int, int], float] = {}
    for row in body:
        ends = [normalize("NFC", cell(row, columns[end])) for end in ("from", "to")]
        if not all(ends):
            raise fault(path, row, "one end of the road is missing. Fill it in.")
        for name in ends:
            if places.setdefault(name.casefold(), len(names)) == len(names):
                names.append(name)
        start, end = (places[name.casefold()] for name in ends)
        length = number(path, row, columns["distance"], "the distance")
        if length < 0 or roads.setdefault((start, end), length) != length:
            cause = "is negative" if length < 0 else "was given another value above"
            raise fault(path, row, f"the distance from {ends[0]} to {ends[1]} {cause}.")
    check_count(len(names), f"{path}, line {body[-1].line}")
    distances = np.full((len(names), len(names)), np.nan)
    distances[tuple(np.transpose(list(roads)))] = list(roads.values())
    np.fill_diagonal(distances, 0)
    distances = np.where(np.isnan(distances), distances.T, distances)
    for start, end in np.argwhere(np.isnan(distances))[:1]:
        raise fault(
            path,
            body[-1],
            f"the list ends with no road between {names[start]} and {names[end]}. Check the "
            "spelling, or add it: a very large distance stands for no road.",
        )
    return Cities(path.stem, names, distances)
