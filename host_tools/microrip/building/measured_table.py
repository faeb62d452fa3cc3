"""A LUT's nodes from a printer model."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.stats import qmc

from microrip.building.grids import Positions, mixing
from microrip.building.separating import Separation
from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.lattice import even_mesh, interpolate
from microrip.colour.separation.node_fitting import Samples, fit_nodes

_SAMPLES_PER_NODE, _MOST_SAMPLES = 8, 150_000
_GREY_IMPORTANCE = 6.0
_CLIPPED_IMPORTANCE = 0.03  # of a colour far out of gamut, where a printable one has 1
_PROBE_NODES = 21
_PARTS = 8  # progress is reported after each


@dataclass(frozen=True, eq=False)
class MeasuredTable:
    separation: Separation
    aim: Callable[[Floats], Floats]  # from the LUT's RGB, 0 to 1, to media-relative Lab

    def tones(self, densities: Floats) -> Floats:
        return self.separation.tones(self.aim(1 - densities / 255))

    def bending(self) -> Floats:
        """The error of interpolating across each of some evenly spaced densities."""
        densities = 255 * even_mesh(_PROBE_NODES, 3)
        table = self.separation.printer.relative_table
        tones = self.tones(densities)
        lab = interpolate(table, tones)
        weights = (
            cie.visibility(lab) * _importance(self.aim(1 - densities / 255), lab)[..., None, None]
        )
        bending = np.zeros(_PROBE_NODES - 2)
        for axis in range(3):
            mix, colours, scale = (np.moveaxis(a, axis, 0) for a in (tones, lab, weights))
            misses = interpolate(table, (mix[:-2] + mix[2:]) / 2) - colours[1:-1]
            bending += np.linalg.norm(scale[1:-1] @ misses[..., None], axis=-2).mean(axis=(1, 2, 3))
        return np.pad(bending, 1, "edge")

    def refined(
        self,
        positions: Positions,
        interpolation: str,
        tones: Floats,
        pinned: np.ndarray,
        done: Callable[[float], None],
    ) -> Floats:
        """The nodes moved to suit the inputs between them."""
        count = min(_SAMPLES_PER_NODE * pinned.size + 2000, _MOST_SAMPLES)
        # Some samples fall outside and land on the cube's faces, where graphics live.
        places = qmc.Halton(3, scramble=False).random(count) * 1.03 - 0.015
        densities = np.column_stack(
            [
                np.interp(place, np.linspace(0, 1, len(axis)), axis)
                for place, axis in zip(places.T, positions, strict=True)
            ]
        )
        densities = np.vstack([np.outer(np.arange(256), [1, 1, 1]), np.rint(densities)])
        gamut = self.separation.gamut
        aimed = self.aim(1 - densities / 255)
        parts = []
        for number, part in enumerate(np.array_split(aimed, _PARTS)):
            done(number / _PARTS / 2)
            parts.append(gamut.nearest(part))
        lab = np.concatenate(parts)
        importance = _importance(aimed, lab)
        importance[:256] = _GREY_IMPORTANCE
        samples = Samples(mixing(positions, densities, interpolation), lab, importance)
        flat = tones.reshape(pinned.size, -1)
        fitted = fit_nodes(
            gamut, flat, samples, pinned.ravel(), lambda share: done((1 + share) / 2)
        )
        return fitted.reshape(tones.shape)


def _importance(aimed: Floats, printed: Floats) -> Floats:
    miss = np.linalg.norm(aimed - printed, axis=-1)
    return _CLIPPED_IMPORTANCE + (1 - _CLIPPED_IMPORTANCE) / (1 + miss**2)
