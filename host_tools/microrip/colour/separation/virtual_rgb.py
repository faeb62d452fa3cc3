"""A fixed rule from RGB to CMYK, which makes a four-ink printer look like an RGB one."""

from dataclasses import dataclass, replace

import numpy as np

from microrip.colour.cie import Floats
from microrip.colour.curves import Shape, shaped
from microrip.colour.gamut.clipping import Gamut
from microrip.colour.lattice import even_mesh, straight_curves, tetrahedral_weights, undo_curves
from microrip.colour.model.printer import TABLE_NODES
from microrip.colour.separation.solver import InkRoom


@dataclass(frozen=True, eq=False)
class VirtualRgb:
    room: InkRoom
    two_ink_limit: float  # 1 is one solid
    gamma: float
    black_curve: Shape
    black_share: str  # "proportional" or "thirds"

    def tones(self, darkness: Floats) -> Floats:
        """From darkness[..., 3], which is 1 - RGB, to the tones of CMYK."""
        weights = tetrahedral_weights(np.clip(darkness, 0, 1).reshape(-1, 3) ** self.gamma)
        tones = bend_black(weights @ self._corners(), self.black_curve, self.black_share)
        return tones.reshape(*darkness.shape[:-1], 4)

    def _corners(self) -> Floats:
        colours = even_mesh(2, 3).reshape(8, 3)
        count = colours.sum(axis=1).astype(int)
        limit = self.room.limit
        each = [0, min(limit, 1), min(self.two_ink_limit, limit) / 2, (limit - 1) / 3]
        amounts = np.column_stack([colours * np.take(each, count)[:, None], count == 3])
        return undo_curves(self.room.curves, np.clip(amounts, 0, min(limit, 1)))

    def with_even_greys(self, gamut: Gamut) -> "VirtualRgb":
        """The same rule with the gamma that makes its grey ramp most even in L*."""
        ramp = np.linspace(0, 1, 33)
        lightness = gamut.lab(replace(self, gamma=1.0).tones(np.outer(ramp, [1, 1, 1])))[:, 0]
        darkening = (lightness[0] - lightness) / (lightness[0] - lightness[-1])
        powers = np.arange(0.3, 3, 0.01)
        misfit = np.sum((ramp ** powers[:, None] - darkening) ** 2, axis=1)
        return replace(self, gamma=round(float(1 / powers[misfit.argmin()]), 2))

    def as_three_inks(self, gamut: Gamut) -> Gamut:
        """What the printer reaches through this rule."""
        table = gamut.lab(self.tones(even_mesh(TABLE_NODES[3], 3)))
        return replace(gamut, table=table, room=InkRoom(straight_curves(3), 4.0))


def bend_black(tones: Floats, curve: Shape, share: str) -> Floats:
    """Puts K through the curve. C, M and Y make up the difference, so that total ink holds."""
    colours, black = tones[:, :3], tones[:, 3:]
    bent = shaped(curve, black)
    shares = np.full_like(colours, 1 / 3)
    if share == "proportional":
        shares = (colours + 1e-9) / np.sum(colours + 1e-9, axis=1, keepdims=True)
    return np.column_stack([np.clip(colours + (black - bent) * shares, 0, 1), bent])
