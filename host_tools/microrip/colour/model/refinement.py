"""A model from a lattice chart, refined axis by axis with cubic midpoints."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from microrip.colour.cie import Floats
from microrip.colour.lattice import along_axes, hat_weights
from microrip.colour.model.patches import Patches
from microrip.errors import UserError

_FINE_LEVELS = 33


def local_cubic(levels: Floats, points: Floats) -> Floats:
    """The [point, level] weights of the cubic through the four levels around each point.

    Midway between even levels they are (-1, 9, 9, -1) / 16, and (5, 15, -5, 1) / 16 at an end.
    Three levels give a parabola and two a line.
    """
    count = min(4, len(levels))
    weights = np.zeros((len(points), len(levels)))
    for row, point in zip(weights, points, strict=True):
        first = np.clip(np.searchsorted(levels, point) - 2, 0, len(levels) - count)
        powers = np.vander(levels[first : first + count] - point, increasing=True)
        row[first : first + count] = np.linalg.inv(powers)[0]
    return weights


def refine(levels: Floats) -> tuple[Floats, Floats]:
    """The levels halved until they are fine, and the [fine level, level] weights."""
    weights = np.eye(len(levels))
    while len(levels) < _FINE_LEVELS:
        finer = np.sort(np.concatenate([levels, (levels[1:] + levels[:-1]) / 2]))
        levels, weights = finer, local_cubic(levels, finer) @ weights
    return levels, weights


@dataclass(frozen=True, eq=False)
class RefinedLattice:
    levels: list[Floats]
    lab: Floats

    @classmethod
    def fit(cls, patches: Patches) -> "RefinedLattice":
        levels = [np.unique(axis) for axis in patches.amounts.T]
        shape = [len(axis) for axis in levels]
        if np.prod(shape, dtype=float) != len(patches):
            raise UserError(
                f"{patches.source}: the lattice model needs every combination of the ink levels "
                f"({' x '.join(map(str, shape))}), and there are {len(patches)} patches"
            )
        return cls(levels, patches.lab.reshape(*shape, 3))

    def sample(self, axes: Sequence[Floats]) -> Floats:
        matrices = []
        for levels, points in zip(self.levels, axes, strict=True):
            fine, weights = refine(levels)
            matrices.append(hat_weights(points, fine) @ weights)
        return along_axes(matrices, self.lab)

    def cross_validate(self) -> Floats:
        """Each inner level of each ink, predicted from the other levels. Solids give NaN.

        That doubles the gap which the cubic spans, so the true error is smaller.
        """
        sums, counts = np.zeros_like(self.lab), np.zeros_like(self.lab)
        for axis, levels in enumerate(self.levels):
            planes = np.moveaxis(self.lab, axis, 0)
            for level in range(1, len(levels) - 1):
                weights = local_cubic(np.delete(levels, level), levels[level : level + 1])[0]
                others = np.delete(planes, level, 0)
                np.moveaxis(sums, axis, 0)[level] += np.tensordot(weights, others, 1)
                np.moveaxis(counts, axis, 0)[level] += 1
        return (sums / np.where(counts, counts, np.nan)).reshape(-1, 3)
