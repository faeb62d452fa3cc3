"""The reference model of the default halftone."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from microrip.halftones.layouts import (
    BLACK,
    CLAIM_UNIT,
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

DARK_INKS = (CYAN, MAGENTA, BLACK)  # of two with equal claims, the earlier prints first
PUTS_YELLOW_OFF = {CYAN: 2048, MAGENTA: 6144, BLACK: 6144}


def _dark_inks(tables: Any, amounts: list[int], owed: list[int], noise: int) -> list[int]:
    rule = tables.dark_rules[sum(amounts[ink] for ink in DARK_INKS) // RULE_STRIDE]
    nudge = rule["gain"] * noise // GAIN_UNIT
    count = (sum(owed[ink] for ink in DARK_INKS) + rule["lift"] + nudge) // AMOUNT_FULL
    if count <= 0:
        return []
    claims = {ink: owed[ink] for ink in DARK_INKS if owed[ink] > 0}
    if BLACK in claims:
        reluctance = tables.reluctance if count > 1 else 0
        claims[BLACK] += nudge + CLAIM_UNIT * (rule["favour"] - reluctance)
    return sorted(claims, key=lambda ink: -claims[ink])[:count]


def _choose(tables: Any, amounts: list[int], owed: list[int], noise: int) -> list[int]:
    """The inks that print. None does unless it is owed something."""
    chosen = _dark_inks(tables, amounts, owed, noise)
    if owed[YELLOW] > 0:
        rule = tables.yellow_rules[amounts[YELLOW] // RULE_STRIDE]
        lift = rule["lift"] - rule["gain"] * noise // GAIN_UNIT
        # Yellow makes up for half of what the dark inks leave, and so keeps off their dots.
        left = sum(owed[ink] for ink in DARK_INKS) - sum(PUTS_YELLOW_OFF[ink] for ink in chosen)
        if owed[YELLOW] + left // 2 + lift >= AMOUNT_FULL:
            chosen.append(YELLOW)
    return chosen


def smooth_halftone(amounts: NDArray[np.int64], packed: bytes) -> NDArray[np.uint8]:
    tables = SMOOTH_TABLES.parse(packed)
    lines, width, _ = amounts.shape
    levels = (amounts == AMOUNT_FULL).astype(np.uint8)
    # Error handed on. Index `width`, which is also -1, takes what leaves the page.
    below = [[0] * LANES for _ in range(width + 1)]
    for y in range(lines):
        errors, below = below, [[0] * LANES for _ in range(width + 1)]
        direction = -1 if y % 2 else 1
        row, tile = amounts[y].tolist(), tables.tile[y % TILE_SIDE].tolist()
        for x in range(width)[::direction]:
            # Bare paper and solid ink neither take error nor pass it on.
            owed = [a + e if a % AMOUNT_FULL else 0 for a, e in zip(row[x], errors[x], strict=True)]
            for ink in _choose(tables, row[x], owed, tile[x % TILE_SIDE] - TILE_MIDDLE):
                levels[y, x, ink] = 1
                owed[ink] -= AMOUNT_FULL
            for ink, error in enumerate(owed):
                share = error // SHARE_UNIT * tables.share
                below[x][ink] += share
                below[x - direction][ink] += share
                errors[x + direction][ink] += error - 2 * share
    return levels
