"""The default separation: solve for the colour itself, with black where the curve wants it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.ndimage import gaussian_filter

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.curves import Shape, shaped
from microrip.colour.gamut.clipping import Gamut
from microrip.colour.lattice import RAMP, even_mesh, interpolate

_LAB_LOW, _LAB_SPAN = np.array([0.0, -96, -96]), np.array([100.0, 192, 192])
_SPREAD = np.array([4.0, 9, 9])  # Lab units, each round
_ROUNDS = 3


@dataclass(frozen=True, eq=False)
class DirectSeparation:
    gamut: Gamut
    black_curve: Shape
    field_nodes: int = 17

    def tones(self, lab: Floats) -> Floats:
        if self.gamut.inks < 4:
            return self.gamut.tones(lab)
        extra = interpolate(self._extra_black[..., None], (lab - _LAB_LOW) / _LAB_SPAN)[..., 0]
        return self.gamut.tones(lab, self._curve_black(lab) + extra)

    def _curve_black(self, lab: Floats) -> Floats:
        """The black curve applied to the colour's grey component: that of its lightest channel."""
        light = np.maximum(cie.lab_to_xyz(lab) @ cie.XYZ_TO_SRGB.T, 0)
        lightest = np.mean(light**4, axis=-1) ** 0.25  # a maximum without a crease
        lightness = cie.xyz_to_lab(lightest[..., None] * cie.D50)[..., 0]
        amount = shaped(self.black_curve, (100 - lightness) / (100 - self.gamut.darkest))
        return np.interp(amount, self.gamut.room.curves[3], RAMP)

    @cached_property
    def _extra_black(self) -> Floats:
        """Dark saturated colours need more black than the curve gives, and some allow less.

        Spreading that difference into the colours around them keeps the inks smooth.
        """
        lab = _LAB_LOW + _LAB_SPAN * even_mesh(self.field_nodes, 3)
        wanted = self._curve_black(lab)
        extra = np.zeros_like(wanted)
        for _ in range(_ROUNDS):
            extra = self.gamut.tones(lab, wanted + extra)[..., 3] - wanted
            extra = gaussian_filter(
                extra, _SPREAD / _LAB_SPAN * (self.field_nodes - 1), mode="nearest"
            )
        return extra
