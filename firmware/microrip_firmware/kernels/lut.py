"""The form in which the 3D LUT reaches its kernels.

A node is one word: cyan, yellow, magenta, black, from the low byte up. Masking it with 0x00FF00FF,
before and after a shift of 8, gives two inks a word, so one multiplication weighs two inks.

The plan is an array of words. Word 4 * value + axis holds `fraction << 16 | node offset` for an
input value. The spare fourth words of the first entries hold the constants below.
"""

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr32

PLAN_BYTES = const(4096)
PIXELS = const(3)
CYAN_STRIDE = const(7)  # in nodes; yellow's is 1
MAGENTA_STRIDE = const(11)
METHOD = const(15)


@micropython.viper
def fill_plan(plan: ptr32, address: ptr8, densities: ptr8, pixels: int, grid: ptr8, method: int):
    """Compose input value -> density -> node and fraction into one look-up per axis."""
    plan[PIXELS] = pixels
    plan[METHOD] = method
    plan[CYAN_STRIDE] = grid[1] * grid[2]
    plan[MAGENTA_STRIDE] = grid[2]
    stride = 1
    for axis in range(2, -1, -1):
        for value in range(256):
            at = 2 * (256 * axis + densities[256 * axis + value])
            plan[4 * value + axis] = address[at + 1] << 16 | address[at] * stride
        stride *= grid[axis]
