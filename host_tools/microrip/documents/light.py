"""Work on 8-bit sRGB that must be done in linear light."""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from microrip.colour.cie import decode_srgb, encode_srgb
from microrip.documents.page import Pixels

_STEPS = 16383  # of linear light: five to the darkest step of sRGB
_CODES = np.arange(256) / 255
_ADOBE_GAMMA = 563 / 256
# The two spaces share red's hue, blue's hue and the white, so only green mixes in.
_ADOBE_RED, _ADOBE_BLUE = 1.39836, 1.04293
_STRIP_LINES = 64


def resize_in_light(band: Image.Image, size: tuple[int, int], kernel: Image.Resampling) -> Pixels:
    """Averaging the codes instead would darken fine detail."""
    light = band.point((decode_srgb(_CODES) * _STEPS).tolist(), "F")
    return _encoded(np.asarray(light.resize(size, kernel, reducing_gap=3)))


def from_adobe_rgb(image: Image.Image) -> Image.Image:
    pixels = np.array(image)
    decode = (_CODES**_ADOBE_GAMMA * _STEPS).astype(np.float32)
    for top in range(0, len(pixels), _STRIP_LINES):
        light = decode[pixels[top : top + _STRIP_LINES]]
        for channel, gain in ((0, _ADOBE_RED), (2, _ADOBE_BLUE)):
            light[..., channel] = light[..., 1] + gain * (light[..., channel] - light[..., 1])
        pixels[top : top + _STRIP_LINES] = _encoded(light)
    return Image.fromarray(pixels)


def _encoded(light: NDArray[np.float32]) -> Pixels:
    codes = np.empty(light.shape, np.uint8)
    for top in range(0, len(light), _STRIP_LINES):  # strips stay in the cache
        steps = (light[top : top + _STRIP_LINES] + 0.5).astype(np.intp)
        codes[top : top + _STRIP_LINES] = _encoding().take(steps, mode="clip")
    return codes


@cache
def _encoding() -> Pixels:
    return np.rint(255 * encode_srgb(np.arange(_STEPS + 1) / _STEPS)).astype(np.uint8)
