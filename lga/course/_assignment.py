"""The assignment: whose board it is, and what a layout of it earns."""

import os
import re
from functools import cached_property, partial
from itertools import islice
from pathlib import Path

import numpy as np

from lga._core.arrays import Integers
from lga._core.errors import InputError
from lga._core.ready import ReadyProblem
from lga.course._board import CHIPS, climbed, length_of, plain, shuffles, wires_of
from lga.course._marking import UNANSWERED, expect
from lga.course._table import table

GUESSES = 1000
CLIMBS = 40
POINTS = (2, 4, 7, 10)
SAVINGS = (0, 10, 13)  # per cent of the hill climber's length, for the tiers above the first


class Board:
    """One student's instance of the assignment: 100 chips to place, joined by 300 wires.

    The word and the id fix it, whatever their case and spacing.

    Args:
        word: the instructor's word for this class.
        student: the student's id. Under `nbgrader autograde` it is ignored, and the id is the name
            of the submission's folder.

    Attributes:
        wires: shaped (300, 2), the two chips that each wire joins.
        problem: `board.problem()` is to minimise the length of wire.
            A layout gives the socket of each chip in turn.

    Example:
        >>> board = lga.course.Board("heron", "ab123")
        >>> board.wires.shape, int((board.wires == 0).sum())  # chip 0, like any other, has six
        ((300, 2), 6)
    """

    def __init__(self, word: str, student: str | int) -> None:
        if not isinstance(word, str) or not plain(word):
            raise InputError("The instructor's word must be some text, in quotes.")
        if os.environ.get("NBGRADER_EXECUTION") == "autograde":
            student = Path.cwd().parent.name  # it runs a notebook in autograded/STUDENT/ASSIGNMENT
        if not isinstance(student, str | int):
            raise InputError("Give your student id as text, in quotes.")
        self._word, self._student = plain(word), plain(str(student))
        self.wires = wires_of(self._word, self._student)
        self.wires.flags.writeable = False
        self.problem = ReadyProblem(
            partial(length_of, self.wires),
            permutation=CHIPS,
            minimize=True,
            vectorized=True,
            name="circuit board",
        )

    @cached_property
    def targets(self) -> dict[int, int]:
        """For each number of points, the greatest length of wire that earns it."""
        orders = partial(shuffles, self._word, self._student)
        guesses = np.array(list(islice(orders("guesses"), GUESSES)))
        climbs = sum(climbed(self.wires, start) for start in islice(orders("climbs"), CLIMBS))
        lengths = [
            int(length_of(self.wires, guesses.T).min()) - 1,
            *(climbs * (100 - saving) // (100 * CLIMBS) for saving in SAVINGS),
        ]
        return dict(zip(POINTS, lengths, strict=True))

    def mark(self, layout: str) -> int:
        """Measure a layout, and print its length and what it earns.

        Args:
            layout: as text, the socket of each chip in turn. Each of 0 to 99 must appear once.

        Returns:
            The points of the highest of the `targets` that it meets, or 0 if it meets none.

        Raises:
            WrongAnswer: if the layout is not valid, or the student's id is blank.
        """
        sockets = _read(layout)
        expect(self._student, "There is no student id. Fill it in, and search that board instead.")
        length = int(length_of(self.wires, sockets))
        points = max((each for each, most in self.targets.items() if length <= most), default=0)
        print(f"{self._title()}\nYour layout needs {length} units of wire.")
        print(f"It earns {points} of {POINTS[-1]} points.")
        if not points:
            print("That is no better than guessing. Was it made for another id, or another word?")
        return points

    def _title(self) -> str:
        if not self._student:
            return "This board is nobody's, and earns no marks. Fill in your student id."
        return f"The board of student {self._student!r}, for the word {self._word!r}."

    def __repr__(self) -> str:
        tiers = ["beat random search", "match the hill climber"]
        tiers += [f"{saving}% shorter than the hill climber" for saving in SAVINGS[1:]]
        shown = table({"tier": tiers, "length at most": self.targets.values(), "points": POINTS})
        return f"{self._title()}\n\n{shown!r}"


def _read(layout: object) -> Integers:
    """Insist on text: an answer that a search hands over would be missing when it is marked."""
    expect(
        isinstance(layout, str),
        "Print your layout, and paste the numbers between the quotes. The search is not run again "
        "when your work is marked.",
    )
    words = re.sub(r"array|np\.int\d+|[][(),]", " ", str(layout)).split()
    expect(words, UNANSWERED)
    for word in words:
        expect(
            re.fullmatch("[0-9]{1,9}", word) and int(word) < CHIPS,
            f"A socket is a whole number from 0 to {CHIPS - 1}, and {word[:20]!r} is not.",
        )
    expect(len(words) == CHIPS, f"Give a socket for each of {CHIPS} chips. You gave {len(words)}.")
    sockets = np.array([int(word) for word in words])
    held = np.bincount(sockets)
    expect(
        held.max() == 1, f"Socket {held.argmax()} holds {held.max()} chips. It has room for one."
    )
    return sockets
