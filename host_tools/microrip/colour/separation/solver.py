"""Finds the tones nearest to many targets at once, between bare and solid and under the ink limit.

It is Gauss-Newton inside a primal-dual interior-point method. The number of steps is fixed and no
step branches, so neighbouring colours get neighbouring inks and every processor the same bytes.
"""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter

from microrip.colour.cie import Floats
from microrip.colour.lattice import apply_curves, interpolate

# From tones[point, ink] to the cost's gradient[point, ink] and curvature[point, ink, ink].
Cost = Callable[[Floats], tuple[Floats, Floats]]
_FIRST_BARRIER, _LAST_BARRIER = 30.0, 1e-5
_STEPS = 16
_BLUR = 0.08  # of an ink's range
_SHORT_OF_THE_WALL = 0.98
# Called before each step. It may raise, to stop a build that is no longer wanted.
checkpoint: ContextVar[Callable[[], None]] = ContextVar("checkpoint", default=lambda: None)


class SlopedTable:
    """A table of colours by tone that also gives their slopes.

    The slopes are blurred, or the ripples and folds of a noisy printer would trap the solver.
    """

    def __init__(self, table: Floats) -> None:
        spacing = 1 / (table.shape[0] - 1)
        inks = range(table.ndim - 1)
        slopes = [
            gaussian_filter(
                np.gradient(table, spacing, axis=ink), _BLUR / spacing, mode="nearest", axes=inks
            )
            for ink in inks
        ]
        self._table = np.stack([table, *slopes], -1).reshape(*table.shape[:-1], -1)

    def __call__(self, tones: Floats) -> tuple[Floats, Floats]:
        """colours[point, 3] and slopes[point, 3, ink]."""
        found = interpolate(self._table, tones).reshape(len(tones), 3, -1)
        return found[..., 0], found[..., 1:]


@dataclass(frozen=True, eq=False)
class InkRoom:
    curves: Floats  # [ink, tone] -> amount
    limit: float  # on the sum of the amounts; 1 is one solid

    def spare(self, tones: Floats) -> Floats:
        return self.limit - apply_curves(self.curves, tones).sum(axis=-1)

    def rates(self, tones: Floats) -> Floats:
        return apply_curves(np.gradient(self.curves, axis=1) * (self.curves.shape[1] - 1), tones)


def least_squares(misses: Floats, slopes: Floats) -> tuple[Floats, Floats]:
    """The gradient and Gauss-Newton curvature of half the squared misses."""
    transposed = np.ascontiguousarray(slopes.swapaxes(1, 2))
    return (transposed @ misses[..., None])[..., 0], transposed @ slopes


def minimise(cost: Cost, count: int, room: InkRoom) -> Floats:
    """tones[count, ink] that minimise each point's cost."""
    inks = len(room.curves)
    diagonal = np.arange(inks)
    tones = np.full((count, inks), min(0.4, 0.5 * room.limit / inks))
    # Each wall has a gap and a force: bare for each ink, solid for each ink, the ink limit.
    gaps = np.column_stack([tones, 1 - tones, np.maximum(room.spare(tones), 0.05)])
    forces = _FIRST_BARRIER / gaps
    for barrier in np.geomspace(_FIRST_BARRIER, _LAST_BARRIER, _STEPS):
        checkpoint.get()()
        gradient, curvature = cost(tones)
        rates = room.rates(tones)
        slack = room.spare(tones) - gaps[:, -1]  # the limit is curved, so its gap drifts
        stiffness, push = forces / gaps, barrier / gaps
        curvature[:, diagonal, diagonal] += stiffness[:, :inks] + stiffness[:, inks:-1]
        curvature += (stiffness[:, -1:] * rates)[:, :, None] * rates[:, None, :]
        limit_push = (push[:, -1] - stiffness[:, -1] * slack)[:, None] * rates
        pull = push[:, :inks] - push[:, inks:-1] - limit_push - gradient
        step = np.linalg.solve(curvature, pull[..., None])[..., 0]
        gap_step = np.column_stack([step, -step, slack - (rates * step).sum(axis=1)])
        force_step = push - forces - stiffness * gap_step
        gaps += _share_that_fits(gaps, gap_step) * gap_step
        forces += _share_that_fits(forces, force_step) * force_step
        tones = gaps[:, :inks].copy()
    return tones


def _share_that_fits(values: Floats, step: Floats) -> Floats:
    steepest = np.max(-step / values, axis=1, keepdims=True)
    return _SHORT_OF_THE_WALL / np.maximum(steepest, _SHORT_OF_THE_WALL)
