"""Three bands of light in one 64-bit word, for exact sums and a third of the look-ups."""

import numpy as np
from numpy.typing import NDArray

from microrip_emulator.press.light import BRIGHTEST, Bands

_FIELD_BITS = 21
_FIELD_MASK = (1 << _FIELD_BITS) - 1

Words = NDArray[np.int64]


def packed(bands: Bands, terms: int) -> Words:
    """Scaled so that a sum of `terms` words cannot carry from one band into the next."""
    fields = np.rint(np.clip(bands, 0, BRIGHTEST) * _unit(terms)).astype(np.int64)
    return (fields << np.arange(3) * _FIELD_BITS).sum(-1)


def mean_of(sums: Words, terms: int) -> Bands:
    """The mean of the `terms` packed values in each sum."""
    bands = np.empty((*sums.shape, 3), np.float32)
    for band in range(3):
        bands[..., band] = sums >> band * _FIELD_BITS & _FIELD_MASK
    bands /= _unit(terms) * terms
    return bands


def _unit(terms: int) -> int:
    return _FIELD_MASK // (terms * BRIGHTEST)
