"""How a build's tables print, according to its printer model."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from microrip.building import Build
from microrip.building.exports import table_amounts
from microrip.colour import cie
from microrip.colour.cie import Floats

_HUES = np.linspace(0, 2 * np.pi, 73)  # the last closes the outline
_MOST_CHROMA = 140.0
_HALVINGS = 8
_REACHED = 0.5  # Lab units


@dataclass(frozen=True, eq=False)
class Ramp:
    rgb: Floats  # [step, 3], 0 to 1
    amounts: Floats  # [step, ink], 0 to 1
    lab: Floats | None  # media-relative; None if the build has no printer model


@dataclass(frozen=True, eq=False)
class Slice:
    """Closed outlines, as [point, (a*, b*)]."""

    printer: Floats | None  # None if the build has no printer model
    srgb: Floats


def ramp(built: Build, rgb: Floats) -> Ramp:
    amounts = table_amounts(built.rom, rgb)
    printer = built.separation.printer if built.separation else None
    return Ramp(rgb, amounts, printer.relative_lab(amounts) if printer else None)


def grey_ramp(built: Build, steps: int = 256) -> Ramp:
    """From white to black."""
    return ramp(built, np.outer(np.linspace(1, 0, steps), np.ones(3)))


def gamut_slice(built: Build, lightness: float) -> Slice:
    srgb = _outline(lightness, lambda lab: np.abs(cie.lab_to_srgb(lab) - 0.5).max(axis=1) <= 0.5)
    if built.separation is None:
        return Slice(None, srgb)
    gamut = built.separation.gamut
    return Slice(_outline(lightness, lambda lab: _reaches(gamut.nearest(lab), lab)), srgb)


def printable_errors(built: Build, count: int = 4000) -> tuple[float, Floats]:
    """The share of sRGB that the printer reaches as aimed, and the table's dE00 on that share."""
    assert built.table
    rgb = np.random.default_rng(0).integers(0, 256, (count, 3)) / 255
    # The table is judged from its own inputs, which a scanner's curves would move.
    densities = built.rom.curve_sets[0].calibration[np.arange(3), np.rint(255 * rgb).astype(int)]
    aimed, printed = built.table.aim(1 - densities / 255), ramp(built, rgb).lab
    assert printed is not None
    reached = _reaches(built.table.separation.gamut.nearest(aimed), aimed)
    return reached.mean(), cie.delta_e(aimed[reached], printed[reached])


def _reaches(nearest: Floats, lab: Floats) -> np.ndarray:
    return np.linalg.norm(nearest - lab, axis=1) < _REACHED


def _outline(lightness: float, inside: Callable[[Floats], np.ndarray]) -> Floats:
    chromas = np.zeros(len(_HUES))
    for step in _MOST_CHROMA / 2 ** np.arange(1, _HALVINGS + 1):
        chromas += step * inside(cie.from_polar(lightness, chromas + step, _HUES))
    return cie.from_polar(lightness, chromas, _HUES)[:, 1:]
