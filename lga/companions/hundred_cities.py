"""A stand-in for the 100 random cities of Michalewicz §1.3, which he does not print.

Ours are scattered over a square of side 10,000, and distances are rounded to whole numbers.
"""

import numpy as np

from lga.problems import Cities

__all__ = ["CITIES", "SHORTEST_TOUR"]

_PLACES = np.random.default_rng(1992).integers(10_000, size=(100, 2))
_EXACT = Cities.from_coordinates(_PLACES, name="100 random cities")

#: The cities. Whole distances add up alike on every processor.
CITIES = Cities(_EXACT.name, _EXACT.names, _EXACT.distances.round(), _EXACT.coordinates)

#: A tour of length 76,398. Integer programming proves that none is shorter.
SHORTEST_TOUR = (
    0, 50, 86, 84, 61, 60, 78, 37, 10, 49, 73, 27, 24, 48, 12, 76, 43, 91, 2, 5,
    14, 70, 17, 87, 30, 33, 94, 51, 3, 95, 79, 20, 38, 74, 15, 93, 56, 19, 75, 32,
    46, 18, 65, 40, 68, 66, 69, 80, 88, 52, 67, 97, 53, 92, 6, 26, 16, 99, 22, 11,
    25, 45, 23, 63, 58, 47, 90, 54, 71, 64, 72, 98, 96, 59, 9, 55, 82, 28, 89, 35,
    81, 77, 44, 4, 57, 8, 36, 31, 13, 1, 21, 62, 34, 29, 83, 42, 39, 7, 41, 85,
)  # fmt: skip
