"""Wall-hangings of 20 shapes, bred from the scores that a judge gives them (Coley §6.7).

The book leaves some details of drawing open. Here the cloth is white, the colours are the 16 of
early PC screens, outlines are 2 units thick, and a line of width 0 is drawn 1 unit wide.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lga._core.arrays import Flags, Floats, Genes, Integers
from lga._core.checks import finite_number, fits_in_memory, whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed, generator
from lga._core.strings import as_bits
from lga.engine import Search
from lga.problem import Problem
from lga.settings import Settings

__all__ = [
    "BITS",
    "FIELDS",
    "KINDS",
    "PALETTE",
    "SETTINGS",
    "Shape",
    "breed",
    "decode",
    "problem",
    "render",
    "scripted_judge",
]

#: How many bits each field takes, in the order in which `Shape` lists them (Table 6.7.2).
FIELDS = {"kind": 2, "x1": 8, "y1": 8, "x2": 8, "y2": 8, "style": 8, "colour": 4, "visible": 1}
_SHAPE_BITS = sum(FIELDS.values())
#: The length of the string for a whole picture, which is 940.
BITS = 20 * _SHAPE_BITS
#: The kinds of shape, in the order of their codes.
KINDS = ("line", "rectangle", "ellipse", "triangle")
#: Each colour's red, green and blue, from 0 to 255, in the order of their codes.
PALETTE = {
    "black": (0, 0, 0), "dark blue": (0, 0, 170), "green": (0, 170, 0), "teal": (0, 170, 170),
    "dark red": (170, 0, 0), "purple": (170, 0, 170), "brown": (170, 85, 0),
    "light grey": (170, 170, 170), "dark grey": (85, 85, 85), "light blue": (85, 85, 255),
    "light green": (85, 255, 85), "cyan": (85, 255, 255), "light red": (255, 85, 85),
    "pink": (255, 85, 255), "yellow": (255, 255, 85), "white": (255, 255, 255),
}  # fmt: skip
#: The settings for breeding pictures.
SETTINGS = Settings(
    population_size=36,
    generations=20,
    crossover_probability=0.6,
    mutation_probability=0.06,
    elitism=False,
    scaling_constant=0,
)

_OUTLINE = 2
_Pixels = NDArray[np.uint8]
_Judge = Callable[[_Pixels], ArrayLike]


@dataclass(frozen=True)
class Shape:
    """One shape, on a screen that runs from 0 to 255, rightwards and upwards (Table 6.7.1).

    Attributes:
        kind: one of `KINDS`.
        x1, y1: one end of a line or of a triangle's base, a rectangle's corner, or an ellipse's
            centre.
        x2, y2: the other end of a line, or the opposite corner. For an ellipse, the lengths of its
            axes. For a triangle, where its base ends, and its height.
        style: a line's width is `style // 20`. Any other shape is filled if this is over 128.
        colour: a name in `PALETTE`.
        visible: whether it is drawn.

    Example:
        >>> lga.applications.pictures.decode("0" * 47)[0]
        Shape(kind='line', x1=0, y1=0, x2=0, y2=0, style=0, colour='black', visible=False)
    """

    kind: str
    x1: int
    y1: int
    x2: int
    y2: int
    style: int
    colour: str
    visible: bool


def decode(string: ArrayLike) -> list[Shape]:
    """Read one string into its shapes.

    Args:
        string: text or genes, with 47 bits for each shape, laid out as in `FIELDS`.

    Returns:
        The shapes, visible or not. The last is drawn on top.

    Example:
        >>> string = "01" + "00000000" * 2 + "10000000" * 2 + "11111111" + "0100" + "1"
        >>> (shape,) = lga.applications.pictures.decode(string)
        >>> shape.kind, shape.x2, shape.colour
        ('rectangle', 128, 'dark red')
    """
    fields = _fields(string)
    if fields.ndim != 2:
        raise InputError("Decode one string at a time.")
    return [
        Shape(KINDS[kind], x1, y1, x2, y2, style, list(PALETTE)[colour], bool(visible))
        for kind, x1, y1, x2, y2, style, colour, visible in fields.tolist()
    ]


def _fields(strings: ArrayLike) -> Integers:
    """Turn bits shaped (..., bit) into numbers shaped (..., shape, field)."""
    bits = as_bits(strings)
    if not bits.size or bits.shape[-1] % _SHAPE_BITS:
        raise InputError(
            f"Each shape takes {_SHAPE_BITS} bits, and a whole picture {BITS}, but this string "
            f"has {bits.shape[-1]}."
        )
    shapes = bits.reshape(*bits.shape[:-1], -1, _SHAPE_BITS)
    pieces = np.split(shapes, np.cumsum(list(FIELDS.values()))[:-1], axis=-1)
    return np.stack([piece @ 2 ** np.arange(piece.shape[-1])[::-1] for piece in pieces], axis=-1)


def render(strings: ArrayLike, size: int = 256) -> _Pixels:
    """Draw strings as pictures.

    Args:
        strings: text or genes, shaped (..., bit), with 47 bits for each shape.
        size: the width and height of a picture, in pixels.

    Returns:
        Red, green and blue from 0 to 255, shaped (..., size, size, 3), with the top row first.

    Example:
        A dark red rectangle fills the bottom left quarter.

        >>> string = "01" + "00000000" * 2 + "10000000" * 2 + "11111111" + "0100" + "1"
        >>> lga.applications.pictures.render(string, size=2).tolist()
        [[[255, 255, 255], [255, 255, 255]], [[170, 0, 0], [255, 255, 255]]]
    """
    size = whole_number("The size", size, 1)
    fields = _fields(strings)
    designs = fields.reshape(-1, *fields.shape[-2:])
    fits_in_memory((4 * len(designs) + 200) * size**2, "Draw fewer pictures, or smaller ones.")
    batch = max(1, 2**16 // size**2)  # many small pictures at once, but large ones singly
    colours = [_paint(designs[at : at + batch], size) for at in range(0, len(designs), batch)]
    pixels = np.array(list(PALETTE.values()), np.uint8).take(np.concatenate(colours), axis=0)
    return pixels.reshape(*fields.shape[:-2], size, size, 3)


def _paint(designs: Integers, size: int) -> _Pixels:
    """Give the number of the colour at each pixel, shaped (picture, row, column)."""
    x = ((np.arange(size) + 0.5) * 256 // size).astype(np.float32)  # the middle of each pixel
    y = x[::-1, None]
    kinds, colours, visible = designs[..., 0], designs[..., 6], designs[..., 7] == 1
    covered = np.zeros((*kinds.shape, size, size), bool)
    for kind, covers in enumerate([_line, _rectangle, _ellipse, _triangle]):
        chosen = visible & (kinds == kind)
        numbers = designs[chosen].T[1:6, :, None, None].astype(np.float32)
        covered[chosen] = covers(x, y, numbers)

    canvas = np.full((len(designs), size, size), list(PALETTE).index("white"), np.uint8)
    for layer, colour in enumerate(colours.T.astype(np.uint8)):
        np.copyto(canvas, colour[:, None, None], where=covered[:, layer])
    return canvas


# Each of these four says which points (x, y) are covered, for many shapes of its kind at once.
def _line(x: Genes, y: Genes, numbers: Genes) -> Flags:
    x1, y1, x2, y2, style = numbers
    x, y, across, up = x - x1, y - y1, x2 - x1, y2 - y1
    nearest = np.clip((x * across + y * up) / np.maximum(across**2 + up**2, 1), 0, 1)
    width = np.maximum(style // 20, 1)
    return (x - nearest * across) ** 2 + (y - nearest * up) ** 2 <= (width / 2) ** 2


def _rectangle(x: Genes, y: Genes, numbers: Genes) -> Flags:
    x1, y1, x2, y2, style = numbers
    from_sides = abs(x2 - x1) / 2 - abs(x - (x1 + x2) / 2)
    from_ends = abs(y2 - y1) / 2 - abs(y - (y1 + y2) / 2)
    return _filled_or_outlined(np.minimum(from_sides, from_ends), style)


def _ellipse(x: Genes, y: Genes, numbers: Genes) -> Flags:
    x1, y1, width, height, style = numbers

    def inside(margin: int) -> Flags:
        a, b = np.maximum(width / 2 - margin, 1e-3), np.maximum(height / 2 - margin, 1e-3)
        return ((x - x1) / a) ** 2 <= 1 - ((y - y1) / b) ** 2

    return inside(0) & ((style > 128) | ~inside(_OUTLINE))


def _triangle(x: Genes, y: Genes, numbers: Genes) -> Flags:
    x1, y1, x2, height, style = numbers
    half_base, height = np.maximum(abs(x2 - x1) / 2, 0.5), np.maximum(height, 0.5)
    x, y = abs(x - (x1 + x2) / 2), y - y1
    from_slope = (height * (half_base - x) - half_base * y) / np.hypot(half_base, height)
    return _filled_or_outlined(np.minimum(from_slope, y), style)


def _filled_or_outlined(depth: Genes, style: Genes) -> Flags:
    """`depth` is how far each point lies inside the shape's edge."""
    return (depth >= 0) & ((style > 128) | (depth < _OUTLINE))


def scripted_judge(
    favourite: str, fickleness: float = 0.5, seed: Seed = None
) -> Callable[[_Pixels], Integers]:
    """Make a program that stands in for a person: it turns pictures into scores from 0 to 9.

    It gives 9 times the share of the picture that is in its favourite colour, rounded.

    Args:
        favourite: a name in `PALETTE`.
        fickleness: the standard deviation, in points, of a random error added before rounding.
        seed: fixes the errors. None gives new ones each time.

    Returns:
        A function from pictures, as `render` gives them, to a whole number for each.

    Example:
        >>> from lga.applications.pictures import BITS, render, scripted_judge
        >>> blank = render("0" * BITS, size=16)
        >>> [int(scripted_judge(colour, fickleness=0)(blank)) for colour in ("white", "pink")]
        [9, 0]
    """
    if favourite not in PALETTE:
        raise InputError(f"There is no colour {favourite!r}. Choose from {', '.join(PALETTE)}.")
    if finite_number("The fickleness", fickleness) < 0:
        raise InputError(f"The fickleness is a standard deviation, so it cannot be {fickleness}.")
    rng = generator(seed)
    red, green, blue = PALETTE[favourite]

    def judge(pixels: _Pixels) -> Integers:
        liked = (pixels[..., 0] == red) & (pixels[..., 1] == green) & (pixels[..., 2] == blue)
        opinion = rng.normal(9 * liked.mean(axis=(-2, -1)), fickleness)
        return np.clip(np.rint(opinion), 0, 9).astype(int)

    return judge


def problem(judge: _Judge, size: int = 16) -> Problem:
    """Let a program be the judge.

    Args:
        judge: turns pictures shaped (picture, size, size, 3) into a score from 0 to 9 for each.
        size: the width and height of the pictures that it is shown, in pixels.

    Returns:
        A problem of `BITS` bits, whose fitness is a tenth of the score.

    Example:
        >>> from lga.applications.pictures import BITS, problem, scripted_judge
        >>> problem(scripted_judge("white", fickleness=0)).score([0] * BITS)  # a blank cloth
        0.9
    """

    def fitness(genes: Genes) -> Floats:
        return np.asarray(judge(render(genes.T, size))) / 10

    return Problem(fitness, bits=BITS, vectorized=True, name="wall-hangings")


def breed(
    strings: ArrayLike, scores: ArrayLike, settings: Settings = SETTINGS, seed: Seed = None
) -> Genes:
    """Make the next generation from this one and its scores: a step of interactive evolution.

    Args:
        strings: text or genes, shaped (individual, bit).
        scores: from 0 to 9, one for each string. Identical strings share their mean score.
        settings: the size of the population and the number of generations are not used.
        seed: fixes the children. None gives new ones each time.

    Returns:
        The new genes, shaped (individual, bit).

    Example:
        A score of 0 wins no share of the wheel, so without mutation only the other string breeds.

        >>> exact = lga.Settings(mutation_probability=0, elitism=False, scaling_constant=0)
        >>> lga.applications.pictures.breed(["0000", "1111"], [0, 9], exact, seed=1).tolist()
        [[1, 1, 1, 1], [1, 1, 1, 1]]
    """
    parents, marks = as_bits(strings), np.asarray(scores)
    if parents.ndim != 2 or marks.shape != parents.shape[:1]:
        raise InputError("Give a list of strings, and a list with one score for each.")
    if marks.dtype.kind not in "iuf" or not ((marks >= 0) & (marks <= 9)).all():
        raise InputError("Every score must be a number from 0 to 9.")

    def known(genes: Genes) -> float:
        """Twins share their mean score, and so the same part of the wheel between them."""
        same = (parents == genes).all(axis=1)
        return marks[same].mean() / 10 if same.any() else 0

    one_step = replace(settings, population_size=len(parents), generations=2)
    search = Search(
        Problem(bits=parents.shape[1]), one_step, seed=seed, start=parents, record="last"
    )
    search.tell([known(parent) for parent in search.ask()])
    children = np.array(search.ask())
    if not settings.elitism:
        return children
    search.tell([known(child) for child in children])  # the favourite returns unless it has a copy
    assert search.result.final is not None
    return search.result.final.genes[0]
