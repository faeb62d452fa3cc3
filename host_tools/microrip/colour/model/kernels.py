"""How alike a printer's colours are expected to be at two mixes of ink."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from scipy.spatial.distance import cdist

from microrip.colour.cie import Floats
from microrip.colour.lattice import mesh

_CREASE = 0.6  # how much the largest and smallest channel count, beside each channel's 1


@dataclass(frozen=True)
class Kernel:
    """A product of one Matern function per ink, which suits inks that are screened one by one."""

    length: float
    smooth: bool  # Matern 5/2; otherwise 3/2, which follows kinks better

    def between(self, first: Floats, second: Floats) -> Floats:
        return reduce(np.multiply, self._factors(list(first.T), second))

    def on_lattice(self, axes: Sequence[Floats], points: Floats, weights: Floats) -> Floats:
        """`between(mesh(axes), points) @ weights`, by two small matrix products."""
        factors, half = self._factors(axes, points), (len(axes) + 1) // 2
        rows, columns = _all_products(factors[:half]), _all_products([*factors[half:], weights.T])
        return (rows @ columns.T).reshape(*map(len, axes), -1)

    def _factors(self, axes: Sequence[Floats], points: Floats) -> list[Floats]:
        pairs = zip(axes, points.T, strict=True)
        return [self._matern(np.abs(axis[:, None] - known)) for axis, known in pairs]

    def _matern(self, distance: Floats) -> Floats:
        scaled = distance * (np.sqrt(5 if self.smooth else 3) / self.length)
        return (1 + scaled + self.smooth * scaled**2 / 3) * np.exp(-scaled)


class DriverKernel(Kernel):
    """For a driver that makes its inks from the largest and smallest channel.

    Such a printer's colours have creases where two channels are equal, and all meet at grey.
    """

    def between(self, first: Floats, second: Floats) -> Floats:
        return self._matern(cdist(_with_extremes(first), _with_extremes(second)))

    def on_lattice(self, axes: Sequence[Floats], points: Floats, weights: Floats) -> Floats:
        planes = [self.between(p.reshape(-1, len(axes)), points) @ weights for p in mesh(axes)]
        return np.reshape(planes, (*map(len, axes), -1))


def _with_extremes(points: Floats) -> Floats:
    return np.column_stack([points, _CREASE * points.max(axis=1), _CREASE * points.min(axis=1)])


def _all_products(factors: Sequence[Floats]) -> Floats:
    return reduce(lambda a, b: (a[:, None] * b).reshape(-1, a.shape[1]), factors)
