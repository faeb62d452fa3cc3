"""Reflectance spectra to XYZ under D50, for the 2 degree observer."""

import warnings
from functools import cache

import numpy as np

from microrip.colour.cie import D50
from microrip.measurements.patches import Floats

_VISIBLE = np.arange(360.0, 781.0)
NEEDED_RANGE = (420, 680)
WIDEST_STEP = 40


def covers_visible(wavelengths: Floats) -> bool:
    low, high = NEEDED_RANGE
    steps = np.diff(wavelengths)[(wavelengths[1:] > low) & (wavelengths[:-1] < high)]
    return bool(wavelengths[0] <= low and wavelengths[-1] >= high and steps.max() <= WIDEST_STEP)


def spectra_to_xyz(wavelengths: Floats, reflectances: Floats) -> Floats:
    """A cubic through the rising wavelengths, level beyond its ends, summed at every nanometre."""
    from scipy.interpolate import CubicSpline

    # Names round a step such as 3.33 nm to whole numbers.
    even = np.linspace(wavelengths[0], wavelengths[-1], len(wavelengths))
    if np.abs(even - wavelengths).max() <= 0.5:
        wavelengths = even
    shares = CubicSpline(wavelengths, np.eye(len(wavelengths)))
    weights = shares(np.clip(_VISIBLE, wavelengths[0], wavelengths[-1])).T @ _weights()
    return reflectances @ weights


@cache
def _weights() -> Floats:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it lists its optional parts that are not installed
        from colour import MSDS_CMFS, SDS_ILLUMINANTS

    light = SDS_ILLUMINANTS["D50"]
    power = np.interp(_VISIBLE, light.wavelengths, light.values)
    weights = power[:, None] * MSDS_CMFS["CIE 1931 2 Degree Standard Observer"][_VISIBLE]
    return weights * D50 / weights.sum(axis=0)
