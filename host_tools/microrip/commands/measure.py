"""`microrip measure`"""

from pathlib import Path

import click
import numpy as np

from microrip.charts.captures import captured_sheets
from microrip.charts.lists import readings_list
from microrip.charts.loading import parse_chart
from microrip.charts.making import LAYOUT_FILE
from microrip.charts.measuring import measure_chart
from microrip.commands.options import PATH, Number
from microrip.errors import UserError
from microrip.files import check_outputs, read_bytes, write_files
from microrip.printing.roms import DEFAULT_ROM

_MAX_LIST_BYTES = 16 << 20


@click.command()
@click.argument("chart_path", type=PATH, metavar="CHART")
@click.argument("printed", type=PATH)
@click.option("-o", "target", type=PATH, required=True, metavar="FILE.ti3", help="The readings.")
@click.option(
    "--noise", type=Number(0, 10), default=0, help="1 is a fair printer and instrument. [0]"
)
@click.option("--seed", type=click.IntRange(0), default=0, help="Of the noise. [0]")
@click.option(
    "--rom",
    "rom_path",
    type=PATH,
    default=DEFAULT_ROM,
    metavar="ROM",
    help="The ROM that made a laser print. [the default]",
)
def command(
    chart_path: Path, printed: Path, target: Path, noise: float, seed: int, rom_path: Path
) -> None:
    """Read a printed chart off the virtual press.

    CHART is the folder that `microrip chart` wrote, or its chart.ti2. PRINTED is the folder in
    which `microrip print --raw` left the chart's print.
    """
    if chart_path.is_dir():
        chart_path /= LAYOUT_FILE
    if printed.is_file():
        printed = printed.parent
    check_outputs([target], [chart_path, rom_path, printed / "report.json", *printed.glob("*.tif")])
    chart = parse_chart(str(chart_path), read_bytes(chart_path, _MAX_LIST_BYTES))
    sheets = captured_sheets(printed, chart, rom_path)
    try:
        lab = measure_chart(chart, sheets, noise, seed)
    except UserError as error:
        raise UserError(f"{printed}: {error}") from error
    write_files({target: readings_list(chart, lab).encode()})
    click.echo(f"Read {np.count_nonzero(chart.identifiers)} patches into {target}")
