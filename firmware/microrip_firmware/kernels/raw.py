"""Ink amounts that bypass the colour tables."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16


@micropython.viper
def from_raw(inks: ptr16, pixels: ptr8, count: int, channels: int):
    for _ in range(count):
        for lane in range(4):
            inks[lane] = pixels[lane] << 2 if lane < channels else 0
        inks = ptr16(int(inks) + 8)
        pixels = ptr8(int(pixels) + channels)


@micropython.viper
def fill_straight_curves(curves: ptr16):
    for at in range(4096):
        curves[at] = ((at & 1023) * 4096 + 510) // 1020
