"""Ink amounts as planes of bytes."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16


@micropython.viper
def to_contone(amounts: ptr16, line: ptr8, width: int):
    for lane in range(4):
        for x in range(width):
            line[x] = amounts[4 * x + lane] * 255 + 2048 >> 12
        line = ptr8(int(line) + width)
