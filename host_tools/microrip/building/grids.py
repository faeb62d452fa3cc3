"""Where a LUT's nodes lie, and how much each node counts toward an input."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.sparse import csr_array

from microrip.colour.cie import Floats
from microrip.colour.lattice import corner_weights, even_mesh, tetrahedral_weights

Positions = Sequence[np.ndarray]  # each axis's node densities, rising from 0 to 255


def even_positions(nodes: int) -> np.ndarray:
    """Steps of two sizes mix where 255 does not divide, such as 8 and 9 for 32 nodes."""
    return np.rint(np.linspace(0, 255, nodes)).astype(int)


def anchored_positions(nodes: int, anchor: int) -> np.ndarray:
    """Equal steps shifted to put a node on the anchor. Both ends keep a node too."""
    step = -(-256 // (nodes - 1))
    positions = np.unique([0, *range(anchor % step, 255, step), 255])
    spare = [position for position in positions[1:-1] if position != anchor]
    # Where the shift has added a node, the darkest that can be spared goes.
    return np.setdiff1d(positions, spare[-1:]) if len(positions) > nodes else positions


def uneven_positions(nodes: int, bending: Floats) -> np.ndarray:
    """Closer where the table bends more. `bending` is sampled evenly along the axis."""
    # The error of a straight step grows with the bending and with the square of its length.
    need = gaussian_filter1d(np.sqrt(bending + 0.1 * bending.mean() + 1e-9), 1, mode="nearest")
    need = np.interp(np.linspace(0, 1, 255), np.linspace(0, 1, len(need)), need)
    share = np.cumsum([0, *need]) / need.sum()
    # Each step is one density plus its share of the rest, so no two nodes can meet.
    spare = np.interp(np.linspace(0, 1, nodes), share, np.linspace(0, 256 - nodes, 256))
    return np.rint(spare).astype(int) + np.arange(nodes)


def _prism_weights(fractions: Floats) -> Floats:
    faces, along = tetrahedral_weights(fractions[:, :2]), corner_weights(fractions[:, 2:])
    return (faces[:, :, None] * along[:, None, :]).reshape(-1, 8)


def _diagonal_weights(fractions: Floats) -> Floats:
    """On a face or an edge of a cell, the diagonal is that face's or that edge's."""
    off_node = fractions > 0
    along = fractions.sum(axis=1) / off_node.sum(axis=1).clip(1)
    return tetrahedral_weights(off_node * along[:, None])


_WEIGHTS: dict[str, Callable[[Floats], Floats]] = {
    "tetrahedral": tetrahedral_weights,
    "prism": _prism_weights,
    "trilinear": corner_weights,
    "weights": lambda fractions: corner_weights(np.floor(fractions * 8) / 8),
    "diagonal": _diagonal_weights,
}


def mixing(positions: Positions, densities: Floats, interpolation: str) -> csr_array:
    """The [input, node] matrix of weights for densities[input, 3]."""
    sizes = [len(axis) for axis in positions]
    places = np.column_stack(
        [
            np.interp(d, axis, np.arange(len(axis)))
            for d, axis in zip(densities.T, positions, strict=True)
        ]
    )
    cells = places.astype(int)
    corners = cells[:, None] + even_mesh(2, 3).reshape(8, 3).astype(int)
    nodes = np.ravel_multi_index(tuple(np.moveaxis(corners, -1, 0)), sizes, mode="clip")
    weights = _WEIGHTS[interpolation](places - cells)
    starts = np.arange(0, weights.size + 1, 8)
    matrix = csr_array((weights.ravel(), nodes.ravel(), starts), (len(places), np.prod(sizes)))
    matrix.eliminate_zeros()
    return matrix
