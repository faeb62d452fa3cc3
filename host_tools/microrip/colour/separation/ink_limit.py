"""Holds the ink limit after the ink curves at every input, and not only at a table's nodes."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from microrip.colour.cie import Floats
from microrip.colour.lattice import apply_curves, even_mesh


def _concave_parts(curves: Floats) -> tuple[Floats, Floats]:
    """Values and slopes of what must be taken from each curve to leave it convex."""
    last = curves.shape[1] - 1
    bends = np.minimum(np.diff(curves, 2, axis=1), 0)
    rises = np.cumsum(np.pad(bends, ((0, 0), (1, 0))), axis=1)
    return np.cumsum(np.pad(rises, ((0, 0), (1, 0))), axis=1), rises * last


def _ceilings(tones: Floats, curves: Floats) -> Floats:
    """A figure for each node, such that no input gets more ink than its corners' largest.

    Every interpolation is a weighted mean of a cell's corners, so a convex curve cannot exceed its
    corners. A curve's concave part is replaced by its tangent in the cell, which lies above it.
    """
    concave, slopes = _concave_parts(curves)
    corners = sliding_window_view(tones, (2, 2, 2), (0, 1, 2))
    touch = np.minimum(
        (corners.mean(axis=(-3, -2, -1)) * slopes.shape[1]).astype(int), slopes.shape[1] - 1
    )
    inks = np.arange(len(curves))
    slope = slopes[inks, touch]
    level = np.sum(concave[inks, touch] - slope * touch / slopes.shape[1], axis=-1)
    convex = apply_curves(curves - concave, tones).sum(axis=-1)
    ceilings = np.zeros_like(convex)
    for corner in even_mesh(2, 3).reshape(8, 3).astype(int):
        at = tuple(slice(low, low + size) for low, size in zip(corner, level.shape, strict=True))
        tangent = level + np.sum(slope * tones[at], axis=-1)
        ceilings[at] = np.maximum(ceilings[at], convex[at] + tangent)
    return ceilings


def hold_to_limit(
    nodes: np.ndarray, full: int, curve_sets: Sequence[Floats], limit: float
) -> np.ndarray:
    """Takes ink from the nodes (integers up to `full`) that need it, colours before black."""
    nodes = nodes.astype(int)
    if limit >= nodes.shape[-1]:
        return nodes
    while True:
        excess = np.max([_ceilings(nodes / full, curves) for curves in curve_sets], axis=0) - limit
        over = (excess > 1e-6) & nodes.any(axis=-1)
        if not over.any():
            return nodes
        giving = nodes[over]
        giving[giving[:, :3].any(axis=1), 3:] = 0
        # Half the excess at a time, since a steep curve gives up more than its share.
        share = 0.5 * excess[over, None] * full / giving.sum(axis=1, keepdims=True)
        nodes[over] -= np.ceil(giving * np.minimum(share, 1)).astype(int)


def tone_limit(curve_sets: Sequence[Floats], limit: float) -> int:
    """The percentage that tones may sum to, however shared, and stay within the limit."""
    inks = len(curve_sets[0])
    steps = 255
    safe = inks * steps
    for curves in curve_sets:
        most = np.zeros(1)  # by the sum of the tones so far
        for amounts in apply_curves(curves, np.outer(np.linspace(0, 1, steps + 1), [1] * inks)).T:
            wider = np.zeros(len(most) + steps)
            for tone, amount in enumerate(amounts):
                span = wider[tone : tone + len(most)]
                np.maximum(span, most + amount, out=span)
            most = wider
        safe = min(safe, int(np.sum(most <= limit + 1e-9)) - 1)
    return int(100 * safe / steps)
