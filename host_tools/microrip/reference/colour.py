"""Calibration, masking, the 3D LUT and the ink curves."""

import numpy as np
from numpy.typing import NDArray

from microrip.rom import CurveSet, Lut, Masking
from microrip.rom.corner_weights import byte_weights

Integers = NDArray[np.integer]

ONE = 1 << 16  # the sum of a pixel's corner weights
CORNERS = np.array([(i & 1, i >> 1 & 1, i >> 2) for i in range(8)])  # corner C + 2M + 4Y


def calibrate(pixels: Integers, curves: CurveSet) -> Integers:
    """[..., 3 or 1] input values -> [..., 3] densities."""
    return curves.calibration[np.arange(3), pixels].astype(int)


def mean_spread(densities: Integers) -> int:
    return int(np.ptp(densities, axis=-1).sum() // densities[..., 0].size)


def masking_alpha(densities: Integers, masking: Masking) -> int:
    """In 256ths, from the densities of the pre-scan."""
    vivid = np.ptp(densities, axis=-1) >= masking.vivid_spread
    if 256 * vivid.sum() > masking.vivid_share * vivid.size:
        return 0
    return int(masking.alpha[mean_spread(densities)])


def mask(densities: Integers, alpha: int) -> Integers:
    matrix = np.where(np.eye(3, dtype=bool), 256 + 2 * alpha, -alpha)
    return np.clip(densities @ matrix + 128 >> 8, 0, 255)


def corner_weights(fractions: Integers, method: str) -> Integers:
    """[pixel, 3] fractions in 256ths -> [pixel, 8] weights."""
    pixel = np.arange(len(fractions))
    c, m, y = fractions.T
    weights = np.zeros((len(fractions), 8), int)
    if method == "tetrahedral":
        axes = np.argsort(-fractions, axis=1)
        path = np.cumsum(1 << axes, axis=1)  # step along the axes, the largest fraction first
        falls = -np.diff(np.take_along_axis(fractions, axes, 1), append=0)
        weights[pixel[:, None], path] = 256 * falls
    elif method == "prism":
        face = np.zeros((len(fractions), 4), int)
        face[:, 0] = 256 - np.maximum(c, m)
        face[pixel, np.where(c >= m, 1, 2)] = abs(c - m)
        face[:, 3] = np.minimum(c, m)
        weights = np.hstack([face * (256 - y[:, None]), face * y[:, None]])
    elif method == "trilinear":
        weights = np.where(CORNERS, fractions[:, None], 256 - fractions[:, None]).prod(-1) >> 8
    elif method == "weights":
        weights = 256 * byte_weights()[c >> 5, m >> 5, y >> 5].astype(int)
    else:
        off_node = fractions > 0  # on a face or an edge, the diagonal is that face's or edge's
        weights[pixel, off_node @ [1, 2, 4]] = 256 * (c + m + y) // off_node.sum(1).clip(1)
    weights[:, 0] = ONE - weights[:, 1:].sum(1)
    return weights


def interpolate(densities: Integers, lut: Lut) -> Integers:
    """[..., 3] densities -> [..., 4] inks, 0 to LUT_FULL."""
    address = lut.address[np.arange(3), densities.reshape(-1, 3)].astype(int)
    weights = corner_weights(address[..., 1], lut.interpolation)
    top = np.array(lut.nodes.shape[:3]) - 1
    total = np.zeros((len(address), 4), int)
    for corner, weight in zip(CORNERS, weights.T, strict=True):
        node = np.minimum(address[..., 0] + corner, top)
        total += weight[:, None] * lut.nodes[tuple(node.T)]
    return ((4 * total + ONE // 2) // ONE).reshape(*densities.shape[:-1], 4)


def apply_curves(inks: Integers, curves: CurveSet) -> Integers:
    return curves.ink_curves[np.arange(4), inks].astype(int)
