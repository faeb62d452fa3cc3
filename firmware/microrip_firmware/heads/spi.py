"""The ESP32's driver: SPI shifts the bits, while the CPU waits, and RMT times the strobe."""

import time

from esp32 import RMT  # type: ignore[import-not-found]
from machine import SPI, Pin, Timer, time_pulse_us
from micropython import const

from ..errors import require
from .checks import LATCH_US, check
from .driver import PinDriver
from .kernels.bytes import copy_plane

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .pins import Pins

_SOURCE_HZ = const(80_000_000)  # both peripherals divide this clock
_FASTEST_HZ = const(26_666_667)  # of SPI on pins of one's choice
_UNBROKEN_BYTES = const(4092)  # MicroPython splits a longer transfer, with a gap
_LONGEST_PULSE = const(32767)  # RMT ticks
_WAIT_SLICE_US = const(250_000)


class SpiDriver(PinDriver):
    def __init__(self, keys: Any, pins: Pins) -> None:
        super().__init__(keys, pins, Timer(0))
        # The peripherals hold their pins low until their first transfer.
        check(not pins.idle("data" if self.timing.laser else "strobe"), "active_low")
        self._spi: Any = None
        self._strobe: Any = None
        self._record: Any = None
        self._on_sync = self._note_sync

    def plan(self, record_bytes: int) -> None:
        super().plan(record_bytes)
        timing = self.timing
        self._baud_rate = timing.bit_hz
        require(timing.bit_hz <= _FASTEST_HZ, "wrong-head", "an ESP32 sends at most 26 Mbit/s")
        if timing.laser:
            require(
                record_bytes <= _UNBROKEN_BYTES,
                "wrong-head",
                f"an ESP32's laser line holds {8 * _UNBROKEN_BYTES - 8} steps, and this page has "
                f"{8 * record_bytes - 8}: print narrower, or build a ROM with fewer laser steps",
            )
            # Never slower, or pulses would outlast their limit.
            self._baud_rate = _SOURCE_HZ // (_SOURCE_HZ // timing.bit_hz)
            require(
                self._baud_rate - timing.bit_hz <= timing.bit_hz // 100,
                "wrong-head",
                "on an ESP32, dot_ns over the ROM's laser steps must be a multiple of 12.5 ns",
            )

    def start(self, keep_alive: Callable[[], None]) -> None:
        super().start(keep_alive)
        pins, timing = self.pins, self.timing
        self._spi = SPI(
            1,
            self._baud_rate,
            polarity=pins.idle("clock"),
            sck=pins.get("clock"),
            mosi=pins.get("data"),
            miso=None,
        )
        if timing.strobe_ns:
            tick_ns = 100 if timing.strobe_ns <= 100 * _LONGEST_PULSE else 1000
            self._pulse = (timing.strobe_ns // tick_ns,)
            divider = _SOURCE_HZ // 1_000_000 * tick_ns // 1000
            self._strobe = RMT(0, pin=pins.get("strobe"), clock_div=divider, idle_level=False)
        self._beat_at = time.ticks_us()
        if timing.by_pin:
            edge = Pin.IRQ_FALLING if pins.idle("sync") else Pin.IRQ_RISING
            pins.get("sync").irq(self._on_sync, edge)

    def send(self, buffer: bytearray, records: int) -> None:
        pins, strobe, size = self.pins, self._strobe, self.record_bytes
        if not self._record:  # `SPI.write` takes whole buffers only, and slicing allocates
            self._record = bytearray(size) if records > 1 else memoryview(buffer)[:size]
        for record in range(records):
            self.show_life()
            if records > 1:
                copy_plane(self._record, 0, buffer, record * size, size)
            if self.timing.by_pin:
                self._wait_for_sync()
            else:
                self._wait_for_timer()
            self._spi.write(self._record)
            self._wait_for_strobe()
            pins.set("latch", True)
            time.sleep_us(LATCH_US)
            pins.set("latch", False)
            if strobe:
                strobe.write_pulses(self._pulse, True)
            self.sent += 1

    def drain(self) -> None:
        self._wait_for_strobe()
        self.set_running(False)

    def stop(self) -> None:
        super().stop()
        if self.timing.by_pin:
            self.pins.get("sync").irq(None)
        for peripheral in (self._spi, self._strobe):
            if peripheral:
                peripheral.deinit()
                self.pins.switch_off()  # it has left its pins floating
        self._spi = self._strobe = self._record = None

    def _wait_for_strobe(self) -> None:
        while self._strobe and not self._strobe.wait_done():
            pass

    def _since_beat(self) -> int:
        return time.ticks_diff(time.ticks_us(), self._beat_at)

    def _wait_for_timer(self) -> None:
        line_us = self.timing.line_us
        early = line_us - self._since_beat()
        if self.running and early < 0:
            self.count_late()
        if early > 0:
            time.sleep_us(min(early, line_us))
        on_time = self.running and early >= 0
        self._beat_at = time.ticks_add(self._beat_at, line_us) if on_time else time.ticks_us()
        self.set_running(True)

    def _wait_for_sync(self) -> None:
        timing, sync, idle = self.timing, self.pins.get("sync"), self.pins.idle("sync")
        if not self.running:
            self._missed = False
            self.set_running(True)
        began, counted = time.ticks_ms(), False
        slice_us = min(1000 * timing.timeout_ms, _WAIT_SLICE_US)
        while True:
            if self._missed and not counted:
                counted = True
                self.count_late()
            # This polls in C, and returns at the end of the idle level.
            if time_pulse_us(sync, idle, slice_us) >= 0 and not self._too_soon():
                break
            self.check_sync(began)
            self.show_life()
        self._beat_at = time.ticks_us()
        self._missed = False
        if timing.margin_us:
            time.sleep_us(timing.margin_us)

    def _too_soon(self) -> bool:
        return 0 <= self._since_beat() < self.timing.line_us

    def _note_sync(self, _: object) -> None:
        if not self._too_soon():
            self._missed = True
