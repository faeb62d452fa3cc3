"""The folder that `microrip print` leaves, as sheets off the virtual press."""

import io
import json
import warnings
from pathlib import Path

from PIL import Image

from microrip.charts.layout import Chart
from microrip.errors import UserError
from microrip.files import read_bytes
from microrip.printing.channels import output_levels
from microrip.printing.results import OUTPUT_STEMS, output_file
from microrip.rom import load_rom
from microrip_emulator.press.inks import Inks
from microrip_emulator.press.sheet import Sheet

_MAX_REPORT_BYTES = 16 << 20
_MAX_PAGE_BYTES = 1 << 30


def captured_sheets(folder: Path, chart: Chart, rom_path: Path) -> list[Sheet]:
    """The ROM is only read for laser codes, which mean nothing without its table."""
    output, bits, pages = _described(folder / "report.json")
    if pages != chart.page_count:
        raise UserError(f"{folder}: the chart has {chart.page_count} pages, the print {pages}")
    exposure = None
    if output == "laser":
        if not (laser := load_rom(rom_path).laser):
            raise UserError(f"{rom_path}: no laser table; name the print's ROM with --rom")
        exposure = laser.exposure.tolist()
    sheets = []
    for ordinal in range(1, pages + 1):
        path = folder / output_file(output, ordinal)
        image = _open_capture(path)
        try:
            levels = output_levels(image, chart.inks, bits)
        except UserError as error:
            raise UserError(f"{path}: not a --raw print of this {chart.inks} chart") from error
        sheets.append(Sheet(levels, output, bits, Inks.of(chart.inks), exposure))
    return sheets


def _described(path: Path) -> tuple[str, int, int]:
    try:
        report = json.loads(read_bytes(path, _MAX_REPORT_BYTES))
        output, bits, pages = report["output"], report["bits"], len(report.get("pages", [report]))
        if report.get("raw") is False:
            raise UserError(f"{path.parent}: the chart must be printed with --raw")
        if bits in ((1, 2) if output == "dots" else (8,)) and output in OUTPUT_STEMS:
            return output, int(bits), pages
    except (KeyError, TypeError, ValueError, RecursionError):
        pass
    raise UserError(f"{path}: not a report of `microrip print`")


def _open_capture(path: Path) -> Image.Image:
    data = read_bytes(path, _MAX_PAGE_BYTES)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            image = Image.open(io.BytesIO(data), formats=["TIFF"])
            image.load()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise UserError(f"{path}: not a readable TIFF") from error
    if image.mode not in ("CMYK", "RGB"):
        raise UserError(f"{path}: not output that `microrip print` captured")
    return image
