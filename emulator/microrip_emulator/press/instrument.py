"""The virtual colorimeter."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from microrip_emulator.press.light import lab_from_xyz, xyz_from_bands
from microrip_emulator.press.sheet import Sheet

APERTURE = 0.75  # of a patch's side, which keeps clear of its neighbours
_DENSITY_SPREAD = 0.02  # how far a print's density wanders, at noise 1
_READING_SPREAD = 0.3  # of a reading on each axis of CIELAB, at noise 1


def under_aperture(sheet: Sheet, box: NDArray[np.integer]) -> Sheet:
    """The middle of the patch whose left, top, width and height in dots are `box`."""
    size = np.maximum(np.rint(box[2:] * APERTURE), 1).astype(int)
    left, top = box[:2] + (box[2:] - size) // 2
    return replace(sheet, levels=sheet.levels[top : top + size[1], left : left + size[0]])


def read_spots(spots: list[Sheet], noise: float = 0, seed: int = 0) -> NDArray[np.floating]:
    """Absolute CIELAB of each spot. Noise 1 is a fair printer read by a fair instrument."""
    light = np.array([spot.reflectance().mean((0, 1), dtype=float) for spot in spots])
    random = np.random.default_rng(seed)
    light **= 1 + noise * _DENSITY_SPREAD * random.standard_normal((len(spots), 1))
    lab = lab_from_xyz(xyz_from_bands(light * spots[0].inks.paper))
    return lab + noise * _READING_SPREAD * random.standard_normal(lab.shape)
