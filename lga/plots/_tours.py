"""Maps of cities, and tours of them."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.tours.distances import checked_stops
from lga.plots._style import COLOURS, axes, plain
from lga.problems import Cities

_MOST_NAMED = 30  # more names or arrows than this would hide the tour
_LANDMARKS = 300


def tour(cities: Cities, tour: ArrayLike | None = None, ax: Axes | None = None) -> Axes:
    """Draw the cities and, if one is given, a closed tour of them.

    Args:
        cities: a travelling salesman problem (TSP). Cities with no coordinates are placed so as to
            fit their distances, and the picture says so.
        tour: the cities' numbers, from 0 up, in the order of visiting. It may repeat some and miss
            others, which are then drawn hollow.
        ax: the axes to draw on, or None for a new figure.

    Returns:
        The axes, whose title gives the length of a complete tour.

    Example:
        >>> corners = [(0, 0), (4, 0), (4, 3), (0, 3)]
        >>> field = lga.problems.Cities.from_coordinates(corners, name="Field")
        >>> lga.plots.tour(field, [0, 2, 1, 3]).get_title()  # two diagonals and two short sides
        'Field: length 16'
    """
    count = len(cities.names)
    stops = None if tour is None else checked_stops(tour, len(cities.names))
    places = _layout(cities.distances) if cities.coordinates is None else cities.coordinates
    ax = _map(cities, places, ax)
    size = float(np.clip(40 / np.sqrt(count), 1, 7))
    missed = np.zeros(count, dtype=bool)

    if stops is not None:
        missed = ~np.isin(range(count), stops)
        route = places[np.append(stops, stops[:1])]
        ax.plot(*route.T, color=COLOURS[0], linewidth=min(1.5, 0.4 + size / 5))
        if count <= _MOST_NAMED:
            _arrows(ax, route)
        whole = len(stops) == count and not missed.any()
        verdict = f"length {cities.length(stops):,.8g}" if whole else "not a complete tour"
        ax.set_title(f"{plain(cities.name)}: {verdict}" if cities.name else verdict)

    ax.plot(*places[~missed].T, "o", color="black", markersize=size)
    ax.plot(*places[missed].T, "o", color=COLOURS[1], markerfacecolor="white", markersize=size)
    if count <= _MOST_NAMED:
        for name, (x, y) in zip(cities.names, places, strict=True):
            ax.annotate(plain(name), (x, y), (5, 5), textcoords="offset points")
    return ax


def _map(cities: Cities, places: Floats, ax: Axes | None) -> Axes:
    labels = ("longitude", "latitude") if cities.geographic else ("$x$", "$y$")
    if cities.coordinates is None:
        labels = ("positions fitted to the distances by classical scaling", "")
    ax = axes(ax, *labels, title=plain(cities.name))
    # Away from the equator, a degree of longitude is shorter than a degree of latitude.
    squeeze = np.cos(np.radians(places[:, 1].mean())) if cities.geographic else 1
    ax.set_aspect(1 / max(squeeze, 0.1), adjustable="datalim")
    if len(places) <= _MOST_NAMED:  # leave room for the names
        ax.update_datalim([places.max(axis=0) + 0.08 * np.ptp(places, axis=0).max()])
    return ax


def _arrows(ax: Axes, route: Floats) -> None:
    style = {"arrowstyle": "-|>", "color": COLOURS[0], "shrinkA": 0, "shrinkB": 0}
    for start, step in zip(route[:-1], np.diff(route, axis=0), strict=True):
        if step.any():
            ax.annotate("", start + 0.6 * step, start + 0.55 * step, arrowprops=style)


def _layout(distances: Floats) -> Floats:
    """Find flat positions that roughly keep the distances, by classical scaling.

    A few hundred landmarks fix the axes, and each city is placed by its distances from them.
    """
    count = len(distances)
    landmarks = np.linspace(0, count - 1, min(count, _LANDMARKS)).astype(int)
    unit = distances.max() or 1
    squares = ((distances[:, landmarks] + distances[landmarks].T) / (2 * unit)) ** 2
    products = -(squares - squares[landmarks].mean(axis=0)) / 2
    products -= products.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(products[landmarks])
    spread, directions = np.sqrt(values[[-1, -2]].clip(min=1e-12)), vectors[:, [-1, -2]]
    places: Floats = unit * products @ directions / spread
    return np.where(places[0] > 0, -places, places)  # the same way round on every computer
