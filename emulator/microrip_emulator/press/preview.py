"""The picture of a printed page, from the captured output alone."""

from collections.abc import Sequence
from math import ceil, sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from microrip_emulator.press.inks import Inks
from microrip_emulator.press.light import blurred, luminance, srgb_from_bands
from microrip_emulator.press.sheet import Sheet

FULL_SIZE_DOTS = 2_500_000  # pages up to this size keep a pixel for each dot
SHRUNK_PIXELS = 1_100_000
SHRUNK_WIDTH = 600  # a long receipt is not made narrower than this
_STRIP_DOTS = 150_000  # few enough to stay in the cache
_STRIP_LINES = 24  # at least, since each strip also works out its margins


def render_preview(
    levels: NDArray[np.uint8],
    output: str,
    inks: str,
    bits: int,
    press: dict[str, Any] | None,
    pulse_exposure: Sequence[int] | None = None,
) -> Image.Image:
    """An sRGB picture in which white is the paper.

    `levels` is [line, dot, ink]. `press` describes the ROM's printer; None is the virtual press.
    Raises ValueError if that description is unsound.
    """
    height, width = levels.shape[:2]
    shrink = 1
    if height * width > FULL_SIZE_DOTS:
        shrink = max(1, min(ceil(sqrt(height * width / SHRUNK_PIXELS)), width // SHRUNK_WIDTH))
    sheet = Sheet(levels, output, bits, Inks.of(inks, press), pulse_exposure)
    step = shrink * max(_STRIP_LINES, _STRIP_DOTS // (width * shrink))
    strips = [_seen(sheet, shrink, top, top + step) for top in range(0, height, step)]
    return Image.fromarray(np.concatenate(strips))


def _seen(sheet: Sheet, shrink: int, top: int, bottom: int) -> NDArray[np.uint8]:
    if shrink > 1 or sheet.output != "dots":
        return srgb_from_bands(sheet.reflectance(shrink, np.s_[top:bottom, :]))
    # The eye resolves colour less finely than lightness. Without this, a viewer that shrinks the
    # picture would average vivid dots in sRGB's curved scale, and tint the greys.
    above = min(top, 1)
    light = sheet.reflectance(1, np.s_[top - above : bottom + 1, :])
    soft = blurred(light)
    soft *= luminance(light) / luminance(soft)
    return srgb_from_bands(soft[above : above + bottom - top])
