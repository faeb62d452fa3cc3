"""Small heads for tests, and pages to send them."""

import numpy as np
import tomli_w

from microrip.heads import parse_head
from microrip_firmware.shape import Shape

_PINS = {"data": 2, "clock": 3, "latch": 4, "strobe": 5, "ready": 7}
_ESP32_PINS = {"data": 23, "clock": 18, "latch": 19, "strobe": 21, "ready": 25}


def _head(keys, changes):
    for key, value in changes.items():
        if isinstance(value, dict):
            merged = keys.get(key, {}) | value
            value = {name: item for name, item in merged.items() if item is not None}
        keys[key] = value
    return parse_head("test.toml", tomli_w.dumps({"format": 1, "dpi": 300, **keys}).encode())


def clocked_head(**changes):
    """A table among the changes adds to the usual keys, and None in it removes one."""
    by_pin = changes.get("timing", {}).get("pacing") == "pin"
    keys = {
        "driver": "clocked",
        "dots": 32,
        "inks": "CMYK",
        "timing": {"line_us": 500, "clock_hz": 4_000_000, "strobe_us": 20, "max_on_us": 30},
        "pins": {
            "rp2": _PINS | ({"sync": 6} if by_pin else {}),
            "esp32": _ESP32_PINS | ({"sync": 22} if by_pin else {}),
        },
    }
    keys["timing"]["when_late"] = "pause"
    return _head(keys, changes)


def laser_head(**changes):
    keys = {
        "driver": "laser",
        "dots": 32,
        "timing": {"line_us": 500, "dot_ns": 2000, "margin_us": 30, "max_on_us": 64},
        "pins": {
            "rp2": {"video": 2, "step": 4, "sync": 6, "ready": 7},
            "esp32": {"video": 23, "step": 19, "sync": 22, "ready": 25},
        },
    }
    keys["timing"] |= {"when_late": "pause", "timeout_ms": 20}
    return _head(keys, changes)


def as_lines(levels, inks, bits=1, pulse_steps=0):
    """The shape and the output lines of a page given as [line, dot, ink]."""
    levels = np.atleast_3d(np.asarray(levels, np.uint8))
    output = "laser" if pulse_steps else "contone" if bits == 8 else "dots"
    shape = Shape(output, inks, levels.shape[1], len(levels), bits)
    shape.pulse_steps = pulse_steps
    digits = np.unpackbits(levels.transpose(0, 2, 1)[..., None], -1)[..., 8 - bits :]
    planes = np.packbits(digits.reshape(*digits.shape[:2], -1), -1)
    return shape, [line.tobytes() for line in planes]
