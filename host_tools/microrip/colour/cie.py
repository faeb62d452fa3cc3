"""CIE conversions under D50. XYZ and RGB run from 0 to 1; the last axis holds the channels.

Printing a proof needs these, and colour-science takes a second to load, so only the colour
difference comes from there.
"""

import warnings

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

# Linear sRGB to XYZ, adapted to D50 by Bradford's method, as in an ICC sRGB profile.
SRGB_TO_XYZ = np.array(
    [
        [0.436041, 0.385113, 0.143046],
        [0.222485, 0.716905, 0.060610],
        [0.013920, 0.097067, 0.713913],
    ]
)
XYZ_TO_SRGB = np.linalg.inv(SRGB_TO_XYZ)
D50 = SRGB_TO_XYZ.sum(axis=1)
# Inks mix more simply in narrow bands than in X, Y and Z. These are Bradford's cone responses.
_CONES = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
XYZ_TO_BANDS = _CONES / (_CONES @ D50)[:, None]
# Lab = ROOTS_TO_LAB @ lab_root(XYZ / D50) - LAB_OFFSET
ROOTS_TO_LAB = np.array([[0.0, 116, 0], [500, -500, 0], [0, 200, -200]])
LAB_OFFSET = np.array([16.0, 0, 0])
_KNEE = 6 / 29


def lab_root(ratio: Floats) -> Floats:
    return np.where(ratio > _KNEE**3, np.cbrt(ratio), ratio / (3 * _KNEE**2) + 4 / 29)


def lab_root_slope(ratio: Floats) -> Floats:
    return 1 / (3 * np.maximum(np.cbrt(ratio), _KNEE) ** 2)


def xyz_to_lab(xyz: ArrayLike) -> Floats:
    return lab_root(np.asarray(xyz) / D50) @ ROOTS_TO_LAB.T - LAB_OFFSET


def lab_to_xyz(lab: ArrayLike) -> Floats:
    roots = (np.asarray(lab) + LAB_OFFSET) @ np.linalg.inv(ROOTS_TO_LAB).T
    return np.where(roots > _KNEE, roots**3, (roots - 4 / 29) * 3 * _KNEE**2) * D50


def decode_srgb(encoded: ArrayLike) -> Floats:
    """To linear light. Both directions carry on beyond 0 and 1."""
    value = np.asarray(encoded, float)
    return np.where(value > 0.04045, ((np.abs(value) + 0.055) / 1.055) ** 2.4, value / 12.92)


def encode_srgb(linear: ArrayLike) -> Floats:
    value = np.asarray(linear, float)
    return np.where(value > 0.0031308, 1.055 * np.abs(value) ** (1 / 2.4) - 0.055, value * 12.92)


def srgb_to_lab(rgb: ArrayLike) -> Floats:
    return xyz_to_lab(decode_srgb(rgb) @ SRGB_TO_XYZ.T)


def lab_to_srgb(lab: ArrayLike) -> Floats:
    """Colours outside sRGB are not clipped."""
    return encode_srgb(lab_to_xyz(lab) @ XYZ_TO_SRGB.T)


def relative_to(white: Floats, lab: ArrayLike) -> Floats:
    """ICC's media-relative colours: the Lab colour `white` becomes (100, 0, 0)."""
    return xyz_to_lab(lab_to_xyz(lab) * (D50 / lab_to_xyz(white)))


def absolute_on(white: Floats, lab: ArrayLike) -> Floats:
    return xyz_to_lab(lab_to_xyz(lab) * (lab_to_xyz(white) / D50))


def chroma(lab: Floats) -> Floats:
    return np.hypot(lab[..., 1], lab[..., 2])


def hue(lab: Floats) -> Floats:
    """In radians."""
    return np.arctan2(lab[..., 2], lab[..., 1])


def hue_turn(start: Floats, end: Floats) -> Floats:
    """The shorter way round."""
    return (end - start + np.pi) % (2 * np.pi) - np.pi


def from_polar(lightness: ArrayLike, chromas: ArrayLike, hues: ArrayLike) -> Floats:
    parts = np.broadcast_arrays(lightness, chromas * np.cos(hues), chromas * np.sin(hues))
    return np.stack(parts, -1)


def delta_e(first: ArrayLike, second: ArrayLike) -> Floats:
    """CIEDE2000."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it lists its optional parts that are not installed
        from colour.difference import delta_E_CIE2000

    return np.asarray(delta_E_CIE2000(first, second))


def polar_axes(lab: Floats) -> Floats:
    """[..., 3, 3] whose rows are the unit steps in lightness, chroma and hue at each colour."""
    angle = hue(lab)
    lighter = np.broadcast_to([1.0, 0, 0], lab.shape)
    return np.stack([lighter, from_polar(0, 1, angle), from_polar(0, 1, angle + np.pi / 2)], -2)


def visibility(lab: Floats) -> Floats:
    """[..., 3, 3] that scales a small Lab step at each colour to about its CIEDE2000 length."""
    strength = chroma(lab)
    scales = np.stack(
        [1 + 0.012 * np.abs(lab[..., 0] - 50), 1 + 0.045 * strength, 1 + 0.015 * strength], -1
    )
    stretch_a = 1.5 - 0.5 * np.sqrt(strength**7 / (strength**7 + 25.0**7))
    axes = polar_axes(lab) / scales[..., None]
    axes[..., 1] *= stretch_a[..., None]
    return axes
