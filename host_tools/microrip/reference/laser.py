"""Laser codes."""

import numpy as np

from microrip.reference.colour import Integers
from microrip.rom import Laser
from microrip_firmware.rom_format import AMOUNT_FULL, PULSE_CENTRE, PULSE_LEFT, PULSE_RIGHT

_BAYER = np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]])


def laser_codes(amounts: Integers, laser: Laser) -> Integers:
    y, x = np.arange(len(amounts))[:, None, None], np.arange(amounts.shape[1])[:, None]
    shorter, longer, sixteenths = np.moveaxis(laser.pulses[amounts + 8 >> 4], -1, 0)
    width = np.where(sixteenths > _BAYER[y % 4, x % 4], longer, shorter)

    padded = np.pad(amounts, ((0, 0), (1, 1), (0, 0)))
    left, right = padded[:, :-2], padded[:, 2:]
    at_edge = abs(right - left) > AMOUNT_FULL // 8
    leans_right = np.where(at_edge, right > left, x % 2 == 0)
    place = np.where(
        left + right == 0, PULSE_CENTRE, np.where(leans_right, PULSE_RIGHT, PULSE_LEFT)
    )
    return np.where(width > 0, width | place, 0)
