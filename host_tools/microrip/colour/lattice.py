"""Tables on regular lattices over the unit cube, and rising curves on 0..1."""

from collections.abc import Sequence

import numpy as np

from microrip.colour.cie import Floats

CURVE_POINTS = 1021  # one for each value that leaves the LUT
RAMP = np.linspace(0, 1, CURVE_POINTS)
_CHUNK = 8192  # points at a time, to stay in the processor's cache


def mesh(axes: Sequence[Floats]) -> Floats:
    """Every combination of the axes' values, as [first, second, ..., axis]."""
    return np.stack(np.meshgrid(*axes, indexing="ij"), -1)


def even_mesh(nodes: int, dimensions: int) -> Floats:
    return mesh([np.linspace(0, 1, nodes)] * dimensions)


def interpolate(table: Floats, points: Floats) -> Floats:
    """Multilinear look-up in table[..., value] of points[..., axis], clipped to 0..1."""
    sizes = np.array(table.shape[:-1])
    strides = np.cumprod([1, *sizes[:0:-1]])[::-1]
    corners = even_mesh(2, len(sizes)).reshape(-1, len(sizes)).astype(int) @ strides
    rows = table.reshape(-1, table.shape[-1])
    flat = points.reshape(-1, len(sizes))
    result = np.empty((len(flat), rows.shape[1]))
    for start in range(0, len(flat), _CHUNK):
        place = np.clip(flat[start : start + _CHUNK], 0, 1) * (sizes - 1)
        cell = np.minimum(place.astype(int), sizes - 2)
        weights = corner_weights(place - cell)
        values = rows.take((cell @ strides)[:, None] + corners, axis=0)
        result[start : start + _CHUNK] = (weights[:, None, :] @ values)[:, 0]
    return result.reshape(*points.shape[:-1], -1)


def corner_weights(fractions: Floats) -> Floats:
    """[point, corner] multilinear weights; the first axis is the corner's highest bit."""
    weights = np.ones((1, len(fractions)))
    for fraction in fractions.T[::-1]:
        upper = weights * fraction
        weights = np.concatenate([weights - upper, upper])
    return np.ascontiguousarray(weights.T)


def tetrahedral_weights(fractions: Floats) -> Floats:
    """Like `corner_weights`, along the path of corners that steps the largest fraction first."""
    count = fractions.shape[1]
    order = np.argsort(-fractions, axis=1, kind="stable")
    falling = np.take_along_axis(fractions, order, 1)
    path = np.pad(np.cumsum(1 << (count - 1 - order), axis=1), ((0, 0), (1, 0)))
    weights = np.zeros((len(fractions), 1 << count))
    np.put_along_axis(weights, path, -np.diff(falling, axis=1, prepend=1, append=0), 1)
    return weights


def along_axes(matrices: Sequence[Floats], table: Floats) -> Floats:
    """Multiplies each leading axis of the table by its own [new, old] matrix."""
    for axis, matrix in enumerate(matrices):
        table = np.moveaxis(np.tensordot(matrix, table, (1, axis)), 0, axis)
    return np.ascontiguousarray(table)


def hat_weights(points: Floats, nodes: Floats) -> Floats:
    """The [point, node] matrix of linear interpolation."""
    return np.stack([np.interp(points, nodes, row) for row in np.eye(len(nodes))], -1)


def apply_curves(curves: Floats, values: Floats) -> Floats:
    """Looks values[..., channel] up in curves[channel], whose entries are evenly spaced."""
    last = curves.shape[1] - 1
    place = np.clip(values, 0, 1) * last
    step = np.minimum(place.astype(int), last - 1)
    index = step + np.arange(len(curves)) * (last + 1)
    low = curves.take(index)
    return low + (place - step) * (curves.take(index + 1) - low)


def undo_curves(curves: Floats, values: Floats) -> Floats:
    """The inverse of `apply_curves`, for curves that rise throughout."""
    inputs = np.linspace(0, 1, curves.shape[1])
    return np.stack([np.interp(values[..., i], row, inputs) for i, row in enumerate(curves)], -1)


def straight_curves(count: int) -> Floats:
    return np.tile(RAMP, (count, 1))
