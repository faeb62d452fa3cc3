"""The reference model of the default halftone."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from microrip.halftones.layouts import (
    BLACK,
    CYAN,
    GAIN_UNIT,
    MAGENTA,
    RULE_STRIDE,
    SHARE_UNIT,
    SMOOTH_TABLES,
    TILE_MIDDLE,
    TILE_SIDE,
    YELLOW,
)
from microrip_firmware.rom_format import AMOUNT_FULL, LANES

DARK_INKS = (CYAN, MAGENTA, BLACK)  # of two that are owed alike, the earlier prints first


def _biases(amounts: NDArray[np.int64], tables: Any) -> NDArray[np.int64]:
    """For each dot: the dark inks' lift, the noise that is part of it, and yellow's lift."""
    y, x = np.indices(amounts.shape[:2]) % TILE_SIDE
    noise = tables.tile[y, x].astype(np.int64) - TILE_MIDDLE
    dark = tables.dark_rules[amounts[..., DARK_INKS].sum(-1) // RULE_STRIDE]
    yellow = tables.yellow_rules[amounts[..., YELLOW] % AMOUNT_FULL // RULE_STRIDE]
    nudge = dark[..., 0] * noise // GAIN_UNIT
    yellow_lift = yellow[..., 1] - yellow[..., 0] * noise // GAIN_UNIT
    return np.stack([dark[..., 1] + nudge, nudge, yellow_lift], -1)


def _choose(owed: list[int], lift: int, nudge: int, yellow_lift: int) -> list[int]:
    """The inks that print. None does unless it is owed something."""
    dark = owed[CYAN] + owed[MAGENTA] + owed[BLACK]
    count = max((dark + lift) // AMOUNT_FULL, 0)
    ranked = sorted(DARK_INKS, key=lambda ink: -owed[ink] - (nudge if ink == BLACK else 0))
    chosen = [ink for ink in ranked[:count] if owed[ink] > 0]
    # Yellow makes up for half of what the dark inks leave, and so keeps off their dots.
    left = dark - len(chosen) * AMOUNT_FULL
    if owed[YELLOW] > 0 and owed[YELLOW] + left // 2 + yellow_lift >= AMOUNT_FULL:
        chosen.append(YELLOW)
    return chosen


def smooth_halftone(amounts: NDArray[np.int64], packed: bytes) -> NDArray[np.uint8]:
    tables = SMOOTH_TABLES.parse(packed)
    lines, width, _ = amounts.shape
    biases = _biases(amounts, tables)
    levels = (amounts == AMOUNT_FULL).astype(np.uint8)
    # Error handed on. Index `width`, which is also -1, takes what leaves the page.
    below = [[0] * LANES for _ in range(width + 1)]
    for y in range(lines):
        errors, below = below, [[0] * LANES for _ in range(width + 1)]
        direction = -1 if y % 2 else 1
        row, row_biases = amounts[y].tolist(), biases[y].tolist()
        for x in range(width)[::direction]:
            # Bare paper and solid ink neither take error nor pass it on.
            owed = [a + e if a % AMOUNT_FULL else 0 for a, e in zip(row[x], errors[x], strict=True)]
            for ink in _choose(owed, *row_biases[x]):
                levels[y, x, ink] = 1
                owed[ink] -= AMOUNT_FULL
            for ink, error in enumerate(owed):
                share = error // SHARE_UNIT * tables.share
                below[x][ink] += share
                below[x - direction][ink] += share
                errors[x + direction][ink] += error - 2 * share
    return levels
