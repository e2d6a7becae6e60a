"""What printing a race says."""

import itertools
import math
import textwrap
from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from lga._core.arrays import Flags, Floats
from lga._core.columns import aligned
from lga._core.digits import written
from lga._core.intervals import median_interval, share_interval
from lga.search._rank_test import DIGITS

if TYPE_CHECKING:
    from lga.search._race_result import Race

NEAR_ENOUGH = 1e-6  # a search on real numbers seldom lands exactly on a known optimum


def as_text(race: "Race") -> str:
    """Lay the race out for a terminal."""
    closing = [textwrap.fill(each, 100) for each in (*_notes(race), race.verdict)]
    return "\n".join([_heading(race), "", *aligned(_table(race)), "", *closing])


def as_html(race: "Race") -> str:
    """Lay the race out for a notebook."""
    rows = ""
    for number, row in enumerate(_table(race)):
        tag = "td" if number else "th"
        cells = (f'<{tag} style="text-align: left">{escape(cell)}</{tag}>' for cell in row)
        rows += f"<tr>{''.join(cells)}</tr>"
    notes = "".join(f"<p>{escape(note)}</p>" for note in _notes(race))
    # The class keeps Jupyter from reading dollar signs in a label as mathematics.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p>{escape(_heading(race))}</p>'
        f"<table>{rows}</table>{notes}<p><b>{escape(race.verdict)}</b></p></div>"
    )


def verdict(race: "Race") -> str:
    """Name a winner, or else say who is still in the running and who is not."""
    labels, test = race._order, f"rank test at the {100 * race.level:g}% level"
    if not any(np.isfinite(scores).any() for scores in race.scores.values()):
        return "No winner: no run found a point that is feasible and has a fitness."
    if len(labels) == 1:
        return f"No winner: {labels[0]} had no rival."
    if race.winner is not None:
        rivals = [label for label in labels if label != race.winner]
        return f"The winner is {race.winner}, which beats {_listed(rivals)} ({test})."
    pairs = math.comb(len(labels), 2)
    if race.runs < 100 and 2 * pairs / math.comb(2 * race.runs, race.runs) > race.level:
        least = next(n for n in itertools.count(1) if 2 * pairs / math.comb(2 * n, n) <= race.level)
        return f"No winner: a {test} can show nothing from so few runs. Make at least {least}."
    unbeaten = [one for one in labels if not any(race.beats(other, one) for other in labels)]
    first = (unbeaten or labels)[0]  # methods can beat each other in a ring
    close = [one for one in labels if one != first and not race.beats(first, one)]
    if len(unbeaten) > 1:
        finding = f"the runs cannot tell {_listed(unbeaten)} apart"
    elif unbeaten:
        finding = f"{first} is unbeaten, but the runs cannot tell it from {_listed(close)}"
    else:
        return f"No winner: every method is beaten by another ({test})."
    beaten = [label for label in labels if label not in unbeaten]
    if beaten:
        finding += f"; {_listed(beaten)} {'is' if len(beaten) == 1 else 'are'} beaten"
        finding += " by at least one other" * (len(labels) > 2)
    return f"No winner: {finding} ({test})."


def _heading(race: "Race") -> str:
    runs = f"{race.runs:,} run{'s' * (race.runs > 1)}"
    terms = f"{runs} of {race.budget:,} evaluations for each method, seed {race.seed}"
    return f"{race.problem.name}: {terms}" if race.problem.name else terms


def _notes(race: "Race") -> list[str]:
    if not race.rescorings:
        return []
    return [
        f"The fitness is noisy, so a run's score is the mean of {race.rescorings} fresh "
        "evaluations of its answer, paid for from its budget."
    ]


def _table(race: "Race") -> list[list[str]]:
    """Give a row of headings, and then a row for each method, the best first."""
    problem, labels = race.problem, race._order
    scores = [race.scores[label] for label in labels]
    estimates = np.array([median_interval(each) for each in scores])
    cells = [_written(estimate, estimates[:, 0]) for estimate in estimates]
    columns = {
        "method": labels,
        f"median {'cost' if problem.minimize else 'fitness'}": [median for median, _, _ in cells],
    }
    if not np.isnan(estimates).any():
        columns["95% interval"] = [f"{low} to {high}" for _, low, high in cells]
    if problem._constrained or not np.isfinite(scores).all():
        columns["feasible"] = [_percent(np.isfinite(each).mean()) for each in scores]
    if (target := race.target) is not None:
        is_optimum = target == problem.optimum
        slack = max(abs(target) * DIGITS, race._scale * (NEAR_ENOUGH if is_optimum else DIGITS))
        reached = [problem.merit(each - target) >= -slack for each in scores]
        columns[f"reached {written(target)} (95% interval)"] = list(map(_share, reached))
    spent = [race.evaluations[label].mean() for label in labels]
    if min(spent) < race.budget:
        columns["mean evaluations"] = [f"{math.floor(each):,}" for each in spent]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _written(estimate: Floats, medians: Floats) -> list[str]:
    """Write a median and its interval with enough digits to part it from the other medians."""
    median = float(estimate[0])
    gaps = [abs(median - other) for other in medians.tolist()]
    gap = min((each for each in gaps if each > DIGITS * abs(median)), default=0)
    # `written` keeps a ten-thousandth of a spread visible, and a tenth of the gap is enough.
    return [written(each, 1000 * gap) if math.isfinite(each) else "none" for each in estimate]


def _share(flags: Flags) -> str:
    low, high = share_interval(int(flags.sum()), len(flags))
    return f"{_percent(flags.mean())} ({_percent(low)} to {_percent(high)})"


def _percent(share: float) -> str:
    """Keep 0% for none and 100% for all."""
    return f"{share:.0%}" if share in (0, 1) or 0.01 <= share <= 0.99 else f"{share:.2%}"


def _listed(labels: Sequence[str]) -> str:
    is_unclear = len(labels) > 1 and any("," in label or " and " in label for label in labels)
    *most, last = [f'"{label}"' if is_unclear else label for label in labels]
    return f"{', '.join(most)} and {last}" if most else last
