"""Checks on a head's description. The file may be damaged, and the kernels trust their sizes."""

from ..errors import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Limits, shared with the host
MAX_NOZZLES = 1024
MAX_DELAY = 1024
MAX_MAP = 4096
MAX_RECORD_BITS = 1 << 20
MAX_CLOCK_HZ = 62_500_000  # two PIO cycles a bit
MIN_CLOCK_HZ = 10_000
MAX_STROBE_US = 30_000
MAX_LINE_US = 1_000_000
MAX_TIMEOUT_MS = 60_000
LATCH_US = 2
SPARE_US = 6  # of each line, for the latch and the drivers' own instructions


def check(condition: object, key: str) -> None:
    if not condition:
        raise Fault("bad-head", f"'{key}' is out of range")


def whole(value: "Any", low: int, high: int, key: str) -> int:
    check(type(value) is int and low <= value <= high, key)
    return value


def number(keys: "Any", key: str, low: int, high: int) -> int:
    return whole(keys[key], low, high, key)
