"""`microrip serve`"""

import contextlib
import itertools
import signal
import time
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from microrip.commands.options import PATH, hooks_option
from microrip.devices import EMULATORS
from microrip.errors import UserError
from microrip.files import write_files
from microrip.printing.layouts import DEFAULT_DPI
from microrip.printing.results import page_files
from microrip.printing.roms import DEFAULT_ROM
from microrip.rom import load_rom
from microrip_emulator.board import VirtualBoard
from microrip_emulator.faults import Faults

_POLL_SECONDS = 0.1


def _parse_faults(ctx: click.Context, param: click.Parameter, text: str | None) -> Faults:
    names = [field.name for field in fields(Faults)]
    values: dict[str, Any] = {}
    for item in text.split(",") if text else ():
        name, _, value = item.strip().partition("=")
        if name not in names:
            raise click.BadParameter(f"'{name}' is not one of {', '.join(names)}")
        kind = click.FloatRange(0, 1) if name in ("damage", "stall") else click.IntRange(0, 1 << 31)
        values[name] = kind(value, param, ctx)
    return Faults(**values)


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="TCP port. [any free one]")
@click.option("--device", type=click.Choice(list(EMULATORS)), default="emulator")
@click.option("--rom", "rom_path", type=PATH, default=DEFAULT_ROM, metavar="ROM", help="To store.")
@click.option("-o", "folder", type=PATH, metavar="DIR", help="Save each page that is printed.")
@click.option(
    "--faults",
    metavar="LIST",
    callback=_parse_faults,
    help="Spoil the link, such as damage=1e-4,stall=1e-6,junk=200,reset=50000,seed=7.",
)
@hooks_option
def command(port: int, device: str, rom_path: Path, folder: Path | None, **options: Any) -> None:
    """Keep an emulated board running on a loopback socket, until Ctrl-C or a QUIT request."""
    rom = load_rom(rom_path)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    board = VirtualBoard(EMULATORS[device], stored_rom=rom_path.read_bytes(), port=port, **options)
    with board, contextlib.suppress(KeyboardInterrupt):
        click.echo(board.url)
        ordinals = itertools.count(1)
        running = True
        while running:
            time.sleep(_POLL_SECONDS)
            running = board.running
            for capture in board.take_captures():
                ordinal = next(ordinals)
                if folder:
                    files = page_files(capture, rom, ordinal, DEFAULT_DPI)
                    write_files({folder / name: data for name, data in files.items()})
                click.echo(f"Page {ordinal}: {capture.shape.width} x {capture.shape.lines} dots")
        if console := board.console().strip():
            raise UserError(f"the firmware stopped: {console.splitlines()[-1]}")
