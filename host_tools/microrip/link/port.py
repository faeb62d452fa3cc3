"""A serial port or pyserial URL, held by one host alone."""

import contextlib
import errno
import os
import socket

import serial

from microrip.link.errors import LinkError

_POLL_SECONDS = 0.01


class Port:
    def __init__(self, url: str, write_seconds: float) -> None:
        try:
            self.serial = serial.serial_for_url(
                url, 115200, timeout=_POLL_SECONDS, write_timeout=write_seconds, exclusive=True
            )
        except (OSError, ValueError) as error:
            number = getattr(error, "errno", None) or getattr(error.__context__, "errno", None)
            if number in (errno.EAGAIN, errno.EBUSY):
                raise LinkError("port-busy", f"{url}: another program is using it") from error
            cause = os.strerror(number) if number and number > 0 else error
            raise LinkError("no-port", f"{url}: cannot open it: {cause}") from error
        self._socket = getattr(self.serial, "_socket", None)
        if self._socket:
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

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


def _lost() -> LinkError:
    return LinkError("disconnected", "the port closed: it was unplugged, or another host has it")
