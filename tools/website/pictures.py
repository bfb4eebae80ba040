"""Small picture files. In a sweep, most pictures hold only the pixels that changed."""

import base64
import io
from typing import Any

import numpy as np
from PIL import Image

DPI = 150
_TOP_BITS = 0x00F8F8F8  # five bits of each colour look the same as eight, and compress better
_OPAQUE_WHITE = 0xFF070707  # added to them, so that white stays white


def pixels_of(image: Image.Image) -> Any:
    """One number for each pixel."""
    whole = image if image.mode == "RGBX" else image.convert("RGBX")
    return np.asarray(whole).view("<u4")[..., 0] & _TOP_BITS | _OPAQUE_WHITE


def as_webp(pixels: Any) -> bytes:
    file, (height, width) = io.BytesIO(), pixels.shape
    image = Image.frombytes("RGBA", (width, height), pixels.astype("<u4").tobytes())
    image.save(file, "WEBP", lossless=True, method=1, quality=10)
    return file.getvalue()


def patch(pixels: Any, under: Any = None) -> dict[str, Any]:
    """What to draw over `under`, and where, to get `pixels`."""
    left = top = 0
    if under is not None:
        changed = pixels != under
        changed[0, 0] |= not changed.any()  # a picture cannot be empty
        rows, columns = np.flatnonzero(changed.any(1)), np.flatnonzero(changed.any(0))
        top, left = int(rows[0]), int(columns[0])
        box = np.s_[top : rows[-1] + 1, left : columns[-1] + 1]
        pixels = pixels[box] * changed[box]
    return {"picture": base64.b64encode(as_webp(pixels)).decode(), "left": left, "top": top}
