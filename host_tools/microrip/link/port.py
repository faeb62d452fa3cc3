"""A serial port or pyserial URL, held by one host alone."""

import contextlib
import errno
import os
import socket
import time

import serial
from serial.tools.list_ports import comports
from serial.tools.list_ports_common import ListPortInfo

from microrip.link.errors import LinkError

RESTING_BAUD_RATE = 115200

_POLL_SECONDS = 0.01
_USB_PACKET_BYTES = 64
_ADAPTER_VENDORS = (0x0403, 0x067B, 0x10C4, 0x1A86)  # FTDI, Prolific, Silicon Labs, WCH


class Port:
    def __init__(self, url: str, write_seconds: float) -> None:
        self.url = url
        self.ends_transfers = False  # whether each write must end with a short USB packet
        try:
            self.serial = serial.serial_for_url(
                url,
                RESTING_BAUD_RATE,
                timeout=_POLL_SECONDS,
                write_timeout=write_seconds,
                exclusive=True,
            )
        except (OSError, ValueError) as error:
            number = getattr(error, "errno", None) or getattr(error.__context__, "errno", None)
            if number in (errno.EAGAIN, errno.EBUSY):
                raise LinkError("port-busy", f"{url}: another program is using it") from error
            cause = os.strerror(number) if number and number > 0 else error
            raise LinkError("no-port", f"{url}: cannot open it: {cause}") from error
        self.now = getattr(self.serial, "clock", time.monotonic)  # a simulated board has its own
        self._socket = getattr(self.serial, "_socket", None)
        if self._socket:
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def ports_of_board(self) -> list[str]:
        """All the ports of the USB device that this one belongs to, the REPL's first."""
        if hasattr(self.serial, "ports_of_board"):
            return self.serial.ports_of_board()
        path = os.path.realpath(self.url) if os.path.exists(self.url) else self.url
        boards = [] if "://" in self.url else usb_boards()
        for ports in boards:
            names = [port.device for port in ports]
            if path in names:
                return [self.url if name == path else name for name in names]
        return [self.url]

    def set_baud_rate(self, rate: int) -> None:
        try:
            self.serial.baudrate = rate
        except (OSError, ValueError) as error:
            raise LinkError("no-port", f"{self.url}: cannot run at {rate} baud") from error

    def read(self) -> bytes:
        """Whatever has arrived, after waiting a moment for the first byte."""
        try:
            data = self.serial.read(1)
            if data and self._socket:  # for sockets pyserial's `in_waiting` is never more than 1
                with contextlib.suppress(BlockingIOError):
                    data += self._socket.recv(1 << 16)
            elif data:
                data += self.serial.read(self.serial.in_waiting)
        except OSError as error:
            raise _lost() from error
        return data

    def write(self, data: bytes) -> None:
        if self.ends_transfers and data and len(data) % _USB_PACKET_BYTES == 0:
            data += b"\0"
        try:
            self.serial.write(data)
        except serial.SerialTimeoutException as error:
            raise LinkError("timeout", "the board has stopped reading") from error
        except OSError as error:
            raise _lost() from error

    def close(self) -> None:
        if self._socket:  # pyserial would sleep for 0.3 s
            self._socket.close()
            self.serial.is_open = False
        else:
            with contextlib.suppress(OSError):
                self.serial.rts = False  # RTS without DTR would reset an ESP32
            self.serial.close()


def usb_boards() -> list[list[ListPortInfo]]:
    """The serial ports on USB, grouped by device and in the order of its interfaces."""
    boards: dict[object, list[ListPortInfo]] = {}
    for port in sorted(comports(), key=lambda port: (port.location or "", port)):
        if port.vid is None:
            continue
        # The ports of a multiple UART adapter may lead to different things.
        alone = port.vid in _ADAPTER_VENDORS or not port.serial_number
        socket_path = (port.location or "").partition(":")[0]  # clones share a serial number
        key = port.device if alone else (port.vid, port.pid, port.serial_number, socket_path)
        boards.setdefault(key, []).append(port)
    return list(boards.values())


def _lost() -> LinkError:
    return LinkError("disconnected", "the port closed: it was unplugged, or another host has it")
