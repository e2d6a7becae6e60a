"""Image registration: find the warp that lays one picture over another (Coley §6.1).

An image is a table of grey levels, from 0 for black to about 255 for white. Positions are in pixels
from its centre, with x to the right and y downwards. There are nine unknowns, in the order of
`NAMES`: eight for the warp, and one for the brightness.

With `volume=True`, a function takes stacks of images, shaped (slice, row, column), and z counts the
slices. The unknowns are then all 25 of the book's, a0 to a24. A volume must be asked for, and be at
least 5 voxels each way, so that a colour image cannot pass for one.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Integers
from lga._core.checks import finite_array, whole_number
from lga._core.errors import InputError
from lga._core.seeds import Seed, generator
from lga.applications._scans import (
    WHITE,
    checked_image,
    checked_pair,
    checked_share,
    checked_stages,
    foreground,
)
from lga.applications._warp import FRAME, look_up, reach, terms_at, warp
from lga.problem import Problem

__all__ = [
    "NAMES",
    "NO_CHANGE",
    "NO_CHANGE_3D",
    "STAGES",
    "approximation",
    "differences",
    "fully_connected",
    "misalignment",
    "problem",
    "smooth",
    "transform",
]

#: The unknowns of equations 6.1.1 and 6.1.2 that are left in two dimensions. The warp sends x to
#: a0 + a1 x + a2 y + a4 xy, and y to a8 + a9 x + a10 y + a12 xy. The brightness factor is a24.
NAMES = ("a0", "a1", "a2", "a4", "a8", "a9", "a10", "a12", "a24")

#: The unknowns that leave an image as it is.
NO_CHANGE = (0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0)

#: The unknowns that leave a volume as it is. All are 0 but a1, a10, a19 and a24, which are 1.
NO_CHANGE_3D = tuple(float(number in (1, 10, 19, 24)) for number in range(25))

#: For each part of a run, the share of the pixels to compare and the smoothing's width in pixels.
STAGES = ((0.025, 5), (0.05, 3), (0.1, 1))

_BATCH = 16_000  # look up so many points at once: more would outgrow the processor's cache
_OfUnknowns = Callable[[ArrayLike], Floats]


def problem(first: ArrayLike, second: ArrayLike, *, volume: bool = False) -> Problem:
    """State the problem of transforming `second` until it matches `first`.

    The ranges allow a shift of an eighth of the image, a stretch or shear of 15% (so a turn of
    about 8 degrees), a slight bend, and 25% in brightness. For a volume they are those of a cube,
    squashed to its shape.

    Args:
        first, second: images of one shape, in grey levels.
        volume: whether they are stacks of slices.

    Returns:
        A problem whose fitness is 255 less the mean absolute difference in grey levels (equation
        6.1.2), over the pixels of `first` that are brighter than 20.

    Example:
        >>> from lga.applications.registration import NO_CHANGE, problem
        >>> matching = problem(np.full((8, 8), 100), np.full((8, 8), 80))
        >>> matching.score(NO_CHANGE), matching.score([*NO_CHANGE[:8], 1.25])  # 25% brighter
        (235.0, 255.0)
    """
    first, second = checked_pair(first, second, volume)
    middles, steps = NO_CHANGE_3D if volume else NO_CHANGE, [*reach(first.shape), 0.25]
    return Problem(
        _fitness(first, second, foreground(first)),
        [(middle - step, middle + step) for middle, step in zip(middles, steps, strict=True)],
        vectorized=True,
        name="image registration",
    )


def approximation(
    first: ArrayLike,
    second: ArrayLike,
    generations: int,
    stages: Sequence[tuple[float, int]] = STAGES,
    seed: Seed = None,
    *,
    volume: bool = False,
) -> Callable[[int], _OfUnknowns]:
    """Make a cheap fitness that sharpens as a run goes on, to give to `lga.evolve`.

    Args:
        first, second: images of one shape, in grey levels.
        generations: the length of the run, which is divided evenly among the stages.
        stages: each is a pair: the share of the bright pixels to compare, and the odd width in
            pixels over which to `smooth` both images.
        seed: fixes which pixels are drawn. A larger sample contains every smaller one.
        volume: whether the images are stacks of slices.

    Returns:
        A function from the generation, counted from 1, to the fitness function to use in it.

    Example:
        Smoothed, a spot cannot be told from an even grey. The second stage sees the difference.

        >>> from lga.applications.registration import NO_CHANGE, approximation
        >>> spot, grey = 100 + np.pad([[81]], 1), np.full((3, 3), 109)
        >>> fitness_in = approximation(spot, grey, generations=10, stages=[(1, 3), (1, 1)])
        >>> fitness_in(5)(NO_CHANGE).tolist(), fitness_in(6)(NO_CHANGE).tolist()
        ([255.0], [239.0])
    """
    first, second = checked_pair(first, second, volume)
    generations = whole_number("The number of generations", generations, 1)
    shuffled = _shuffled(first, seed)
    functions = [
        _fitness(
            smooth(first, width, volume=volume),
            smooth(second, width, volume=volume),
            _first_share(shuffled, share),
        )
        for share, width in checked_stages(stages)
    ]

    def fitness_in(generation: int) -> _OfUnknowns:
        return functions[(min(generation, generations) - 1) * len(functions) // generations]

    return fitness_in


def differences(
    first: ArrayLike,
    second: ArrayLike,
    share: float = 1,
    seed: Seed = None,
    *,
    volume: bool = False,
) -> _OfUnknowns:
    """Make a function that gives the book's Δc(j): the difference at each pixel, with its sign.

    The fitness boils these down to one number, but least squares needs them all.

    Args:
        first, second: images of one shape, in grey levels.
        share: of the bright pixels of `first` to compare, above 0 and at most 1.
        seed: fixes the pixels and their order. `approximation` draws the same with the same seed.
        volume: whether the images are stacks of slices.

    Returns:
        A function that takes one guess at the unknowns, or a row for each of several. It gives
        `first` less the transformed `second`, in grey levels, shaped (..., pixel).

    Example:
        >>> from lga.applications.registration import NO_CHANGE, differences
        >>> misses = differences(np.full((4, 4), 80), np.full((4, 4), 100), share=0.25, seed=1)
        >>> misses(NO_CHANGE).tolist()
        [-20.0, -20.0, -20.0, -20.0]
    """
    first, second = checked_pair(first, second, volume)
    pixels = _first_share(_shuffled(first, seed), checked_share(share))
    at_each_pixel = _differences(first, second, pixels)
    return lambda unknowns: at_each_pixel(_checked_unknowns(unknowns, volume, several=True))


def transform(image: ArrayLike, unknowns: ArrayLike, *, volume: bool = False) -> Floats:
    """Give each pixel the grey level found at its warped position, times the brightness factor.

    Between pixels the levels are blended, and beyond the edge the image is black.

    Args:
        image: in grey levels.
        unknowns: nine in the order of `NAMES`, or 25 for a volume.
        volume: whether the image is a stack of slices.

    Returns:
        A new image of the same shape. Its levels are neither rounded nor limited to 255.

    Example:
        With a0 = 1, each pixel looks one place to its right, so the picture moves left.

        >>> image, shift = [[1, 2, 3], [4, 5, 6], [7, 8, 9]], [1, 1, 0, 0, 0, 0, 1, 0, 1]
        >>> lga.applications.registration.transform(image, shift).tolist()
        [[2.0, 3.0, 0.0], [5.0, 6.0, 0.0], [8.0, 9.0, 0.0]]
    """
    image, unknowns = checked_image(image, volume), _checked_unknowns(unknowns, volume)
    positions = warp(unknowns, terms_at(image, np.arange(image.size)))
    return np.reshape(unknowns[-1] * look_up(np.pad(image, FRAME), positions), image.shape)


def smooth(image: ArrayLike, width: int, *, volume: bool = False) -> Floats:
    """Replace each pixel by the mean of the square or cube around it.

    Args:
        image: in grey levels. Beyond its edge, the nearest pixel is repeated.
        width: of the square or cube, an odd number of pixels. 1 changes nothing.
        volume: whether the image is a stack of slices.

    Returns:
        A new image of the same shape.

    Example:
        >>> spot = np.pad([[90]], 2)  # one bright pixel, in the middle of 5 by 5
        >>> lga.applications.registration.smooth(spot, width=3)[2].tolist()
        [0.0, 10.0, 10.0, 10.0, 0.0]
    """
    if whole_number("The width of the smoothing", width, 1) % 2 == 0:
        raise InputError(f"A square {width} pixels across has no centre. Give an odd width.")
    padded = np.pad(checked_image(image, volume), width // 2, mode="edge")
    if volume:  # the mean of a cube is the mean of a square of means across the slices
        padded = sliding_window_view(padded, width, axis=0).mean(axis=-1)
    return np.asarray(sliding_window_view(padded, (width, width), (-2, -1)).mean(axis=(-2, -1)))


def misalignment(
    first: ArrayLike, unknowns: ArrayLike, truth: ArrayLike, *, volume: bool = False
) -> float:
    """Give the mean distance between where two warps send the bright pixels.

    Args:
        first: the image whose pixels brighter than 20 are followed.
        unknowns, truth: the two warps, each in the order of `NAMES`, or 25 numbers for a volume.
        volume: whether the image is a stack of slices.

    Returns:
        The distance in pixels. In a volume, one slice counts as one pixel, however thick it is.

    Example:
        >>> from lga.applications.registration import NO_CHANGE, misalignment
        >>> shifted = [3, 1, 0, 0, 4, 0, 1, 0, 1]  # by 3 pixels across and 4 down
        >>> misalignment(np.full((8, 8), 100), shifted, truth=NO_CHANGE)
        5.0
    """
    first = checked_image(first, volume)
    # The warp is linear in its unknowns, so their difference gives the difference in position.
    error = _checked_unknowns(unknowns, volume) - _checked_unknowns(truth, volume)
    return float(np.hypot.reduce(warp(error, terms_at(first, foreground(first)))).mean())


def fully_connected(image: ArrayLike) -> int:
    """Count the pixels that are not zero and have eight neighbours that are not zero.

    Args:
        image: one grey image, and not a volume.

    Returns:
        The number of such pixels. Those on the edge never count.

    Example:
        >>> lga.applications.registration.fully_connected(np.ones((4, 5)))  # the inner 2 by 3
        6
    """
    if finite_array(image, "An image must be a table of grey levels.").ndim > 2:
        raise InputError("Count one grey image at a time: not a volume, and not in colour.")
    squares = sliding_window_view(checked_image(image, volume=False) != 0, (3, 3))
    return int(squares.all(axis=(2, 3)).sum())


def _differences(first: Floats, second: Floats, pixels: Integers) -> Callable[[Floats], Floats]:
    terms, wanted, framed = terms_at(first, pixels), first.take(pixels), np.pad(second, FRAME)
    return lambda rows: wanted - rows[..., -1:] * look_up(framed, warp(rows, terms))


def _fitness(first: Floats, second: Floats, pixels: Integers) -> _OfUnknowns:
    """Make equation 6.1.2 for these pixels, with A = 255."""
    at_each_pixel, size = _differences(first, second, pixels), max(1, _BATCH // len(pixels))

    def fitness(unknowns: ArrayLike) -> Floats:
        rows = np.atleast_2d(np.transpose(unknowns))
        batches = (rows[start : start + size] for start in range(0, len(rows), size))
        return WHITE - np.concatenate([abs(at_each_pixel(each)).mean(axis=-1) for each in batches])

    return fitness


def _shuffled(first: Floats, seed: Seed) -> Integers:
    rng = generator(seed)
    return rng.permutation(foreground(first))


def _first_share(pixels: Integers, share: float) -> Integers:
    return pixels[: max(1, round(share * len(pixels)))]


def _checked_unknowns(unknowns: ArrayLike, volume: bool, several: bool = False) -> Floats:
    if volume:
        count, advice = len(NO_CHANGE_3D), "Give 25 numbers, in the order a0 to a24."
    else:
        count, advice = len(NAMES), f"Give nine numbers, in the order {', '.join(NAMES)}."
    array = finite_array(unknowns, advice)
    if (array.shape[-1:] if several else array.shape) != (count,):
        raise InputError(f"The unknowns have shape {array.shape}. {advice}")
    return array
