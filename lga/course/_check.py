"""Checking the answer to an exercise."""

import inspect
import os
import sys
from collections.abc import Callable
from contextlib import redirect_stderr
from importlib import import_module
from pkgutil import iter_modules

from lga._core.errors import InputError
from lga.course import _exercises
from lga.course._marking import UNANSWERED, WrongAnswer, crash_hint, expect
from lga.course._watching import USUAL_SECONDS, StuckError, students_lines, watched


def all_checks() -> dict[str, Callable[..., None]]:
    """Gather the `CHECKS` of every module in `_exercises`."""
    modules = [
        f"{_exercises.__name__}.{module.name}" for module in iter_modules(_exercises.__path__)
    ]
    return {
        exercise: marker
        for module in modules
        for exercise, marker in getattr(import_module(module), "CHECKS", {}).items()
    }


def check(exercise: str, *answers: object) -> None:
    """Mark an answer. If it is right, print a line such as "Exercise 1.1: right."

    Args:
        exercise: the name of the check, such as "1.1" or "2.4b".
        answers: the values or functions that the exercise asks for, in its order.

    Raises:
        WrongAnswer: with a hint, if an answer is wrong or missing, or its code fails or hangs.

    Example:
        >>> try:
        ...     lga.course.check("1.1", ...)
        ... except lga.course.WrongAnswer as hint:
        ...     print(hint)
        Exercise 1.1, not yet.
        There is no answer yet. Fill in the cell above and run it, then run this one.
    """
    checks = all_checks()
    if str(exercise) not in checks:
        raise InputError(f"No check is called {exercise!r}. Choose from {', '.join(checks)}.")
    marker = checks[str(exercise)]
    wanted = list(inspect.signature(marker).parameters)
    try:
        expect(not any(answer is None or answer is ... for answer in answers), UNANSWERED)
        expect(len(answers) == len(wanted), f"This check takes: {', '.join(wanted)}.")
        _run(marker, answers)
    except WrongAnswer as wrong:
        raise WrongAnswer(f"Exercise {exercise}, not yet. {wrong}") from None
    print(f"Exercise {exercise}: right.")


def _run(marker: Callable[..., None], answers: tuple[object, ...]) -> None:
    seconds = getattr(marker, "seconds", USUAL_SECONDS)
    if os.environ.get("NBGRADER_EXECUTION") == "autograde":
        seconds *= 5  # the marker's machine may be slower than the student's
    try:
        # nbgrader takes anything on stderr for a failure, even a progress bar.
        with redirect_stderr(sys.stdout), watched(seconds, sys._getframe()):
            marker(*answers)
    except StuckError as error:
        # The loop may be in any of the calls that were under way.
        lines = "\nwhich had reached ".join(students_lines(error)[:4])
        raise WrongAnswer(
            f"Your code was still running after {seconds:g} seconds, at {lines}\n"
            "Look for a loop that never ends. Does anything inside it change its condition?"
        ) from None
    except WrongAnswer:
        raise
    except Exception as error:
        if not students_lines(error):
            raise  # the fault is the check's own
        raise WrongAnswer(crash_hint("code", error)) from None
