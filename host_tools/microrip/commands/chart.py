"""`microrip chart`"""

import re
import shlex
from pathlib import Path

import click
import numpy as np

from microrip.charts.layout import Chart, PageSetup
from microrip.charts.making import IMAGE_FILE, LAYOUT_FILE, chart_files, make_chart
from microrip.commands.options import PATH, Length, Number
from microrip.errors import UserError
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
@click.option("--inks", type=click.Choice(INK_SETS, False), help="[the head's, or CMYK]")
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
@click.option("--head", "head_name", metavar="HEAD", help="Suit a shipped head, or a TOML file's.")
@click.option("--width", type=Length(), help="Printable. [194mm, or a narrower head's]")
@click.option("--height", type=Length(), default=f"{_PAGE.height}mm", help="Printable. [263mm]")
@click.option("--patch-size", type=Length(), default=f"{_PAGE.patch}mm", help="Its width. [8mm]")
@click.option("--dpi", type=Number(25, 2400), help="Dots per inch. [the head's, or 300]")
def command(
    folder: Path,
    inks: str | None,
    count: int | None,
    lattice: list[int] | None,
    ramps: int | None,
    ink_limit: float | None,
    head_name: str | None,
    width: float | None,
    height: float,
    patch_size: float,
    dpi: float | None,
) -> None:
    """Write a test chart to DIR: chart.tif to print, and lists for ArgyllCMS's chart tools.

    --patches, --lattice and --ramps can be combined.
    """
    if head_name is not None:
        inks, width, dpi = _suited_to(head_name, inks, width, dpi)
    setup = PageSetup(width or _PAGE.width, height, patch_size, dpi or _PAGE.dpi)
    chart = make_chart(inks or "CMYK", setup, count, lattice, ramps, ink_limit)
    write_files({folder / name: data for name, data in chart_files(chart, setup).items()})

    pages = chart.page_count
    printing = ["microrip", "print", str(folder / IMAGE_FILE), "--raw", "-o", "printed"]
    printing += ["--head", head_name] if head_name else _print_flags(chart, setup)
    measuring = ["microrip", "measure", str(folder), "printed", "-o", "measured.ti3"]
    click.echo(
        f"{np.count_nonzero(chart.identifiers)} {chart.inks} patches on "
        f"{'one page' if pages == 1 else f'{pages} pages'}.\n"
        f"Print:               {shlex.join(printing)}\n"
        f"Read real paper:     {shlex.join(['chartread', str(folder / Path(LAYOUT_FILE).stem)])}\n"
        f"Read virtual paper:  {shlex.join(measuring)}"
    )


def _suited_to(
    head_name: str, inks: str | None, width: float | None, dpi: float | None
) -> tuple[str, float, float]:
    from microrip.heads import load_head  # slow to import

    head = load_head(head_name)
    usable = [each for each in INK_SETS if set(each) <= set(head.inks)]
    if not usable or inks not in (None, *usable):
        raise UserError(f"{head_name}: its inks {head.inks} cannot print a {inks or 'CMYK'} chart")
    dpi = dpi or head.dpi
    widest = head.dots * 25.4 / dpi
    return inks or max(usable, key=len), min(width or _PAGE.width, widest), dpi


def _print_flags(chart: Chart, setup: PageSetup) -> list[str]:
    flags = ["--output", "contone"] if chart.inks == "RGB" else []
    if setup.dpi != DEFAULT_DPI:
        flags += ["--dpi", f"{setup.dpi:g}"]
    if chart.page_dots[0] > DEFAULT_DOTS:
        flags += ["--width", f"{chart.page_dots[0] * 25.4 / setup.dpi:.3f}mm"]
    return flags
