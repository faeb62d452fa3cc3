"""What a ROM asks of the host before a page is sent: a proof's input space, a masked margin."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import construct as c
import numpy as np

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.lattice import interpolate
from microrip.documents.page import Layout, Page, Pixels
from microrip.documents.sizing import MM_PER_INCH
from microrip.errors import UserError
from microrip.rom import Rom
from microrip.rom.layouts import table

PROOF = b"PROF"
WIDENING_UNIT = 100
PROOF_LAYOUT = c.Struct(
    "widening" / table("u1", 3),
    "nodes" / c.NoneOf(c.Byte, [0, 1]),
    # [C, M, Y, K of the press] -> the LUT's three inputs, in 16ths
    "table" / table("<u2", *[lambda context: context.nodes] * 4, 3),
)
_WIDEST_MARGIN_MM = 50
_BAND = 1 << 20  # pixels at a time, to bound the memory


def widening_matrix(widening: np.ndarray) -> Floats:
    """Linear sRGB to a wider RGB, in which each channel is mixed with this much luminance."""
    shares = widening / WIDENING_UNIT
    return np.diag(1 - shares) + np.outer(shares, cie.SRGB_TO_XYZ[1])


def layout_for(rom: Rom, layout: Layout) -> Layout:
    """The layout to open pages with, before each goes through `page_for`."""
    if layout.raw:
        return layout
    room = layout.max_dots - 2 * _margin_dots(rom, layout)
    if room < 1:
        raise UserError("the ROM's masked margin leaves no room for the image")
    return replace(layout, max_dots=room, keep_cmyk=_proof(rom) is not None)


def page_for(rom: Rom, layout: Layout, page: Page) -> Page:
    """The page as this ROM's LUT expects it."""
    if layout.raw:
        return page
    pixels = page.pixels
    if proof := _proof(rom):
        pixels = np.concatenate([_proof_inputs(proof, band) for band in _bands(pixels)])
    width = _margin_dots(rom, layout) // page.enlarge
    if width:
        # White is what the ROM prints as its darker white.
        fill = 0 if rom.notes["margin"].get("black") else 255
        pixels = np.pad(pixels, ((width, width), (width, width), (0, 0)), constant_values=fill)
    added = 2 * width * page.enlarge
    return replace(page, pixels=pixels, dots=page.dots + added, lines=page.lines + added)


def _margin_dots(rom: Rom, layout: Layout) -> int:
    match rom.notes.get("margin"):
        case None:
            return 0
        case {"mm": int(mm) | float(mm)} if 0 <= mm <= _WIDEST_MARGIN_MM:
            return round(mm / MM_PER_INCH * layout.dpi)
    raise UserError("damaged ROM: its note of the margin is malformed")


def _proof(rom: Rom) -> Any:
    section = next((section for section in rom.extras if section.tag == PROOF), None)
    try:
        return section and PROOF_LAYOUT.parse(section.data)
    except c.ConstructError as error:
        raise UserError("damaged ROM: section PROF is malformed") from error


def _bands(pixels: Pixels) -> Iterator[Pixels]:
    rows = max(1, _BAND // pixels.shape[1])
    return (pixels[top : top + rows] for top in range(0, len(pixels), rows))


def _proof_inputs(proof: Any, pixels: Pixels) -> Pixels:
    channels = pixels.shape[2]
    if channels == 1:
        return pixels  # widening leaves greys as they are
    if channels == 3:
        light = cie.decode_srgb(np.arange(256) / 255)[pixels]
        values = 255 * cie.encode_srgb(light @ widening_matrix(proof.widening).T)
        return np.rint(values).clip(0, 255).astype(np.uint8)
    words = np.ascontiguousarray(pixels).view(np.uint32).ravel()
    distinct, places = np.unique(words, return_inverse=True)
    values = interpolate(proof.table / 16, distinct.view(np.uint8).reshape(-1, 4) / 255)
    return np.rint(values).clip(0, 255).astype(np.uint8)[places].reshape(*pixels.shape[:2], 3)
