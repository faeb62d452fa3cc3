"""Undoes a head's layout by the engine's own geometry, which the firmware does not know."""

import json
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from microrip_firmware.heads import FILE
from microrip_firmware.rom_format import PULSE_CENTRE, PULSE_RIGHT
from microrip_firmware.shape import Shape

Levels = NDArray[np.uint8]


def take_paper(job: Path, shape: Shape) -> Levels | None:
    """The sheet of a virtual board's NAME.job, if the board has a head. Sets `pulse_steps`."""
    path = job.with_suffix(".sent")
    if not path.exists():
        return None
    sent = path.read_bytes()
    path.unlink()
    shape.pulse_steps = sent[-1]
    return on_paper(job.with_name(FILE).read_bytes(), shape, sent[:-1])


def on_paper(head_file: bytes, shape: Shape, sent: bytes) -> Levels:
    """[line, dot, ink] for the job's page and inks, from the bits that left the data pin."""
    assumed = json.loads(head_file)
    engine = assumed | assumed["engine"]
    data = np.frombuffer(sent, np.uint8) ^ np.uint8(255 if "data" in engine["active_low"] else 0)
    if engine["driver"] == "laser":
        return _exposed(engine, shape, data)[:, : shape.width, None]
    fired = _by_nozzle(engine, data)
    sheet = _scanned(engine, shape, fired) if engine["nozzles"] else _fed(engine, shape, fired)
    inks = "CMY" if shape.inks == "RGB" else shape.inks
    return sheet[: shape.lines, : shape.width, [engine["inks"].index(ink) for ink in inks]]


def _by_nozzle(engine: dict[str, Any], data: Levels) -> Levels:
    """[beat, ink, nozzle]"""
    bits = engine["bits"]
    if engine["lsb_first"]:
        data = np.packbits(np.unpackbits(data), bitorder="little")
    levels = data[:, None] >> np.arange(8 - bits, -1, -bits, dtype=np.uint8) & (1 << bits) - 1
    places = np.frombuffer(bytes.fromhex(engine["places"]), "<u2")
    by_group = levels.reshape(-1, engine["group_places"])[:, places]
    return by_group.reshape(-1, len(engine["inks"]), engine["nozzles"] or engine["dots"])


def _landed(engine: dict[str, Any], fired: Levels, length: int) -> Levels:
    """[place along the motion, nozzle, ink]. A nozzle that trails passes each place later."""
    sheet = np.zeros((length, fired.shape[2], fired.shape[1]), np.uint8)
    for ink, distances in enumerate(engine["delays"]):
        for parity, distance in enumerate(distances):
            drops = fired[distance : distance + length, ink, parity::2]
            sheet[: len(drops), parity::2, ink] = drops
    return sheet


def _fed(engine: dict[str, Any], shape: Shape, fired: Levels) -> Levels:
    return _landed(engine, fired[..., ::-1] if engine["mirror"] else fired, shape.lines)


def _scanned(engine: dict[str, Any], shape: Shape, fired: Levels) -> Levels:
    passes = np.split(fired, -(-shape.lines // engine["nozzles"]))
    sheet = np.hstack([_landed(engine, firings, engine["dots"]) for firings in passes])
    return (sheet[::-1] if engine["mirror"] else sheet).transpose(1, 0, 2)


def _exposed(engine: dict[str, Any], shape: Shape, data: Levels) -> Levels:
    """[line, dot] of laser codes. A pulse that fills its dot counts as placed to the left."""
    steps, dots = shape.pulse_steps, engine["dots"]
    codes = np.zeros((shape.lines, dots), np.uint8)
    for line, record in zip(codes, data.reshape(shape.lines, -1), strict=True):
        video = np.unpackbits(record, count=dots * steps)
        beam = (video[::-1] if engine["mirror"] else video).reshape(dots, steps)
        width = beam.sum(1)
        starts_later = (width > 0) & (beam[:, 0] == 0)
        line[:] = width + starts_later * np.where(beam[:, -1], PULSE_RIGHT, PULSE_CENTRE)
    return codes
