"""The travelling salesman problem (Coley §4.1): some cities, and the distances between them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Integers
from lga._core.errors import InputError
from lga._core.ready import ReadyProblem
from lga._core.tours.distances import checked_distances, checked_stops, tour_lengths

FEWEST, MOST = 3, 5000  # the distances between 5,000 cities fill 200 MB
LARGEST = 1e100  # a number that can still be squared and summed
EARTH_RADIUS = 6371.0088  # km, the mean

Metric = Callable[[Floats, Floats], Floats]  # the distances from one point to many


@dataclass(frozen=True, eq=False, repr=False)
class Cities:
    """Cities to visit. A tour lists their numbers, from 0 up, and then returns to its start.

    Attributes:
        name: what to call the problem in tables and plots.
        names: what to call each city.
        distances: `distances[i, j]` is the distance from city i to city j. It need not equal
            the distance back. The diagonal is set to zero.
        coordinates: where to draw each city, shaped (city, 2), or None if that is not known.
        geographic: whether the coordinates are degrees of longitude and latitude, in that order.
        unused: the headings of any columns of a file that were left out.

    Example:
        >>> cities = lga.problems.Cities.from_coordinates([(0, 0), (4, 0), (4, 3), (0, 3)])
        >>> cities.length([0, 1, 2, 3]), cities.length([0, 2, 1, 3])  # round the edge, and across
        (14.0, 16.0)
    """

    name: str
    names: Sequence[str]
    distances: Floats
    coordinates: Floats | None = None
    geographic: bool = False
    unused: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        count = len(self.names)
        check_count(count)
        distances = checked_distances(self.distances, count)
        distances.flags.writeable = False
        object.__setattr__(self, "names", tuple(map(str, self.names)))
        object.__setattr__(self, "distances", distances)
        if self.coordinates is not None:
            object.__setattr__(self, "coordinates", _points(self.coordinates, count))

    @classmethod
    def from_coordinates(
        cls,
        coordinates: ArrayLike,
        names: Sequence[str] | None = None,
        name: str = "",
        geographic: bool = False,
    ) -> "Cities":
        """Make a travelling salesman problem (TSP) from points on a map.

        Args:
            coordinates: shaped (city, 2), for 3 to 5,000 cities.
            names: what to call each city. None calls them 1, 2, 3 and so on.
            name: what to call the problem.
            geographic: whether the points are (longitude, latitude) in degrees, and not (x, y).

        Returns:
            Cities joined by straight lines or, if `geographic`, by great circles in km.
        """
        points = _points(coordinates, None if names is None else len(names))
        check_count(len(points))
        if geographic and np.abs(points[:, 1]).max() > 90:
            raise InputError("A latitude is beyond 90 degrees. Give each longitude first.")
        distances = all_distances(points, great_circle if geographic else straight_line)
        names = numbered(len(points)) if names is None else names
        return cls(name, names, distances, points, geographic)

    def __repr__(self) -> str:
        return f"<Cities {self.name!r}: {len(self.names)} cities>"

    @cached_property
    def problem(self) -> ReadyProblem:
        """The search for the shortest tour. As with a knapsack, write `cities.problem()`.

        It takes an optional `name`, for tables and plots. Without the brackets it works too.
        """
        return ReadyProblem(
            self._lengths,
            permutation=len(self.names),
            minimize=True,
            vectorized=True,
            name=self.name,
        )

    def length(self, tour: ArrayLike) -> float:
        """Measure a tour.

        Args:
            tour: the number of each city, from 0 up, once each and in the order of the visits.

        Returns:
            The whole distance, including the way home.
        """
        stops = checked_stops(tour, len(self.names))
        if sorted(stops) != list(range(len(self.names))):
            raise InputError(f"A tour must visit each of the {len(self.names)} cities once.")
        return float(self._lengths(stops))

    def _lengths(self, tours: Integers) -> Floats:
        return tour_lengths(self.distances, tours)


def check_count(count: int, place: str = "") -> None:
    """Refuse too few cities, or too many, before any room is made for them."""
    subject = f"{place}: the" if place else "The"
    if not FEWEST <= count <= MOST:
        raise InputError(
            f"{subject} number of cities is {count:,}. It must be from {FEWEST} to {MOST:,}."
        )


def numbered(count: int) -> list[str]:
    """Name cities that have no names."""
    return [str(number) for number in range(1, count + 1)]


def all_distances(points: Floats, metric: Metric) -> Floats:
    """Fill in the matrix a row at a time, which spares memory and makes it exactly symmetric."""
    distances = np.zeros((len(points), len(points)))
    for city, point in enumerate(points):
        distances[city, :city] = distances[:city, city] = metric(point, points[:city])
    return distances


def straight_line(point: Floats, others: Floats) -> Floats:
    """Measure on a flat map."""
    distances: Floats = np.sqrt(((others - point) ** 2).sum(axis=1))
    return distances


def great_circle(point: Floats, others: Floats) -> Floats:
    """Measure in km over a spherical Earth, by the haversine formula."""
    east, north = np.sin(np.radians(others - point).T / 2) ** 2
    haversine = north + np.cos(np.radians(point[1])) * np.cos(np.radians(others[:, 1])) * east
    distances: Floats = 2 * EARTH_RADIUS * np.arcsin(np.sqrt(haversine.clip(0, 1)))
    return distances


def _points(coordinates: ArrayLike, count: int | None) -> Floats:
    wanted = "The coordinates must have a row of 2 numbers for each city"
    try:
        points = np.array(coordinates, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{wanted}.") from None
    if points.shape[1:] != (2,) or count not in (None, len(points)):
        raise InputError(f"{wanted}, but their shape is {points.shape}.")
    if not (np.abs(points) <= LARGEST).all():
        raise InputError(f"Every coordinate must be a finite number, below {LARGEST:g} in size.")
    points.flags.writeable = False
    return points
