"""The virtual colorimeter."""

import numpy as np
from numpy.typing import NDArray

from microrip_emulator.press.light import lab_from_xyz, xyz_from_bands
from microrip_emulator.press.sheet import Sheet, Window

APERTURE = 0.75  # of a patch's side, which keeps clear of its neighbours
_DENSITY_SPREAD = 0.02  # how far a print's density wanders, at noise 1
_READING_SPREAD = 0.3  # of a reading on each axis of CIELAB, at noise 1


class Colorimeter:
    """Noise 1 is a fair printer read by a fair instrument."""

    def __init__(self, noise: float = 0, seed: int = 0) -> None:
        self._noise = noise
        self._random = np.random.default_rng(seed)

    def read(self, sheet: Sheet, box: NDArray[np.integer]) -> NDArray[np.floating]:
        """Absolute CIELAB of the patch whose left, top, width and height in dots are `box`."""
        light = sheet.reflectance(window=aperture(box)).mean((0, 1), dtype=float)
        density_error, *reading_error = self._noise * self._random.standard_normal(4)
        light **= 1 + _DENSITY_SPREAD * density_error
        lab = lab_from_xyz(xyz_from_bands(light * sheet.inks.paper))
        return lab + _READING_SPREAD * np.array(reading_error)


def aperture(box: NDArray[np.integer]) -> Window:
    width, height = size = np.maximum(np.rint(box[2:] * APERTURE), 1).astype(int)
    left, top = box[:2] + (box[2:] - size) // 2
    return slice(top, top + height), slice(left, left + width)
