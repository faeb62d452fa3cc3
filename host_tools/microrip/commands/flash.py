"""`microrip flash`"""

from pathlib import Path
from typing import Any

import click

from microrip.commands.options import PATH, head_option, hooks_option
from microrip.devices import EMULATORS, PICO_SIM
from microrip.errors import UserError
from microrip.files import write_files
from microrip.flashing.contents import ARCHITECTURES, LINKS, MAIN, MAIN_MARK, Contents
from microrip.flashing.installing import install
from microrip.flashing.progress import CopyBar
from microrip.link.port import usb_boards
from microrip.rom import load_rom


@click.command()
@click.option("--device", metavar="PORT", help="A serial port or pyserial URL. [list them]")
@click.option("--rom", "rom_path", type=PATH, metavar="ROM", help="[the board's, or the default]")
@head_option
@hooks_option
@click.option(
    "--link",
    type=click.Choice(LINKS),
    default=LINKS[0],
    help="usb (default) adds a fast second port where the board can have one.",
)
@click.option("--fresh", is_flag=True, help="Keep no ROM, head or hooks from an earlier flash.")
@click.option("--yes", is_flag=True, help="Replace another program's main.py without asking.")
@click.option("-o", "folder", type=PATH, metavar="DIR", help="Write the files to copy by hand.")
@click.option(
    "--arch",
    "architecture",
    type=click.Choice(ARCHITECTURES),
    help="With -o: armv6m (default) for a Pico, xtensawin for an ESP32, rv32imc for a C3 or C6.",
)
def command(
    device: str | None,
    rom_path: Path | None,
    fresh: bool,
    yes: bool,
    folder: Path | None,
    architecture: str | None,
    **parts: Any,
) -> None:
    """Put the firmware on a board that runs MicroPython, and start it."""
    if folder and device:
        raise click.UsageError("give --device or -o, not both")
    if architecture and not folder:
        raise click.UsageError("--arch goes with -o: a board tells its own")
    if rom_path:
        load_rom(rom_path)  # which names the file if it is not a ROM
    contents = Contents(rom=rom_path.read_bytes() if rom_path else None, **parts)
    if folder:
        _write_folder(folder, contents, architecture or ARCHITECTURES[0], yes)
        return
    if device is None:
        raise UserError(_list_candidates())
    if device in (*EMULATORS, PICO_SIM):
        raise UserError(
            f"{device} is flashed anew each time it starts: "
            "give --rom, --head and --hooks to `microrip print`"
        )
    with CopyBar() as bar:

        def may_replace_main() -> bool:
            bar.clear()
            return yes or _ask(f"{device} has another program's {MAIN}. Move it to {MAIN}.bak?")

        greeting = install(
            device, contents, fresh=fresh, may_replace_main=may_replace_main, progress=bar.show
        )
    _report(device, greeting)


def _ask(question: str) -> bool:
    try:
        return click.confirm(question, err=True)
    except click.Abort:  # there is nobody to ask
        click.echo(err=True)
        return False


def _write_folder(folder: Path, contents: Contents, architecture: str, yes: bool) -> None:
    contents.check()
    files = contents.with_default_rom().files(architecture)
    main = folder / MAIN
    foreign = main.is_file() and not main.read_bytes().startswith(MAIN_MARK)
    if foreign and not (yes or _ask(f"{main} is another program's. Replace it?")):
        raise UserError(f"{main}: it is not microrip's, so it was left")
    write_files({folder / name: data for name, data in files.items()})
    click.echo(f"Wrote {len(files)} files for {architecture}. Copy all of {folder} to the board.")


def _list_candidates() -> str:
    boards = [ports[0] for ports in usb_boards()]
    if not boards:
        return "no USB serial port is in sight: plug the board in, or give --device PORT or -o DIR"
    lines = [f"  --device {port.device}  ({port.description})" for port in boards]
    return "\n".join(["name the board's port:", *lines])


def _report(device: str, greeting: dict[str, Any]) -> None:
    head = greeting["head"] or {"name": "none"}
    click.echo(f"{device} runs microrip {greeting['firmware']} under {greeting['runtime']}.")
    click.echo(
        f"Link: {greeting['link']}. Head: {head['name']}. "
        f"Hooks: {'yes' if greeting['hooks'] else 'no'}. "
        f"Free memory: {greeting['heap_free_bytes']:,} bytes."
    )
