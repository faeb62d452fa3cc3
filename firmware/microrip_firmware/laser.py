"""Laser output: one code a dot."""

from . import rom_format as fmt
from .kernels.laser import expose
from .rom import check

_TABLE_BYTES = 257 * 3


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
        expose(amounts, line, self._pulses, self._width, self._row)
        self.blank()

    def blank(self) -> None:
        self._row = self._row + 1 & 3
