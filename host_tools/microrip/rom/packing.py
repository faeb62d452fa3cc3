"""Between a ROM's tables and its bytes."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import construct as c
import numpy as np

from microrip.errors import UserError
from microrip.files import read_bytes
from microrip.rom.container import join_sections, split_sections
from microrip.rom.corner_weights import byte_weights
from microrip.rom.layouts import LAYOUTS, NODE_BYTE_ORDER
from microrip.rom.tables import CurveSet, Halftone, Laser, Lut, Masking, Rom, Section, Sharpen
from microrip_firmware import rom_format as tags

NOTES = b"NOTE"
MAX_ROM_BYTES = 16 << 20


def _section(tag: bytes, name: str = "", **fields: Any) -> Section:
    return Section(tag, name, LAYOUTS[tag].build(fields), required=True)


def pack_rom(rom: Rom) -> bytes:
    lut = rom.lut
    # The largest table comes early, while a board's heap is still in one piece.
    sections = [
        _section(
            tags.INFO,
            inks=rom.inks,
            interpolation=lut.interpolation,
            ink_limit=rom.ink_limit,
            grid=lut.nodes.shape[:3],
        ),
        _section(tags.LUT, nodes=lut.nodes[..., NODE_BYTE_ORDER].tobytes()),
        _section(tags.ADDRESS, address=lut.address),
        *(_section(tags.CURVES, **asdict(curves)) for curves in rom.curve_sets),
        *(_section(tags.HALFTONE, **asdict(halftone)) for halftone in rom.halftones),
        _section(tags.SHARPEN, **asdict(rom.sharpen)),
    ]
    if lut.interpolation == "weights":
        sections.append(_section(tags.WEIGHTS, weights=byte_weights()))
    if rom.masking:
        sections.append(_section(tags.MASKING, **asdict(rom.masking)))
    if rom.laser:
        sections.append(_section(tags.LASER, **asdict(rom.laser)))
    if rom.notes:
        sections.append(Section(NOTES, "", json.dumps(rom.notes, sort_keys=True).encode()))
    return join_sections([*sections, *rom.extras])


def _parse(section: Section) -> dict[str, Any]:
    try:
        parsed = c.FocusedSeq("it", "it" / LAYOUTS[section.tag], c.Terminated).parse(section.data)
    except c.ConstructError as error:
        raise UserError(f"damaged ROM: section {section.tag.decode()} is malformed") from error
    return {key: value for key, value in parsed.items() if not key.startswith("_")}


def _parse_notes(sections: list[Section]) -> dict[str, Any]:
    try:
        notes = json.loads(next((s.data for s in sections if s.tag == NOTES), b"{}"))
    except (ValueError, RecursionError):
        notes = None
    if not isinstance(notes, dict):
        raise UserError("damaged ROM: section NOTE is not a JSON object")
    return notes


def unpack_rom(data: bytes) -> Rom:
    sections = split_sections(data)
    extras = tuple(s for s in sections if s.tag not in LAYOUTS and s.tag != NOTES)
    for section in extras:
        if section.required:
            raise UserError(f"section {section.tag.decode('latin-1')!r} needs a newer microrip")

    def named(tag: bytes) -> list[dict[str, Any]]:
        return [{"name": s.name, **_parse(s)} for s in sections if s.tag == tag]

    def first(tag: bytes, optional: bool = False) -> dict[str, Any]:
        found = next((s for s in sections if s.tag == tag), None)
        if found is None and not optional:
            raise UserError(f"damaged ROM: section {tag.decode()} is missing")
        return _parse(found) if found else {}

    info = first(tags.INFO)
    first(tags.CURVES)
    nodes = np.frombuffer(first(tags.LUT)["nodes"], np.uint8)
    if nodes.size != np.prod(info["grid"]) * tags.LANES:
        raise UserError("damaged ROM: section LUT3 does not match the grid")
    nodes = nodes.reshape(*info["grid"], tags.LANES)[..., NODE_BYTE_ORDER]
    masking, laser = first(tags.MASKING, optional=True), first(tags.LASER, optional=True)
    return Rom(
        inks=info["inks"],
        lut=Lut(nodes, first(tags.ADDRESS)["address"], info["interpolation"]),
        curve_sets=tuple(CurveSet(**fields) for fields in named(tags.CURVES)),
        halftones=tuple(Halftone(**fields) for fields in named(tags.HALFTONE)),
        ink_limit=info["ink_limit"],
        sharpen=Sharpen(**first(tags.SHARPEN)),
        masking=Masking(**masking) if masking else None,
        laser=Laser(**laser) if laser else None,
        notes=_parse_notes(sections),
        extras=extras,
    )


def load_rom(path: Path) -> Rom:
    data = read_bytes(path, MAX_ROM_BYTES)
    try:
        return unpack_rom(data)
    except UserError as error:
        raise UserError(f"{path}: {error}") from error
