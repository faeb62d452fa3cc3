"""A head's description in the flat form that the firmware and the virtual engine read."""

import json
import struct
from typing import Any

from microrip.heads.description import GAP, Head, Layout
from microrip_firmware.heads import FILE

_BOARD_NAMES = {"video": "data", "step": "latch"}  # the drivers treat these alike


def board_files(head: Head) -> dict[str, bytes]:
    layout, engine = _layout_keys(head, head.layout), _layout_keys(head, head.engine_layout)
    keys = {
        **head.model_dump(include={"format", "name", "driver", "dots", "dpi", "inks"}),
        "bits": 8 if head.driver == "laser" else head.bits,
        "nozzles": head.nozzles or 0,
        **layout,
        "engine": {key: value for key, value in engine.items() if value != layout[key]},
        **head.timing.model_dump(exclude={"strobe_us"}, exclude_none=True),
        "pacing": "pin" if head.by_pin else "timer",
        "strobe_ns": round(1000 * (head.timing.strobe_us or 0)),
        "active_low": [_BOARD_NAMES.get(signal, signal) for signal in head.pins.active_low],
        "pins": {
            chip: {_BOARD_NAMES.get(signal, signal): pin for signal, pin in numbers.items()}
            for chip, numbers in head.pins.by_chip().items()
        },
    }
    return {FILE: json.dumps(keys, ensure_ascii=False).encode(errors="replace")}


def _layout_keys(head: Head, layout: Layout) -> dict[str, Any]:
    places = sorted((nozzle, at) for at, nozzle in enumerate(layout.nozzle_map) if nozzle != GAP)
    delays = [getattr(layout.delay, ink) for ink in head.inks]
    return {
        "mirror": layout.mirror,
        "lsb_first": layout.first_bit == "lsb",
        "delays": [[delay + layout.even_delay, delay + layout.odd_delay] for delay in delays],
        "places": b"".join(struct.pack("<H", at) for _, at in places).hex(),
        "group_places": len(layout.nozzle_map),
    }
