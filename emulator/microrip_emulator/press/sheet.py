"""A printed sheet: captured output of any kind, and the light that it returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from microrip_emulator.press import dots
from microrip_emulator.press.inks import Inks
from microrip_emulator.press.laser import exposed, toner_by_code
from microrip_emulator.press.light import Bands
from microrip_emulator.press.tints import screen_reflectance, tint_reflectance

Window = tuple[slice, slice]  # lines, dots

_WHOLE = (slice(None), slice(None))
_REACH = 3  # how many dots away ink can change a dot's colour


@dataclass(frozen=True, eq=False)
class Sheet:
    levels: NDArray[np.uint8]  # [line, dot, ink]: dot sizes, ink amounts or laser codes
    output: str  # "dots", "contone" or "laser"
    bits: int  # of a dot's size
    inks: Inks
    pulse_exposure: Sequence[int] | None = None
    stray: float = dots.STRAY  # 0 is perfect register

    def reflectance(self, shrink: int = 1, window: Window = _WHOLE) -> Bands:
        """The share of the paper's light, for each square of `shrink` x `shrink` dots.

        The window starts on the corner of a square.
        """
        margin = -(-_REACH // shrink) * shrink
        around, inside = [], []
        for part, size in zip(window, self.levels.shape, strict=False):
            start, stop, _ = part.indices(size)
            before = min(start, margin)
            around.append(slice(start - before, stop + margin))
            inside.append(slice(before // shrink, -(-(before + stop - start) // shrink)))
        return self._reflectance(self.levels[tuple(around)], shrink)[tuple(inside)]

    def coverage(self, shrink: int = 1, window: Window = _WHOLE) -> NDArray[np.uint8]:
        """The nominal amount of each ink, 0 to 255, in the same squares."""
        return self._coverage(self.levels[window], shrink)

    def _reflectance(self, levels: NDArray[np.uint8], shrink: int) -> Bands:
        if self.output == "dots" and self.inks.virtual and self.bits <= dots.MOST_BITS:
            return dots.dot_reflectance(levels, self.bits, self._diamonds, shrink)
        # Nothing tells how another printer's dots spread, but its tints tell what comes of it.
        if shrink > 1 or self.output == "contone":
            return tint_reflectance(self._coverage(levels, shrink), self.inks.tints)
        if self.output == "laser":
            return screen_reflectance(exposed(levels, self._exposure), self.inks.tints, reach=1)
        return screen_reflectance(self._coverage(levels, 1), self.inks.tints, reach=2)

    def _coverage(self, levels: NDArray[np.uint8], shrink: int) -> NDArray[np.uint8]:
        if self.output == "laser":
            shares = toner_by_code(self._exposure)
        else:
            shares = np.minimum(np.arange(256) / ((1 << self.bits) - 1), 1)
        amounts = np.rint(255 * shares).astype(int).tolist()
        planes = (Image.fromarray(plane) for plane in np.moveaxis(levels, -1, 0))
        return np.stack([np.asarray(plane.point(amounts).reduce(shrink)) for plane in planes], -1)

    @cached_property
    def _diamonds(self) -> Bands:
        inks = self.levels.shape[2]
        return dots.diamond_reflectance(inks, self.bits, self.inks.solid_films, self.stray)

    @property
    def _exposure(self) -> Sequence[int]:
        if self.pulse_exposure is None:
            raise ValueError("laser codes need the exposure of each pulse width")
        return self.pulse_exposure
