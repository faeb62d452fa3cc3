"""Laser output: a pulse width for each dot, placed so that neighbouring pulses join."""

import micropython
from micropython import const

from . import rom_format as fmt
from .rom import check

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .kernels.viper_types import ptr8, ptr16

_TABLE_BYTES = const(257 * 3)
_EDGE = const(512)  # neighbours that differ by more than an eighth of solid make an edge
_ORDER = b"\x00\x08\x02\x0a\x0c\x04\x0e\x06\x03\x0b\x01\x09\x0f\x07\x0d\x05"  # Bayer, 4 x 4


@micropython.viper
def _expose(amounts: ptr16, line: ptr8, pulses: ptr8, width: int, row: int) -> None:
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


class Laser:
    bits = 8
    needs = ()

    def __init__(self, section: bytearray, width: int) -> None:
        check(len(section) > _TABLE_BYTES, "section LASR is too short")
        self.steps = section[_TABLE_BYTES]
        check(1 <= self.steps <= fmt.PULSE_WIDTH_MASK, "the laser's steps are out of range")
        check(section[0] == 0 and section[1] == 0, "the laser would fire on bare paper")
        for at in range(0, _TABLE_BYTES, 3):
            check(max(section[at], section[at + 1]) <= self.steps, "a pulse is longer than a dot")
        self._pulses = section
        self._width = width
        self._row = 0

    def start(self) -> None:
        pass

    def render(self, amounts: bytearray, line: bytearray) -> None:
        _expose(amounts, line, self._pulses, self._width, self._row)
        self.blank()

    def blank(self) -> None:
        self._row = self._row + 1 & 3
