"""The colours of a press: its paper, its solid overprints and, if measured, its tints."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from microrip_emulator.press.light import Bands, bands_from_lab

# CIELAB of the virtual press, an imagined inkjet on coated paper. Index: C + 2 M + 4 Y + 8 K.
VIRTUAL_SOLIDS = np.array(
    [
        *([96, 0, -1], [54, -34, -54], [48, 77, -8], [23, 28, -52]),
        *([89, -3, 98], [48, -68, 30], [47, 70, 50], [20, -1, 0]),
        *([13, 0, 0], [9, -7, -10], [9, 12, -1], [6, 5, -7]),
        *([13, -2, 10], [9, -11, 5], [9, 10, 6], [6, 0, 1]),
    ],
    float,
)
_OVERPRINTS = {"K": slice(0, 9, 8), "CMY": slice(8), "RGB": slice(8), "CMYK": slice(16)}
_SAME_INKS = 1.0  # mean distance in CIELAB within which solids are the virtual press's own


@dataclass(frozen=True, eq=False)
class Inks:
    """Films are what ink lets through on one pass, so that light meets each film twice."""

    paper: Bands
    solid_films: Bands  # [overprint]
    tint_films: Bands  # an even lattice, [..., second ink, first ink]
    virtual: bool  # whether these are the virtual press's inks

    @classmethod
    def of(cls, inks: str, press: dict[str, Any] | None = None) -> "Inks":
        """`press` is a ROM's description of its printer. Raises ValueError if it is unsound."""
        own = VIRTUAL_SOLIDS[_OVERPRINTS[inks]]
        try:
            solids = own if press is None else np.array(press["solids"], float).reshape(own.shape)
            tints = np.array((press or {}).get("tints", solids), float).reshape(-1, 3)
            levels = round(len(tints) ** (1 / len(inks)))
            tints = tints.reshape((levels,) * len(inks) + (3,))
        except (KeyError, TypeError, ValueError) as error:
            raise ValueError(f"its press colours do not suit the inks {inks}") from error
        if levels < 2 or not all((np.abs(lab) < 500).all() for lab in (solids, tints)):
            raise ValueError("its press colours are not CIELAB")
        paper = bands_from_lab(solids[0])
        return cls(
            paper,
            np.sqrt(bands_from_lab(solids) / paper),
            np.sqrt(bands_from_lab(tints) / paper),
            bool(np.linalg.norm(solids - own, axis=1).mean() < _SAME_INKS),
        )
