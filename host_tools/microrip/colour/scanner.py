"""Calibration curves that make a scanned chart read its known values."""

import numpy as np
from numpy.typing import NDArray

from microrip.colour import cie
from microrip.colour.curves import fit_rising
from microrip.colour.lattice import RAMP
from microrip.errors import UserError
from microrip.measurements import Measurements

_FEWEST_PATCHES = 6
_GREYISH = 6.0  # chroma; curves cannot mend a scanner's colours, so its greys count most


def scanner_calibration(chart: Measurements) -> NDArray[np.uint8]:
    """[channel, scanner value] -> density. The chart's paper becomes density 0."""
    if chart.inks != "RGB":
        raise UserError(f"{chart.source}: a scanned chart needs RGB values, not {chart.inks}")
    if len(chart.device) < _FEWEST_PATCHES:
        raise UserError(f"{chart.source}: too few patches: a scanner needs {_FEWEST_PATCHES}")
    if chart.lab is not None:
        paper = np.argmax(chart.lab[:, 0] - cie.chroma(chart.lab))
        lab = cie.relative_to(chart.lab[paper], chart.lab)
    elif chart.densities is not None:
        # Red, green and blue filters come first; one column serves for all three.
        densities = (
            chart.densities[:, :3] if chart.densities.shape[1] > 2 else chart.densities[:, :1]
        )
        paper = np.argmin(densities.sum(axis=1))
        light = 10 ** (densities[paper] - densities) * np.ones(3)
        lab = cie.xyz_to_lab(light @ cie.SRGB_TO_XYZ.T)
    else:
        raise UserError(f"{chart.source}: has neither colours nor densities")
    known = np.clip(cie.lab_to_srgb(lab), 0, 1)
    weights = 0.02 + 1 / (1 + (cie.chroma(lab) / _GREYISH) ** 2)
    curves = []
    for scanned, wanted in zip(chart.device.T, known.T, strict=True):
        if np.ptp(scanned) < 0.2 or np.corrcoef(scanned, wanted)[0, 1] < 0.5:
            raise UserError(f"{chart.source}: the RGB values do not follow the readings")
        curve = fit_rising(scanned, wanted, weights, stiffness=0.5)
        curve /= np.interp(scanned[paper], RAMP, curve)
        curves.append(np.interp(np.arange(256) / 255, RAMP, curve))
    return np.rint(255 * np.clip(1 - np.array(curves), 0, 1)).astype(np.uint8)
