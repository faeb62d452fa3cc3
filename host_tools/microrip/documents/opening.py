"""From a file to its pages."""

import io
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image

from microrip.documents.page import Layout, Page
from microrip.errors import UserError
from microrip.files import read_bytes

MAX_FILE_BYTES = 1 << 30


def open_pages(source: Path | str, layout: Layout) -> Iterator[Page]:
    if str(source) == "-":
        return pages_from_bytes("standard input", sys.stdin.buffer.read(), layout)
    return pages_from_bytes(str(source), read_bytes(Path(source), MAX_FILE_BYTES), layout)


def pages_from_bytes(name: str, data: bytes, layout: Layout) -> Iterator[Page]:
    try:
        image: Image.Image = Image.open(io.BytesIO(data))
        image.load()
    except OSError as error:
        raise UserError(f"{name}: not an image, or damaged") from error
    if image.mode != "L" and not (image.mode == "CMYK" and (layout.raw or layout.keep_cmyk)):
        image = image.convert("RGB")
    asked = round(layout.width_mm / 25.4 * layout.dpi) if layout.width_mm else image.width
    dots = max(1, min(asked, layout.max_dots))
    lines = max(1, round(image.height * dots / image.width))
    enlarge = layout.enlarge or (1 if layout.raw else max(1, min(4, dots // image.width)))
    image = image.resize((-(-dots // enlarge), -(-lines // enlarge)))
    yield Page(np.atleast_3d(np.asarray(image)), enlarge, dots, lines, 1)
