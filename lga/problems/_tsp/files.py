"""Reading cities from a file, whose kind is told by what it holds."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from lga._core.errors import InputError
from lga._io.bundle import DATA
from lga._io.tables import Table
from lga._io.text import has_more_lines, read_text
from lga.problems._tsp.cities import FEWEST, MOST, Cities
from lga.problems._tsp.columns import asked_roles
from lga.problems._tsp.tables import from_table, lists_roads
from lga.problems._tsp.tsplib import from_tsplib, is_tsplib

__all__ = ["EIGHT_CITIES", "read_cities"]

MOST_ROADS = 250_000  # both ways between 500 cities
_SPARE_LINES = 2 * MOST  # for titles, and for notes that run over several lines


def read_cities(
    path: str | PathLike[str], columns: str | None = None, header: bool | None = None
) -> Cities:
    """Read from 3 to 5,000 cities from a TSPLIB file, or from a CSV.

    A CSV holds a list of places, a list of roads (from, to, distance), or a matrix of distances,
    each row being those from one city. Latitude and longitude give great circles, in km.

    Args:
        path: the file. Its kind is told from what it holds.
        columns: what each column is, such as "name,x,y" or "skip,latitude,longitude", if the file
            leaves that in doubt. The other words are z, from, to and distance.
        header: whether a first row of numbers is a header, if the file leaves that in doubt.

    Returns:
        The `Cities`, whose `problem()` is the search for the shortest tour.

    Raises:
        InputError: with the line and the cause, if the file is damaged or ambiguous.

    Example:
        >>> np.savetxt("towns.csv", ["name,x,y", "Ash,0,0", "Elm,4,0", "Oak,4,3"], fmt="%s")
        >>> cities = lga.problems.read_cities("towns.csv")
        >>> cities.names, cities.length([0, 1, 2])
        (('Ash', 'Elm', 'Oak'), 12.0)
    """
    roles = None if columns is None else asked_roles(columns)
    path, text = Path(path), read_text(path)
    if is_tsplib(text):
        if roles or header is not None:
            raise InputError(f"{path} is a TSPLIB file, which needs no columns or header given.")
        return from_tsplib(path, text)
    _check_size(path, text, roles)
    return from_table(path, Table(path, text).rows(), roles, header)


def _check_size(path: Path, text: str, roles: list[str] | None) -> None:
    """Refuse far too many cities before any time or memory is spent on them."""
    advice = f"The number of cities must be from {FEWEST} to {MOST:,}."
    first = text[:500_000].split("\n")
    if max(line.count(separator) for line in first for separator in ",;\t|") > 2 * MOST:
        raise InputError(f"{path} has a row of over {2 * MOST:,} cells. {advice}")
    if not has_more_lines(text, MOST + _SPARE_LINES):
        return
    if not lists_roads(Table(path, "\n".join(first[:-1][:200])).rows(), roles):
        raise InputError(f"{path} has over {MOST + _SPARE_LINES:,} rows. {advice}")
    if has_more_lines(text, MOST_ROADS):
        raise InputError(f"{path} lists over {MOST_ROADS:,} roads. Give a matrix of distances.")


#: The cities a to h of Coley's Table 4.1, with distances in km.
EIGHT_CITIES = replace(read_cities(DATA / "eight-cities.csv"), name="Coley's eight cities")
