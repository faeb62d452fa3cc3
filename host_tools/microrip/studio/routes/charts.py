"""The test chart: to see, to print and to measure on the virtual press."""

from typing import Annotated, Literal

import numpy as np
from flask import Blueprint, Response
from pydantic import Field

from microrip.building import Progress
from microrip.charts.drawing import draw_page
from microrip.charts.layout import Chart, PageSetup
from microrip.charts.lists import readings_list
from microrip.charts.making import chart_files, make_chart
from microrip.charts.measuring import measure_chart, printed_sheets
from microrip.charts.raw_rom import raw_rom
from microrip.devices import open_device
from microrip.printing import Options, print_page
from microrip.printing.layouts import usual_output
from microrip.printing.pages import whole_page
from microrip.rom import Rom
from microrip.studio.library import zipped
from microrip.studio.pictures import sheet_png
from microrip.studio.routes.asking import Body, asked, streamed, workspace
from microrip.studio.tasks import Json
from microrip.studio.workspace import Workspace
from microrip_emulator.press.inks import Inks
from microrip_emulator.press.sheet import Sheet

routes = Blueprint("charts", __name__, url_prefix="/chart")

_SHOWN_DOTS = 900  # about the longer side of a page on the screen
_SHOWN_PAGES = 12


class ChartKeys(Body):
    inks: Literal["CMYK", "CMY", "K", "RGB"] = "CMYK"
    patches: Annotated[int, Field(ge=2, le=3000)] | None = None
    ink_limit: Annotated[float, Field(ge=100, le=400)] | None = None
    width: Annotated[float, Field(ge=20, le=600)] = PageSetup.width
    height: Annotated[float, Field(ge=40, le=600)] = PageSetup.height
    patch: Annotated[float, Field(ge=2, le=30)] = PageSetup.patch
    dpi: Annotated[float, Field(ge=25, le=1200)] = PageSetup.dpi


class ChartJob(Body):
    chart: ChartKeys = ChartKeys()
    halftone: str | None = None
    board: str = ""  # none is the emulator
    noise: Annotated[float, Field(ge=0, le=10)] = 0

    @property
    def setup(self) -> PageSetup:
        return PageSetup(self.chart.width, self.chart.height, self.chart.patch, self.chart.dpi)

    def make(self, progress: Progress) -> Chart:
        progress("Laying out the chart", 0)
        keys = self.chart
        return make_chart(keys.inks, self.setup, keys.patches, ink_limit=keys.ink_limit)

    def rom(self) -> Rom:
        return raw_rom(self.chart.inks, [self.halftone] if self.halftone else [])


def _shown(space: Workspace, sheet: Sheet) -> str:
    shrink = max(2, max(sheet.levels.shape) // _SHOWN_DOTS)
    return space.offer("chart.png", sheet_png(sheet, shrink))["url"]


@routes.post("/view")
def view() -> Response:
    space, job = workspace(), asked(ChartJob)

    def work(progress: Progress) -> Json:
        chart, pictures = job.make(progress), []
        for page in range(min(chart.page_count, _SHOWN_PAGES)):
            progress("Drawing the chart", page / chart.page_count)
            amounts = draw_page(chart, page, job.setup)
            pictures.append(_shown(space, Sheet(amounts, "contone", 8, Inks.of(chart.inks))))
        patches = int(np.count_nonzero(chart.identifiers))
        return {"pictures": pictures, "patches": patches, "pages": chart.page_count}

    return streamed(work)


@routes.post("/files")
def files() -> Response:
    space, job = workspace(), asked(ChartJob)
    return streamed(
        lambda progress: space.offer(
            "chart.zip", zipped(chart_files(job.make(progress), job.setup))
        )
    )


@routes.post("/print")
def print_chart() -> Response:
    space, job = workspace(), asked(ChartJob)

    def on_emulator(progress: Progress) -> Json:
        chart = job.make(progress)
        sheets = printed_sheets(chart, job.setup, job.rom(), lambda d: progress("Printing", d))
        return {"pictures": [_shown(space, sheet) for sheet in sheets][:_SHOWN_PAGES]}

    def on_board(progress: Progress) -> Json:
        chart, rom, sent = job.make(progress), job.rom(), 0.0

        def advance(share: float) -> None:
            nonlocal sent
            sent += share / chart.page_count
            progress("Printing", sent)

        with space.claim_board(job.board) as board, open_device(board) as device:
            output = usual_output(device.session.greeting, rom)
            for page in range(chart.page_count):
                amounts = whole_page(draw_page(chart, page, job.setup))
                print_page(device, amounts, rom, Options(output, raw=True), False, advance)
        return {"pictures": []}

    return streamed(on_board, to_the_end=True) if job.board else streamed(on_emulator)


@routes.post("/measure")
def measure() -> Response:
    library, job = workspace().library, asked(ChartJob)

    def work(progress: Progress) -> Json:
        chart = job.make(progress)
        sheets = printed_sheets(
            chart, job.setup, job.rom(), lambda done: progress("Printing and measuring", done)
        )
        readings = readings_list(chart, measure_chart(chart, sheets, job.noise))
        name = library.keep("virtual-press", ".ti3", readings.encode())
        return {"measurements": [name], "inks": chart.inks}

    return streamed(work)
