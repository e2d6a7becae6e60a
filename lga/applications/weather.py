"""A real year of weather, from a standard file, for the studies of Coley §6.2 and §6.6.

pvlib, which comes with the extra `studies`, parses the file and finds the sun.
"""

import csv
import io
import warnings
from dataclasses import dataclass
from importlib import import_module
from importlib.resources import files
from os import PathLike
from typing import Any

import numpy as np

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga._core.extras import require
from lga._io.text import read_lines
from lga.applications.thermal import Weather

__all__ = ["PLACES", "Year", "read"]

#: The file for each typical year that comes with pvlib, from the US National Renewable Energy
#: Laboratory.
PLACES = {"Greensboro": "723170TYA.CSV", "Sand Point": "703165TY.csv"}

_GROUND = 0.2  # the share of the light that the ground reflects
_DAYS = np.arange("2001-01-01", "2002-01-01", dtype="datetime64[D]")  # any year without a leap day
_MONTHS = _DAYS.astype("datetime64[M]").astype(int) % 12
_HOURS = _DAYS[:, None] + np.arange(24).astype("timedelta64[h]")
_SITE = [("latitude", "latitude", 90), ("longitude", "longitude", 180), ("TZ", "time zone", 14)]
# The codes for a missing value (-9900 in TMY3; 99.9 and 9999 in EPW) all lie outside these limits.
_COLUMNS = {
    "temp_air": ("air temperature", -90, 70),
    "dni": ("direct sunshine", 0, 1500),
    "dhi": ("light from the sky", 0, 1500),
    "ghi": ("total sunshine", 0, 1500),
}


@dataclass(frozen=True, eq=False)
class Year:
    """A year from `read`, in arrays shaped (day, hour). Hour 0 is from 0:00 to 1:00, standard time.

    Attributes:
        latitude: in degrees north.
        temperature: in °C.
        beam: the direct sunshine on a surface that faces the sun, in W/m².
        sky: the light from the rest of the sky on level ground, in W/m².
        south, west, up: the parts of a unit vector that points at the sun in mid-hour.
    """

    latitude: float
    temperature: Floats
    beam: Floats
    sky: Floats
    south: Floats
    west: Floats
    up: Floats

    @property
    def level(self) -> Floats:
        """All the light on level ground, in W/m²."""
        return self.sky + self.beam * np.maximum(self.up, 0)

    @property
    def diffuse(self) -> Floats:
        """The light on any wall from half of an even sky and half of the ground, in W/m²."""
        return (self.sky + _GROUND * self.level) / 2

    def typical_weeks(self) -> Weather:
        """Take from each month the seven days in a row most like it in warmth and sunshine.

        Returns:
            Twelve weeks for `buildings`, in °C and W/m², shaped (day, hour, week).
        """
        daily = np.column_stack([self.temperature.mean(axis=1), self.level.mean(axis=1)])
        firsts = []
        for month in range(12):
            days = np.flatnonzero(month == _MONTHS)
            weeks = np.array([daily[first : first + 7].mean(axis=0) for first in days[:-6]])
            spread = daily[days].std(axis=0) + 1e-9  # a polar night has none
            unlike = (((weeks - daily[days].mean(axis=0)) / spread) ** 2).sum(axis=1)
            firsts.append(days[unlike.argmin()])
        return self._weeks(firsts)

    def all_weeks(self) -> Weather:
        """Cut the year into 52 weeks, which take about four times as long to simulate as twelve.

        Returns:
            Weeks for `buildings`, in °C and W/m², shaped (day, hour, week), without 31 December.
        """
        return self._weeks(list(range(0, 364, 7)))

    def _weeks(self, firsts: list[int]) -> Weather:
        days = np.arange(7)[:, None] + firsts
        # A building's front faces the equator, so the south of the world is seen in a mirror.
        to_equator = self.south if self.latitude >= 0 else -self.south
        parts = self.temperature, self.beam, self.diffuse, to_equator, self.west, self.up
        return Weather(*(part[days].transpose(0, 2, 1) for part in parts))


def read(source: str | PathLike[str]) -> Year:
    """Read a year of hourly weather.

    Nothing is guessed: a missing or impossible temperature or sunshine is an error that gives its
    line.

    Args:
        source: one of the `PLACES` by name, or a TMY3 or EPW file of up to 50 MB. The file must
            hold every hour of one year, from 1 January. A leap day is left out.

    Returns:
        The year, in °C and W/m².

    Example:
        >>> alaska = lga.applications.weather.read("Sand Point")
        >>> round(alaska.latitude), alaska.temperature.shape
        (55, (365, 24))
    """
    require("studies", "pvlib")
    pvlib = import_module("pvlib")
    named = isinstance(source, str) and source in PLACES
    path = str(files("pvlib") / "data" / PLACES[str(source)]) if named else source
    try:
        text = read_lines(path)
    except InputError as error:
        raise InputError(f"{error} Give a TMY3 or EPW file, or one of {list(PLACES)}.") from None

    table, site, numbers = _parse(pvlib, source, _as_published(source, text))
    values = {column: _column(source, table, column, numbers) for column in _COLUMNS}
    _check_the_sun(pvlib, source, site, values)
    sun = _sun(pvlib, site)
    return Year(site["latitude"], values["temp_air"], values["dni"], values["dhi"], *sun)


def _as_published(source: object, text: list[str]) -> dict[int, str]:
    """Number the lines that are not empty, and undo a spreadsheet's separators and quotes."""
    lines = {number: line for number, line in enumerate(text, 1) if line.strip(' \t,;"')}
    separator = max(",;\t", key=next(iter(lines.values()), "").count)
    # pvlib would split a cell at a comma. Between semicolons, that is a decimal mark.
    inside = str.maketrans({",": "." if separator == ";" else " ", '"': ""})
    for number, line in lines.items():
        if separator != "," or '"' in line or ", " in line:
            try:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error:
                raise InputError(f"{source}, line {number}: a value is far too long.") from None
            lines[number] = ",".join(cell.strip().translate(inside) for cell in cells)
    return lines


def _parse(pvlib: Any, source: object, lines: dict[int, str]) -> tuple[Any, Any, list[int]]:
    """Give the table of 8,760 hours, the facts about the site, and the line of each hour."""
    text = [line.rstrip(",") for line in lines.values()]
    is_epw = bool(text) and text[0].upper().startswith("LOCATION,")
    if not is_epw and not (len(text) > 1 and text[1].startswith("Date (MM/DD/YYYY),")):
        raise InputError(
            f"{source} does not begin like an EPW file (LOCATION,...) or a TMY3 file (the site, "
            "then Date (MM/DD/YYYY),...). Use the file as it was published."
        )
    numbers = list(lines)[8 if is_epw else 2 :]
    if len(numbers) not in (8760, 8784):
        raise InputError(
            f"{source} has {len(numbers):,} rows of weather, but a year has 8,760 hours. It may "
            "have lost or gained rows, or not be hourly."
        )
    # A lost or extra comma would move every later value into the wrong column.
    commas = np.array([lines[number].count(",") for number in numbers])
    if (odd := commas != np.median(commas)).any():
        raise InputError(f"{source}, line {numbers[odd.argmax()]}: too many or too few values.")

    try:
        # Given text and not a name, pvlib never takes the name for an address to download.
        reader = pvlib.iotools.read_epw if is_epw else pvlib.iotools.read_tmy3
        with warnings.catch_warnings():  # `_column` says more about words among the numbers
            warnings.simplefilter("ignore", import_module("pandas").errors.DtypeWarning)
            table, site = reader(io.StringIO("\n".join(text)))
        table = table[list(_COLUMNS)].assign(stamp=_stamps(table, is_epw))
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError) as error:
        cause = str(error).partition("\n")[0][:120]
        raise InputError(f"{source} has a damaged heading, date or time: {cause}") from None
    for key, name, most in _SITE:
        if not abs(site[key]) <= most:
            raise InputError(f"{source}: the {name} on its first line, {site[key]}, is impossible.")

    kept = ~table["stamp"].str.startswith("02-29").to_numpy()
    table, numbers = table[kept], np.array(numbers)[kept].tolist()
    # Both formats name an hour by its end, so a day runs from hour 1 to hour 24.
    due = [f"{str(day)[5:]} hour {hour}" for day in _DAYS for hour in range(1, 25)]
    for number, stamp, expected in zip(numbers, table["stamp"], due, strict=False):
        if stamp != expected:
            raise InputError(f"{source}, line {number}: expected {expected}, but found {stamp}.")
    if len(numbers) != len(due):
        raise InputError(f"{source} has {len(numbers):,} hours besides any leap day, not 8,760.")
    return table, site, numbers


def _stamps(table: Any, is_epw: bool) -> list[str]:
    """Use the file's own dates. pvlib labels TMY3 hours by their ends, and EPW by the starts."""
    if is_epw:
        parts = zip(table["month"], table["day"], table["hour"], strict=True)
    else:
        dates, times = table["Date (MM/DD/YYYY)"].str.split("/"), table["Time (HH:MM)"].str
        parts = zip(dates.str[0], dates.str[1], times.split(":").str[0], strict=True)
    return [f"{int(month):02}-{int(day):02} hour {int(hour)}" for month, day, hour in parts]


def _column(source: object, table: Any, column: str, numbers: list[int]) -> Floats:
    name, lowest, highest = _COLUMNS[column]
    values = import_module("pandas").to_numeric(table[column], errors="coerce").to_numpy(float)
    if (bad := ~((lowest <= values) & (values <= highest))).any():
        first = bad.argmax()
        raise InputError(
            f"{source}, line {numbers[first]}: the {name} is {table[column].iloc[first]}"
            f", which is missing or impossible ({bad.sum():,} of the hours are). Fill in values "
            f"from {lowest} to {highest}, or use another file."
        )
    return np.reshape(values, _HOURS.shape)


def _sun(pvlib: Any, site: Any) -> tuple[Floats, Floats, Floats]:
    """Point at the sun in the middle of each hour, since sunshine is averaged over the hour."""
    universal = _HOURS.ravel() + np.timedelta64(round(30 - 60 * site["TZ"]), "m")
    times = import_module("pandas").DatetimeIndex(universal.astype("datetime64[ns]"), tz="UTC")
    sun = pvlib.solarposition.ephemeris(times, site["latitude"], site["longitude"])
    height, bearing = np.radians(sun[["elevation", "azimuth"]].to_numpy().T).reshape(2, -1, 24)
    return -np.cos(height) * np.cos(bearing), -np.cos(height) * np.sin(bearing), np.sin(height)


def _check_the_sun(pvlib: Any, source: object, site: Any, values: dict[str, Floats]) -> None:
    """Catch a wrong site or clock: the sky and the slanting beam must add up to the total."""
    if not values["dni"].any():
        raise InputError(f"{source} has no direct sunshine all year. Is that column missing?")

    def misfit(zone: float) -> float:
        slanting = values["dni"] * np.maximum(_sun(pvlib, site | {"TZ": zone})[2], 0)
        return float(np.abs(values["dhi"] + slanting - values["ghi"]).sum())

    stated, total = site["TZ"], values["ghi"].sum()
    if misfit(stated) <= min(0.1 * total, misfit(stated - 1), misfit(stated + 1)):
        return
    # Some published files, such as those from PVGIS, keep another clock than the one they state.
    best = min(np.arange(-12, 14.25, 0.25).tolist(), key=misfit)
    advice = f" If the place is right, change the time zone from {stated:g} to {best:g}."
    raise InputError(
        f"{source}: the sunshine does not fit the sun's path. Check the latitude, longitude and "
        "time zone on its first line: south and west are negative, and the hours must be in local "
        f"standard time.{advice if misfit(best) < 0.03 * total else ''}"
    )
