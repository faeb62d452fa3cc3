"""The colours of a press: its paper, its solid overprints and, if measured, its tints."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from microrip_emulator.press.dots import overprint_shares
from microrip_emulator.press.light import Bands, bands_from_lab
from microrip_emulator.press.tints import NODES, tint_table
from microrip_emulator.press.words import Words

# CIELAB of the virtual press: an imagined inkjet, a little denser than FOGRA39's offset press.
VIRTUAL_SOLIDS = np.array(  # [C + 2 M + 4 Y + 8 K]
    [
        *([96, 0, -1], [54, -36, -52], [48, 76, -5], [23, 24, -48]),
        *([89, -4, 96], [49, -67, 29], [47, 70, 50], [20, 0, 0]),
        *([13, 0, 0], [8, -7, -9], [8, 12, 1], [6, 4, -5]),
        *([13, -2, 10], [9, -11, 4], [9, 8, 6], [6, 0, 1]),
    ],
    float,
)
_OVERPRINTS = {"K": slice(0, 9, 8), "CMY": slice(8), "RGB": slice(8), "CMYK": slice(16)}
_SAME_INKS = 1.5  # median distance in CIELAB within which solids are the virtual press's own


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
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            raise ValueError(f"its press colours do not suit the inks {inks}") from error
        if levels < 2 or not all((np.abs(lab) < 500).all() for lab in (solids, tints)):
            raise ValueError("its press colours are not CIELAB")
        paper = bands_from_lab(solids[0])
        solid_films, tint_films = (np.sqrt(bands_from_lab(lab) / paper) for lab in (solids, tints))
        if inks == "RGB" and press is None:
            tint_films = _behind_driver(solid_films)
        distance = np.median(np.linalg.norm(solids - own, axis=1))
        return cls(paper, solid_films, tint_films, bool(distance < _SAME_INKS))

    @cached_property
    def tints(self) -> Words:
        return tint_table(self.tint_films)


def _behind_driver(solid_films: Bands) -> Bands:
    """The tints of the virtual press when it is driven as RGB: equal amounts print grey."""
    amounts = np.stack(np.meshgrid(*[np.linspace(0, 1, NODES)] * 3, indexing="ij")[::-1], -1)
    grey = amounts.min(-1, keepdims=True)
    colours = overprint_shares((amounts - grey) / np.maximum(1 - grey, 1e-9)) @ solid_films
    return (1 - grey) * colours + grey * solid_films[-1]
