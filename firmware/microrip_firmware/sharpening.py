"""The unsharp mask. It needs the lines below the one it corrects, so it holds pixels back."""

import struct
from array import array

from . import kernels
from . import rom_format as fmt
from .kernels import sharpen as kernel
from .kernels import words as viper_words
from .memory import words
from .rom import check

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .rom import Rom
    from .settings import Settings

_MARGIN = 4  # bytes on each side of a row of darkness


def sharpening_amount(settings: Settings, rom: Rom) -> int:
    if settings.sharpen >= 0:
        return settings.sharpen
    return struct.unpack_from("<H", rom.section(fmt.SHARPEN))[0]


class Sharpener:
    def __init__(self, settings: Settings, rom: Rom, densities: bytes | memoryview) -> None:
        self.radius, threshold, limit = rom.section(fmt.SHARPEN)[2:]
        check(self.radius in (1, 2) and limit < kernel.NEUTRAL, "section SHRP is out of range")
        self._count = settings.pixels
        self._last_line = settings.pixel_lines - 1
        self._line_words = words(3 * self._count)
        self._row_bytes = 4 * words(self._count) + 2 * _MARGIN
        self._taps = 2 * self.radius + 1

        self._plan = array("I", range(kernel.PLAN_BYTES // 4))
        self._plan[kernel.PIXELS] = self._count
        self._plan[kernel.INK_LIMIT] = rom.ink_limit * fmt.LUT_FULL // 100
        self._plan[kernel.RADIUS] = self.radius
        kernel.fill_response(self._plan, sharpening_amount(settings, rom), threshold, limit)
        self._shares = bytearray(3 * 256)
        kernel.fill_shares(self._shares, densities)

        self._darkness, self._sharpen = kernel.darkness, kernel.sharpen
        self._copy = viper_words.copy
        if kernels.THUMB:
            from .thumb import sharpen as thumb

            self._darkness, self._copy = thumb.darkness, thumb.copy
            if self.radius == 1:
                self._sharpen = thumb.sharpen

        # A buffer that already holds a blank line need not be written again.
        self._row_is_blank = [False] * self._taps
        self.held_is_blank = [False] * self.radius
        self.needs = (self._taps * self._row_bytes,) + (4 * self._line_words,) * self.radius

    def start(self, rows: bytearray, *held: bytearray) -> None:
        self._rows = rows
        self._row_views = [
            memoryview(rows)[slot * self._row_bytes + _MARGIN :] for slot in range(self._taps)
        ]
        self.held = held

    def measure(self, pixels: bytearray, blank: bool, line: int) -> None:
        slot = line % self._taps
        if blank and self._row_is_blank[slot]:
            return
        self._row_is_blank[slot] = blank
        self._darkness(pixels, self._shares, self._row_views[slot], self._count)
        rows = self._rows
        first = slot * self._row_bytes + _MARGIN
        last = first + self._count - 1
        rows[first - 2] = rows[first - 1] = rows[first]
        rows[last + 2] = rows[last + 1] = rows[last]

    def hold(self, pixels: bytearray, blank: bool, line: int) -> None:
        slot = line % self.radius
        if not (blank and self.held_is_blank[slot]):
            self._copy(self.held[slot], pixels, self._line_words)
        self.held_is_blank[slot] = blank

    def correct(self, inks: bytearray, line: int) -> None:
        for tap in range(self._taps):
            source = min(max(line + tap - self.radius, 0), self._last_line)
            self._plan[kernel.ROW_STARTS + tap] = source % self._taps * self._row_bytes + _MARGIN
        self._sharpen(inks, self._rows, self._plan)
