"""The reference model of halftoning: picks the method that a ROM's halftone names."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from microrip.reference.halftone_stepped import stepped_halftone
from microrip.rom.tables import Halftone
from microrip_firmware.halftone_format import STEPPED


def halftone(amounts: NDArray[Any], table: Halftone) -> NDArray[np.uint8]:
    """[line, dot, lane] amounts of 0 to AMOUNT_FULL -> levels of 0 to 2^bits - 1."""
    method = {STEPPED: stepped_halftone}[table.method]
    return method(np.asarray(amounts, np.int64), table.tables)
