"""The RP2040's driver. DMA feeds one line to PIO while the CPU computes the next."""

import time

import rp2
from machine import Timer, freq, mem32

from ..errors import require
from . import pio_programs as programs
from .checks import SPARE_US
from .driver import PinDriver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .pins import Pins

_SET_EXECCTRL = 0x502020CC  # of PIO0's first state machine; a write sets bits


class PioDriver(PinDriver):
    buffers = 2

    def __init__(self, keys: Any, pins: Pins) -> None:
        super().__init__(keys, pins, Timer(-1))
        self._pacer_program = programs.pacer(self.timing, pins)
        self._shifter_program = programs.shifter(self.timing, pins)
        self._strober_program = programs.strober(pins)
        self._machines: list[Any] = [rp2.StateMachine(number) for number in range(3)]
        self._shifter, self._pacer, self._strober = self._machines
        self._dma: Any = rp2.DMA()
        # Bytes, paced by the FIFO of PIO0's first state machine.
        self._control = self._dma.pack_ctrl(size=0, inc_write=False, treq_sel=0)

    def plan(self, record_bytes: int) -> None:
        super().plan(record_bytes)
        timing = self.timing
        require(2 * timing.bit_hz <= freq(), "wrong-head", "the head's bits outrun the CPU's clock")
        # A laser's line must start to within a step of its sync pulse.
        self._pacer_hz = 2 * timing.bit_hz if timing.laser else programs.STROBER_HZ
        self._margin = timing.margin_us * self._pacer_hz // 1_000_000
        line = timing.line_us * self._pacer_hz // 1_000_000
        self._rest = max(line - self._margin - programs.PACER_CYCLES, 0)

    def start(self, keep_alive: Callable[[], None]) -> None:
        super().start(keep_alive)
        pins, timing = self.pins, self.timing
        self._strober.init(
            self._strober_program,
            programs.STROBER_HZ,
            set_base=pins.get("latch"),
            sideset_base=pins.get("strobe"),
        )
        strobe = timing.strobe_ns // (1_000_000_000 // programs.STROBER_HZ)
        self._strober.put(max(strobe - programs.STROBE_CYCLES, 0))
        self._strober.active(True)

    def send(self, buffer: bytearray, records: int) -> None:
        self.show_life()
        shifter = self._shifter
        if self.running:
            self._wait(False)
        else:
            self._load_programs()
        count = records * self.record_bytes
        self._dma.config(read=buffer, write=shifter, count=count, ctrl=self._control, trigger=True)
        if not self.running:
            shifter.active(True)
            self._pacer.active(True)
            self.set_running(True)
        self._check_late()
        self.sent += records

    def drain(self) -> None:
        if self.running:
            self._wait(True)
            # The last two bytes are on their way, and the strobe is still to come.
            time.sleep_us(16_000_000 // self.timing.bit_hz + self.timing.strobe_ns // 1000)
            time.sleep_us(SPARE_US)
            self._pacer.active(False)
            self._shifter.active(False)
            self.set_running(False)

    def stop(self) -> None:
        super().stop()
        for machine in self._machines:
            machine.active(False)
        self._dma.active(False)

    def _load_programs(self) -> None:
        pins = self.pins
        self._shifter.init(
            self._shifter_program,
            2 * self.timing.bit_hz,
            out_base=pins.get("data"),
            sideset_base=pins.get("clock"),
        )
        mem32[_SET_EXECCTRL] = 1  # STATUS_N: `status` is non-zero while the FIFO is empty
        self._shifter.put(8 * self.record_bytes - 1)
        self._pacer.init(self._pacer_program, self._pacer_hz, in_base=pins.get("sync"))
        self._pacer.put(self._margin)
        self._pacer.put(self._rest)

    def _wait(self, for_fifo: bool) -> None:
        """Until DMA has read its buffer; with `for_fifo`, until PIO has taken it all."""
        dma, shifter = self._dma, self._shifter
        left, moved_at = -1, time.ticks_ms()
        while True:
            missed = shifter.rx_fifo()  # read first: a beat after the last byte misses nothing
            now_left = dma.count + (shifter.tx_fifo() if for_fifo else 0)
            if not now_left:
                return
            if missed:
                self._check_late()
            if now_left != left:
                left, moved_at = now_left, time.ticks_ms()
            self.check_sync(moved_at)
            self.show_life()

    def _check_late(self) -> None:
        shifter = self._shifter
        if shifter.rx_fifo():
            while shifter.rx_fifo():
                shifter.get()
            self.count_late()
