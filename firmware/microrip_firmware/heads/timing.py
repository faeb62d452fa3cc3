"""A head's timing, with the limits that keep it from overheating."""

from ..errors import require
from . import checks
from .checks import check, number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Timing:
    """At each beat: wait `margin_us`, shift a record out at `bit_hz`, latch it, strobe."""

    def __init__(self, keys: Any) -> None:
        self.laser = keys["driver"] == "laser"
        self.by_pin = self.laser or keys["pacing"] == "pin"
        self.can_pause = keys["when_late"] == "pause"
        self.line_us = number(keys, "line_us", checks.SPARE_US, checks.MAX_LINE_US)
        self.timeout_ms = number(keys, "timeout_ms", 1, checks.MAX_TIMEOUT_MS)
        self._max_on_us = number(keys, "max_on_us", 1, checks.MAX_LINE_US)
        self.margin_us = self.strobe_ns = 0
        if self.laser:
            self.margin_us = number(keys, "margin_us", 0, self.line_us)
            self._dot_ns = number(keys, "dot_ns", 1, 1000 * self.line_us)
        else:
            self.bit_hz = number(keys, "clock_hz", checks.MIN_CLOCK_HZ, checks.MAX_CLOCK_HZ)
            longest = min(self._max_on_us, self.line_us - checks.SPARE_US, checks.MAX_STROBE_US)
            self.strobe_ns = number(keys, "strobe_ns", 1000, 1000 * longest)

    def use_steps(self, steps: int) -> int:
        """Time a laser's dots of that many steps. Return how many it may stay on for."""
        self.bit_hz = (steps * 1_000_000_000 + self._dot_ns - 1) // self._dot_ns
        require(
            checks.MIN_CLOCK_HZ <= self.bit_hz <= checks.MAX_CLOCK_HZ,
            "wrong-head",
            f"no board can time the ROM's {steps} laser steps in a dot of {self._dot_ns} ns",
        )
        return self._max_on_us * 1000 * steps // self._dot_ns

    def check_record(self, record_bytes: int) -> None:
        shifted = self.margin_us + (8 * record_bytes + 8) * 1_000_000 // self.bit_hz
        check(shifted + checks.SPARE_US <= self.line_us, "line_us")
