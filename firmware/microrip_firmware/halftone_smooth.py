"""The default halftone: joint error diffusion whose thresholds follow the tone and blue noise."""

import struct

from micropython import const

from . import kernels
from .halftone import check

_RULES = const(8)
_TILE = const(1036)
_SECTION_BYTES = const(5132)


def _validate(section: bytearray) -> None:
    """Within these limits an error always fits its byte."""
    check(len(section) == _SECTION_BYTES and section[1] == 1, "the wrong size")
    check(section[4] <= 64, "weights that amplify error")
    for at in range(_RULES, _TILE, 4):
        gain, _, lift = struct.unpack_from("<BBH", section, at)
        check(8 * gain <= lift < 4096 - 8 * gain, "a threshold out of range")


class SmoothHalftone:
    bits = 1

    def __init__(self, section: bytearray, width: int) -> None:
        _validate(section)
        self._section = section
        self._kernel = kernels.fastest("smooth")
        self._plane_bytes = (width + 7) // 8
        self._row = 0
        self._after_blank = True
        self.needs = (32 * self._plane_bytes + 8,)

    def start(self, errors: bytearray) -> None:
        self._errors = errors
        struct.pack_into("<H", errors, 0, self._plane_bytes)

    def render(self, amounts: bytearray, line: bytearray) -> None:
        errors = self._errors
        if self._after_blank:
            self._after_blank = False
            self._kernel.forget(errors, 8 * self._plane_bytes + 1)
        errors[2] = self._row & 63
        self._row += 1
        self._kernel.diffuse(amounts, errors, line, self._section)

    def blank(self) -> None:
        self._after_blank = True
        self._row += 1
