"""What every measurement file comes down to."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Measurements:
    """One row for each patch, in the file's order. Repeated patches stay as rows."""

    source: str
    inks: str  # "CMYK", "CMY", "RGB" or "K"
    names: tuple[str, ...]
    device: Floats  # [n, len(inks)], 0..1; RGB 1 is white, ink 1 is solid
    lab: Floats | None  # [n, 3], absolute, D50, 2 degrees
    densities: Floats | None = None  # [n, k]
    ink_limit: float | None = None  # percent
    warnings: tuple[str, ...] = ()
