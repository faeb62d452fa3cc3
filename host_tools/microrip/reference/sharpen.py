"""The unsharp mask."""

import numpy as np

from microrip.reference.colour import Integers
from microrip.rom import Sharpen
from microrip_firmware.rom_format import LUT_FULL

_LUMINANCE = np.array([77, 150, 29])  # 256ths
_BINOMIALS = {1: (1, 2, 1), 2: (1, 4, 6, 4, 1)}


def darkness(densities: Integers) -> Integers:
    return (densities * _LUMINANCE + 128 >> 8).sum(-1)


def detail(dark: Integers, radius: int) -> Integers:
    """How much darker each pixel is than its surroundings. The page's edges repeat outward."""
    height, width = dark.shape
    padded = np.pad(dark, radius, mode="edge")
    kernel = np.outer(_BINOMIALS[radius], _BINOMIALS[radius])
    blur = sum(w * padded[y : y + height, x : x + width] for (y, x), w in np.ndenumerate(kernel))
    scale = kernel.sum()
    return (scale * dark - blur + scale // 2) // scale


def sharpen(inks: Integers, densities: Integers, settings: Sharpen, ink_limit: int) -> Integers:
    found = detail(darkness(densities), settings.radius)[..., None]
    gain = (abs(found) - settings.threshold) * round(settings.amount * 256) + 128 >> 8
    change = inks * np.clip(gain, 0, settings.limit) >> 7
    darker = np.minimum(inks + change, LUT_FULL)
    within_limit = darker.sum(-1, keepdims=True) <= ink_limit * LUT_FULL // 100
    return np.where(found < 0, inks - change, np.where(within_limit, darker, inks))
