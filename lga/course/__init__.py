"""What the notebooks use: `check` for answers, `table` for values, `live` panels, and more."""

from lga.course._assignment import Board
from lga.course._check import check
from lga.course._gallery import gallery
from lga.course._live import live
from lga.course._marking import WrongAnswer
from lga.course._one_generation import one_generation
from lga.course._sick_runs import case_record
from lga.course._stored import stored
from lga.course._table import table

__all__ = [
    "Board",
    "WrongAnswer",
    "case_record",
    "check",
    "gallery",
    "live",
    "one_generation",
    "stored",
    "table",
]
