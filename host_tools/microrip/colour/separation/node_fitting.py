"""Moves a table's nodes so that the colours *between* them come out right, then rounds them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.gamut.clipping import Gamut
from microrip.colour.lattice import even_mesh
from microrip.colour.separation.solver import SlopedTable, least_squares, minimise

_ROUNDS = 10
_MOMENTUM = 0.55
_HOLD = 4.0  # Lab units that moving a node across an ink's whole range costs


@dataclass(frozen=True, eq=False)
class Samples:
    mixing: csr_array  # [sample, node]: the interpolation's weights
    lab: Floats  # what each should print
    importance: Floats


def fit_nodes(
    gamut: Gamut, start: Floats, samples: Samples, pinned: np.ndarray, done: Callable[[float], None]
) -> Floats:
    """Least squares over the samples. `start` is [node, ink], and `pinned` a mask of nodes.

    Interpolation is a weighted mean, so each node may move by itself to suit the samples around
    it and the total error still falls.
    """
    table = SlopedTable(gamut.table)
    inks = start.shape[1]
    scale = cie.visibility(samples.lab)
    gather = samples.mixing.T.multiply(samples.importance).tocsr()
    mass = gather.sum(axis=1)[:, None] + 1e-9
    tones = previous = start
    for number in range(_ROUNDS):
        done(number / _ROUNDS)
        origin = tones + _MOMENTUM * (tones - previous)
        colours, slopes = table(samples.mixing @ origin)
        misses = (scale @ (colours - samples.lab)[..., None])[..., 0]
        gradient, curvature = least_squares(misses, scale @ slopes)
        gradient = gather @ gradient / mass + _HOLD**2 * (origin - start)
        curvature = (gather @ curvature.reshape(-1, inks**2) / mass).reshape(-1, inks, inks)
        curvature += _HOLD**2 * np.eye(inks)
        previous, tones = tones, _lowest(gamut, origin, gradient, curvature)
        tones[pinned] = start[pinned]
    return tones


def _lowest(gamut: Gamut, origin: Floats, gradient: Floats, curvature: Floats) -> Floats:
    def cost(tones: Floats) -> tuple[Floats, Floats]:
        return gradient + (curvature @ (tones - origin)[..., None])[..., 0], curvature.copy()

    return minimise(cost, len(origin), gamut.room)


def round_nodes(gamut: Gamut, tones: Floats) -> np.ndarray:
    """Bytes for tones[node, ink], each rounded up or down so that their errors cancel."""
    inks = tones.shape[1]
    exact = 255 * tones
    choices = np.floor(exact)[:, None] + even_mesh(2, inks).reshape(-1, inks)
    # An ink that is all but absent or solid stays so: stray dots show more than a rounding error.
    settled = (exact < 0.5) | (exact > 254.5)
    choices = np.where(settled[:, None], np.rint(exact)[:, None], choices)
    colours, slopes = SlopedTable(gamut.table)(tones)
    errors = (choices - exact[:, None]) @ (cie.visibility(colours) @ slopes).swapaxes(1, 2)
    best = np.linalg.norm(errors, axis=-1).argmin(axis=1)
    return choices[np.arange(len(tones)), best].astype(int)
