"""From a decoded picture to a page: colour, transparency, size and enlargement."""

from dataclasses import dataclass

import numpy as np
from PIL import Image

from microrip.documents.light import from_adobe_rgb, resize_in_light
from microrip.documents.page import Layout, Page, Pixels
from microrip.documents.profiles import apply_profile
from microrip.documents.sizing import Resolution, Size, printed_size
from microrip_firmware.wire import MAX_ENLARGE

_LINE_ART_COLOURS = 16


@dataclass(frozen=True)
class Picture:
    image: Image.Image  # upright; L, RGB or CMYK
    alpha: Image.Image | None = None
    resolution: Resolution | None = None  # if it is to be honoured
    profile: bytes | None = None
    adobe_rgb: bool = False  # without a profile
    warnings: tuple[str, ...] = ()


def page_of(picture: Picture, number: int, layout: Layout) -> Page:
    size = printed_size(*picture.image.size, picture.resolution, layout)
    image, warnings = _in_srgb(picture, layout)
    if picture.alpha and picture.alpha.getextrema() != (255, 255):
        paper = Image.new(image.mode, image.size, "white")
        paper.paste(image, mask=picture.alpha)
        image = paper
    pixels, enlarge = _sized(image, size, layout)
    warnings = (*picture.warnings, *warnings, *size.warnings)
    return Page(np.atleast_3d(pixels), enlarge, size.dots, size.lines, number, warnings)


def _in_srgb(picture: Picture, layout: Layout) -> tuple[Image.Image, tuple[str, ...]]:
    image = picture.image
    if layout.raw or (layout.keep_cmyk and image.mode == "CMYK"):
        return image, ()
    if picture.profile and (managed := apply_profile(image, picture.profile)):
        return managed, ()
    fault = "its ICC profile cannot be used" if picture.profile else "it has no ICC profile"
    if image.mode == "CMYK":
        advice = f"{fault}, so its CMYK was taken for ideal inks; --raw prints the inks as they are"
        return image.convert("RGB"), (advice,)
    if picture.profile:
        return image, (f"{fault}, so it was taken for sRGB",)
    return from_adobe_rgb(image) if picture.adobe_rgb and image.mode == "RGB" else image, ()


def _sized(image: Image.Image, size: Size, layout: Layout) -> tuple[Pixels, int]:
    """The pixels to send, and the factor by which the board enlarges them."""
    room = min(size.dots // image.width, size.lines // image.height)
    # Barcodes and pixel art grow by repeating pixels, so that their edges stay hard.
    hard = layout.raw or (room > 0 and image.getcolors(_LINE_ART_COLOURS) is not None)
    lossless = _exact_factor(image, size) if hard else max(1, min(room, MAX_ENLARGE))
    enlarge = layout.enlarge or lossless
    sent = size.sent(enlarge)
    if sent == image.size:
        return np.asarray(image), enlarge
    shrinks = sent[0] < image.width or sent[1] < image.height
    if layout.raw or (hard and not shrinks):
        return np.asarray(image.resize(sent, Image.Resampling.NEAREST)), enlarge
    # Hamming's kernel does not ring, which in linear light would draw dark outlines.
    kernel = Image.Resampling.HAMMING if shrinks else Image.Resampling.BICUBIC
    if image.mode == "CMYK":  # ink amounts are areas, and average as they are
        return np.asarray(image.resize(sent, kernel)), enlarge
    return np.dstack([resize_in_light(band, sent, kernel) for band in image.split()]), enlarge


def _exact_factor(image: Image.Image, size: Size) -> int:
    """The largest that leaves each pixel's edges where they belong."""
    for factor in range(MAX_ENLARGE, 1, -1):
        if size.dots % (factor * image.width) == size.lines % (factor * image.height) == 0:
            return factor
    return 1
