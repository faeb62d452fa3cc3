"""`microrip inspect`"""

import json
from pathlib import Path

import click

from microrip.commands.options import PATH
from microrip.files import read_bytes
from microrip.rom import load_rom
from microrip.rom.container import HEADER, checksum_of, split_sections
from microrip.rom.packing import MAX_ROM_BYTES


@click.command()
@click.argument("path", metavar="ROM", type=PATH)
@click.option("--json", "as_json", is_flag=True, help="Write JSON, for programs.")
def command(path: Path, as_json: bool) -> None:
    """Check a ROM and list its sections."""
    rom = load_rom(path)
    data = read_bytes(path, MAX_ROM_BYTES)
    sections = split_sections(data)
    facts = {
        "version": HEADER.parse(data).version,
        "bytes": len(data),
        "crc32": checksum_of(data),
        "inks": rom.inks,
        "grid": list(rom.lut.nodes.shape[:3]),
        "interpolation": rom.lut.interpolation,
    }
    rows = [
        {
            "tag": s.tag.decode("latin-1"),
            "name": s.name,
            "bytes": len(s.data),
            "required": s.required,
        }
        for s in sections
    ]
    if as_json:
        click.echo(json.dumps({**facts, "sections": rows}, indent=2))
        return
    grid = " x ".join(map(str, rom.lut.nodes.shape[:3]))
    click.echo("{0}: format {version}, {bytes:,} bytes, CRC-32 {crc32:08x}".format(path, **facts))
    click.echo(f"{rom.inks}, {grid} nodes, {rom.lut.interpolation} interpolation\n")
    for row in rows:
        line = "{tag}  {name:16}  {bytes:7,} bytes".format(**row)
        line += "" if row["required"] else "  optional"
        click.echo("".join(c if c.isprintable() else "?" for c in line))
