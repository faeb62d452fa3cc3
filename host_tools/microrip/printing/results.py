"""The files that a printed page leaves."""

import io
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from microrip.errors import UserError
from microrip.printing.channels import output_image
from microrip.rom import Rom
from microrip_emulator.capture import Capture
from microrip_emulator.press import render_preview
from microrip_firmware.shape import Shape

OUTPUT_STEMS = {"dots": "dots", "contone": "inks", "laser": "laser"}


def preview(levels: NDArray[np.uint8], shape: Shape, rom: Rom) -> Image.Image:
    exposure = rom.laser.exposure.tolist() if rom.laser else None
    press = rom.notes.get("press") if shape.inks == rom.inks else None
    try:
        return render_preview(levels, shape.output, shape.inks, shape.bits, press, exposure)
    except ValueError as error:
        raise UserError(f"damaged ROM: {error}") from error


def output_file(output: str, ordinal: int) -> str:
    return f"{_numbered(OUTPUT_STEMS[output], ordinal)}.tif"


def page_files(capture: Capture, rom: Rom, ordinal: int, dpi: float) -> dict[str, bytes]:
    levels, shape = capture.levels(), capture.shape
    paper = levels if capture.paper is None else capture.paper
    with ThreadPoolExecutor(1) as pool:  # both halves spend their time outside the interpreter
        shown = pool.submit(lambda: _encode(preview(paper, shape, rom), "PNG", compress_level=1))
        image = output_image(levels, shape.inks, shape.bits, shape.output)
        return {
            output_file(shape.output, ordinal): _encode(image, "TIFF", dpi=(dpi, dpi)),
            f"{_numbered('preview', ordinal)}.png": shown.result(),
        }


def _numbered(stem: str, ordinal: int) -> str:
    return stem if ordinal == 1 else f"{stem}-{ordinal}"


def _encode(image: Image.Image, file_format: str, **options: Any) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, file_format, **options)
    return buffer.getvalue()
