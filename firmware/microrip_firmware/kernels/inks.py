"""Passes over a line of inks, which has four 16-bit lanes a pixel."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16, ptr32


@micropython.viper
def apply_curves(inks: ptr16, curves: ptr16, count: int):
    end = int(inks) + 8 * count
    while int(inks) != end:
        inks[0] = curves[inks[0]]
        inks[1] = curves[1024 + inks[1]]
        inks[2] = curves[2048 + inks[2]]
        inks[3] = curves[3072 + inks[3]]
        inks = ptr16(int(inks) + 8)


@micropython.viper
def enlarge(dots: ptr32, pixels: ptr32, dot_count: int, factor: int):
    end = int(dots) + 8 * dot_count
    repeats = factor
    while int(dots) != end:
        dots[0] = pixels[0]
        dots[1] = pixels[1]
        dots = ptr32(int(dots) + 8)
        repeats -= 1
        if repeats == 0:
            repeats = factor
            pixels = ptr32(int(pixels) + 8)


@micropython.viper
def largest(halves: ptr16, count: int) -> int:
    found = 0
    for at in range(count):
        if halves[at] > found:
            found = halves[at]
    return found


@micropython.viper
def clip(halves: ptr16, count: int, ceiling: int):
    for at in range(count):
        if halves[at] > ceiling:
            halves[at] = ceiling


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


@micropython.viper
def to_contone(amounts: ptr16, line: ptr8, width: int):
    for lane in range(4):
        for x in range(width):
            line[x] = amounts[4 * x + lane] * 255 + 2048 >> 12
        line = ptr8(int(line) + width)
