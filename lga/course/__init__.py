"""What the notebooks use: `check` for answers, `table` for values, `live` panels, and more."""

from lga.course._assignment import Board
from lga.course._check import check
from lga.course._copying import copy_course
from lga.course._figures import figures, save_figures
from lga.course._gallery import gallery
from lga.course._live import live
from lga.course._marking import WrongAnswer
from lga.course._one_generation import one_generation
from lga.course._sick_runs import case_record
from lga.course._site import build_site
from lga.course._stored import experiments, rerun, stored
from lga.course._table import table

__all__ = [
    "Board",
    "WrongAnswer",
    "build_site",
    "case_record",
    "check",
    "copy_course",
    "experiments",
    "figures",
    "gallery",
    "live",
    "one_generation",
    "rerun",
    "save_figures",
    "stored",
    "table",
]
