"""Smooth curves on 0..1: those that a user draws, and those fitted to noisy readings."""

from collections.abc import Sequence

import numpy as np
from scipy.interpolate import BSpline, PchipInterpolator
from scipy.optimize import nnls

from microrip.colour.cie import Floats
from microrip.colour.lattice import RAMP

# A power, or points to pass through.
Shape = float | Sequence[Sequence[float]]
_SPANS = 12


def shaped(shape: Shape, values: Floats) -> Floats:
    """The spline through points never overshoots them, and is level beyond the first and last."""
    values = np.clip(values, 0, 1)
    if isinstance(shape, int | float):
        return values**shape
    inputs, outputs = np.array(shape).T
    return PchipInterpolator(inputs, outputs)(np.clip(values, inputs[0], inputs[-1]))


def fit_rising(
    inputs: Floats, outputs: Floats, weights: Floats | None = None, stiffness: float = 0.05
) -> Floats:
    """The smooth, strictly rising curve nearest to the readings, sampled at RAMP."""
    knots = np.arange(-3, _SPANS + 4) / _SPANS
    # With these sums of B-splines as its basis, a curve rises if its coefficients are positive.
    steps = np.tri(_SPANS + 3)

    def basis(points: Floats) -> Floats:
        return BSpline.design_matrix(np.clip(points, 0, 1), knots, 3).toarray() @ steps

    weights = np.ones(len(inputs)) if weights is None else weights
    floor = outputs.min() - np.ptp(outputs)
    bends = stiffness * np.diff(steps, 3, axis=0)
    system = np.vstack(
        [basis(inputs) * weights[:, None], bends, 0.01 * np.diff(steps, 2, axis=0) * stiffness]
    )
    wanted = np.zeros(len(system))
    wanted[: len(inputs)] = (outputs - floor) * weights
    return floor + basis(RAMP) @ nnls(system, wanted)[0] + 1e-6 * RAMP


def normalised(curve: Floats) -> Floats:
    return (curve - curve[0]) / (curve[-1] - curve[0])


def inverted(curve: Floats) -> Floats:
    return np.interp(RAMP, curve, RAMP)
