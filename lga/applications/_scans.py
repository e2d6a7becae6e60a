"""Checks on the images, volumes and stages that are given for registration."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Integers
from lga._core.checks import finite_array, finite_number
from lga._core.errors import InputError

WHITE = 255
DARK = 20  # a pixel no brighter than this is background
CHANNELS = 4  # the most that a colour image has: red, green, blue and opacity


def foreground(image: Floats) -> Integers:
    """List the bright pixels, numbered along the rows."""
    pixels = np.flatnonzero(image > DARK)
    if not len(pixels):
        raise InputError(
            f"No pixel of the first image is brighter than {DARK}, so all of it is background. "
            f"Scale the grey levels to run from 0 to {WHITE}."
        )
    return pixels


def checked_image(image: ArrayLike, volume: bool) -> Floats:
    """Accept an image, or a volume if one was asked for. Neither may be a colour picture."""
    if volume:
        dimensions, least = 3, CHANNELS + 1
        advice = f"A volume must be a stack of grey images, at least {least} by {least} by {least}."
    else:
        dimensions, least = 2, 3
        advice = "An image must be a table of grey levels, at least 3 by 3."
    array = finite_array(image, advice)
    if array.ndim != dimensions or min(array.shape) < least:
        raise InputError(f"{advice} This has shape {array.shape}.{_hint(array.shape)}")
    return array


def _hint(shape: tuple[int, ...]) -> str:
    if len(shape) > 2 and shape[-1] <= CHANNELS:
        return " If it is in colour, take the mean over the last axis."
    if len(shape) == 3 and shape[0] <= CHANNELS:
        return " If it is in colour, take the mean over the first axis."
    return " Give volume=True for a stack of slices, and only then." if len(shape) in (2, 3) else ""


def checked_pair(first: ArrayLike, second: ArrayLike, volume: bool) -> tuple[Floats, Floats]:
    """Accept two images, or two volumes, of one size."""
    first, second = checked_image(first, volume), checked_image(second, volume)
    if first.shape != second.shape:
        raise InputError(
            f"The images have shapes {first.shape} and {second.shape}. Crop them to the same size."
        )
    if max(first.max(), second.max()) > 2 * WHITE:  # noise or a brightness factor may pass white
        raise InputError(f"An image is too bright. Scale the grey levels to run from 0 to {WHITE}.")
    return first, second


def checked_share(share: float) -> float:
    """Accept a share of the pixels."""
    if not 0 < finite_number("A share of the pixels", share) <= 1:
        raise InputError(f"A share of the pixels must be above 0 and at most 1, not {share:g}.")
    return share


def checked_stages(stages: Any) -> list[tuple[float, int]]:
    """Accept a timetable of (share, width) pairs."""
    advice = "The stages must be one or more (share, width) pairs, such as [(0.05, 3), (0.1, 1)]."
    try:
        pairs = [(share, width) for share, width in stages]
    except (TypeError, ValueError):
        raise InputError(advice) from None
    if not pairs:
        raise InputError(advice)
    return [(checked_share(share), width) for share, width in pairs]
