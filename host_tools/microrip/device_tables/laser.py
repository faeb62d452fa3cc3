"""From ink amounts to a laser diode's pulse widths."""

from collections.abc import Sequence

import numpy as np

from microrip.errors import UserError
from microrip.rom import Laser
from microrip_firmware.rom_format import AMOUNT_FULL


def laser_table(
    steps: int = 32,
    threshold: float = 0.1,
    min_pulse: float = 0.1,
    response: float | Sequence[Sequence[float]] = 1.0,
) -> Laser:
    """A pulse gives no light for its first `threshold` of a dot, and is never below `min_pulse`.

    `response` maps light to ink, both 0 to 1: an exponent, or a list of [light, ink] points.
    """
    widths = np.arange(steps + 1)
    light = np.clip((widths / steps - threshold) / (1 - threshold), 0, 1)
    if isinstance(response, Sequence):
        points = np.array(sorted({(0, 0), (1, 1), *map(tuple, response)}))
        if (np.diff(points[:, 1]) < 0).any():
            raise UserError("the laser's response must not fall as the light rises")
        ink = np.interp(light, *points.T)
    else:
        ink = light**response
    exposure = np.rint(ink * AMOUNT_FULL)

    # Of widths that print the same, the shortest serves; but solid needs an unbroken beam.
    allowed = widths[(widths == 0) | (widths >= min_pulse * steps - 1e-9)]
    amounts, first = np.unique(exposure[allowed], return_index=True)
    usable = np.append(allowed[first[:-1]], steps)
    place = np.interp(np.arange(257) * 16, amounts, np.arange(len(usable)))
    below, sixteenths = np.divmod(np.rint(place * 16).astype(int), 16)
    above = np.minimum(below + (sixteenths > 0), len(usable) - 1)
    pulses = np.stack([usable[below], usable[above], sixteenths], -1)
    return Laser(steps, pulses.astype(np.uint8), exposure.astype(np.uint16))
