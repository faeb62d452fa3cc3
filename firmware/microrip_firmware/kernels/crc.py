"""CRC-32 as zlib computes it. The value lives in a buffer: as an integer it would allocate."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16, ptr32, uint


@micropython.viper
def fill_table(halves: ptr16):
    for byte in range(256):
        low = byte
        high = 0
        for _ in range(8):
            odd = low & 1
            low = (low >> 1 | (high & 1) << 15) ^ odd * 0x8320
            high = high >> 1 ^ odd * 0xEDB8
        halves[2 * byte] = low
        halves[2 * byte + 1] = high


@micropython.viper
def update(table: ptr32, data: ptr8, count: int, value: ptr16):
    crc = uint(value[0] ^ 0xFFFF) | uint(value[1] ^ 0xFFFF) << 16
    at = 0
    while at < count:
        crc = uint(table[(crc ^ data[at]) & 255]) ^ crc >> 8
        at += 1
    value[0] = crc & 0xFFFF ^ 0xFFFF
    value[1] = crc >> 16 ^ 0xFFFF
