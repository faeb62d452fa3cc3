"""Dots on paper: they spread past their cells, overlap, and shade the paper around them.

The diagonals of the cells cut the sheet into diamonds, one around each edge between two cells.
Ink and light cross that edge alone, so a diamond's colour depends only on those two cells' dots.
"""

import numpy as np
from numpy.typing import NDArray

from microrip_emulator.press.light import Bands
from microrip_emulator.press.words import mean_of, packed

# These give dispersed dots about the dot gain of FOGRA39.
SPREAD = 0.03  # the share of each of its four neighbours that a full dot's rim covers
SCATTER = 0.8  # the share of the light that enters one cell and leaves through the next
# Inks land an eighth of a dot out of register, across and down, each in its own direction.
STRAY = 0.25  # the share of a cell that so gets its neighbour's ink

MOST_BITS = 2  # of a dot's size: the table has a row for every pair of cells


def diamond_reflectance(inks: int, bits: int, films: Bands, stray: float) -> Bands:
    """[one cell's code, the other's] -> the share of the paper's light. `films` is [overprint]."""
    top = (1 << bits) - 1
    levels = np.arange(1 << inks * bits)[:, None] >> np.arange(inks) * bits & top
    area = levels / top * (1 + 4 * SPREAD)
    # A smaller drop fills its own cell before its rim reaches into the next.
    own, rim = np.minimum(area, 1)[:, None], np.maximum(area - 1, 0)
    in_register = own + rim * (1 - own)
    shares = overprint_shares((1 - stray) * in_register + stray * in_register.swapaxes(0, 1))
    # Light meets ink twice, on its way into the paper and on its way out.
    one_way, both_ways = shares @ films, shares @ films**2
    stays = (both_ways + both_ways.swapaxes(0, 1)) / 2
    return (1 - SCATTER) * stays + SCATTER * one_way * one_way.swapaxes(0, 1)


def dot_reflectance(levels: NDArray[np.uint8], bits: int, diamonds: Bands, shrink: int) -> Bands:
    """The mean of the diamonds in each square of `shrink` x `shrink` cells.

    `levels` is [line, dot, ink].
    """
    height, width, inks = levels.shape
    codes = sum(levels[..., ink] * np.uint8(1 << ink * bits) for ink in range(inks))
    borders = ((1, 1 + -height % shrink), (1, 1 + -width % shrink))
    cells = np.pad(codes, borders, mode="edge").astype(np.uint16)
    first = cells << inks * bits
    terms = 4 * shrink**2
    table = packed(diamonds, terms).ravel()
    across = table.take(first[1:-1, :-1] | cells[1:-1, 1:])
    down = table.take(first[:-1, 1:-1] | cells[1:, 1:-1])
    sums = across[:, 1:] + across[:, :-1]
    sums += down[1:]
    sums += down[:-1]
    rows = sums.reshape(-1, shrink, sums.shape[1]).sum(1)
    return mean_of(np.add.reduceat(rows, np.arange(0, width, shrink), axis=1), terms)


def overprint_shares(coverage: NDArray[np.floating]) -> NDArray[np.floating]:
    """[..., ink] -> [..., overprint]: the areas where inks fall regardless of each other."""
    shares = np.ones((*coverage.shape[:-1], 1))
    for covered in np.moveaxis(coverage, -1, 0)[..., None]:
        shares = np.concatenate([shares * (1 - covered), shares * covered], -1)
    return shares
