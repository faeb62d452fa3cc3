"""Passes over a line of inks, which has four 16-bit lanes a pixel."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr16, ptr32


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
def enlarge(inks: ptr32, pixels: int, dots: int, factor: int):
    """Repeat each pixel, in place and so from the right. The last one may be cut short."""
    while pixels:
        pixels -= 1
        first = inks[2 * pixels]
        second = inks[2 * pixels + 1]
        leftmost = pixels * factor
        while dots > leftmost:
            dots -= 1
            inks[2 * dots] = first
            inks[2 * dots + 1] = second


@micropython.viper
def clip(halves: ptr16, count: int, ceiling: int) -> bool:
    """Return whether anything was above the ceiling."""
    clipped = False
    for at in range(count):
        if halves[at] > ceiling:
            halves[at] = ceiling
            clipped = True
    return clipped
