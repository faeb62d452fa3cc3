"""Ways to find the tones of three inks that print a colour."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from microrip.colour.cie import Floats
from microrip.colour.gamut.clipping import Gamut
from microrip.colour.lattice import even_mesh

_FIRST_NODES = 9
_LAST_STEP = 1 / 256


def _samples(gamut: Gamut, nodes: int) -> tuple[Floats, KDTree]:
    tones = even_mesh(nodes, 3).reshape(-1, 3)
    tones = tones[gamut.room.spare(tones) >= 0]
    return tones, KDTree(gamut.lab(tones))


def by_halving(gamut: Gamut, lab: Floats) -> Floats:
    """Starts at the nearest node, then takes the best of 27 points ever closer around it."""
    targets = gamut.nearest(lab).reshape(-1, 3)
    nodes, tree = _samples(gamut, _FIRST_NODES)
    tones = nodes[tree.query(targets)[1]]
    around = even_mesh(3, 3).reshape(27, 3) * 2 - 1
    step = 1 / (_FIRST_NODES - 1)
    while step > _LAST_STEP:
        step /= 2
        for _ in range(2):  # where inks act alike, the best point is more than one step away
            trials = np.clip(tones[:, None] + step * around, 0, 1)
            misses = np.linalg.norm(gamut.lab(trials) - targets[:, None], axis=-1)
            misses[gamut.room.spare(trials) < 0] = np.inf
            tones = trials[np.arange(len(tones)), misses.argmin(axis=1)]
    return tones.reshape(lab.shape)


def neighbour_count(lightness: Floats) -> np.ndarray:
    """128 in the shadows, where many mixes look alike, falling to 4 at white."""
    return np.rint(128 - 124 * np.clip(lightness / 100, 0, 1) ** 0.25).astype(int)


def by_neighbours(gamut: Gamut, lab: Floats) -> Floats:
    """The mean of the nearest samples, weighted by 1 / (1 + distance ** 4)."""
    targets = gamut.nearest(lab).reshape(-1, 3)
    tones, tree = _samples(gamut, gamut.table.shape[0])
    counts = np.minimum(neighbour_count(targets[:, 0]), len(tones))
    distances, rows = tree.query(targets, range(1, counts.max() + 1))
    weights = (np.arange(counts.max()) < counts[:, None]) / (1 + distances**4)
    weights /= weights.sum(axis=1, keepdims=True)
    return (weights[:, None, :] @ tones[rows]).reshape(lab.shape)


INVERSIONS: dict[str, Callable[[Gamut, Floats], Floats]] = {
    "newton": Gamut.tones,
    "halving": by_halving,
    "neighbours": by_neighbours,
}
