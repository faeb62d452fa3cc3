"""A pulse width for each dot, placed so that neighbouring pulses join."""

import micropython
from micropython import const

from .. import rom_format as fmt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16

_EDGE = const(512)  # neighbours that differ by more than an eighth of solid make an edge
_ORDER = b"\x00\x08\x02\x0a\x0c\x04\x0e\x06\x03\x0b\x01\x09\x0f\x07\x0d\x05"  # Bayer, 4 x 4


@micropython.viper
def expose(amounts: ptr16, line: ptr8, pulses: ptr8, width: int, row: int):
    order = ptr8(_ORDER)
    centre = int(fmt.PULSE_CENTRE)
    to_right = int(fmt.PULSE_RIGHT)
    for lane in range(4):
        left = 0
        for x in range(width):
            amount = amounts[4 * x + lane]
            right = amounts[4 * x + 4 + lane] if x + 1 < width else 0
            # A tone between two widths that the diode can make uses both, in a fixed pattern.
            entry = 3 * (amount + 8 >> 4)
            if pulses[entry + 2] > order[4 * row + (x & 3)]:
                entry += 1
            code = pulses[entry]
            if code:
                if left + right == 0:
                    code |= centre
                elif right - left > _EDGE or (left - right <= _EDGE and x & 1 == 0):
                    code |= to_right
            line[x] = code
            left = amount
        line = ptr8(int(line) + width)
