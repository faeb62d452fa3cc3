"""The reference model of error diffusion by two 2D tables."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from microrip.halftones.layouts import (
    CYAN,
    MAGENTA,
    QUANTISER_ENTRIES,
    QUANTISER_LOW,
    QUANTISER_STRIDE,
    STEPPED_TABLES,
    YELLOW,
)
from microrip_firmware.halftone_format import PAIR_PRINTS
from microrip_firmware.rom_format import AMOUNT_FULL, LANES

ERROR_UNIT = 64  # the firmware keeps an error in one signed byte
ERROR_LIMIT = 127 * ERROR_UNIT


def _decide(tables: Any, values: list[int]) -> list[int]:
    entries = [(value - QUANTISER_LOW) // QUANTISER_STRIDE for value in values]
    steps = [tables.quantiser.item(min(max(e, 0), QUANTISER_ENTRIES - 1)) for e in entries]
    unit = tables.units[tables.choices.item(steps[CYAN], steps[MAGENTA])]
    leading, one, other = unit.lanes
    first = unit.first.item(steps[one] + steps[other], steps[leading])
    pair = unit.pair.item(steps[one], steps[other]) if first & PAIR_PRINTS else 0
    levels = [0] * LANES
    levels[leading], levels[one], levels[other] = first & 3, pair & 3, pair >> 2
    levels[YELLOW] = tables.yellow.item(steps[YELLOW])
    return levels


def stepped_halftone(amounts: NDArray[np.int64], packed: bytes) -> NDArray[np.uint8]:
    tables = STEPPED_TABLES.parse(packed)
    lines, width, _ = amounts.shape
    ahead, below_behind, below, below_ahead = tables.weights.tolist()
    drops = tables.drops.tolist()
    levels = np.zeros(amounts.shape, np.uint8)
    # Error handed on, in sixteenths. Index `width`, which is also -1, takes what leaves the page.
    owed_next = [[0] * (width + 1) for _ in range(LANES)]
    for y in range(lines):
        owed, owed_next = owed_next, [[0] * (width + 1) for _ in range(LANES)]
        direction = -1 if y % 2 else 1
        row = amounts[y].tolist()
        for x in range(width)[::direction]:
            # Bare paper and solid ink neither take error nor pass it on.
            tinted = [lane for lane in range(LANES) if 0 < row[x][lane] < AMOUNT_FULL]
            values = row[x]
            for lane in tinted:
                values[lane] += owed[lane][x] // 16
            levels[y, x] = chosen = _decide(tables, values)
            for lane in tinted:
                exact = values[lane] - drops[lane][chosen[lane]]
                exact = min(max(exact, -ERROR_LIMIT), ERROR_LIMIT)
                error = (exact + ERROR_UNIT // 2) // ERROR_UNIT * ERROR_UNIT
                if ahead:
                    owed[lane][x + direction] += ahead * error + 16 * (exact - error)
                owed_next[lane][x - direction] += below_behind * error
                owed_next[lane][x] += below * error
                owed_next[lane][x + direction] += below_ahead * error
    return levels
