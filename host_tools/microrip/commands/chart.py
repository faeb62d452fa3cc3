"""`microrip chart`"""

import re
import shlex
from pathlib import Path

import click
import numpy as np

from microrip.charts.layout import PageSetup
from microrip.charts.making import LAYOUT_FILE, chart_files, make_chart
from microrip.commands.options import PATH, Length, Number
from microrip.files import write_files
from microrip.printing.layouts import DEFAULT_DOTS, DEFAULT_DPI
from microrip_firmware.rom_format import INK_SETS

_PAGE = PageSetup()


def _levels(ctx: click.Context, param: click.Parameter, text: str | None) -> list[int] | None:
    if text is None:
        return None
    counts = re.split(r"[,x]", text.replace(" ", ""))
    if not all(re.fullmatch(r"[0-9]{1,3}", count) and 2 <= int(count) <= 256 for count in counts):
        raise click.BadParameter(f"{text!r} is not counts from 2 to 256, such as 5 or 4,5,3,3")
    return [int(count) for count in counts]


@click.command()
@click.option("-o", "folder", type=PATH, default="chart", metavar="DIR", help="[chart]")
@click.option("--inks", type=click.Choice(INK_SETS, False), default="CMYK", help="[CMYK]")
@click.option(
    "--patches",
    "count",
    type=click.IntRange(2),
    metavar="N",
    help="Spread N patches over all mixtures. [300; 200 for three inks, 33 for one]",
)
@click.option(
    "--lattice",
    callback=_levels,
    metavar="LEVELS",
    help="Every combination of even steps: 5, or a count for each ink such as 4,5,3,3.",
)
@click.option("--ramps", type=click.IntRange(2, 256), metavar="STEPS", help="Each ink alone.")
@click.option(
    "--ink-limit", type=Number(100, 400), metavar="PERCENT", help="[300; none for a lattice]"
)
@click.option("--width", type=Length(), default=f"{_PAGE.width}mm", help="Printable. [194mm]")
@click.option("--height", type=Length(), default=f"{_PAGE.height}mm", help="Printable. [263mm]")
@click.option("--patch-size", type=Length(), default=f"{_PAGE.patch}mm", help="Its width. [8mm]")
@click.option("--dpi", type=Number(25, 2400), default=_PAGE.dpi, help="The head's. [300]")
def command(
    folder: Path,
    inks: str,
    count: int | None,
    lattice: list[int] | None,
    ramps: int | None,
    ink_limit: float | None,
    width: float,
    height: float,
    patch_size: float,
    dpi: float,
) -> None:
    """Write a test chart to DIR: chart.tif to print, and lists for ArgyllCMS's chart tools.

    --patches, --lattice and --ramps can be combined.
    """
    setup = PageSetup(width, height, patch_size, dpi)
    chart = make_chart(inks, setup, count, lattice, ramps, ink_limit)
    write_files({folder / name: data for name, data in chart_files(chart, setup).items()})

    pages, dots = chart.pages.max() + 1, chart.page_dots[0]
    printing = ["microrip", "print", str(folder / "chart.tif"), "--raw", "-o", "printed"]
    if dpi != DEFAULT_DPI:
        printing += ["--dpi", f"{dpi:g}"]
    if dots > DEFAULT_DOTS:
        printing += ["--width", f"{dots * 25.4 / dpi:.3f}mm"]
    measuring = ["microrip", "measure", str(folder / LAYOUT_FILE), "printed", "-o", "measured.ti3"]
    click.echo(
        f"{np.count_nonzero(chart.identifiers)} {inks} patches on "
        f"{'one page' if pages == 1 else f'{pages} pages'}.\n"
        f"Print:               {shlex.join(printing)}\n"
        f"Read real paper:     {shlex.join(['chartread', str(folder / 'chart')])}\n"
        f"Read virtual paper:  {shlex.join(measuring)}"
    )
