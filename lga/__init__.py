"""Coley's *An Introduction to Genetic Algorithms for Scientists and Engineers*, made runnable.

State a `Problem`, choose `Settings`, and get a `Result` from `lga.lgados.run`, the port of the
book's program, or from `lga.evolve`, the engine that makes hundreds of runs at once.

For a problem of your own, `solve` chooses a method, `race` compares methods at equal cost, and
`Search` waits while you measure each candidate yourself.
"""

from typing import TYPE_CHECKING

from lga import analysis, lgados, operators, problems
from lga._core.errors import FitnessError, FitnessWarning, InputError
from lga._core.later import submodules as _submodules
from lga.engine import Islands, Search, evolve
from lga.population import Individuals, Population
from lga.problem import Problem
from lga.result import Curves, History, Individual, Result
from lga.search import (
    Improved,
    Race,
    Rounds,
    Tuning,
    algorithm_1,
    climb,
    direct_search,
    load,
    race,
    shrink_bounds,
    solve,
    tune,
)
from lga.settings import Settings
from lga.unknowns import Choice, Real, Whole

__version__ = "0.2.0"

if TYPE_CHECKING:
    from lga import applications as applications
    from lga import companions as companions
    from lga import course as course
    from lga import plots as plots
else:
    __getattr__ = _submodules(__name__)  # these four are slow to load, and often not needed


__all__ = [
    "Choice",
    "Curves",
    "FitnessError",
    "FitnessWarning",
    "History",
    "Improved",
    "Individual",
    "Individuals",
    "InputError",
    "Islands",
    "Population",
    "Problem",
    "Race",
    "Real",
    "Result",
    "Rounds",
    "Search",
    "Settings",
    "Tuning",
    "Whole",
    "algorithm_1",
    "analysis",
    "climb",
    "direct_search",
    "evolve",
    "lgados",
    "load",
    "operators",
    "problems",
    "race",
    "shrink_bounds",
    "solve",
    "tune",
]
