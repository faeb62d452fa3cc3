"""A UART's receive buffer, which silently drops what does not fit."""

import contextlib
import struct
import time
from pathlib import Path
from typing import IO

_RESTING_RATE = 115200
_BITS_A_BYTE = 10
_STEP_BYTES = 32


class ReceiveBuffer:
    """The buffer is the pipe to the firmware. Bytes take no time to arrive while there is room."""

    def __init__(self, capacity: int, rate_file: Path) -> None:
        self.dropped = 0
        self._capacity = capacity
        self._rate_file = rate_file

    @property
    def baud_rate(self) -> int:
        with contextlib.suppress(OSError, ValueError):
            return int(self._rate_file.read_text())
        return _RESTING_RATE

    def feed(self, pipe: IO[bytes], data: bytes) -> None:
        while data:
            count = self._capacity - _unread(pipe)
            if count > 0:
                pipe.write(data[:count])
            else:
                # Give the firmware the time that these bytes would spend on the wire.
                count = min(_STEP_BYTES, len(data))
                time.sleep(count * _BITS_A_BYTE / self.baud_rate)
                kept = min(count, self._capacity - _unread(pipe))
                pipe.write(data[:kept])
                self.dropped += count - kept
            data = data[count:]


def _unread(pipe: IO[bytes]) -> int:
    try:
        import fcntl
        import termios
    except ImportError:  # Windows cannot tell, so nothing is dropped there
        return 0
    return struct.unpack("i", fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)))[0]
