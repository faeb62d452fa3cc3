"""A Pico in lockstep with its host: it runs only while the host waits for it.

So the host takes no emulated time, and the same job always takes the same cycles.
"""

import itertools
import weakref
from collections.abc import Callable
from typing import Any

import serial
from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.execute_batch import execute_batch
from rp2040py.rp2040 import RP2040
from rp2040py.simulator import Simulator

from microrip_emulator.errors import EmulatorError
from microrip_emulator.pico.image import FLASH_BYTES
from microrip_emulator.pico.usb_host import UsbHost

PICOS: "weakref.WeakValueDictionary[str, Pico]" = weakref.WeakValueDictionary()
_numbers = itertools.count()

serial.protocol_handler_packages.append(__package__)  # for picosim:// URLs


class _Logger:
    def debug(self, component: str, message: str) -> None:
        pass

    info = warning = debug

    def error(self, component: str, message: str) -> None:
        raise EmulatorError(f"pico-sim has crashed: {component}: {message}")


class Pico:
    """`url` opens its first serial port in pyserial. `mcu` is rp2040py's chip."""

    def __init__(self, flash: bytes) -> None:
        self.mcu: Any = RP2040()
        self.mcu.logger = _Logger()
        self._simulator = Simulator(rp2040=self.mcu)
        self.mcu.on_break = lambda code: self.mcu.logger.error("core", f"breakpoint {code}")
        self.mcu.load_bootrom(BOOTROM_B1)
        self.mcu.flash[: len(flash)] = flash
        self.usb = UsbHost(self.mcu.usb_ctrl, self._simulator.stop)
        self._alarm = self.mcu.clock.create_alarm(self._simulator.stop)
        self.mcu.leave_reset()
        name = str(next(_numbers))
        PICOS[name] = self
        self.url = f"picosim://{name}/0"

    @property
    def seconds(self) -> float:
        """Emulated time since it was first powered."""
        return self.mcu.clock.nanos / 1e9

    @property
    def flash(self) -> bytes:
        return bytes(self.mcu.flash[:FLASH_BYTES])

    def run(self, seconds: float, until: Callable[[], object] = lambda: False) -> None:
        """`until` is asked after each event on the USB ports, and now and then."""
        clock = self.mcu.clock
        end = clock.nanos + round(seconds * 1e9)
        while clock.nanos < end and not until():
            self._alarm.schedule(end - clock.nanos)
            self._simulator.stopped = False
            execute_batch(self._simulator, 1)
        self._alarm.cancel()

    def cut(self, after_bytes: int = 0) -> None:
        """Lose everything, in both directions, once the host has written so many more bytes."""
        self.usb.bytes_until_cut = after_bytes

    def mend(self) -> None:
        self.usb.bytes_until_cut = float("inf")
