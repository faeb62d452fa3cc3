"""What the output drivers share: late lines, the ready pin, and a watch on the host."""

import time

from micropython import const

from .. import wire
from ..errors import Fault
from .timing import Timing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .pins import Pins

_WATCH_EVERY_MS = const(250)


class Driver:
    """A job calls `plan`, `start`, then `send` and `drain` as it likes, and always `stop`."""

    buffers = 1  # how many the layout must fill in turn

    def __init__(self, keys: Any) -> None:
        self.timing = Timing(keys)

    def plan(self, record_bytes: int) -> None:
        self.record_bytes = record_bytes
        self.timing.check_record(record_bytes)
        self.late = self.sent = 0

    def start(self, keep_alive: Callable[[], None]) -> None:
        """Call `keep_alive` during any long wait."""
        raise NotImplementedError

    def send(self, buffer: bytearray, records: int) -> None:
        """Put out a record at each beat. The buffer may be in use until the next call returns."""
        raise NotImplementedError

    def drain(self) -> None:
        """Wait until all is out, and rest: beats that pass before the next `send` are not late."""
        raise NotImplementedError

    def stop(self) -> None:
        raise NotImplementedError


class PinDriver(Driver):
    def __init__(self, keys: Any, pins: Pins, timer: Any) -> None:
        super().__init__(keys)
        self.pins = pins
        self.running = False
        self._timer = timer
        self._watch = self._watch_host  # bound once: a callback must not allocate

    def start(self, keep_alive: Callable[[], None]) -> None:
        self._keep_alive: Callable[[], None] | None = keep_alive
        self._abandoned = False
        self._timer.init(period=_WATCH_EVERY_MS, callback=self._watch)

    def stop(self) -> None:
        self.pins.switch_off()
        self.running = False
        self._timer.deinit()
        self._keep_alive = None  # it would hold the job's memory

    def set_running(self, running: bool) -> None:
        self.running = running
        self.pins.set("ready", running)

    def show_life(self) -> None:
        self._alive_at = time.ticks_ms()
        if self._abandoned:
            raise Fault("host-silent", "the host stopped sending in mid-job")
        if self._keep_alive:
            self._keep_alive()

    def check_sync(self, since_ms: Any) -> None:
        waited = time.ticks_diff(time.ticks_ms(), since_ms)
        if self.timing.by_pin and waited > self.timing.timeout_ms:
            raise Fault("sync-lost", f"no pulse on the sync pin for {self.timing.timeout_ms} ms")

    def count_late(self) -> None:
        self.late += 1
        if not self.timing.can_pause:
            raise Fault(
                "late-line", f"line {self.sent + 1} came too late for a head that cannot pause"
            )

    def _watch_host(self, _: object) -> None:
        # A job that is blocked in mid-frame on standard input cannot notice the silence itself.
        if self.running and time.ticks_diff(time.ticks_ms(), self._alive_at) > wire.HOST_SILENCE_MS:
            self._abandoned = True
            self.pins.switch_off()
