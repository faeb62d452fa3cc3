"""Tables for the stepped kernel: joint error diffusion, Floyd-Steinberg and plain threshold."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from microrip.halftones.layouts import (
    BLACK,
    CYAN,
    MAGENTA,
    QUANTISER_ENTRIES,
    QUANTISER_LOW,
    QUANTISER_STRIDE,
    STEPPED_TABLES,
)
from microrip.rom.tables import Halftone
from microrip_firmware.halftone_format import PAIR_PRINTS, STEPPED
from microrip_firmware.rom_format import AMOUNT_FULL, LANES

FLOYD_STEINBERG = (7, 3, 5, 1)
NO_DIFFUSION = (0, 0, 0, 0)

# Where steps 1 and up begin, on a scale where 255 is solid.
TWO_STEPS = (128,)
EIGHT_STEPS = (37, 74, 110, 147, 183, 220, 255)
SIXTEEN_STEPS = tuple(range(17, 256, 17))

BLACK_LEADS = (BLACK, CYAN, MAGENTA)
CYAN_LEADS = (CYAN, MAGENTA, BLACK)
MAGENTA_LEADS = (MAGENTA, CYAN, BLACK)

# A wrong total of dark ink counts this many times as much as a wrong share of it.
TOTAL_WEIGHT = 4
LIGHT_PAIR = 3  # the switched form treats a pair whose steps add up to no more as a highlight


def _best_levels(owed: Sequence[float], candidates: Sequence[Sequence[int]]) -> Sequence[int]:
    """The candidate that leaves least error, in each ink and in their sum."""

    def cost(levels: Sequence[int]) -> float:
        errors = [wanted - level for wanted, level in zip(owed, levels, strict=True)]
        return round(sum(e * e for e in errors) + TOTAL_WEIGHT * sum(errors) ** 2, 9)

    return min(candidates, key=cost)


def _owed(starts: Sequence[int], top: int) -> list[float]:
    """The drops that each step stands for. The end steps are open, and mean none and all."""
    middles = (np.add(starts[:-1], starts[1:]) / 2 / 255 * top).tolist()
    return [0, *middles, top]


def _joint_unit(owed: Sequence[float], top: int, silent_up_to: int = 0) -> dict[str, Any]:
    """The pair prints nothing while its steps add up to `silent_up_to` or less."""
    steps = len(owed)
    first = np.zeros((2 * steps - 1, steps), np.uint8)
    pair = np.zeros((steps, steps), np.uint8)
    levels = range(top + 1)
    for both, leading in np.ndindex(first.shape):
        # Of the pair only the sum is known: take it that one ink is owed as much as can be.
        most = min(both, steps - 1)
        wanted = owed[leading], owed[most] + owed[both - most]
        pair_levels = range(2 * top + 1) if both > silent_up_to else [0]
        level, others = _best_levels(wanted, list(product(levels, pair_levels)))
        first[both, leading] = level | (PAIR_PRINTS if others else 0)
    for one, other in np.ndindex(pair.shape):
        at_least_one = list(product(levels, levels))[1:]
        low, high = _best_levels((owed[one], owed[other]), at_least_one)
        pair[one, other] = low | high << 2 if one + other > silent_up_to else 0
    return {"first": first, "pair": pair}


def _pack(
    name: str,
    starts: Sequence[int],
    units: list[dict[str, Any]],
    choices: NDArray[Any] | None = None,
    *,
    bits: int = 1,
    early_out: bool = False,
    weights: Sequence[int] = FLOYD_STEINBERG,
) -> Halftone:
    steps, top = len(starts) + 1, (1 << bits) - 1
    amounts = QUANTISER_LOW + QUANTISER_STRIDE * np.arange(QUANTISER_ENTRIES)
    # An entry stands for the first 8-bit value whose amount falls in it.
    values = np.ceil((amounts - 0.5) * 255 / AMOUNT_FULL)
    drops = np.rint(np.minimum(np.arange(4) / top, 1) * AMOUNT_FULL)
    tables = STEPPED_TABLES.build(
        {
            "steps": steps,
            "early_out": early_out,
            "weights": weights,
            "drops": np.tile(drops, (LANES, 1)),
            "quantiser": np.searchsorted(starts, values, "right"),
            "yellow": np.floor(np.add(_owed(starts, top), 0.5)),
            "choices": np.zeros((steps, steps)) if choices is None else choices,
            "units": units,
        }
    )
    return Halftone(name, STEPPED, bits, tables)


def joint(name: str, early_out: bool = False) -> Halftone:
    unit = _joint_unit(_owed(EIGHT_STEPS, 1), 1)
    return _pack(name, EIGHT_STEPS, [{"lanes": BLACK_LEADS, **unit}], early_out=early_out)


def switched(name: str) -> Halftone:
    """Past the highlights, the stronger of cyan and magenta leads; the other pairs with black."""
    unit = _joint_unit(_owed(EIGHT_STEPS, 1), 1, LIGHT_PAIR)
    cyan, magenta = np.indices(unit["pair"].shape)
    units = [{"lanes": lanes, **unit} for lanes in (BLACK_LEADS, CYAN_LEADS, MAGENTA_LEADS)]
    choices = np.where(cyan + magenta <= LIGHT_PAIR, 0, np.where(cyan >= magenta, 1, 2))
    return _pack(name, EIGHT_STEPS, units, choices, early_out=True)


def multilevel(name: str) -> Halftone:
    """Joint diffusion to no drop or one of three, each a third of solid larger than the last."""
    unit = _joint_unit(_owed(SIXTEEN_STEPS, 3), 3)
    return _pack(name, SIXTEEN_STEPS, [{"lanes": BLACK_LEADS, **unit}], bits=2, early_out=True)


def independent(name: str, weights: Sequence[int]) -> Halftone:
    """Each ink prints when it is owed half a dot, whatever the others do."""
    first = np.tile([PAIR_PRINTS, PAIR_PRINTS | 1], (3, 1))
    pair = [[0, 1 << 2], [1, 1 | 1 << 2]]
    unit = {"lanes": BLACK_LEADS, "first": first, "pair": pair}
    return _pack(name, TWO_STEPS, [unit], weights=weights)
