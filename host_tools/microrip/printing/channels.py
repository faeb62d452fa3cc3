"""Between an image file's channels and a ROM's inks."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from microrip.errors import UserError
from microrip.inks import ink_names

_CMYK = "CMYK"


def raw_inks(pixels: NDArray[np.uint8], inks: str) -> NDArray[np.uint8]:
    """CMYK channels are ink as they stand. In grey and RGB files, dark means ink."""
    channels = pixels.shape[2]
    if channels == 4:
        present = ink_names(inks)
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
    scale = np.uint8(255 // ((1 << bits) - 1))
    if inks == "RGB" and output == "contone":
        return Image.fromarray(255 - levels * scale)
    lines, dots, _ = levels.shape
    channels = np.zeros((lines, dots, len(_CMYK)), np.uint8)
    for lane, ink in enumerate(ink_names(inks)):
        np.multiply(levels[..., lane], scale, out=channels[..., _CMYK.index(ink)])
    return Image.frombuffer("CMYK", (dots, lines), channels, "raw", "CMYK", 0, 1)


def output_levels(image: Image.Image, inks: str, bits: int) -> NDArray[np.uint8]:
    """The inverse of `output_image`."""
    amounts = raw_inks(np.atleast_3d(np.asarray(image)), inks)
    return amounts // np.uint8(255 // ((1 << bits) - 1))
