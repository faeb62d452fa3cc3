"""Between an image file's channels and a ROM's inks."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from microrip.errors import UserError

_CMYK = "CMYK"


def raw_inks(pixels: NDArray[np.uint8], inks: str) -> NDArray[np.uint8]:
    """CMYK channels are ink as they stand. In grey and RGB files, dark means ink."""
    channels = pixels.shape[2]
    if channels == 4:
        present = "CMY" if inks == "RGB" else inks
        for index, ink in enumerate(_CMYK):
            if ink not in present and pixels[..., index].any():
                raise UserError(f"it uses ink {ink}, but the ROM's inks are {inks}")
        return pixels if inks == _CMYK else pixels[..., [_CMYK.index(ink) for ink in present]]
    if channels == 3 and inks == "K":
        if (pixels != pixels[..., :1]).any():
            raise UserError("it has colours, but the ROM's only ink is K")
        pixels = pixels[..., :1]
    amounts = np.zeros((*pixels.shape[:2], len(inks)), np.uint8)
    amounts[..., slice(3, 4) if channels == 1 and inks == _CMYK else slice(3)] = 255 - pixels
    return amounts


def fewest_channels(pixels: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """An RGB page with no colour in it travels as grey, in a third of the bytes."""
    if pixels.shape[2] != 3:
        return pixels
    for sample in (pixels[::16, ::16], pixels):  # most colour pages fail the quick look
        if (sample[..., 0] != sample[..., 1]).any() or (sample[..., 0] != sample[..., 2]).any():
            return pixels
    return pixels[..., :1]


def output_image(levels: NDArray[np.uint8], inks: str, bits: int, output: str) -> Image.Image:
    """CMYK, with 255 for the top level. An RGB-driven printer's contone is RGB."""
    scale = 255 // ((1 << bits) - 1)
    planes = [levels[..., lane] * np.uint8(scale) for lane in range(len(inks))]
    if inks == "RGB" and output == "contone":
        return Image.merge("RGB", [Image.fromarray(255 - plane) for plane in planes])
    by_ink = dict(zip("CMY" if inks == "RGB" else inks, planes, strict=True))
    empty = np.zeros_like(planes[0])
    return Image.merge("CMYK", [Image.fromarray(by_ink.get(ink, empty)) for ink in _CMYK])


def output_levels(image: Image.Image, inks: str, bits: int) -> NDArray[np.uint8]:
    """The inverse of `output_image`."""
    amounts = raw_inks(np.atleast_3d(np.asarray(image)), inks)
    return amounts // np.uint8(255 // ((1 << bits) - 1))
