"""Checking a table of distances and a tour, and measuring the tour."""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Integers
from lga._core.errors import InputError


def square_table(distances: ArrayLike) -> Floats:
    """Insist on a square table of real numbers, for two cities or more."""
    wanted = (
        "The distances must be a square table of numbers, with a row and a column for each city"
    )
    try:
        table = np.asarray(distances)
    except ValueError:
        raise InputError(f"{wanted}, but the rows differ in length.") from None
    if table.dtype.kind in "OU":  # as from a spreadsheet, which may keep numbers as text
        with suppress(TypeError, ValueError, OverflowError):
            table = table.astype(float)
    if table.dtype.kind not in "biuf":
        raise InputError(f"{wanted}, but these are not all real numbers.")
    if table.ndim != 2 or table.shape[0] != table.shape[1]:
        hint = " If these are coordinates, work out the distances between them first."
        raise InputError(f"{wanted}, but the shape is {table.shape}.{hint * (table.ndim == 2)}")
    if len(table) < 2:
        raise InputError(f"A tour needs at least 2 cities, not {len(table)}.")
    return table


def checked_distances(distances: ArrayLike, cities: int | None = None) -> Floats:
    """Give a copy in floats. No tour uses the diagonal, so whatever it held becomes zero."""
    table = np.array(square_table(distances), dtype=float, order="C")
    if cities not in (None, len(table)):
        raise InputError(
            f"There are {cities} cities, but the distances are for {len(table)}. "
            "Give a table with a row for each."
        )
    np.fill_diagonal(table, 0)
    usable = (table >= 0) & (table < 1e300)  # any more, and a tour's length might overflow
    if not usable.all():
        row, column = np.unravel_index(usable.argmin(), table.shape)
        raise InputError(
            f"The distance at [{row}, {column}] is {table[row, column]:g}, but each must be from "
            "0 to 1e300. To forbid a road, make it longer than any sensible tour."
        )
    return table


def checked_stops(tour: ArrayLike, cities: int) -> Integers:
    """Return `tour` as an array, if it is a list of the numbers of so many cities."""
    stops = np.asarray(tour)
    if stops.ndim != 1 or stops.dtype.kind not in "iuf" or not np.isin(stops, range(cities)).all():
        raise InputError(f"A tour must be one list of city numbers, from 0 to {cities - 1}.")
    return stops.astype(np.intp)


def tour_lengths(table: Floats, tours: Integers) -> Floats:
    """Measure closed tours, one in each column."""
    return np.asarray(table[tours, np.roll(tours, -1, axis=0)].sum(axis=0))
