"""Reinelt's TSPLIB format: lines of `KEYWORD: value`, then sections of numbers."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga.problems._tsp.cities import (
    LARGEST,
    MOST,
    Cities,
    Metric,
    all_distances,
    check_count,
    numbered,
    straight_line,
)

__all__ = ["from_tsplib", "is_tsplib"]

_SIGN = re.compile(
    r"\s*((NAME|TYPE)\s*:|(?i:DIMENSION[\s:]+\d|EDGE_WEIGHT_|(NODE_COORD|TOUR)_SECTION))"
)
_KEYWORD = re.compile(r"\n[^\S\n]*(#|[A-Za-z_]+)[^\S\n]*(:?)(.*)")
_SETTINGS = ("NAME", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT")
_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION")


def _degrees(coordinates: Floats) -> Floats:
    """Convert GEO's degrees.minutes, in which 38.24 means 38° 24'."""
    whole = np.trunc(coordinates)
    return whole + (coordinates - whole) * 5 / 3


def _geo(point: Floats, others: Floats) -> Floats:
    # The published optima depend on this value of pi, this radius and this rounding.
    here, there = (3.141592 * _degrees(place) / 180 for place in (point, others))
    north, east = np.cos(there - here).T
    cosine = ((1 + east) * north - (1 - east) * np.cos(there[:, 0] + here[0])) / 2
    distances: Floats = np.floor(6378.388 * np.arccos(cosine.clip(-1, 1)) + 1)
    return distances


_METRICS: dict[str, Metric] = {
    "EUC_2D": lambda point, others: np.floor(straight_line(point, others) + 0.5),
    "CEIL_2D": lambda point, others: np.ceil(straight_line(point, others)),
    "ATT": lambda point, others: np.ceil(np.sqrt(((others - point) ** 2).sum(axis=1) / 10)),
    "GEO": _geo,
}
# Which cells each format lists, row by row. One triangle's columns are the other's rows.
_TRIANGLES = {
    "UPPER_ROW": np.less,
    "LOWER_ROW": np.greater,
    "UPPER_DIAG_ROW": np.less_equal,
    "LOWER_DIAG_ROW": np.greater_equal,
    "UPPER_COL": np.greater,
    "LOWER_COL": np.less,
    "UPPER_DIAG_COL": np.greater_equal,
    "LOWER_DIAG_COL": np.less_equal,
}


@dataclass
class _Entry:
    """A keyword's line and value. A section's value runs on over the lines that follow."""

    line: int
    value: str

    def rows(self) -> Iterator[tuple[int, str]]:
        """Give the lines that are not empty, one at a time, since there may be millions."""
        line, place = self.line, 0
        for match in re.finditer(r"\S[^\n]*", self.value):
            line, place = line + self.value.count("\n", place, match.start()), match.start()
            yield line, match[0].rstrip()

    @property
    def last_line(self) -> int:
        return self.line + self.value.rstrip().count("\n")


def is_tsplib(text: str) -> bool:
    """Say whether a file has TSPLIB's keywords near its top."""
    return any(_SIGN.match(line) for line in text[:100_000].split("\n")[:200])


def from_tsplib(path: Path, text: str) -> Cities:
    """Read a TSP or an ATSP, rounding its distances as the format prescribes."""
    file = _File(path, text)
    if "TYPE" in file.entries:
        file.choice("TYPE", ["TSP", "ATSP"])
    count = file.dimension()
    kind = file.choice("EDGE_WEIGHT_TYPE", [*_METRICS, "EXPLICIT"])
    for keyword, entry in file.entries.items():
        if keyword.endswith("_SECTION") and keyword not in _SECTIONS:
            raise file.error(entry.line, f"{keyword} is not supported. Remove it to do without.")
    name = file.entries["NAME"].value if "NAME" in file.entries else ""
    name = name.removesuffix(".tsp") or path.stem

    if kind == "EXPLICIT":
        distances = file.matrix(count)
        drawn = [key for key in ("DISPLAY_DATA_SECTION", _SECTIONS[0]) if key in file.entries]
        names, places = file.nodes(drawn[0], count) if drawn else (numbered(count), None)
        return Cities(name, names, distances, places)
    names, points = file.nodes("NODE_COORD_SECTION", count)
    places = _degrees(points)[:, ::-1] if kind == "GEO" else points
    return Cities(name, names, all_distances(points, _METRICS[kind]), places, kind == "GEO")


class _File:
    """A file cut up by keyword, whose parts are checked as they are asked for."""

    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self.entries: dict[str, _Entry] = {}
        text, section, line, place = "\n" + text, None, 0, 0
        self.end = text.rstrip().count("\n")
        parts: dict[str, list[str]] = {}
        for count, match in enumerate(_KEYWORD.finditer(text)):
            line += text.count("\n", place, match.start()) + 1
            if count > 2 * MOST:
                raise self.error(line, "there are too many lines of words for a TSPLIB file.")
            if section:
                parts[section].append(text[place : match.start()] + "\n")
            keyword, value, place = match[1].upper(), match[3].strip(), match.end()
            if keyword == "EOF":
                self.end, section = line, None
                break
            if keyword in self.entries:
                raise self.error(line, f"{keyword} is given twice. Keep one problem to a file.")
            if keyword in _SETTINGS or keyword.endswith("_SECTION"):
                self.entries[keyword], parts[keyword] = _Entry(line, ""), [value]
                section = None if keyword in _SETTINGS else keyword
            elif section and keyword != "#" and ":" not in match[0]:  # unlike a COMMENT, a fault
                parts[section].append(match[0].strip())
        if section:
            parts[section].append(text[place:])
        for keyword, entry in self.entries.items():
            entry.value = "".join(parts[keyword])

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.path}, line {line}: {cause}")

    def entry(self, keyword: str) -> _Entry:
        if keyword not in self.entries:
            raise self.error(self.end, f"the file ends with no {keyword}, which TSPLIB needs here.")
        return self.entries[keyword]

    def choice(self, keyword: str, supported: list[str]) -> str:
        entry = self.entry(keyword)
        word = entry.value.upper().split()[0] if entry.value else ""  # a remark may follow
        if word not in supported:
            raise self.error(
                entry.line,
                f"{keyword} {word[:30]!r} is not supported. "
                f"It must be one of {', '.join(supported)}.",
            )
        return word

    def dimension(self) -> int:
        entry = self.entry("DIMENSION")
        if not re.fullmatch(r"[0-9]{1,30}", entry.value):
            raise self.error(
                entry.line,
                f"DIMENSION must be a whole number, up to {MOST:,}, not {entry.value[:30]!r}.",
            )
        check_count(int(entry.value), f"{self.path}, line {entry.line}")
        return int(entry.value)

    def numbers(self, line: int, text: str) -> Floats:
        words = text.split()
        try:
            values = np.array(words, dtype=float)
        except ValueError:
            values = np.array([_number_or_nan(word) for word in words])
        usable = np.abs(values) <= LARGEST
        if not usable.all():
            word = words[usable.argmin()]
            raise self.error(line, f"{word[:30]!r} is not a usable number, such as 1234.5.")
        return values

    def all_numbers(self, section: _Entry) -> Floats:
        with suppress(ValueError):
            if section.value.strip():
                values = np.loadtxt([section.value.replace("\n", " ")], comments=None, ndmin=1)
                if (np.abs(values) <= LARGEST).all():
                    return values
        return np.concatenate([[], *(self.numbers(*row) for row in section.rows())])

    def nodes(self, keyword: str, count: int) -> tuple[list[str], Floats]:
        section = self.entry(keyword)
        points: dict[int, Floats] = {}
        for line, text in section.rows():
            values = self.numbers(line, text)
            if len(values) != 3 or values[0] % 1:
                raise self.error(line, f"expected a city's number, x and y, not {text[:40]!r}.")
            if int(values[0]) in points:
                raise self.error(line, f"city {values[0]:.0f} is listed twice.")
            if len(points) == count:
                raise self.error(line, f"there are more cities than the DIMENSION of {count}.")
            points[int(values[0])] = values[1:]
        if len(points) < count:
            raise self.error(
                section.last_line,
                f"{keyword} ends after {len(points)} of {count} cities. Is the file cut short?",
            )
        order = sorted(points)
        return [str(city) for city in order], np.array([points[city] for city in order])

    def matrix(self, count: int) -> Floats:
        layout = self.choice("EDGE_WEIGHT_FORMAT", ["FULL_MATRIX", *_TRIANGLES])
        section = self.entry("EDGE_WEIGHT_SECTION")
        listed = np.ones((count, count), dtype=bool)
        if layout in _TRIANGLES:
            listed = _TRIANGLES[layout].outer(np.arange(count), np.arange(count))
        values = self.all_numbers(section)
        found, needed = len(values), listed.sum()
        if found != needed:
            raise self.error(
                section.last_line,
                f"{layout} with a DIMENSION of {count} needs {needed:,} distances, but there are "
                f"{found:,}. {'Is the file cut short?' if found < needed else 'Check both.'}",
            )
        distances = np.zeros((count, count))
        distances[listed] = values
        np.fill_diagonal(distances, 0)  # files put 0, -1 or something huge there
        if distances.min() < 0:
            before = distances[listed].argmin()
            for line, text in section.rows():
                if (before := before - len(text.split())) < 0:
                    raise self.error(line, "a distance cannot be negative.")
        return np.where(listed, distances, distances.T)


def _number_or_nan(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return np.nan
