"""Tables for the default halftone: a threshold and a strength of noise for each tone."""

from collections.abc import Sequence

import numpy as np

from microrip.halftones.blue_noise import blue_noise_ranks
from microrip.halftones.layouts import (
    CLAIM_UNIT,
    DARK_RULES,
    GAIN_UNIT,
    RULE_STRIDE,
    SMOOTH_TABLES,
    TILE_MIDDLE,
    TILE_SIDE,
    YELLOW_RULES,
)
from microrip.rom.tables import Halftone
from microrip_firmware.halftone_format import SMOOTH
from microrip_firmware.rom_format import AMOUNT_FULL

SHARE = 38  # less leaves patterns in the midtones; more adds grain

# Colour that lands on black at random is lost at random, which mottles shadows. So black is
# reluctant to share a dot, and is favoured for a dot of its own as the tone darkens to make up.
RELUCTANCE = 3072
FAVOUR, FAVOUR_FROM, FAVOUR_RAMP = 2560, 3072, 4096

# (tone, threshold, how far noise moves it either way), in thousandths of a dot, joined by lines.
# Light tones have a low threshold, so that their first dots need not wait for error to build up.
# Noise is strongest near a quarter and a half, where plain error diffusion locks into a lattice.
LIGHT = (
    (0, 40, 35),
    (31, 140, 50),
    (125, 300, 60),
    (250, 420, 140),
    (375, 480, 145),
    (500, 500, 190),
)
YELLOW = (*LIGHT, *((1000 - tone, 1000 - level, noise) for tone, level, noise in LIGHT[-2::-1]))
# A threshold that jumped where the dark inks begin to overlap would draw a line across gradients.
DARK = (
    *LIGHT,
    (625, 520, 145),
    (750, 580, 140),
    (875, 540, 100),
    (1000, 500, 160),
    (1125, 500, 100),
    (1500, 500, 150),
    (3100, 500, 150),
)


def _rules(knots: Sequence[tuple[int, int, int]], count: int) -> list[dict[str, int]]:
    """Interpolated in integers, so that no machine rounds differently."""
    tones, *columns = np.array(knots, np.int64).T * AMOUNT_FULL // 1000
    wanted = RULE_STRIDE * np.arange(count) + RULE_STRIDE // 2
    below = np.searchsorted(tones, wanted) - 1
    threshold, noise = (
        column[below] + np.diff(column)[below] * (wanted - tones[below]) // np.diff(tones)[below]
        for column in columns
    )
    favour = FAVOUR * np.clip(wanted - FAVOUR_FROM, 0, FAVOUR_RAMP) // FAVOUR_RAMP
    rules = np.c_[noise * GAIN_UNIT // TILE_MIDDLE, favour // CLAIM_UNIT, AMOUNT_FULL - threshold]
    return [dict(zip(("gain", "favour", "lift"), rule, strict=True)) for rule in rules.tolist()]


def smooth(name: str) -> Halftone:
    tables = {
        "share": SHARE,
        "reluctance": RELUCTANCE // CLAIM_UNIT,
        "yellow_rules": [{**rule, "favour": 0} for rule in _rules(YELLOW, YELLOW_RULES)],
        "dark_rules": _rules(DARK, DARK_RULES),
        "tile": blue_noise_ranks(TILE_SIDE) * 2 * TILE_MIDDLE // TILE_SIDE**2,
    }
    return Halftone(name, SMOOTH, 1, SMOOTH_TABLES.build(tables))
