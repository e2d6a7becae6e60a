"""The light that twisted layers reflect, by a 4 by 4 method (for Coley §6.5).

If a layer's axis leaves the plane of incidence, p light turns partly into s light, and the 2 by 2
matrices of `optics` no longer serve. Berreman (J. Opt. Soc. Am. 62, 502, 1972) follows the four
fields that are continuous at every surface. Here they are always in the order Ex, Ey, -Hx, Hy, with
z pointing down into the layers and the light travelling towards +x.

A uniaxial layer carries just four waves: ordinary and extraordinary, each going down and up. They
are the eigenvectors of Berreman's matrix. So to cross a layer, we split the fields into those
waves, give each its own change of phase, and add them up again.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lga._core.arrays import Floats
from lga._core.errors import InputError

__all__ = ["Stack", "reflectivities"]

Complex = NDArray[np.complex128]
_TINY = 1e-16j  # picks the root that decays, and keeps two waves apart at a critical angle
_MOST_FADING = 25  # a wave that fades by exp(25) leaves about five good digits in the others


class Stack(NamedTuple):
    """Uniform layers. The first axis of each field counts them, in the order that the light meets.

    A plain number serves for every layer. Any further axes must broadcast with the angles.

    Attributes:
        thickness: in the same unit as the wavelength.
        ordinary: the refractive index across the axis. A positive imaginary part absorbs light.
        extraordinary: the refractive index along the axis.
        tilt: the angle between the axis and the surface, in degrees.
        twist: the angle between the axis and the plane of incidence, seen from above, in degrees.
    """

    thickness: Any
    ordinary: Any
    extraordinary: Any
    tilt: Any = 0
    twist: Any = 0


def reflectivities(
    stack: Stack, angles: ArrayLike, *, above: float, below: float, wavelength: float
) -> Floats:
    """Give Rpp, Rps, Rsp and Rss along the first axis. Rps is the share of p light returned as s.

    Args:
        stack: the layers. They may not be so thick that a wave fades by exp(25) in crossing them.
        angles: of incidence, in degrees from the normal.
        above, below: the refractive indices on either side. The light comes from above.
        wavelength: in a vacuum.

    Returns:
        Shares of the light's power, from 0 to 1, shaped (4, ...) with the angles' axes last.

    Example:
        At Brewster's angle, glass reflects only s light, and none of it turns into p.

        >>> from lga.applications.berreman import Stack, reflectivities
        >>> glass, brewster = Stack(100, 1.5, 1.5), np.degrees(np.arctan(1.5))
        >>> reflectivities(glass, brewster, above=1, below=1.5, wavelength=600).round(3).tolist()
        [0.0, 0.0, 0.0, 0.148]
    """
    along = above * np.sin(np.radians(angles))  # the same in every layer, by Snell's law
    stack, along = _lined_up(stack, along)
    waves, normals = _waves(stack, along)
    phases = 2 * np.pi / wavelength * stack.thickness * normals  # gained in going down each layer
    fading = phases.imag.max(axis=0).sum(axis=0).max(initial=0)
    if fading > _MOST_FADING:
        raise InputError(
            f"A wave fades by exp({fading:.0f}) across these layers, which is too much for this "
            "method's arithmetic. Use thinner layers or smaller angles."
        )
    weights = np.exp(-1j * phases) / _overlap(waves, waves)

    # Below the stack, light only leaves, as p or as s. Carry both cases up to the top.
    fields = _plain_waves(below, along, +1)  # shaped (field, case, ...)
    for layer in reversed(range(waves.shape[2])):
        four = waves[:, :, layer, None]  # shaped (field, wave, 1, ...)
        amounts = _overlap(four, fields[:, None]) * weights[:, layer, None]
        fields = (four * amounts).sum(axis=1)

    arriving, leaving = (_plain_waves(above, along, way)[:, :, None] for way in (+1, -1))
    (a, b), (c, d) = _overlap(arriving, fields[:, None])  # rows are p and s; columns are the cases
    first, second = _overlap(leaving, fields[:, None]).swapaxes(0, 1)
    # Mix the two cases so that only p light arrives, and then so that only s light does.
    reflected = np.concatenate([d * first - c * second, a * second - b * first]) / (a * d - b * c)
    return abs(reflected) ** 2


def _overlap(one: Complex, other: Complex) -> Complex:
    """Multiply each E of one by its partner H in the other, and add up.

    This is zero for two different waves of a layer, so it measures how much of a wave is present.
    """
    return (one * other[::-1]).sum(axis=0)


def _waves(stack: Stack, along: Floats) -> tuple[Complex, Complex]:
    """Give each layer's waves, as (field, wave, layer, ...), and the z parts of their k."""
    tilt, twist = np.radians(stack.tilt), np.radians(stack.twist)
    x, y, z = np.cos(tilt) * np.cos(twist), np.cos(tilt) * np.sin(twist), np.sin(tilt)  # the axis
    y = np.where(abs(y) < 1e-8, 1e-8, y)  # light exactly along the axis has no two kinds of wave

    # A wave's direction is k = (along, 0, normal), and the length of k is its refractive index.
    # An ordinary wave has k·k = across. An extraordinary one has k·εk = across * lengthways,
    # where ε is the permittivity, and that is a quadratic equation for `normal`.
    across, lengthways = stack.ordinary**2 + _TINY, stack.extraordinary**2 + _TINY
    excess = lengthways - across
    xx, xz, zz = across + excess * x * x, excess * x * z, across + excess * z * z
    ordinary = np.sqrt(across - along**2)
    middle = -xz / zz * along
    half_gap = np.sqrt(middle**2 + across * lengthways / zz - xx / zz * along**2)
    normals = ordinary, -ordinary, middle + half_gap, middle - half_gap

    shape = np.broadcast_shapes(half_gap.shape, stack.thickness.shape)
    waves = np.empty((4, 4, *shape), complex)
    for number, normal in enumerate(normals):
        sideways = normal * x - along * z  # the y part of k × axis
        if number < 2:  # E lies along k × axis
            fields = normal * -y, sideways, normal * sideways, across * -y
        else:  # H does
            first = across * x - along * (along * x + normal * z)
            fields = first, across * y, normal * (across * y), across * sideways
        for place, field in enumerate(fields):
            waves[place, number] = field
    return waves, np.stack([np.broadcast_to(normal, shape) for normal in normals])


def _plain_waves(index: float, along: Floats, way: int) -> Complex:
    """Give p and s waves of equal power in glass, shaped (field, wave, ...). Down is +1."""
    normal = way * np.sqrt(index**2 + _TINY - along**2)
    waves = np.zeros((4, 2, *along.shape), complex)
    waves[0, 0], waves[3, 0] = normal / index, index
    waves[1, 1], waves[2, 1] = 1, normal
    return waves


def _lined_up(stack: Stack, along: Floats) -> tuple[Stack, Floats]:
    """Give every field the same number of axes, and the angles one fewer."""
    fields = [np.atleast_1d(field) for field in stack]
    axes = max(along.ndim, *(field.ndim - 1 for field in fields))
    padded = (
        each.reshape(len(each), *[1] * (axes + 1 - each.ndim), *each.shape[1:]) for each in fields
    )
    return Stack(*padded), along.reshape((1,) * (axes - along.ndim) + along.shape)
