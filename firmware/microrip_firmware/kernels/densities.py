"""Calibration as a pass of its own, and automatic masking."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8


@micropython.viper
def calibrate(densities: ptr8, pixels: ptr8, calibration: ptr8, count: int, channels: int):
    step = channels >> 1  # a grey pixel serves as all three channels
    for _ in range(count):
        densities[0] = calibration[pixels[0]]
        densities[1] = calibration[256 + pixels[step]]
        densities[2] = calibration[512 + pixels[2 * step]]
        densities = ptr8(int(densities) + 3)
        pixels = ptr8(int(pixels) + channels)


@micropython.viper
def total_spread(densities: ptr8, count: int, vivid_from: int, count_vivid: bool) -> int:
    """The sum of max - min over a line, or the number of its vivid pixels."""
    total = 0
    for at in range(0, 3 * count, 3):
        low = high = densities[at]
        for channel in range(1, 3):
            value = densities[at + channel]
            if value < low:
                low = value
            if value > high:
                high = value
        if not count_vivid:
            total += high - low
        elif high - low >= vivid_from:
            total += 1
    return total


@micropython.viper
def mask(densities: ptr8, count: int, alpha: int):
    """Each density becomes (1 + 2 alpha) of itself, less alpha of the others."""
    for _ in range(count):
        total = densities[0] + densities[1] + densities[2]
        for channel in range(3):
            value = densities[channel]
            value += alpha * (3 * value - total) + 128 >> 8
            densities[channel] = 0 if value < 0 else 255 if value > 255 else value
        densities = ptr8(int(densities) + 3)
