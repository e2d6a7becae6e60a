"""The book's algorithm on arrays shaped (run, individual, gene), with every step replaceable."""

from importlib import import_module
from typing import TYPE_CHECKING

from lga.engine._evolve import evolve
from lga.engine._islands import Islands
from lga.engine._search import Search

# The other names belong to `lga.search`, but programs may still import them from here.
if TYPE_CHECKING:
    from lga.search import (
        Improved,
        Rounds,
        Tuning,
        algorithm_1,
        climb,
        direct_search,
        shrink_bounds,
        tune,
    )
else:

    def __getattr__(name: str) -> object:
        if name in __all__:
            return getattr(import_module("lga.search"), name)
        raise AttributeError(f"module 'lga.engine' has no attribute {name!r}")


__all__ = [
    "Improved",
    "Islands",
    "Rounds",
    "Search",
    "Tuning",
    "algorithm_1",
    "climb",
    "direct_search",
    "evolve",
    "shrink_bounds",
    "tune",
]
