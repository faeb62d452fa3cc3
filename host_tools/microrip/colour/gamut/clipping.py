"""The printable colour that stands in for each target, and the tones that print it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.gamut.spaces import SPACES
from microrip.colour.lattice import interpolate
from microrip.colour.separation.solver import InkRoom, SlopedTable, least_squares, minimise

# What a miss costs along the clipping line, across it, and in hue: near black, and near white.
# The very lightest colours may turn a little, or sRGB's yellow would be soiled with cyan.
_ON_THE_LINE = [(0.1, 1.0, 1.0)] * 2
_WEIGHTS = {
    "nearest": [(0.5, 1.0, 2.0), (0.7, 1.0, 0.4)],
    "level": _ON_THE_LINE,
    "sloped": _ON_THE_LINE,
}
_GREYISH = 8.0  # below about this chroma a target has no hue to keep
# Lab units that a miss of the whole black range costs: where black is asked for, and where not.
_BLACK_PULL, _BLACK_HINT = 3.0, 1.0
_DAMPING = 60.0  # per unit of miss, for the curvature that Gauss-Newton leaves out


@dataclass(frozen=True, eq=False)
class Gamut:
    """All that a printer reaches within its ink limit. Colours are media-relative Lab."""

    table: Floats  # [tone of each ink..., Lab]
    room: InkRoom
    clip: str = "nearest"
    space: str = "cielab"

    @property
    def inks(self) -> int:
        return self.table.ndim - 1

    def lab(self, tones: Floats) -> Floats:
        return interpolate(self.table, tones)

    def tones(self, lab: Floats, black: Floats | None = None) -> Floats:
        """With four inks, `black` is the tone of K to use where the colour allows it."""
        flat = lab.reshape(-1, 3).copy()
        flat[:, 0] = np.clip(flat[:, 0], self.darkest, 100)
        targets = SPACES[self.space](flat)
        pull = _BLACK_HINT if black is None else _BLACK_PULL
        black = 1 - flat[:, 0] / 100 if black is None else black.ravel()
        found = self._solve(targets, self._weights(targets), black, pull)
        return found.reshape(*lab.shape[:-1], -1)

    def nearest(self, lab: Floats) -> Floats:
        return self.lab(self.tones(lab))

    @cached_property
    def darkest(self) -> float:
        """The L* of the darkest colour that passes for neutral."""
        weights = np.diag([1.0, 2, 2] if self.inks > 1 else [1.0, 0, 0])[None]
        tones = self._solve(np.zeros((1, 3)), weights, np.ones(1), _BLACK_PULL)
        return float(self.lab(tones)[0, 0])

    @cached_property
    def _sloped_table(self) -> SlopedTable:
        return SlopedTable(SPACES[self.space](self.table))

    def _weights(self, targets: Floats) -> Floats:
        """Matrices under which the cheapest miss lies along each target's clipping line."""
        if self.inks == 1:
            return np.broadcast_to(np.diag([1.0, 0, 0]), (len(targets), 3, 3))
        lighter, along, turn = np.moveaxis(cie.polar_axes(targets), 1, 0)
        strength = cie.chroma(targets)[:, None]
        if self.clip == "sloped":  # toward the grey in the middle of the printer's range
            slope = np.arctan2(targets[:, :1] - (self.darkest + 100) / 2, strength)
            along, lighter = (
                along * np.cos(slope) + lighter * np.sin(slope),
                lighter * np.cos(slope) - along * np.sin(slope),
            )
        dark, light = np.array(_WEIGHTS[self.clip])
        vivid = dark + (light - dark) * (targets[:, :1] / 100) ** 8
        weights = 1 + (vivid - 1) * strength**2 / (strength**2 + _GREYISH**2)
        return np.stack([along, lighter, turn], 1) * weights[..., None]

    def _solve(self, targets: Floats, weights: Floats, black: Floats, pull: float) -> Floats:
        diagonal = np.arange(self.inks)

        def cost(tones: Floats) -> tuple[Floats, Floats]:
            colours, slopes = self._sloped_table(tones)
            misses = (weights @ (colours - targets)[..., None])[..., 0]
            gradient, curvature = least_squares(misses, weights @ slopes)
            force = np.linalg.norm(misses[:, None, :] @ weights, axis=2)
            curvature[:, diagonal, diagonal] += 1 + _DAMPING * force
            if self.inks == 4:
                gradient[:, 3] += pull**2 * (tones[:, 3] - black)
                curvature[:, 3, 3] += pull**2
            return gradient, curvature

        return minimise(cost, len(targets), self.room)
