"""`microrip print`"""

import json
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from microrip.commands.options import PATH, Length, Number, device_option, head_option, hooks_option
from microrip.devices import Device, open_device
from microrip.documents import Layout, Page, pages_from_bytes, read_document
from microrip.errors import UserError
from microrip.files import StagedFiles
from microrip.printing import Options, print_page
from microrip.printing.layouts import board_layout, ready_to_send, usual_halftone, usual_output
from microrip.printing.results import page_files
from microrip.printing.roms import rom_of_board
from microrip.rom import Rom, load_rom
from microrip_firmware import wire


@click.command()
@click.argument("file")
@click.option("-o", "folder", type=PATH, metavar="DIR", help="Where results go. [emulators: out]")
@click.option("--rom", "rom_path", type=PATH, metavar="ROM", help="[the board's, or the default]")
@device_option
@click.option("--output", type=click.Choice(wire.OUTPUTS), help="[dots, or what the head takes]")
@click.option("--width", "width_mm", type=Length(), help="Printed width, such as 100mm or 4in.")
@click.option("--dpi", type=Number(1, 10_000), help="Dots per inch. [the head's, or 300]")
@click.option("--actual-size", is_flag=True, help="Follow the file's resolution tags.")
@click.option("--pages", metavar="RANGE", help="Such as 1-3,5.")
@click.option(
    "--enlarge",
    type=click.IntRange(1, wire.MAX_ENLARGE),
    help="Dots a side for each pixel sent. [as the image's detail allows]",
)
@click.option("--sharpen", type=Number(0, 8), metavar="AMOUNT", help="0 is off. [the ROM's]")
@click.option("--halftone", metavar="NAME", help="One of the ROM's halftones. [its first]")
@click.option("--curves", metavar="NAME", help="One of the ROM's curve sets. [its first]")
@click.option("--masking", is_flag=True, help="Restore a faded photograph's colour.")
@click.option("--raw", is_flag=True, help="Take the file's channels as ink amounts.")
@head_option
@hooks_option
def command(
    file: str,
    folder: Path | None,
    rom_path: Path | None,
    device_name: str,
    output: str | None,
    width_mm: float | None,
    dpi: float | None,
    actual_size: bool,
    pages: str | None,
    enlarge: int | None,
    head: Any,
    hooks: bytes | None,
    **processing: Any,
) -> None:
    """Print FILE, or standard input for -, through the firmware."""
    if processing["raw"]:
        for flag in ("sharpen", "curves", "masking"):
            if processing[flag]:
                raise click.UsageError(
                    f"--raw bypasses colour processing, so --{flag} cannot apply"
                )
    if width_mm and actual_size:
        raise click.UsageError("give --width or --actual-size, not both")
    source, document = read_document(file)  # before a board is kept waiting
    rom = load_rom(rom_path) if rom_path else None

    with open_device(device_name, head=head, hooks=hooks) as device, StagedFiles() as staged:
        rom = rom or rom_of_board(device.session)
        greeting = device.session.greeting
        processing["halftone"] = processing["halftone"] or usual_halftone(greeting, rom)
        options = Options(output=output or usual_output(greeting, rom), **processing)
        layout = board_layout(
            greeting,
            rom,
            dpi,
            width_mm,
            enlarge,
            actual_size=actual_size,
            pages=pages,
            raw=options.raw,
        )
        if device.virtual:
            folder = folder or Path("out")
        reports = []
        for ordinal, page in enumerate(pages_from_bytes(source, document, layout), 1):
            for warning in page.warnings:
                click.echo(f"Warning: {warning}", err=True)
            try:
                report, files = _print(device, page, rom, options, ordinal, layout, bool(folder))
            except UserError as error:
                raise UserError(f"{source}: {error}") from error
            reports.append(report)
            for name, data in files.items():
                staged.add(Path(folder or "", name), data)
        if folder:
            summary = {**reports[0], "pages": reports} if len(reports) > 1 else reports[0]
            staged.add(folder / "report.json", json.dumps(summary, indent=2).encode() + b"\n")

    first = reports[0]
    count = f"{len(reports)} pages, the first " if len(reports) > 1 else ""
    click.echo(f"Printed {count}{first['width']} x {first['lines']} dots by {first['runtime']}.")
    if folder:
        click.echo(f"See {folder / 'preview.png'}")


def _print(
    device: Device, page: Page, rom: Rom, options: Options, ordinal: int, layout: Layout, save: bool
) -> tuple[dict[str, Any], dict[str, bytes]]:
    page = ready_to_send(page, rom, layout)
    bar_format = "{desc} {percentage:3.0f}% |{bar}| {remaining} left"
    with tqdm(
        total=1.001, desc=f"Page {page.number}", bar_format=bar_format, leave=False, disable=None
    ) as bar:
        printout = print_page(device, page, rom, options, save, bar.update)
    if not printout.capture:
        return printout.report, {}
    return printout.report, page_files(printout.capture, rom, ordinal, layout.dpi)
