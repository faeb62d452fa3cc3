"""The area of each overprint where a halftone keeps the dots of different inks apart.

Lay the inks' amounts end to end around a circle of length 1: they overlap no more than their sum
forces them to, and their order decides which overlap first. A joint halftone is close to some mix
of the orders.
"""

from itertools import permutations

import numpy as np

from microrip.colour.cie import Floats


def ink_orders(inks: int) -> list[tuple[int, ...]]:
    """An order and its reverse give the same areas."""
    return [order for order in permutations(range(inks)) if order[0] < order[-1]]


def joint_weights(amounts: Floats, order: tuple[int, ...]) -> Floats:
    """Like `corner_weights`."""
    count, inks = amounts.shape
    ends = np.cumsum(amounts[:, order], axis=1)
    cuts = np.pad(np.sort(ends % 1), ((0, 0), (1, 1)), constant_values=(0, 1))
    middles = (cuts[:, 1:] + cuts[:, :-1]) / 2
    corners = np.zeros(middles.shape, int) + 2**inks * np.arange(count)[:, None]
    for end, ink in zip(ends.T, order, strict=True):
        behind = end[:, None] - middles
        corners += (behind - np.floor(behind) < amounts[:, ink, None]) << inks - 1 - ink
    areas = np.bincount(corners.ravel(), np.diff(cuts).ravel(), count * 2**inks)
    return np.asarray(areas, float).reshape(count, -1)
