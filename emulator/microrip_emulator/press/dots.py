"""Round dots on paper: they spread past their cells, overlap, and shade the paper around them.

A full dot is the circle through its cell's corners. That divides the sheet into a core in each
cell, which only the cell's own dots reach, and a lens on each edge, which two cells share.
"""

import numpy as np
from numpy.typing import NDArray

from microrip_emulator.press.light import Bands, blurred

HALF_LENS = (np.pi / 2 - 1) / 4  # of a cell: what each neighbour's dot covers of it
CORE = 1 - 4 * HALF_LENS
DOT_AREA = 1 + 4 * HALF_LENS

# Three bands share one 64-bit word, so that a page needs a third of the look-ups.
_FIELD_BITS = 21
_STRIP_DOTS = 60_000  # few enough to stay in the cache


def dot_reflectance(levels: NDArray[np.uint8], bits: int, films: Bands, shrink: int = 1) -> Bands:
    """The share of the paper's light that each square of `shrink` x `shrink` dots returns.

    `levels` is [line, dot, ink], in whole squares. `films` is [overprint].
    """
    film = _mean_film(levels, bits, films, shrink)
    # Light enters through one film, scatters in the paper and leaves through another nearby.
    # In a shrunk picture it stays within its square.
    return film * (blurred(film) if shrink == 1 else film)


def _mean_film(levels: NDArray[np.uint8], bits: int, films: Bands, shrink: int) -> Bands:
    height, width, inks = levels.shape
    scale = (1 << _FIELD_BITS - 1) / (shrink**2 * max(films.max(), 1))
    cores, lenses = (_packed(table * scale) for table in _region_films(inks, bits, films))
    cells = np.pad(_cell_codes(levels, bits), 1, mode="edge")
    sums = np.empty((height // shrink, width // shrink), np.int64)
    step = shrink * max(1, _STRIP_DOTS // (width * shrink))
    for top in range(0, height, step):
        strip = cells[top : top + step + 2].astype(np.intp)
        first = strip << inks * bits
        across = lenses.take(first[1:-1, :-1] | strip[1:-1, 1:])
        down = lenses.take(first[:-1, 1:-1] | strip[1:, 1:-1])
        total = cores.take(strip[1:-1, 1:-1])
        for half_lenses in (across[:, 1:], across[:, :-1], down[1:], down[:-1]):
            total += half_lenses
        rows = total.reshape(-1, shrink, width).sum(1)
        sums[top // shrink : (top + step) // shrink] = sum(
            rows[:, column::shrink] for column in range(shrink)
        )
    film = np.empty((*sums.shape, 3), np.float32)
    for band in range(3):
        film[..., band] = sums >> band * _FIELD_BITS & (1 << _FIELD_BITS) - 1
    film /= np.float32(scale * shrink**2)
    return film


def _cell_codes(levels: NDArray[np.uint8], bits: int) -> NDArray[np.uint8]:
    codes = levels[..., 0].copy()
    for ink in range(1, levels.shape[2]):
        codes += levels[..., ink] * np.uint8(1 << ink * bits)
    return codes


def _region_films(inks: int, bits: int, films: Bands) -> tuple[Bands, Bands]:
    """Film times area, of a core by its cell's code and of half a lens by both cells' codes."""
    top = (1 << bits) - 1
    levels = np.arange(1 << inks * bits)[:, None] >> np.arange(inks) * bits & top
    area = levels / top * DOT_AREA
    # A smaller drop fills the core before it reaches into the lenses.
    in_core = np.minimum(area / CORE, 1)
    in_lens = np.maximum(area - CORE, 0) / (8 * HALF_LENS)
    in_shared_lens = np.minimum(in_lens[:, None] + in_lens, 1).reshape(-1, inks)
    return CORE * _overprinted(in_core, films), HALF_LENS * _overprinted(in_shared_lens, films)


def _overprinted(coverage: NDArray[np.floating], films: Bands) -> Bands:
    """The mean film of regions that each ink covers in part, regardless of the other inks."""
    shares = np.ones((len(coverage), 1))
    for covered in coverage.T[..., None]:
        shares = np.hstack([shares * (1 - covered), shares * covered])
    return shares @ films


def _packed(bands: Bands) -> NDArray[np.int64]:
    return (np.rint(bands).astype(np.int64) << np.arange(3) * _FIELD_BITS).sum(1)
