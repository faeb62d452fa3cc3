"""Ink amounts on paper, by a press's table of tints."""

import numpy as np
from numpy.typing import NDArray

from microrip_emulator.press.light import Bands, blurred, luminance
from microrip_emulator.press.words import Words, mean_of, packed

_STEP = 15  # of 255, between the nodes of the table that pixels are looked up in
NODES = 255 // _STEP + 1
_STRIDE_BITS = 16
_CONTRAST = 0.6  # with more, the gaps between dots would outshine the paper and be clipped


def tint_table(films: Bands) -> Words:
    """From an even lattice of any size, [..., second ink, first ink], to the look-up table."""
    weights = _curve_weights(len(films))
    for axis in range(films.ndim - 1):
        films = np.moveaxis(np.tensordot(weights, films, (1, axis)), 0, axis)
    return packed(films, _STEP).ravel()


def tint_reflectance(amounts: NDArray[np.uint8], table: Words) -> Bands:
    """The share of the paper's light that flat tints return. `amounts` is [line, dot, ink]."""
    below = np.minimum(np.arange(256) // _STEP, NODES - 2)
    fractions = np.arange(256) - below * _STEP
    node = np.zeros(amounts.shape[:2], np.int32)
    moves: list[NDArray[np.int32]] = []  # each ink's fraction above its stride, largest first
    for ink in range(amounts.shape[2]):
        plane, stride = amounts[..., ink].astype(np.intp), NODES**ink
        node += (below * stride).astype(np.int32).take(plane)
        move = (fractions << _STRIDE_BITS | stride).astype(np.int32).take(plane)
        for place, other in enumerate(moves):
            moves[place], move = np.maximum(other, move), np.minimum(other, move)
        moves.append(move)
    # Simplex interpolation: walk to the far corner one ink at a time.
    here = table.take(node)
    sums = here * _STEP
    for move in moves:
        node += move & (1 << _STRIDE_BITS) - 1
        here, behind = table.take(node), here
        sums += (here - behind) * (move >> _STRIDE_BITS)
    return mean_of(sums, _STEP) ** 2


def screen_reflectance(coverage: NDArray[np.uint8], table: Words, reach: int) -> Bands:
    """Dots or pulses, shaded so that from afar they have the colour of the tint they stand for.

    The screen's pattern evens out within `reach` dots.
    """
    tints = np.rint(blurred(coverage.astype(np.float32), reach)).astype(np.uint8)
    pattern = luminance(tint_reflectance(coverage, table)) ** _CONTRAST
    return tint_reflectance(tints, table) * pattern / blurred(pattern, reach)


def _curve_weights(levels: int) -> NDArray[np.floating]:
    """[node, level]: the cubic through the four nearest levels, or through as many as there are."""
    weights = np.zeros((NODES, levels))
    count = min(levels, 4)
    for row, place in zip(weights, np.linspace(0, levels - 1, NODES), strict=True):
        near = np.clip(int(place) - 1, 0, levels - count) + np.arange(count)
        for level in near:
            others = near[near != level]
            row[level] = np.prod((place - others) / (level - others))
    return weights
