"""Pixels, as the files that a browser can show."""

import io
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, features

Picture = Image.Image | NDArray[np.uint8]


def png(picture: Picture, **options: Any) -> bytes:
    """Pack a picture, or an RGB array, as a PNG file."""
    return _packed(picture, "png", options)


def quickest(picture: Picture) -> tuple[str, bytes]:
    """Pack it without loss in the format that takes least time, and name that format."""
    if features.check("webp"):
        return "webp", _packed(picture, "webp", {"lossless": True, "method": 0, "quality": 0})
    return "png", png(picture, compress_level=1)


def _packed(picture: Picture, kind: str, options: dict[str, Any]) -> bytes:
    file = io.BytesIO()
    image = picture if isinstance(picture, Image.Image) else Image.fromarray(picture)
    image.save(file, kind, **options)
    return file.getvalue()
