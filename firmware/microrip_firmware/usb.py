"""A second USB serial port, filled by bulk transfers. The REPL's port keeps working beside it."""

import time
from array import array

import micropython
from machine import USBDevice, idle
from micropython import const
from uctypes import addressof

from . import kernels, wire
from .usb_serial import PACKET_BYTES, add_serial_port, answer_control

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .kernels.viper_types import ptr8, ptr32
    from .stdio import Stdio

_GAP_MS = const(500)  # within a frame, or before the host collects a reply
_DOZE_MS = const(20)  # a pause after which the other port is listened to as well
_VIEWS_KEPT = const(6)
_FRAME_BYTES = wire.HEADER_BYTES + wire.CRC_BYTES

# The words of the state
_AT = const(0)  # in the inbox
_END = const(1)  # zero while a transfer is filling it
_INBOX = const(2)  # its address
_ON_CONSOLE = const(3)

_copy_words = kernels.fastest("words").copy


class Usb:
    """Talks on whichever port the host last spoke on.

    One buffer is enough. A frame is copied out of it at once, so the next one can arrive while
    the first is printed.
    """

    def __init__(self, console: Stdio, window: int) -> None:
        self._console: Any = console
        self._fast_window = window
        packets = (_FRAME_BYTES + wire.MAX_PAYLOAD) // PACKET_BYTES + 1
        self._inbox = bytearray(packets * PACKET_BYTES)
        self._state = array("I", (0, 0, addressof(self._inbox), 0))
        self._use_console(True)
        self._outbox = bytearray(_FRAME_BYTES + wire.MAX_REPLY + 1)
        self._views: dict[int, memoryview] = {}
        self._sending = False

        device: Any = USBDevice()
        self._device = device
        device.active(False)  # it is still active if the firmware has run before
        builtin = device.builtin_driver = device.BUILTIN_DEFAULT
        configuration, self._endpoint = add_serial_port(builtin)
        device.config(
            builtin.desc_dev,
            configuration,
            None,
            open_itf_cb=self._opened,
            control_xfer_cb=answer_control,
            xfer_cb=self._transferred,
        )
        device.active(True)

    def wait(self, milliseconds: int) -> bool:
        if not self._state[_END]:
            began = time.ticks_ms()
            if not self._state[_ON_CONSOLE] and self._arrives(min(milliseconds, _DOZE_MS)):
                return True
            while not self._state[_END]:
                if self._console.wait(_DOZE_MS):
                    self._use_console(True)
                    return True
                if time.ticks_diff(time.ticks_ms(), began) >= milliseconds:
                    return False
        if self._state[_ON_CONSOLE]:
            self._use_console(False)
        return True

    @micropython.viper
    def read(self, buffer: object, count: int) -> bool:
        state = ptr32(self._state)
        if state[_ON_CONSOLE]:
            return bool(self._console.read(buffer, count))
        target = ptr8(buffer)
        while count:
            if not state[_END] and not self._arrives(_GAP_MS):
                return False
            source = ptr8(state[_INBOX] + state[_AT])
            step = state[_END] - state[_AT]
            if step > count:
                step = count
            if step < 16 or (int(source) | int(target) | step) & 3:
                for at in range(step):
                    target[at] = source[at]
            else:
                _copy_words(int(target), int(source), step >> 2)
            target = ptr8(int(target) + step)
            count -= step
            state[_AT] += step
            if state[_AT] == state[_END]:
                self._listen()
        return True

    def write(self, buffer: bytearray, count: int) -> None:
        if self._state[_ON_CONSOLE]:
            self._console.write(buffer, count)
            return
        if self._sending:
            began = time.ticks_ms()
            while self._sending:
                if time.ticks_diff(time.ticks_ms(), began) >= _GAP_MS:
                    return  # nobody is listening; a host that returns will ask again
                idle()
        _copy_words(self._outbox, buffer, count + 3 >> 2)
        if count % PACKET_BYTES == 0:  # the host's read ends only at a short packet
            self._outbox[count] = 0
            count += 1
        views = self._views
        if count not in views:  # slicing allocates, and a job's replies have few lengths
            if len(views) == _VIEWS_KEPT:
                views.clear()
            views[count] = memoryview(self._outbox)[:count]
        self._sending = True
        if not self._submit(0x80 | self._endpoint, views[count]):
            self._sending = False

    def close(self) -> None:
        """The port stays until the next reset: removing it would drop the REPL's port too."""
        self._console.close()

    def __getattr__(self, name: str) -> object:
        """An ESP32's console has `set_baud_rate`."""
        return getattr(self._console if self._state[_ON_CONSOLE] else None, name)

    def _use_console(self, chosen: bool) -> None:
        self._state[_ON_CONSOLE] = chosen
        self.name = self._console.name if chosen else "usb"
        self.window = self._console.window if chosen else self._fast_window

    def _arrives(self, milliseconds: int) -> bool:
        """In bytecode, because the USB callbacks do not run inside native code."""
        state = self._state
        began = time.ticks_ms()
        while not state[_END]:
            if time.ticks_diff(time.ticks_ms(), began) >= milliseconds:
                return False
            idle()
        return True

    def _listen(self) -> None:
        self._state[_AT] = self._state[_END] = 0
        self._submit(self._endpoint, self._inbox)

    def _submit(self, endpoint: int, buffer: bytearray | memoryview) -> bool:
        try:
            return self._device.submit_xfer(endpoint, buffer)
        except OSError:  # the bus was reset, and `_opened` starts afresh
            return False

    def _opened(self, descriptor: memoryview) -> None:
        self._sending = False
        self._listen()

    def _transferred(self, endpoint: int, result: int, count: int) -> None:
        if endpoint & 0x80:
            self._sending = False
        elif count:
            self._state[_END] = count
        else:
            self._listen()
