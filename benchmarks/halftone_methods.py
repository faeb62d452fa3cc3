"""The halftoners that are compared: the firmware's, Pillow's and, if installed, Gutenprint's."""

import ctypes
import ctypes.util
import sys
from dataclasses import replace
from functools import partial

import numpy as np
from PIL import Image

from benchmarks.halftone_measures import Halftoner, Inks
from microrip.colour.cie import Floats
from microrip.halftones import HALFTONE_NAMES, make_halftone
from microrip.printing import print_pixels
from microrip.printing.roms import DEFAULT_ROM
from microrip.rom import load_rom

GUTENPRINT_ORDER = [3, 0, 1, 2]  # its channels are K, C, M, Y
GUTENPRINT_DARKNESS = (1.0, 0.65, 0.6, 0.08)  # as in its own dither test


def firmware(name: str, page: Inks) -> Floats:
    table = make_halftone(name)
    rom = replace(load_rom(DEFAULT_ROM), halftones=(table,))
    return print_pixels(page, rom, raw=True).levels / (2**table.bits - 1)


def pillow(page: Inks) -> Floats:
    planes = [np.asarray(Image.fromarray(page[..., ink]).convert("1")) for ink in range(4)]
    return np.stack(planes, -1).astype(float)


def gutenprint(path: str, algorithm: str, page: Inks) -> Floats:
    """Its dither stage alone, with one drop size for each ink."""
    library = ctypes.CDLL(path, ctypes.RTLD_GLOBAL)  # its plug-ins call back into it
    height, width, _ = page.shape
    library.stp_init()
    library.stp_vars_create.restype = ctypes.c_void_p
    job = ctypes.c_void_p(library.stp_vars_create())
    library.stp_set_string_parameter(job, b"DitherAlgorithm", algorithm.encode())
    # An image is a table of callbacks, of which dithering calls only the third.
    tell_width = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p)(lambda _: width)
    image = (ctypes.c_void_p * 8)(None, None, ctypes.cast(tell_width, ctypes.c_void_p))
    library.stp_dither_init(job, image, width, 1, 1)

    planes = np.zeros((4, width // 8 + 1), np.uint8)
    for channel, plane in enumerate(planes):
        library.stp_dither_add_channel(job, plane.ctypes, channel, 0)
    one = ctypes.c_double(1)
    for channel, darkness in enumerate(map(ctypes.c_double, GUTENPRINT_DARKNESS)):
        library.stp_dither_set_inks_simple(job, channel, 1, ctypes.byref(one), one, darkness)

    covered = np.zeros(page.shape)
    for y in range(height):
        row = np.ascontiguousarray(page[y][:, GUTENPRINT_ORDER], np.uint16) * 257
        library.stp_dither_internal(job, y, row.ctypes, 0, 0, None)
        covered[y][:, GUTENPRINT_ORDER] = np.unpackbits(planes, axis=1, count=width).T
    library.stp_vars_destroy(job)
    return covered


def halftoners() -> dict[str, Halftoner]:
    found: dict[str, Halftoner] = {name: partial(firmware, name) for name in HALFTONE_NAMES}
    found["Pillow Floyd-Steinberg"] = pillow
    if path := ctypes.util.find_library("gutenprint"):
        for algorithm in ("EvenTone", "Adaptive"):
            found[f"Gutenprint {algorithm}"] = partial(gutenprint, path, algorithm)
    else:
        print("Gutenprint is left out: install libgutenprint9.", file=sys.stderr)
    return found
