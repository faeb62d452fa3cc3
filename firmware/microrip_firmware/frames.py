"""Frames on a byte stream: finding, checking and sending them."""

import gc
import time

from micropython import const

from . import wire
from .checksum import Checksum

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .interfaces import Transport

# What `receive` returns
GOOD = const(0)
DAMAGED = const(1)  # the header can be trusted, the payload cannot
SILENCE = const(2)
CTRL_C = const(3)

_CTRL_C_QUIET_MS = const(1000)
_AMPLE_HEAP_BYTES = const(128 * 1024)
_SHORT_PAYLOAD = const(1024)


class Outgoing:
    """A frame that can be sent more than once."""

    def __init__(self, capacity: int) -> None:
        self.buffer = bytearray(wire.HEADER_BYTES + capacity + wire.CRC_BYTES)
        self.payload = memoryview(self.buffer)[wire.HEADER_BYTES :]
        self.kind = 0
        self.length = 0


class Frames:
    def __init__(self, transport: Transport) -> None:
        self.transport = transport
        # Long frames are faster, but where memory is short the lines need it more.
        short_of_memory = gc.mem_free() < _AMPLE_HEAP_BYTES
        self.payload = bytearray(_SHORT_PAYLOAD if short_of_memory else wire.MAX_PAYLOAD)
        self.kind = self.sequence = self.attempt = self.length = 0
        self._header = bytearray(wire.HEADER_BYTES)
        self._after_magic = memoryview(self._header)[1:]
        self._trailer = bytearray(wire.CRC_BYTES)
        self._spare = bytearray(32)
        self._checksum = Checksum()
        self._between_frames = False
        self._heard_at = time.ticks_ms()

    def receive(self, milliseconds: int, keep_payload: bool) -> int:
        """With `keep_payload` the frame is checked but its payload is not stored."""
        outcome = self._find_header(milliseconds)
        if outcome != GOOD:
            return outcome
        header, checksum, transport = self._header, self._checksum, self.transport
        self.kind, self.sequence, self.attempt = header[1], header[2], header[3]
        left = self.length = header[4] | header[5] << 8
        buffer = self._spare if keep_payload else self.payload
        while left:
            count = min(left, len(buffer))
            if not transport.read(buffer, count):
                return DAMAGED
            checksum.add(buffer, count)
            left -= count
        if not transport.read(self._trailer, wire.CRC_BYTES) or self._trailer != checksum.value:
            return DAMAGED
        self._between_frames = True
        return GOOD

    def _find_header(self, milliseconds: int) -> int:
        header, checksum, transport = self._header, self._checksum, self.transport
        while transport.wait(milliseconds) and transport.read(header, 1):
            now = time.ticks_ms()
            # In the remains of a damaged frame a 3 is only data, so it must stand clear of them.
            if not 0 <= time.ticks_diff(now, self._heard_at) < _CTRL_C_QUIET_MS:
                self._between_frames = True
            self._heard_at = now
            if header[0] == 3 and self._between_frames:
                return CTRL_C
            if header[0] == 13:  # mpremote sends a carriage return before its Ctrl-C
                continue
            self._between_frames = False
            if header[0] == wire.MAGIC and transport.read(self._after_magic, wire.HEADER_BYTES - 1):
                checksum.restart()
                checksum.add(header, wire.CHECKED_HEADER_BYTES)
                if (
                    header[6] == checksum.value[0]
                    and header[7] == checksum.value[1]
                    and header[4] | header[5] << 8 <= len(self.payload)
                ):
                    return GOOD
        return SILENCE

    def send(self, frame: Outgoing, sequence: int) -> None:
        """The frame repeats the attempt number of the last header received."""
        buffer, checksum, length = frame.buffer, self._checksum, frame.length
        value = checksum.value
        buffer[0] = wire.MAGIC
        buffer[1] = frame.kind
        buffer[2] = sequence
        buffer[3] = self.attempt
        buffer[4] = length & 255
        buffer[5] = length >> 8
        checksum.restart()
        checksum.add(buffer, wire.CHECKED_HEADER_BYTES)
        buffer[6] = value[0]
        buffer[7] = value[1]
        checksum.add(frame.payload, length)
        end = wire.HEADER_BYTES + length
        for at in range(4):
            buffer[end + at] = value[at]
        self.transport.write(buffer, end + wire.CRC_BYTES)
