"""The mechanics around a simulated Pico: a polygon's photodiode, or a carriage's encoder."""

import json
from collections.abc import Mapping
from typing import Any

from microrip_emulator.engine.pio_clock import PioClock
from microrip_firmware.heads import FILE

_PULSE_NANOS = 4000
_SLACK = 1.04  # the pulses come this much slower than the head allows


class Rig:
    """Pulses the head's sync pin, if it has one, while `turning` is true."""

    def __init__(self, mcu: Any, head_files: Mapping[str, bytes]) -> None:
        self.head = json.loads(head_files[FILE])
        self.pins = {name: mcu.gpio[pin] for name, pin in self.head["pins"].get("rp2", {}).items()}
        self.turning = True
        self.period_nanos = round(1000 * self.head["line_us"] * _SLACK)
        self.pulsed_at = 0.0  # by the chip's clock
        self._clock = mcu.clock
        self._pio = PioClock(mcu)
        self._begin = mcu.clock.create_alarm(self._begin_pulse)
        self._end = mcu.clock.create_alarm(lambda: self._set_sync(False))
        if "sync" in self.pins:
            self._set_sync(False)
            self._begin.schedule(self.period_nanos)

    def _begin_pulse(self) -> None:
        self._begin.schedule(self.period_nanos)
        if self.turning:
            self.pulsed_at = self._clock.nanos
            self._set_sync(True)
            self._end.schedule(_PULSE_NANOS)

    def _set_sync(self, active: bool) -> None:
        self._pio.set_input(self.pins["sync"], active != ("sync" in self.head["active_low"]))
