"""The area of each overprint where a halftone keeps the dots of different inks apart."""

import numpy as np

from microrip.colour.cie import Floats

_TINY = 1e-12


def joint_weights(amounts: Floats) -> Floats:
    """Like `corner_weights`, for CMY or CMYK.

    Cyan, magenta and black overlap no more than their sum forces them to, and yellow first fills
    the places that have the fewest of them.
    """
    if amounts.shape[1] == 3:
        return joint_weights(np.pad(amounts, ((0, 0), (0, 1))))[:, ::2]
    dark = amounts[:, (0, 1, 3)]
    fewest, fuller = np.divmod(dark.sum(axis=1).reshape(-1, 1, 1, 1), 1)
    yellow = amounts[:, 2].reshape(fewest.shape)
    under_yellow = np.where(
        np.indices((2, 2, 2)).sum(axis=0) <= fewest,
        np.minimum(yellow / (1 - fuller), 1),
        np.maximum(yellow - (1 - fuller), 0) / (fuller + _TINY),
    )
    areas = _dark_areas(dark)
    return np.stack([areas * (1 - under_yellow), areas * under_yellow], 3).reshape(-1, 16)


def _dark_areas(dark: Floats) -> Floats:
    """[point, cyan, magenta, black]"""
    total = dark.sum(axis=1, keepdims=True)
    second, third = np.roll(dark, 1, axis=1), np.roll(dark, 2, axis=1)
    # With a total between 1 and 2, whichever are rarer, pairs or lone dots, fall as by chance.
    paired = np.clip(total - 1, 0, 1)
    few_pairs = paired * _shares((1 - dark) * second * third)
    few_alone = (1 - paired) * _shares(dark * (1 - second) * (1 - third))
    between = (1 - paired) * few_pairs + paired * (few_alone + paired - dark)
    pairs = np.where(total > 2, 1 - dark, between)  # by the ink that each lacks
    triple = np.maximum(total - 2, 0)
    alone = dark - triple - (pairs.sum(axis=1, keepdims=True) - pairs)
    areas = np.hstack([np.maximum(1 - total, 0), alone, pairs, triple])
    return areas[:, (0, 3, 2, 4, 1, 5, 6, 7)].reshape(-1, 2, 2, 2)


def _shares(parts: Floats) -> Floats:
    return parts / (parts.sum(axis=1, keepdims=True) + _TINY)
