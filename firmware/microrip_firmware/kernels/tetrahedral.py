"""Four-point interpolation. `lut` describes the nodes and the plan."""

import micropython
from micropython import const

from .lut import CYAN_STRIDE, MAGENTA_STRIDE, PIXELS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr32

_HALF_STEP = const(0x00200020)


@micropython.viper
def interpolate(pixels: ptr8, plan: ptr32, inks: ptr32, nodes: ptr32):
    end = int(pixels) + 3 * plan[int(PIXELS)]
    cyan_step = 4 * plan[int(CYAN_STRIDE)]
    magenta_step = 4 * plan[int(MAGENTA_STRIDE)]
    far_step = cyan_step + magenta_step + 4
    while int(pixels) != end:
        # Sort the axes by fraction, keeping the steps along the largest and the smallest.
        large = plan[pixels[0] << 2]
        middle = plan[(pixels[1] << 2) + 1]
        small = plan[(pixels[2] << 2) + 2]
        origin = int(nodes) + ((large + middle + small & 0xFFFF) << 2)
        first_step = cyan_step
        last_step = magenta_step
        if large < middle:
            large, middle = middle, large
            first_step = magenta_step
            last_step = cyan_step
        if middle >= small:
            last_step = 4
        elif large >= small:
            middle, small = small, middle
        else:
            large, middle, small = small, large, middle
            first_step = 4
        large >>= 16
        middle >>= 16
        small >>= 16

        near = ptr32(origin)[0]
        second = ptr32(origin + first_step)[0]
        third = ptr32(origin + far_step - last_step)[0]
        far = ptr32(origin + far_step)[0]
        near_weight = 256 - large
        large -= middle
        middle -= small
        inks[0] = (
            (near & 0xFF00FF) * near_weight
            + (second & 0xFF00FF) * large
            + (third & 0xFF00FF) * middle
            + (far & 0xFF00FF) * small
            + _HALF_STEP
        ) >> 6 & 0x03FF03FF
        inks[1] = (
            (near >> 8 & 0xFF00FF) * near_weight
            + (second >> 8 & 0xFF00FF) * large
            + (third >> 8 & 0xFF00FF) * middle
            + (far >> 8 & 0xFF00FF) * small
            + _HALF_STEP
        ) >> 6 & 0x03FF03FF
        pixels = ptr8(int(pixels) + 3)
        inks = ptr32(int(inks) + 8)
