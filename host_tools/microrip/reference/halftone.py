"""The reference model of halftoning: picks the method that a ROM's halftone names."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from microrip.reference.halftone_smooth import smooth_halftone
from microrip.reference.halftone_stepped import stepped_halftone
from microrip.rom.tables import Halftone
from microrip_firmware.halftone_format import SMOOTH, STEPPED


def halftone(amounts: NDArray[Any], table: Halftone) -> NDArray[np.uint8]:
    """[line, dot, lane] amounts of 0 to AMOUNT_FULL -> levels of 0 to 2^bits - 1."""
    method = {SMOOTH: smooth_halftone, STEPPED: stepped_halftone}[table.method]
    return method(np.asarray(amounts, np.int64), table.tables)
