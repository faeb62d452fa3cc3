"""The byte weights of table-driven 8-point interpolation."""

import numpy as np
from numpy.typing import NDArray


def corner_products(c: int, m: int, y: int, cell: int) -> list[int]:
    """Trilinear weights of corner C + 2M + 4Y, for offsets into a cell. They sum to cell ** 3."""
    return [
        along_c * along_m * along_y
        for along_y in (cell - y, y)
        for along_m in (cell - m, m)
        for along_c in (cell - c, c)
    ]


def byte_weights() -> NDArray[np.uint8]:
    """[c, m, y in eighths, corner]. Odd products round up and down in turn, to sum to 256.

    On a node the lone weight of 256 is stored as 255: readers give corner 0 what the others leave.
    """
    weights = np.empty((8, 8, 8, 8), np.uint8)
    for c, m, y in np.ndindex(8, 8, 8):
        running = (np.cumsum(corner_products(c, m, y, 8)) + 1) // 2
        weights[c, m, y] = np.minimum(np.diff(running, prepend=0), 255)
    return weights
