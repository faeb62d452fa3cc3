"""PWG raster (PWG 5102.4), and the CUPS raster that it is a subset of."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from PIL import Image

from microrip.documents.page import Layout, Page
from microrip.documents.pictures import Picture, page_of
from microrip.documents.ranges import check_page_count, chosen_pages
from microrip.documents.sizing import check_pixels
from microrip.errors import UserError

# The byte order, and whether lines are compressed.
SYNC_WORDS = {
    b"RaS2": (">", True),
    b"2SaR": ("<", True),
    b"RaS3": (">", False),
    b"3SaR": ("<", False),
}
_HEADER_BYTES = 1796
# Resolution; width, height; bits a colour, bits a pixel, bytes a line, colour order, space.
_HEADER = "276x2I88x2I4x5I"
_BLACK, _CMYK, _ADOBE_RGB = 3, 6, 20
_MODES = {0: "L", 1: "RGB", _BLACK: "L", _CMYK: "CMYK", 18: "L", 19: "RGB", _ADOBE_RGB: "RGB"}
_BLANK_TO_END = 128
_OVERHANG = 1.01  # a page up to this much wider than the head loses a blank edge, not its scale


@dataclass(frozen=True)
class _Header:
    across: int
    down: int
    width: int
    height: int
    depth: int
    pixel_bits: int
    line_bytes: int
    order: int
    space: int

    @property
    def paper(self) -> bytes:
        return b"\0" if self.space in (_BLACK, _CMYK) else b"\xff"


def raster_pages(data: bytes, layout: Layout) -> Iterator[Page]:
    endian, compressed = SYNC_WORDS[data[:4]]
    # Every page is walked through first, so that a broken job prints nothing.
    pages: list[tuple[_Header, int]] = []
    at = 4
    while at < len(data):
        check_page_count(number := len(pages) + 1)
        try:
            header = _header(data[at : at + _HEADER_BYTES], endian)
            pages.append((header, at := at + _HEADER_BYTES))
            at = _unpack(data, at, header) if compressed else at + header.height * header.line_bytes
            if at > len(data):
                raise IndexError
        except IndexError as error:
            raise UserError(f"page {number} is cut short") from error
        except UserError as error:
            raise UserError(f"page {number}: {error}") from error
    for number in chosen_pages(layout.pages, len(pages)):
        header, at = pages[number - 1]
        lines = bytearray()
        if compressed:
            _unpack(data, at, header, lines)
        else:
            lines += data[at : at + header.height * header.line_bytes]
        yield page_of(_picture(header, lines, endian, layout), number, layout)


def _header(block: bytes, endian: str) -> _Header:
    if len(block) < _HEADER_BYTES:
        raise IndexError
    header = _Header(*struct.unpack_from(endian + _HEADER, block))
    mode = _MODES.get(header.space)
    if not mode or header.order or header.depth not in ((1, 8, 16) if mode == "L" else (8, 16)):
        raise UserError(
            f"raster colour space {header.space} at {header.depth} bits is not supported; "
            "ask for sgray_8, srgb_8, cmyk_8 or black_1"
        )
    check_pixels(header.width, header.height)
    if (
        0 in (header.across, header.down, header.width, header.height)
        or header.pixel_bits != header.depth * len(mode)
        or header.line_bytes != -(-header.width * header.pixel_bits // 8)
    ):
        raise UserError("the raster's header is damaged")
    return header


def _unpack(data: bytes, at: int, header: _Header, lines: bytearray | None = None) -> int:
    """Returns where the page ends, and adds its pixels to `lines` if that is given.

    A line is a repeat count, then runs: code 0..127 repeats one pixel, 129..255 copies several.
    """
    unit, keep = max(1, header.pixel_bits // 8), lines is not None
    lines_left = header.height
    while lines_left > 0:
        repeats = min(data[at] + 1, lines_left)
        at += 1
        left, runs = header.line_bytes // unit, []
        while left > 0:
            code = data[at]
            at += 1
            if code < _BLANK_TO_END:
                if keep:
                    runs.append(data[at : at + unit] * (code + 1))
                at += unit
                left -= code + 1
            elif code > _BLANK_TO_END:
                end = at + (257 - code) * unit
                if keep:
                    runs.append(data[at:end])
                at = end
                left -= 257 - code
            else:
                runs.append(header.paper * (left * unit))
                left = 0
        if left:
            raise UserError(f"line {header.height - lines_left + 1} of the raster is damaged")
        if lines is not None:
            lines += b"".join(runs) * repeats
        lines_left -= repeats
    return at


def _picture(header: _Header, lines: bytearray, endian: str, layout: Layout) -> Picture:
    mode = _MODES[header.space]
    values: np.ndarray = np.frombuffer(lines, np.uint8).reshape(header.height, -1)
    if header.depth == 1:
        values = np.unpackbits(values, axis=1, count=header.width) * np.uint8(255)
    elif header.depth == 16:
        values = values[:, int(endian == "<") :: 2]
    values = values.reshape(header.height, header.width, -1)
    fitting = int(layout.max_dots * header.across / layout.dpi)
    if header.width <= _OVERHANG * fitting and (values[:, fitting:] == header.paper[0]).all():
        values = values[:, :fitting]
    if header.space == _BLACK:
        values = 255 - values
    image = Image.frombytes(mode, (values.shape[1], header.height), values.tobytes())
    resolution = header.across, header.down
    return Picture(image, resolution=resolution, adobe_rgb=header.space == _ADOBE_RGB)
