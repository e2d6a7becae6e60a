"""Ready-made problems, and problems from typed formulas and from files of cities."""

from lga.problems._deceptive import deceptive
from lga.problems._formula import from_formula
from lga.problems._functions import BY_NAME, F1, F2, F3, F4, F5, F6, LISTING, SQUARE, named
from lga.problems._knapsack import Knapsack
from lga.problems._tsp.cities import Cities
from lga.problems._tsp.files import EIGHT_CITIES, read_cities

__all__ = [
    "BY_NAME",
    "EIGHT_CITIES",
    "F1",
    "F2",
    "F3",
    "F4",
    "F5",
    "F6",
    "LISTING",
    "SQUARE",
    "Cities",
    "Knapsack",
    "deceptive",
    "from_formula",
    "named",
    "read_cities",
]
