"""Overprints of solid inks that a chart leaves out, and what they probably look like."""

import numpy as np

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.lattice import even_mesh

DARKEST = 1e-4  # reflectance
_NEAR = 0.4  # in ink amounts


def overprints(inks: int) -> Floats:
    return even_mesh(2, inks).reshape(-1, inks)


def uncharted(amounts: Floats) -> np.ndarray:
    """A mask of the overprints that have no patch near them."""
    return _distances(amounts).min(axis=1) > _NEAR


def likely_bands(amounts: Floats, lab: Floats) -> Floats:
    """[overprint, band]: the nearest patch, or else its inks as filters under a surface gloss."""
    inks = amounts.shape[1]
    measured = np.maximum(cie.lab_to_xyz(lab) @ cie.XYZ_TO_BANDS.T, DARKEST)
    nearest = measured[_distances(amounts).argmin(axis=1)]
    gloss = 0.7 * measured.min()
    paper, alone = nearest[0] - gloss, nearest[1 << np.arange(inks)[::-1]] - gloss
    filtered = gloss + paper * np.exp(overprints(inks) @ np.log(alone / paper))
    return np.where(uncharted(amounts)[:, None], filtered, nearest)


def _distances(amounts: Floats) -> Floats:
    return np.linalg.norm(overprints(amounts.shape[1])[:, None] - amounts, axis=-1)
