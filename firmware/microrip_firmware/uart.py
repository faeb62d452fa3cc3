"""Standard input on an ESP32, where it is a UART with a small buffer and a baud rate."""

import time

from micropython import const

from .stdio import Stdio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_RESTING_RATE = const(115200)
_TRIAL_MS = const(1000)

_WINDOW = const(256)  # MicroPython drops what exceeds 259 unread bytes
_DRAIN_MS = const(10)


class Uart(Stdio):
    """A new rate is on trial until the host asks for it again, which proves that it works."""

    def __init__(self) -> None:
        super().__init__(_WINDOW)
        self._rate = _RESTING_RATE
        self._trial_ends: Any = None

    def set_baud_rate(self, rate: int) -> None:
        self._trial_ends = None
        if rate != self._rate:
            time.sleep_ms(_DRAIN_MS)  # the reply must leave at the old rate
            self._rate = rate
            self._set_hardware(rate)
            if rate != _RESTING_RATE:
                self._trial_ends = time.ticks_add(time.ticks_ms(), _TRIAL_MS)

    def wait(self, milliseconds: int) -> bool:
        if self._trial_ends is not None:
            left = time.ticks_diff(self._trial_ends, time.ticks_ms())
            if left > 0 and Stdio.wait(self, left):
                return True
            self.set_baud_rate(_RESTING_RATE)
        return Stdio.wait(self, milliseconds)

    def close(self) -> None:
        self.set_baud_rate(_RESTING_RATE)
        super().close()

    def _set_hardware(self, rate: int) -> None:
        import machine

        try:
            machine.UART(0, baudrate=rate)
        except (OSError, ValueError):
            pass  # it may fail after it has set the rate; the trial shows whether it did
