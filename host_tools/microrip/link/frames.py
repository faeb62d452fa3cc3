"""Frames as bytes."""

import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

from microrip_firmware import wire

OVERHEAD = wire.HEADER_BYTES + wire.CRC_BYTES
_HEADER = struct.Struct("<BBBBH")
_NOISE_KEPT = 512


@dataclass(frozen=True)
class Frame:
    kind: int
    sequence: int
    attempt: int
    payload: bytes = b""

    def encode(self) -> bytes:
        header = _HEADER.pack(wire.MAGIC, self.kind, self.sequence, self.attempt, len(self.payload))
        check = zlib.crc32(header)
        crc = zlib.crc32(self.payload, check)
        return header + struct.pack("<H", check & 0xFFFF) + self.payload + struct.pack("<I", crc)


class FrameParser:
    def __init__(self) -> None:
        self._buffer = bytearray()
        self.noise = b""  # the latest bytes that were not frames: boot text, or a REPL

    def feed(self, data: bytes) -> Iterator[Frame]:
        buffer = self._buffer
        buffer += data
        while buffer:
            if buffer[0] != wire.MAGIC:
                self._skip()
                continue
            if len(buffer) < wire.HEADER_BYTES:
                return
            _, kind, sequence, attempt, length = _HEADER.unpack_from(buffer)
            check = zlib.crc32(buffer[: _HEADER.size]) & 0xFFFF
            if check != struct.unpack_from("<H", buffer, _HEADER.size)[0]:
                self._skip()
                continue
            if len(buffer) < OVERHEAD + length:
                return
            frame = Frame(kind, sequence, attempt, bytes(buffer[wire.HEADER_BYTES :][:length]))
            if buffer.startswith(frame.encode()):
                del buffer[: OVERHEAD + length]
                yield frame
            else:
                self._skip()

    def abandon_partial_frame(self) -> None:
        if self._buffer:
            self._skip()

    def _skip(self) -> None:
        count = self._buffer.find(wire.MAGIC, 1)
        count = len(self._buffer) if count < 0 else count
        self.noise = (self.noise + self._buffer[:count])[-_NOISE_KEPT:]
        del self._buffer[:count]
