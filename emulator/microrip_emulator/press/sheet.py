"""A printed sheet: captured output of any kind, and the light that it returns."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from microrip_emulator.press.dots import dot_reflectance
from microrip_emulator.press.inks import Inks
from microrip_emulator.press.laser import exposed, toner_by_code
from microrip_emulator.press.light import Bands
from microrip_emulator.press.tints import screen_reflectance, tint_reflectance


@dataclass(frozen=True, eq=False)
class Sheet:
    levels: NDArray[np.uint8]  # [line, dot, ink]: dot sizes, ink amounts or laser codes
    output: str  # "dots", "contone" or "laser"
    bits: int  # of a dot's size
    inks: Inks
    pulse_exposure: Sequence[int] | None = None

    def reflectance(self, shrink: int = 1) -> Bands:
        """The share of the paper's light, for each square of `shrink` x `shrink` dots."""
        if self.output == "dots" and self.inks.virtual:
            levels = _in_whole_squares(self.levels, shrink)
            return dot_reflectance(levels, self.bits, self.inks.solid_films, shrink)
        # Nothing tells how another printer's dots spread, but its tints tell what comes of it.
        if shrink > 1 or self.output == "contone":
            return tint_reflectance(self.coverage(shrink), self.inks.tint_films)
        if self.output == "laser":
            coverage = exposed(self.levels, self._exposure())
        else:
            coverage = self.coverage()
        return screen_reflectance(coverage, self.inks.tint_films)

    def coverage(self, shrink: int = 1) -> NDArray[np.uint8]:
        """The nominal amount of each ink, 0 to 255, in squares of `shrink` x `shrink` dots."""
        if self.output == "laser":
            coverage = toner_by_code(self._exposure())
        else:
            top = (1 << self.bits) - 1 if self.output == "dots" else 255
            coverage = np.minimum(np.arange(256) / top, 1)
        height, width, inks = self.levels.shape
        mode = {1: "L", 3: "RGB", 4: "CMYK"}[inks]
        picture = Image.frombytes(mode, (width, height), self.levels.tobytes())
        if self.output != "contone":
            picture = picture.point(np.rint(255 * coverage).astype(int).tolist() * inks)
        return np.atleast_3d(np.asarray(picture.reduce(shrink)))

    def _exposure(self) -> Sequence[int]:
        if self.pulse_exposure is None:
            raise ValueError("laser codes need the exposure of each pulse width")
        return self.pulse_exposure


def _in_whole_squares(levels: NDArray[np.uint8], side: int) -> NDArray[np.uint8]:
    lines, dots = (-size % side for size in levels.shape[:2])
    return np.pad(levels, ((0, lines), (0, dots), (0, 0)), mode="edge") if lines or dots else levels
