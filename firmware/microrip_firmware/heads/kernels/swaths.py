"""From a line of one ink to one nozzle's part in every firing."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...kernels.viper_types import ptr8


@micropython.viper
def transpose(
    swath: ptr8, at: int, stride: int, shift: int, line: ptr8, source: int, width: int, bits: int
):
    """Dot x goes to byte `at + x * stride` of a cleared swath, `shift` bits up."""
    x = 0
    per_byte = 8 // bits
    while x < width:
        dots = line[source]
        column = x
        while dots and column < width:
            swath[at + column * stride] |= dots >> 8 - bits << shift
            dots = dots << bits & 255
            column += 1
        source += 1
        x += per_byte
