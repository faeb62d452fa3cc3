"""Light in three bands, the Bradford cone responses, and the ways into and out of them."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bands = NDArray[np.floating]  # [..., 3]; 1 is the white that the values refer to

D50 = np.array([0.96422, 1.0, 0.82521])
_BRADFORD = np.array(
    [[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]]
)
_XYZ_TO_BANDS = _BRADFORD / (_BRADFORD @ D50)[:, None]
_BANDS_TO_XYZ = np.linalg.inv(_XYZ_TO_BANDS)
_SRGB_TO_XYZ = np.array(  # adapted to D50
    [
        [0.4360747, 0.3850649, 0.1430804],
        [0.2225045, 0.7168786, 0.0606169],
        [0.0139322, 0.0971045, 0.7141733],
    ]
)
_BANDS_TO_SRGB = np.linalg.inv(_XYZ_TO_BANDS @ _SRGB_TO_XYZ).astype(np.float32)
_KNEE = 6 / 29
_DARKEST = 1e-4
BRIGHTEST = 2  # some inks outshine the paper in one band

_STEPS = 8191  # of linear light: under half a code apart, even next to black
_linear = np.linspace(0, 1, _STEPS + 1)
_ENCODED = np.rint(
    255 * np.where(_linear < 0.0031308, 12.92 * _linear, 1.055 * _linear ** (1 / 2.4) - 0.055)
).astype(np.uint8)


def bands_from_lab(lab: ArrayLike) -> Bands:
    lightness, a, b = np.moveaxis(np.asarray(lab, float), -1, 0)
    middle = (lightness + 16) / 116
    roots = np.stack([middle + a / 500, middle, middle - b / 200], -1)
    xyz = D50 * np.where(roots > _KNEE, roots**3, 3 * _KNEE**2 * (roots - 4 / 29))
    return np.maximum(xyz @ _XYZ_TO_BANDS.T, _DARKEST)


def xyz_from_bands(bands: Bands) -> NDArray[np.floating]:
    return bands @ _BANDS_TO_XYZ.T


def luminance(bands: Bands) -> NDArray[np.floating]:
    """[..., 1], never zero."""
    return bands @ _BANDS_TO_XYZ[1, :, None].astype(np.float32) + _DARKEST


def lab_from_xyz(xyz: NDArray[np.floating]) -> NDArray[np.floating]:
    ratio = xyz / D50
    roots = np.where(ratio > _KNEE**3, np.cbrt(ratio), ratio / (3 * _KNEE**2) + 4 / 29)
    x, y, z = np.moveaxis(roots, -1, 0)
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], -1)


def srgb_from_bands(bands: Bands) -> NDArray[np.uint8]:
    """Bands that refer to the paper, on a screen whose white stands for the paper."""
    steps = bands.reshape(-1, 3) @ (_BANDS_TO_SRGB.T * _STEPS)
    np.clip(steps + 0.5, 0, _STEPS, out=steps)
    return _ENCODED[steps.astype(np.uint16)].reshape(bands.shape)


def blurred(image: NDArray[np.floating], reach: int = 1) -> NDArray[np.floating]:
    """A binomial blur of [line, dot, channel]."""
    wide = np.pad(image, ((reach, reach), (reach, reach), (0, 0)), mode="edge")
    for _ in range(2 * reach):
        wide = wide[1:] + wide[:-1]
        wide = wide[:, 1:] + wide[:, :-1]
    return wide / 16**reach
