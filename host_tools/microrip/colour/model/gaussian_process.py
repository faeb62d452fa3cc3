"""Gaussian-process regression, with its smoothing chosen by leave-one-out error.

Every choice is from a fixed list, which keeps builds reproducible.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from microrip.colour.cie import Floats
from microrip.colour.model.kernels import Kernel

_LENGTHS = 2 ** np.arange(-2.5, 2.1, 0.5)
_NOISES = 10 ** np.arange(-6.5, 2, 0.25)
_SEARCH_PATCHES = 500  # a sample this large is enough to choose the kernel


@dataclass(frozen=True, eq=False)
class Process:
    kernel: Kernel
    points: Floats
    precision: Floats  # the inverse of the kernel matrix plus noise

    def on_lattice(self, values: Floats, axes: Sequence[Floats]) -> Floats:
        """The values[point, channel] smoothed and carried to every combination of the axes."""
        return self.kernel.on_lattice(axes, self.points, self.precision @ values)

    def held_out_misses(self, values: Floats, held: np.ndarray) -> Floats:
        """By how much the values at `held` differ from what the other points predict."""
        return np.linalg.solve(self.precision[np.ix_(held, held)], self.precision[held] @ values)


@dataclass(frozen=True, eq=False)
class _Trial:
    error: float
    vectors: Floats
    eigenvalues: Floats  # with the best noise added


def _best_noise(kernel: Kernel, points: Floats, values: Floats, scoring: Floats) -> _Trial:
    eigenvalues, vectors = np.linalg.eigh(kernel.between(points, points))
    projected, squares = vectors.T @ values, vectors**2
    errors = []
    for noise in _NOISES:
        inverse = 1 / (eigenvalues + noise)
        misses = vectors @ (projected * inverse[:, None]) / (squares @ inverse)[:, None]
        errors.append(np.linalg.norm(scoring @ misses[..., None], axis=1).mean())
    best = np.argmin(np.round(errors, 7))
    return _Trial(round(errors[best], 7), vectors, eigenvalues + _NOISES[best])


def fit_process(kind: type[Kernel], points: Floats, values: Floats, scoring: Floats) -> Process:
    """`scoring[point]` is the matrix that turns a miss there into an error."""
    sample = np.random.default_rng(0).permutation(len(points))[:_SEARCH_PATCHES]
    kernel = min(
        (kind(length, smooth) for length, smooth in product(_LENGTHS, (True, False))),
        key=lambda k: _best_noise(k, points[sample], values[sample], scoring[sample]).error,
    )
    trial = _best_noise(kernel, points, values, scoring)
    return Process(kernel, points, (trial.vectors / trial.eigenvalues) @ trial.vectors.T)
