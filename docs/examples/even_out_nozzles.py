"""Hooks that even out a head whose nozzles, or heater dots, differ in strength."""

from array import array

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from microrip_firmware.kernels.viper_types import ptr16

# (ink, dot): how strongly it prints, where 1 is a sound one. Measure these on a flat tint.
STRENGTHS = {("K", 20): 0.8, ("K", 21): 0.9, ("C", 40): 1.25}

# For each uneven nozzle, its lane's index and its correction in 256ths.
_corrections = array("H")


def start(pixels: int, enlarge: int, inks: str) -> None:
    """Runs before each job, and may allocate."""
    global _corrections
    if enlarge != 1:
        raise ValueError("single nozzles can only be corrected with --enlarge 1")
    _corrections = array("H")
    for (ink, dot), strength in STRENGTHS.items():
        if ink in inks and dot < pixels:
            _corrections.append(4 * dot + inks.index(ink))
            _corrections.append(round(256 / strength))


@micropython.viper
def after_lut(lanes: ptr16, count: int, line: int):
    corrections = ptr16(_corrections)
    for at in range(0, int(len(_corrections)), 2):
        lane = corrections[at]
        lanes[lane] = lanes[lane] * corrections[at + 1] >> 8
