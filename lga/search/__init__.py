"""What is built on the engine's loop: solving in one call, racing, climbing and tuning."""

from lga.search._algorithm_1 import algorithm_1
from lga.search._climb import climb
from lga.search._direct_search import direct_search
from lga.search._improved import Improved
from lga.search._load import load
from lga.search._race import race
from lga.search._race_result import Race
from lga.search._shrink_bounds import Rounds, shrink_bounds
from lga.search._solve import solve
from lga.search._tune import Tuning, tune

__all__ = [
    "Improved",
    "Race",
    "Rounds",
    "Tuning",
    "algorithm_1",
    "climb",
    "direct_search",
    "load",
    "race",
    "shrink_bounds",
    "solve",
    "tune",
]
