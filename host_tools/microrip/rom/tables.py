"""The tables in a ROM, as the host handles them.

"Density" is a calibrated input channel, 0 (paper) to 255. Ink tables always have four lanes: the
ROM's inks fill them in order and the rest are zero. An RGB-driven printer's lanes hold 255 - RGB.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from microrip_firmware.rom_format import AMOUNT_FULL, CURVE_ENTRIES, LANES, LUT_FULL


@dataclass(frozen=True, eq=False)
class Lut:
    nodes: NDArray[np.uint8]  # [cyan node, magenta node, yellow node, lane], 255 = solid
    address: NDArray[np.uint8]  # [axis, density] -> (node, fraction in 256ths)
    interpolation: str = "tetrahedral"

    @classmethod
    def on_grid(
        cls, positions: Sequence[ArrayLike], nodes: ArrayLike, interpolation: str = "tetrahedral"
    ) -> "Lut":
        """`positions` gives each axis's node densities: rising integers from 0 to 255."""
        address = np.empty((3, 256, 2), np.uint8)
        for axis, densities in enumerate(map(np.asarray, positions)):
            place = np.rint(np.interp(np.arange(256), densities, np.arange(len(densities))) * 256)
            address[axis] = np.stack(np.divmod(place, 256), -1)
        return cls(np.asarray(nodes, np.uint8), address, interpolation)

    @property
    def positions(self) -> list[NDArray[np.intp]]:
        return [np.unique(axis[:, 0], return_index=True)[1] for axis in self.address]


@dataclass(frozen=True, eq=False)
class CurveSet:
    name: str
    calibration: NDArray[np.uint8]  # [channel, input value] -> density
    ink_curves: NDArray[np.uint16]  # [lane, 0..LUT_FULL] -> 0..AMOUNT_FULL; CURVE_ENTRIES long

    @classmethod
    def plain(cls, name: str = "default") -> "CurveSet":
        """Density is 255 minus the input, and the inks pass unchanged."""
        ramp = np.minimum(np.arange(CURVE_ENTRIES) / LUT_FULL, 1)
        return cls(
            name,
            np.tile(np.arange(255, -1, -1, dtype=np.uint8), (3, 1)),
            np.tile(np.rint(ramp * AMOUNT_FULL).astype(np.uint16), (LANES, 1)),
        )


@dataclass(frozen=True)
class Sharpen:
    amount: float = 1.0  # 0 to 8; 0 is off
    radius: int = 1  # 1 is 3 x 3, 2 is 5 x 5
    threshold: int = 3  # detail up to this many density steps counts as noise
    limit: int = 24  # the largest correction, in 128ths of the ink that is there; at most 63


@dataclass(frozen=True, eq=False)
class Masking:
    alpha: NDArray[np.int16]  # [mean spread] -> coefficient in 256ths
    vivid_spread: int  # a pixel with at least this spread is vivid
    vivid_share: int  # an image with more vivid pixels than this, in 256ths, is left alone


@dataclass(frozen=True)
class Halftone:
    name: str
    method: int  # which kernel reads `tables`
    bits: int  # per dot
    tables: bytes


@dataclass(frozen=True, eq=False)
class Laser:
    steps: int  # the pulse width that fills a dot
    pulses: NDArray[np.uint8]  # [amount / 16] -> (shorter width, longer width, its 16ths)
    exposure: NDArray[np.uint16]  # [width of a lone pulse] -> the amount it prints


@dataclass(frozen=True)
class Section:
    tag: bytes
    name: str
    data: bytes
    required: bool = False


@dataclass(frozen=True, eq=False)
class Rom:
    inks: str  # one of INK_SETS
    lut: Lut
    curve_sets: tuple[CurveSet, ...]  # the first is the default
    halftones: tuple[Halftone, ...]  # the first is the default
    ink_limit: int = 400  # percent; sharpening keeps within it
    sharpen: Sharpen = field(default_factory=Sharpen)
    masking: Masking | None = None
    laser: Laser | None = None
    notes: dict[str, Any] = field(default_factory=dict)  # JSON for the host alone
    extras: tuple[Section, ...] = ()  # optional sections that the firmware skips
