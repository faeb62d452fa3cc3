"""The virtual laser engine: pulses of a width and a place become toner on the drum."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from microrip_firmware.rom_format import (
    AMOUNT_FULL,
    PULSE_CENTRE,
    PULSE_RIGHT,
    PULSE_WIDTH_MASK,
)


def toner_by_code(exposure: Sequence[int]) -> NDArray[np.floating]:
    """[code] -> the share of its dot that a pulse covers. `exposure` is by pulse width."""
    widths = np.minimum(np.arange(256) & PULSE_WIDTH_MASK, len(exposure) - 1)
    return np.minimum(np.asarray(exposure)[widths] / AMOUNT_FULL, 1)


def exposed(codes: NDArray[np.uint8], exposure: Sequence[int]) -> NDArray[np.uint8]:
    """Toner, 0 to 255, from the middle of each dot to the middle of the next.

    Pulses join across the edges between dots, so a pixel that straddles the edge shows them.
    """
    toner = toner_by_code(exposure)
    place = np.arange(256) & ~PULSE_WIDTH_MASK
    from_left = np.minimum(toner, 0.5)
    left_half = np.select(
        [place == PULSE_CENTRE, place == PULSE_RIGHT], [toner / 2, toner - from_left], from_left
    )
    left, right = ((255 * half).astype(np.float32) for half in (left_half, toner - left_half))
    following = np.pad(codes[:, 1:], ((0, 0), (0, 1), (0, 0)))
    straddling = right[codes] + left[following]
    straddling[:, -1] += right[codes[:, -1]]  # the last dot has no neighbour: mirror it
    return np.rint(straddling).astype(np.uint8)
