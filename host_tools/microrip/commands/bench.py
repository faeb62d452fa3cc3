"""`microrip bench`"""

import json
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from microrip.benchmark import JOBS, run_benchmark
from microrip.commands.options import PATH, device_option
from microrip.devices import open_device
from microrip.printing.layouts import DEFAULT_DOTS
from microrip.printing.roms import rom_of_board
from microrip.rom import load_rom
from microrip_firmware import wire

_A4_DOTS = 2480 * 3508
_JOBS = {"job": "a pixel for each dot", "job_2x": "enlarged twice", "job_blank": "blank lines"}


@click.command()
@device_option
@click.option("--rom", "rom_path", type=PATH, metavar="ROM", help="[the board's, or the default]")
@click.option(
    "--dots",
    type=click.IntRange(1, wire.MAX_WIDTH),
    default=DEFAULT_DOTS,
    help=f"Width of the lines. [{DEFAULT_DOTS}]",
)
@click.option("--lines", type=click.IntRange(1, 512), help="Lines to time. [64; pico-sim: 8]")
@click.option("--json", "as_json", is_flag=True, help="Write JSON, for programs.")
def command(
    device_name: str, rom_path: Path | None, dots: int, lines: int | None, as_json: bool
) -> None:
    """Time each stage and whole jobs on lines of a photograph. The head stays off."""
    rom = load_rom(rom_path) if rom_path else None
    lines = lines or (8 if device_name == "pico-sim" else 64)
    with (
        open_device(device_name) as device,
        tqdm(total=JOBS, bar_format="Timing |{bar}|", leave=False, disable=None) as bar,
    ):
        figures = run_benchmark(
            device, rom or rom_of_board(device.session), dots, lines, bar.update
        )
    click.echo(json.dumps(figures, indent=2) if as_json else _table(figures))


def _table(figures: dict[str, Any]) -> str:
    rows = [
        "{runtime}, {link} link, {lines} lines of {width} dots".format(**figures),
        "",
        f"{figures['unit'].capitalize() + ' a pixel':22}{figures['kernels']:>9}{'viper':>9}",
        *(f"  {name:20}{figures[name]:9.1f}{cost:9.1f}" for name, cost in figures["viper"].items()),
        "",
        f"{'Whole job':22}{'a dot':>9}{'A4 page':>11}",
    ]
    for name, label in _JOBS.items():
        seconds = figures[name] * _A4_DOTS / (figures["clock_hz"] or 1e9)
        rows.append(f"  {label:20}{figures[name]:9.1f}{seconds:9.1f} s")
    return "\n".join(rows)
