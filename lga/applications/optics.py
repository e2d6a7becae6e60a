"""The light that a stack of thin layers reflects, by transfer matrices (for Coley §6.5).

A layer may be uniaxial: it has one refractive index for an electric field along its axis, and
another for a field across it. The axis may tilt, but only within the plane of incidence. The two
polarisations, p and s, then never mix, and each needs only a 2 by 2 matrix.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lga._core.arrays import Floats
from lga._core.errors import InputError

__all__ = ["Layer", "reflectivity"]


class Layer(NamedTuple):
    """One uniform layer. Each field is a number, or an array that broadcasts with the angles.

    Attributes:
        thickness: in the same unit as the wavelength.
        ordinary: the refractive index across the axis. A positive imaginary part absorbs light.
        extraordinary: the refractive index along the axis.
        tilt: the angle between the axis and the surface, in degrees.

    Example:
        A coat a quarter of a wave thick, with index √2.25, stops all reflection from index 2.25.

        >>> from lga.applications.optics import Layer, reflectivity
        >>> coat = Layer(thickness=100, ordinary=1.5, extraordinary=1.5)
        >>> round(float(reflectivity([coat], 0, "s", above=1, below=2.25, wavelength=600)), 6)
        0.0
    """

    thickness: Any
    ordinary: Any
    extraordinary: Any
    tilt: Any = 0


def reflectivity(
    layers: Iterable[Layer],
    angles: ArrayLike,
    polarisation: str,
    *,
    above: float,
    below: float,
    wavelength: float,
) -> Floats:
    """Give the share of the light's power that is reflected, at each angle.

    Args:
        layers: in the order in which the light meets them.
        angles: of incidence, in degrees from the normal.
        polarisation: "p" if the electric field lies in the plane of incidence, "s" if across it.
        above, below: the refractive indices on either side. The light comes from above.
        wavelength: in a vacuum.

    Returns:
        Shares from 0 to 1, shaped like the angles broadcast with the layers' fields.

    Example:
        Bare glass reflects 4% of light head on, and no p light at Brewster's angle.

        >>> from lga.applications.optics import reflectivity
        >>> angles = [0, np.degrees(np.arctan(1.5))]
        >>> reflectivity([], angles, "p", above=1, below=1.5, wavelength=600).round(6).tolist()
        [0.04, 0.0]
    """
    if polarisation not in ("p", "s"):
        raise InputError(f"The polarisation must be 'p' or 's', not {polarisation!r}.")
    along = (above * np.sin(np.radians(angles))) ** 2  # the same in every layer, by Snell's law

    # Two fields are continuous at every surface. Below the stack there is only an outgoing wave,
    # so we know their ratio there, and each layer's matrix carries them up to the next surface.
    first, second = 1, _wave(Layer(0, below, below), along, polarisation)[1]
    for layer in reversed(list(layers)):
        normal, ratio = _wave(layer, along, polarisation)
        # The matrix is [[cos, -i sin / ratio], [-i sin * ratio, cos]] of the phase gained. Times
        # 2 exp(i phase), which cancels in the end, it cannot overflow in a thick layer.
        round_trip = np.exp(4j * np.pi * layer.thickness / wavelength * normal)
        cosine, sine = 1 + round_trip, 1 - round_trip
        first, second = (
            cosine * first + sine / ratio * second,
            sine * ratio * first + cosine * second,
        )
    ratio = _wave(Layer(0, above, above), along, polarisation)[1]
    return np.asarray(abs((ratio * first - second) / (ratio * first + second)) ** 2)


def _wave(layer: Layer, along: Floats, polarisation: str) -> tuple[NDArray[Any], NDArray[Any]]:
    """Give the wave's effective index normal to the layer, and the ratio of its two fields."""
    tiny = 1e-30j  # picks the root that decays, and avoids 0 / 0 at the critical angle
    if polarisation == "s":
        normal = np.sqrt(layer.ordinary**2 + tiny - along)
        return normal, normal
    anisotropy = layer.extraordinary**2 - layer.ordinary**2
    permittivity = layer.ordinary**2 + anisotropy * np.sin(np.radians(layer.tilt)) ** 2  # normal
    product = layer.ordinary * layer.extraordinary
    root = np.sqrt(permittivity + tiny - along)
    return root * (product / permittivity), root / product
