"""What the user asks of a page, and what goes to the board."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[np.uint8]

MAX_PIXELS = 250_000_000  # of a page, in its file and as printed
MAX_PAGES = 5_000


@dataclass(frozen=True)
class Layout:
    dpi: float
    max_dots: int  # the head's width; a wider page shrinks to fit
    width_mm: float | None = None
    actual_size: bool = False  # honour resolution tags
    pages: str | None = None  # such as "1-3,5"
    raw: bool = False  # the channels are ink amounts
    keep_cmyk: bool = False  # CMYK files stay four ink channels
    enlarge: int | None = None  # None: the largest factor that loses no detail


@dataclass(frozen=True)
class Page:
    pixels: Pixels  # [h, w, channels]: sRGB, grey, or inks with 255 as solid
    enlarge: int  # the board repeats each pixel this often each way
    dots: int  # ceil(dots / enlarge) == w
    lines: int  # ceil(lines / enlarge) == h
    number: int  # in the document, from 1
    warnings: tuple[str, ...] = ()
