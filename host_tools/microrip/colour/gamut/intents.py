"""Rendering intents: where each colour is aimed before the gamut clips it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.gamut.clipping import Gamut
from microrip.colour.gamut.spaces import SPACES, oklab_hue
from microrip.colour.lattice import even_mesh, interpolate

_CUBE = even_mesh(13, 3)
_KNEE_DEPTH = 2.6  # the squeezed zone is this many times as deep as the overshoot
_UNTOUCHED_CORE = 0.35  # of the way from grey to sRGB's surface
_OVERSHOOT = 0.7  # aiming beyond a light colour finds a stand-in that is less pale
_MOST_DARKENING = 0.3  # of the way to black; with more, a ramp to black would first get lighter
_LUMA = np.array([0.3, 0.59, 0.11])


@dataclass(frozen=True, eq=False)
class Rendering:
    gamut: Gamut
    intent: str
    paper: Floats  # absolute Lab
    black_point_compensation: bool = False  # the perceptual intent always has it
    darker_white: float = 0.0  # the density above the paper that white prints at

    def aim(self, lab: Floats) -> Floats:
        """From the source's Lab to media-relative Lab, which may still be out of gamut."""
        if self.intent != "perceptual":
            return self._between_white_and_black(lab)
        return self._leaning(lab) + self._squeeze(lab)

    def _between_white_and_black(self, lab: Floats) -> Floats:
        if self.intent == "absolute":
            lab = cie.relative_to(self.paper, lab)
        white, black = 10**-self.darker_white, 0.0
        if self.black_point_compensation or self.intent == "perceptual":
            black = cie.lab_to_xyz([self.gamut.darkest, 0, 0])[1]
        return cie.xyz_to_lab(black * cie.D50 + cie.lab_to_xyz(lab) * (white - black))

    @cached_property
    def _pure_hue_moves(self) -> Floats:
        """How far clipping moves the cube's six vivid edges in L* and in hue."""
        pure = np.ptp(_CUBE, axis=-1) == 1
        aimed = self._between_white_and_black(cie.srgb_to_lab(_CUBE[pure]))
        before, after = map(SPACES[self.gamut.space], (aimed, self.gamut.nearest(aimed)))
        turn = cie.hue_turn(cie.hue(before), cie.hue(after))
        beyond = aimed * (1 + np.outer((aimed[:, 0] / 100) ** 3, [0, _OVERSHOOT, _OVERSHOOT]))
        lighter = self.gamut.nearest(beyond)[:, 0] - aimed[:, 0]
        lighter = np.maximum(lighter, -_MOST_DARKENING * (aimed[:, 0] - self.gamut.darkest))
        moves = np.zeros((*pure.shape, 2))
        moves[pure] = np.column_stack([lighter, turn])
        return moves

    def _leaning(self, lab: Floats) -> Floats:
        """Vivid colours lean toward the lightness and hue at which the printer is vivid.

        What is left can then be clipped at constant lightness, so that no ramp goes flat.
        """
        aimed = self._between_white_and_black(lab)
        rgb = np.clip(cie.lab_to_srgb(lab), 0, 1)
        purity = np.ptp(rgb, axis=-1)
        pure = (rgb - rgb.min(axis=-1, keepdims=True)) / np.maximum(purity, 1e-9)[..., None]
        lighter, turn = np.moveaxis(interpolate(self._pure_hue_moves, pure), -1, 0)
        # Tints lean in full, or they would clip to pale. Shades mostly print as they are.
        lightness = aimed[..., 0] + purity * rgb.max(axis=-1) * lighter
        # Raising black adds white light to every colour, which would turn dark blues purple.
        # Half a turn back is enough, since among blues the hue seen turns faster than CIELAB's.
        turn = purity * turn + cie.hue_turn(oklab_hue(aimed), oklab_hue(lab)) * np.sqrt(purity) / 2
        return cie.from_polar(lightness, cie.chroma(aimed), cie.hue(aimed) + turn)

    @cached_property
    def _surface_shifts(self) -> Floats:
        """What level clipping does to the colours on the surface of the sRGB cube."""
        on_surface = np.any((_CUBE == 0) | (_CUBE == 1), axis=-1)
        aimed = self._leaning(cie.srgb_to_lab(_CUBE[on_surface]))
        shifts = np.zeros_like(_CUBE)
        shifts[on_surface] = replace(self.gamut, clip="level").nearest(aimed) - aimed
        return shifts

    def _squeeze(self, lab: Floats) -> Floats:
        """Colours give way to those beyond them, so that saturated detail survives.

        Each lies on a ray from a grey to the surface of sRGB. It takes a share of the shift that
        the ray's end needs: none in the core, and all of it at the surface.
        """
        rgb = np.clip(cie.lab_to_srgb(lab), 0, 1)
        grey = np.clip(rgb @ _LUMA, 1e-4, 1 - 1e-4)[..., None]
        offset = rgb - grey
        reach = np.maximum(offset / (1 - grey), -offset / grey).max(axis=-1, keepdims=True)
        end = grey + offset / np.maximum(reach, 1e-9)
        shift = interpolate(self._surface_shifts, end)
        length = cie.chroma(self._between_white_and_black(cie.srgb_to_lab(end)))[..., None]
        overshoot = np.linalg.norm(shift, axis=-1, keepdims=True) / (length + 1e-9)
        depth = np.clip(_KNEE_DEPTH * overshoot, 1e-3, 1 - _UNTOUCHED_CORE)
        return shift * np.clip(1 - (1 - reach) / depth, 0, 1) ** 2
