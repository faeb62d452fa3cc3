"""A chart's pages as ink amounts, and as the TIFF that `microrip print --raw` takes."""

import io
import string

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from microrip.charts.layout import LABELS, MARGIN, SPACER, TITLE, Chart, PageSetup
from microrip.charts.patches import expected_xyz
from microrip.colour.cie import xyz_to_lab
from microrip.printing.channels import output_image

_TEXT = 3.0  # millimetres
_MID_LIGHTNESS = 58  # halfway between black and paper


def draw_page(chart: Chart, page: int, setup: PageSetup) -> NDArray[np.uint8]:
    """[line, dot, ink]"""
    amounts = np.zeros((*chart.page_dots[::-1], len(chart.inks)), np.uint8)
    black = _black(chart)
    here = np.flatnonzero(chart.pages == page)
    lightness = xyz_to_lab(expected_xyz(chart.amounts, chart.inks))[:, 0]
    spacer = max(1, setup.dots(SPACER))
    edges: dict[tuple[int, int], list[float]] = {}
    for patch in here:
        left, top, width, height = chart.boxes[patch]
        amounts[top : top + height, left : left + width] = chart.amounts[patch]
        for edge in (top - spacer, top + height):
            edges.setdefault((left, edge), []).append(lightness[patch])
    # A strip reader finds patches by their edges: each spacer contrasts with both neighbours.
    for (left, top), beside in edges.items():
        if len(beside) == 1 or np.mean(beside) > _MID_LIGHTNESS:
            amounts[top : top + spacer, left : left + width] = black
    amounts[_lettering(chart, page, setup)] = black
    return amounts


def chart_tiff(chart: Chart, setup: PageSetup) -> bytes:
    first, *others = (
        output_image(draw_page(chart, page, setup), chart.inks, 8, "contone")
        for page in range(chart.page_count)
    )
    buffer = io.BytesIO()
    first.save(
        buffer,
        "TIFF",
        save_all=True,
        append_images=others,
        compression="tiff_adobe_deflate",
        dpi=(setup.dpi, setup.dpi),
    )
    return buffer.getvalue()


def _black(chart: Chart) -> list[int]:
    if "K" in chart.inks:
        return [255 * (ink == "K") for ink in chart.inks]
    return [min(255, int(chart.ink_limit / 3 * 255 / 100))] * 3


def _lettering(chart: Chart, page: int, setup: PageSetup) -> NDArray[np.bool_]:
    mask = Image.new("1", chart.page_dots)
    draw = ImageDraw.Draw(mask)

    def write(text: str, x: float, y: float, room: float, anchor: str) -> None:
        size = max(1, setup.dots(_TEXT))
        while size > 1 and draw.textlength(text, ImageFont.load_default(size)) > room:
            size -= 1
        draw.text((x, y), text, 1, ImageFont.load_default(size), anchor)

    patches, pages = np.count_nonzero(chart.identifiers), chart.page_count
    title = f"microrip {chart.inks}, {patches} patches, page {page + 1} of {pages}"
    write(title, setup.dots(1), setup.dots(TITLE / 2), chart.page_dots[0] - setup.dots(2), "lm")
    first_left, first_top = chart.boxes[:, :2].min(axis=0)
    for patch in np.flatnonzero(chart.pages == page):
        left, top, width, height = chart.boxes[patch]
        strip = chart.locations[patch].rstrip(string.digits)
        if top == first_top:
            write(strip, left + width / 2, setup.dots(TITLE + LABELS / 2), 0.9 * width, "mm")
        if left == first_left:
            number = chart.locations[patch].removeprefix(strip)
            write(number, left / 2, top + height / 2, 0.8 * setup.dots(MARGIN), "mm")
    return np.asarray(mask)
