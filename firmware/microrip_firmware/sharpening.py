"""The unsharp mask. It needs the lines below the one it corrects, so it holds pixels back."""

from array import array

from . import kernels
from . import rom_format as fmt
from .kernels import sharpen as kernel
from .memory import words
from .rom import check

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .rom import Rom
    from .settings import Settings


class Sharpener:
    def __init__(
        self, settings: Settings, rom: Rom, table: bytearray, densities: bytes | memoryview
    ) -> None:
        self.radius, threshold, limit = table[2:]
        check(self.radius in (1, 2) and limit < kernel.NEUTRAL, "section SHRP is out of range")
        self._count = settings.pixels
        self._last_line = settings.pixel_lines - 1
        self._line_words = words(3 * self._count)
        self._row_bytes = 4 * words(self._count) + 2 * kernel.MARGIN
        self._taps = 2 * self.radius + 1

        self._plan = array("I", range(kernel.PLAN_BYTES // 4))
        self._plan[kernel.PIXELS] = self._count
        self._plan[kernel.INK_LIMIT] = rom.ink_limit * fmt.LUT_FULL // 100
        self._plan[kernel.RADIUS] = self.radius
        kernel.fill_response(self._plan, settings.sharpen, threshold, limit)
        self._shares = bytearray(3 * 256)
        kernel.fill_shares(self._shares, densities)

        fastest = kernels.fastest("sharpen")
        self._darkness = fastest.darkness
        self._copy = kernels.fastest("words").copy
        self._sharpen = fastest.sharpen if self.radius == 1 else kernel.sharpen
        self._row_is_blank = [False] * self._taps  # such a row need not be written again
        self.held_is_blank = self._waiting_is_blank = False
        self.needs = (self._taps * self._row_bytes, 4 * self._line_words * (self.radius - 1))

    def start(self, rows: bytearray, waiting: bytearray) -> None:
        self._rows = rows
        self._row_views = [
            memoryview(rows)[slot * self._row_bytes + kernel.MARGIN :] for slot in range(self._taps)
        ]
        self._waiting = waiting

    def hold_in(self, inks: memoryview) -> None:
        """The next line to print waits in the end of the ink line, which is idle meanwhile.

        Inks are written from the start, eight bytes for each three read, and never overtake.
        """
        self.held = inks[-4 * self._line_words :]

    def measure(self, pixels: bytearray, blank: bool, line: int) -> None:
        slot = line % self._taps
        if blank and self._row_is_blank[slot]:
            return
        self._row_is_blank[slot] = blank
        self._darkness(pixels, self._shares, self._row_views[slot], self._count)
        kernel.repeat_edges(self._rows, slot * self._row_bytes + kernel.MARGIN, self._count)

    def hold(self, pixels: bytearray, blank: bool, skip_blank: bool) -> None:
        if self.radius == 1:
            self.held_is_blank = blank
            if not (blank and skip_blank):
                self._copy(self.held, pixels, self._line_words)
            return
        self.held_is_blank, self._waiting_is_blank = self._waiting_is_blank, blank
        if not (self.held_is_blank and skip_blank):
            self._copy(self.held, self._waiting, self._line_words)
        if not (blank and skip_blank):
            self._copy(self._waiting, pixels, self._line_words)

    def correct(self, inks: bytearray, line: int) -> None:
        kernel.choose_rows(self._plan, line, self._last_line, self._row_bytes)
        self._sharpen(inks, self._rows, self._plan)
