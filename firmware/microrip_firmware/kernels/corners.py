"""Interpolation by 2, 6 or 8 points: one weight, in 65536ths, for each corner C + 2M + 4Y."""

import micropython
from micropython import const

from .lut import CYAN_STRIDE, MAGENTA_STRIDE, METHOD, PIXELS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16, ptr32

# Places in rom_format.INTERPOLATIONS
_PRISM = const(1)
_TRILINEAR = const(2)
_WEIGHTS = const(3)


@micropython.viper
def interpolate(pixels: ptr8, plan: ptr32, inks: ptr16, nodes: ptr8, byte_weights: ptr8):
    method = plan[int(METHOD)]
    cyan_stride = plan[int(CYAN_STRIDE)]
    magenta_stride = plan[int(MAGENTA_STRIDE)]
    for pixel in range(plan[int(PIXELS)]):
        c = plan[4 * pixels[3 * pixel]]
        m = plan[4 * pixels[3 * pixel + 1] + 1]
        y = plan[4 * pixels[3 * pixel + 2] + 2]
        origin = c + m + y & 0xFFFF
        c >>= 16
        m >>= 16
        y >>= 16
        cyan = magenta = yellow = black = 1 << 13
        unspent = 1 << 16
        for corner in range(7, -1, -1):
            along_y = y if corner & 4 else 256 - y
            if corner == 0:
                weight = unspent
            elif method == _TRILINEAR:
                along_c = c if corner & 1 else 256 - c
                along_m = m if corner & 2 else 256 - m
                weight = along_c * along_m * along_y >> 8
            elif method == _PRISM:
                shared = c if c < m else m
                if corner & 3 == 3:
                    weight = shared * along_y
                elif corner & 3:
                    weight = ((c if corner & 1 else m) - shared) * along_y
                else:
                    weight = (256 - c - m + shared) * along_y
            elif method == _WEIGHTS:
                weight = byte_weights[c >> 5 << 9 | m >> 5 << 6 | y >> 5 << 3 | corner] << 8
            elif corner == (1 if c else 0) | (2 if m else 0) | (4 if y else 0):
                # The diagonal of the cell, or of the face or edge that the colour lies on
                weight = ((c + m + y) << 8) // ((corner & 1) + (corner >> 1 & 1) + (corner >> 2))
            else:
                weight = 0
            if weight:
                unspent -= weight
                at = (corner & 1) * cyan_stride + (corner >> 1 & 1) * magenta_stride
                at = 4 * (origin + at + (corner >> 2))
                cyan += weight * nodes[at]
                yellow += weight * nodes[at + 1]
                magenta += weight * nodes[at + 2]
                black += weight * nodes[at + 3]
        inks[4 * pixel] = cyan >> 14
        inks[4 * pixel + 1] = magenta >> 14
        inks[4 * pixel + 2] = yellow >> 14
        inks[4 * pixel + 3] = black >> 14
