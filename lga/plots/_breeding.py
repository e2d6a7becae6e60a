"""The steps of one generation. Each bit keeps the colour of the individual that it came from."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.patches import Wedge

from lga._core.arrays import Floats, Genes, Integers
from lga._core.breeding import Breeding
from lga._core.film import Film
from lga.plots._films import photograph, stage
from lga.plots._style import COLOURS

# Places are in rows of a table of strings, measured rightwards and downwards.
WIDTH, LEFT, MIDDLE, RIGHT, TABLE_WIDTH, RADIUS = 29.6, 0.9, 14.8, 19.2, 7.2, 2.4
NAMES = "abcdefgh"
TINTS = 1 - 0.42 * (1 - to_rgba_array([*COLOURS[:6], "#F0E442", "#666666"]))
_TEXT: dict[str, Any] = {"va": "center", "fontsize": 10}


def breeding(record: Breeding) -> Film:
    """Animate the steps of one generation. `lga.course.one_generation` records them and calls this.

    Args:
        record: the strings, parents and cuts of one generation, of at most eight individuals.

    Returns:
        A film that plays by itself in a notebook. Its `buttons()` go a step at a time.

    Example:
        Algorithm 1 scores, selects, pairs, cuts, swaps, mutates and replaces.

        >>> settings = lga.Settings(population_size=4, substring_length=4)
        >>> lga.course.one_generation(lga.algorithm_1, lga.problems.SQUARE, settings)
        <An animation of 7 frames>
    """
    height = max(len(record.old), 2 * RADIUS + 1) + 3.6
    ax = stage(9.6, 9.6 * height / WIDTH)
    ax.set_position((0, 0, 1, 1))
    ax.set(xlim=(0, WIDTH), ylim=(height - 2.9, -2.9))
    ax.set_axis_off()
    frames, seconds = zip(*[(photograph(ax), pause) for pause in steps(record, ax)], strict=True)
    return Film(frames, seconds)


def steps(record: Breeding, ax: Axes) -> Iterator[float]:
    """Draw each step in turn, and yield the seconds that it takes to read."""
    old, parents, cuts = record.old, record.parents, record.cuts
    owners = np.indices(old.shape)[0]
    has_wheel = record.balls is not None
    names = [NAMES[parent] for parent in parents]
    rows = np.arange(len(parents)) + np.arange(len(parents)) // 2 * 0.25  # a gap between pairs

    def begin(words: str, heading: str = "", is_selected: bool = True) -> None:
        for artist in [*ax.texts, *ax.collections, *ax.patches, *ax.lines]:
            artist.remove()
        ax.text(0.2, -2.2, words, va="center", fontsize=12, gid="words")
        ax.text(LEFT, -1, "generation 1", **_TEXT)
        ax.text(RIGHT, -1, heading, **_TEXT)
        is_out = is_selected & ~np.isin(range(len(old)), parents)
        _table(ax, LEFT, range(len(old)), old, owners, NAMES, is_out)
        _fitness(ax, LEFT, record.old_fitness)

    def litter(words: str, heading: str, strings: Genes, sources: Integers, labels: Any) -> None:
        begin(words, heading)
        _wheel(ax, record)
        _table(ax, RIGHT, rows, strings, sources, labels)

    begin("Start with random strings, and score each one.", is_selected=False)
    yield 3

    if record.slots is None:
        begin("Select the fitter half. The others are thrown away.")
        yield 3
    else:
        is_plain = np.allclose(record.slots * record.old_fitness.sum(), record.old_fitness)
        width = "fitness" if is_plain else "scaled fitness"
        begin(f"Give each a slot on the wheel, as wide as its {width}.", is_selected=False)
        _wheel(ax, record, 0)
        yield 3
        for spins in range(1, len(parents) + 1):
            begin(f"Spin {spins}: the ball stops at {names[spins - 1]}.", "parents", False)
            _wheel(ax, record, spins)
            _table(ax, RIGHT, range(spins), old[parents[:spins]], owners[parents[:spins]], names)
            yield 1.5

    couples = old[parents], owners[parents], names
    pairing = "Pair the winners off. Any who never won have no children." if has_wheel else ""
    litter(pairing or "Pair the parents at random.", "pairs", *couples)
    yield 3

    choosing = "Chance decides which pairs are crossed, and where." if has_wheel else ""
    litter(choosing or "Cut each pair at a random place.", "pairs", *couples)
    _cuts(ax, rows, cuts, old.shape[1])
    yield 3

    mates = parents.reshape(-1, 2)[:, ::-1].ravel()
    each_cut = cuts.repeat(2)[:, None]
    is_tail = (each_cut > 0) & (np.arange(old.shape[1]) >= each_cut)
    sources, blanks = np.where(is_tail, mates[:, None], parents[:, None]), [""] * len(parents)
    copying = "" if cuts.all() else " A pair that was not cut is copied."
    litter(f"Swap the tails.{copying}", "children", record.crossed, sources, blanks)
    _cuts(ax, rows, cuts, old.shape[1])
    yield 4

    flips = record.mutated != record.crossed
    count = {0: "no bit flips", 1: "one bit flips"}.get(flips.sum(), f"{flips.sum()} bits flip")
    litter(f"Mutate the children. This time {count}.", "children", record.mutated, sources, blanks)
    _boxes(ax, rows, flips)
    yield 4

    # Whoever is in generation 2 and is not a child has come straight from generation 1.
    new, first_child = record.new, len(record.new) - len(parents)
    is_child = np.r_[np.zeros(first_child, bool), (new[first_child:] == record.mutated).all(axis=1)]
    twins = (new[:, None] == old).all(axis=-1).argmax(axis=1)
    padding = ((first_child, 0), (0, 0))
    sources = np.where(is_child[:, None], np.pad(sources, padding), twins[:, None])
    labels = ["" if child else NAMES[twin] for child, twin in zip(is_child, twins, strict=True)]
    if not has_wheel:
        words = "The parents and their children make the next generation."
    elif is_child.all():
        words = "The children are scored, and replace the old generation."
    else:
        elite = "".join(labels)
        words = f"No child is as fit as {elite}, so elitism puts it in place of a random child."
    begin(words, "generation 2")
    _wheel(ax, record)
    _table(ax, RIGHT, range(len(new)), new, sources, labels)
    _boxes(ax, range(len(new)), np.pad(flips, padding) & is_child[:, None])
    _fitness(ax, RIGHT, record.new_fitness)
    yield 6


def _table(
    ax: Axes,
    left: float,
    rows: Any,
    strings: Genes,
    sources: Integers,
    labels: Sequence[str],
    is_faded: Any = False,
) -> None:
    cells = _cells(left, rows, strings.shape[1])
    opacity = np.broadcast_to(np.where(is_faded, 0.25, 1), len(strings)).repeat(strings.shape[1])
    tints = np.c_[TINTS[sources.ravel(), :3], opacity]
    ax.add_collection(PolyCollection(cells, facecolors=tints, edgecolors="white"), autolim=False)
    for digit in (0, 1):  # as markers, which are drawn far faster than text
        is_it = strings.ravel() == digit
        ink = np.outer(opacity[is_it], [0, 0, 0, 1])
        x, y = cells[is_it].mean(axis=1).T
        ax.scatter(x, y, 70, ink, marker=rf"$\mathtt{{{digit}}}$", linewidths=0, gid=str(digit))
    for row, label in zip(rows, labels, strict=False):
        ax.text(left - 0.2, row, label, ha="right", **_TEXT)


def _cells(left: float, rows: Any, length: int) -> Any:
    """Give the four corners of every bit's cell, row by row."""
    width = TABLE_WIDTH / length
    x, y = np.meshgrid(left + width * np.arange(length), rows)
    corners = [(0, -0.45), (width, -0.45), (width, 0.45), (0, 0.45)]
    return np.c_[x.ravel(), y.ravel()][:, None] + corners


def _boxes(ax: Axes, rows: Any, flips: Any) -> None:
    cells = _cells(RIGHT, rows, flips.shape[1])[flips.ravel()]
    boxes = PolyCollection(cells, facecolors="none", edgecolors="black", linewidths=2, gid="flips")
    ax.add_collection(boxes, autolim=False)


def _fitness(ax: Axes, left: float, fitness: Floats) -> None:
    edge = left + TABLE_WIDTH + 2.8
    ax.text(edge, -1, "fitness", ha="right", **_TEXT)
    for row, value in enumerate(fitness):
        number = format(value, ".0f" if 1e4 <= abs(value) < 1e8 else ".3g")
        ax.text(edge, row, number, ha="right", gid="fitness", **_TEXT)


def _cuts(ax: Axes, rows: Floats, cuts: Integers, length: int) -> None:
    for top, cut in zip(rows[::2], cuts, strict=True):
        words = f"after bit {cut}" if cut else "no cut"
        ax.text(RIGHT + TABLE_WIDTH + 0.2, top + 0.5, words, **_TEXT)
        if cut:
            x = RIGHT + TABLE_WIDTH * cut / length
            ax.plot([x, x], [top - 0.45, top + 1.45], color="black", linewidth=2.5, gid="cut")


def _wheel(ax: Axes, record: Breeding, spins: int | None = None) -> None:
    """Draw any wheel, clockwise from the top, with the balls of so many spins or else of all."""
    if record.slots is None or record.balls is None:
        return
    centre = (MIDDLE, len(record.old) / 2 - 0.5 if len(record.old) > 4 else RADIUS - 0.4)

    def at(turn: Any, radius: float) -> tuple[Any, Any]:
        angle = 2 * np.pi * turn
        return centre[0] + radius * np.sin(angle), centre[1] - radius * np.cos(angle)

    ends = record.slots.cumsum()
    for name, tint, slot, end in zip(NAMES, TINTS, record.slots, ends, strict=False):
        angles = 360 * (end - slot) - 90, 360 * end - 90
        ax.add_patch(Wedge(centre, RADIUS, *angles, facecolor=tint, edgecolor="white", gid=name))
        if slot > 0.02:
            ax.text(*at(end - slot / 2, RADIUS + 0.4), name, ha="center", **_TEXT)
    balls = record.balls[:spins]
    inks = ["black" if spin == spins else "white" for spin in range(1, len(balls) + 1)]
    ax.scatter(*at(balls, 0.85 * RADIUS), 50, inks, edgecolors="black", zorder=3, gid="balls")
