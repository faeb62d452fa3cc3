"""A chart's readings off the virtual press."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from microrip.charts.drawing import draw_page
from microrip.charts.layout import LEAST_PATCH_DOTS, Chart, PageSetup
from microrip.colour.cie import Floats
from microrip.errors import UserError
from microrip.inks import default_output
from microrip.printing import print_pixels
from microrip.rom import Rom
from microrip_emulator.press.inks import Inks
from microrip_emulator.press.instrument import Colorimeter, aperture
from microrip_emulator.press.sheet import Sheet

_INK_TOLERANCE = 3  # points by which a print's ink may differ from the chart's, on average


def printed_sheets(
    chart: Chart, setup: PageSetup, rom: Rom, progress: Callable[[float], object] = lambda _: None
) -> Iterator[Sheet]:
    """Each page as the firmware prints it with `--raw` and the ROM's first halftone."""
    output = default_output(chart.inks)
    for page in range(chart.page_count):
        progress(page / chart.page_count)
        printout = print_pixels(draw_page(chart, page, setup), rom, raw=True, output=output)
        yield Sheet(printout.levels, output, printout.report["bits"], Inks.of(chart.inks))


def measure_chart(chart: Chart, sheets: Iterable[Sheet], noise: float = 0, seed: int = 0) -> Floats:
    """Absolute CIELAB for each of the chart's rows. `sheets` gives its pages in order."""
    colorimeter = Colorimeter(noise, seed)
    lab, printed = np.empty((len(chart.pages), 3)), np.empty(chart.amounts.shape)
    for page, sheet in enumerate(sheets):
        boxes = np.rint(chart.boxes * _scale(chart, sheet)).astype(int)
        for patch in np.flatnonzero(chart.pages == page):
            lab[patch] = colorimeter.read(sheet, boxes[patch])
            printed[patch] = sheet.coverage(window=aperture(boxes[patch])).mean((0, 1))
    if (miss := np.abs(printed - chart.amounts).mean() / 2.55) > _INK_TOLERANCE:
        raise UserError(
            f"its ink is {miss:.0f} points from the chart's on average: it is another chart, "
            "or was printed with a halftone that makes no tints"
        )
    return lab


def _scale(chart: Chart, sheet: Sheet) -> float:
    (width, height), (lines, dots) = chart.page_dots, sheet.levels.shape[:2]
    scale = dots / width
    if abs(lines - height * scale) > 1 + height / width:
        raise UserError(f"it is {dots} x {lines} dots, but the chart is {width} x {height}")
    if chart.boxes[:, 2:].min() * scale < LEAST_PATCH_DOTS:
        raise UserError("its patches are too small to read: make the chart for the head's width")
    return scale
