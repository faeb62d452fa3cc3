"""The coefficients of automatic masking."""

import numpy as np

from microrip.rom import Masking

_GREY_BELOW, _COLOUR_FROM = 4, 8  # mean spreads; between them the correction fades in
_VIVID_SPREAD = 160
_VIVID_SHARE = 5  # 256ths


def masking_table(
    target: float = 35, density_range: float = 2.0, most: float = 0.6, least: float = 0.0
) -> Masking:
    """Masking scales the mean of max - min by 1 + 3 alpha. Choose alpha to reach `target`.

    `target` counts 8-bit steps over a density range of 2.0. A negative `least` lets garish
    pictures be toned down, so only with `least` >= 0 are pictures with vivid areas left alone.
    """
    spread = np.arange(256) * density_range / 2
    alpha = np.clip((target / np.maximum(spread, 1) - 1) / 3, least, most)
    alpha *= np.clip((spread - _GREY_BELOW) / (_COLOUR_FROM - _GREY_BELOW), 0, 1)
    share = _VIVID_SHARE if least >= 0 else 255
    return Masking(np.rint(alpha * 256).astype(np.int16), _VIVID_SPREAD, share)
