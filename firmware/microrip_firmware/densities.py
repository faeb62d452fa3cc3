"""Calibration as a stage of its own, for grey input, masking and hooks.

Jobs without those fold the calibration into the LUT's address tables and skip this stage.
"""

import struct

from . import rom_format
from .kernels import densities as kernel
from .memory import words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .rom import Rom
    from .settings import Settings


class Densities:
    def __init__(self, settings: Settings, rom: Rom, calibration: memoryview) -> None:
        self._count = settings.pixels
        self._channels = settings.channels
        self._calibration = calibration
        self._masking = rom.take(rom_format.MASKING) if settings.prescan else bytearray()
        self._scanned = self._spread = self._vivid = 0
        self._alpha = 0
        self._holds_blank = False
        self.needs = (4 * words(3 * self._count),)

    def start(self, line: bytearray) -> None:
        self._line = line

    def scan(self, pixels: bytearray) -> None:
        """Take in one line of the pre-scan."""
        line, vivid_from = self.convert(pixels, False), self._masking[512]
        self._spread += kernel.total_spread(line, self._count, vivid_from, False)
        self._vivid += kernel.total_spread(line, self._count, vivid_from, True)
        self._scanned += self._count

    def choose_masking(self) -> dict[str, int]:
        mean = self._spread // self._scanned
        if 256 * self._vivid <= self._masking[513] * self._scanned:
            self._alpha = struct.unpack_from("<h", self._masking, 2 * mean)[0]
        return {"mean_spread": mean, "alpha_256ths": self._alpha}

    def convert(self, pixels: bytearray, blank: bool) -> bytearray:
        if blank and self._holds_blank:
            return self._line
        self._holds_blank = blank
        kernel.calibrate(self._line, pixels, self._calibration, self._count, self._channels)
        if self._alpha:
            kernel.mask(self._line, self._count, self._alpha)
        return self._line
