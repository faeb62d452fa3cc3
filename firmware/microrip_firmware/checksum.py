"""A running CRC-32 that allocates nothing."""

from . import kernels
from .kernels import crc

_update = kernels.fastest("crc").update
_TABLE = bytearray(1024)
crc.fill_table(_TABLE)


class Checksum:
    def __init__(self) -> None:
        self.value = bytearray(4)  # little-endian

    def restart(self) -> None:
        value = self.value
        value[0] = value[1] = value[2] = value[3] = 0

    def add(self, data: bytearray | memoryview, count: int) -> None:
        _update(_TABLE, data, count, self.value)

    def number(self) -> int:
        return int.from_bytes(self.value, "little")
