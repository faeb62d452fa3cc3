"""Judges of colour that share no code with microrip's model: LittleCMS, ArgyllCMS and a spline."""

import ctypes
import re
import subprocess
import warnings
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import _imagingcms
from scipy.interpolate import RBFInterpolator

from microrip.measurements import Measurements

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # it lists its optional parts that are not installed
    import colour

Floats = NDArray[np.float64]

PERCEPTUAL, RELATIVE, ABSOLUTE = 0, 1, 3
# LittleCMS's number for each colour space, its channels, and the value of a full channel.
_SPACES = {
    "K": (3, 1, 1),
    "RGB": (4, 3, 1),
    "CMY": (5, 3, 100),
    "CMYK": (6, 4, 100),
    "Lab": (10, 3, 1),
}
_DOUBLES, _NO_OPTIMISATION = 1 << 22, 0x100
_D50 = np.array([0.9642, 1.0, 0.8249])


def delta_e(first: ArrayLike, second: ArrayLike) -> Floats:
    return np.asarray(colour.delta_E(first, second, method="CIE 2000"), float)


def to_xyz(lab: ArrayLike) -> Floats:
    return np.asarray(colour.Lab_to_XYZ(lab, colour.XYZ_to_xy(_D50)), float)


def to_lab(xyz: ArrayLike) -> Floats:
    return np.asarray(colour.XYZ_to_Lab(xyz, colour.XYZ_to_xy(_D50)), float)


def littlecms(
    values: ArrayLike, spaces: tuple[str, str], profile: bytes | None, intent: int = RELATIVE
) -> Floats:
    """Between "Lab" and a profile's device values (0 to 1), in floating point. None is sRGB.

    Pillow's own calls stop at 8 bits, so this goes straight to the library that it carries.
    """
    library = ctypes.CDLL(_imagingcms.__file__)

    def handle(function: str, *arguments: object) -> ctypes.c_void_p:
        getattr(library, function).restype = ctypes.c_void_p
        if not (address := getattr(library, function)(*arguments)):
            raise ValueError(f"LittleCMS refused {function}")
        return ctypes.c_void_p(address)

    lab = handle("cmsCreateLab4Profile", None)
    device = (
        handle("cmsOpenProfileFromMem", profile, len(profile))
        if profile
        else handle("cmsCreate_sRGBProfile")
    )
    ends: list[object] = []
    for space in spaces:
        number, channels, _ = _SPACES[space]
        ends += [lab if space == "Lab" else device, _DOUBLES | number << 16 | channels << 3]
    transform = handle("cmsCreateTransform", *ends, intent, _NO_OPTIMISATION)
    (_, _, full_in), (_, channels, full_out) = (_SPACES[space] for space in spaces)
    given = np.ascontiguousarray(np.asarray(values, float) * full_in)
    found = np.empty((len(given), channels))
    library.cmsDoTransform(transform, given.ctypes, found.ctypes, len(given))
    library.cmsDeleteTransform(transform)
    for opened in (lab, device):
        library.cmsCloseProfile(opened)
    return found / full_out


def srgb_lab(pixels: ArrayLike) -> Floats:
    return littlecms(np.asarray(pixels) / 255, ("RGB", "Lab"), None)


def ti3_text(chart: Measurements) -> str:
    assert chart.lab is not None
    fields = [f"{chart.inks}_{ink}" for ink in chart.inks]
    rows = np.column_stack([100 * chart.device, chart.lab])
    return "\n".join(
        [
            'CTI3\nDEVICE_CLASS "OUTPUT"',
            f'COLOR_REP "{chart.inks.replace("RGB", "iRGB")}_LAB"',
            f"NUMBER_OF_FIELDS {len(fields) + 4}\nBEGIN_DATA_FORMAT",
            " ".join(["SAMPLE_ID", *fields, "LAB_L LAB_A LAB_B"]),
            f"END_DATA_FORMAT\nNUMBER_OF_SETS {len(rows)}\nBEGIN_DATA",
            *(" ".join([str(n), *(f"{v:.4f}" for v in row)]) for n, row in enumerate(rows, 1)),
            "END_DATA\n",
        ]
    )


def argyll_profile(chart: Measurements, folder: Path) -> bytes:
    """`colprof -qh`, with the least effort on the tables from Lab, which a model does not use."""
    (folder / "peer.ti3").write_text(ti3_text(chart))
    subprocess.run(["colprof", "-qh", "-bn", "peer"], cwd=folder, check=True, capture_output=True)
    return (folder / "peer.icc").read_bytes()


def argyll_mean_error(profile: bytes, chart: Measurements, folder: Path) -> float:
    (folder / "check.ti3").write_text(ti3_text(chart))
    (folder / "check.icc").write_bytes(profile)
    command = ["profcheck", "-k", "-Ia", "check.ti3", "check.icc"]
    said = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout
    return float(re.findall(r"avg\. = ([\d.]+)", said)[0])


class SplinePress:
    """A quintic spline through every patch of a large and smooth chart, such as FOGRA39L."""

    def __init__(self, chart: Measurements) -> None:
        assert chart.lab is not None
        device, first = np.unique(chart.device, axis=0, return_index=True)
        roots = np.sqrt(to_xyz(chart.lab[first]))
        self._spline = RBFInterpolator(device, roots, kernel="quintic", degree=3, smoothing=1e-5)
        self._paper = self._spline(np.zeros((1, device.shape[1]))) ** 2

    def absolute(self, amounts: Floats) -> Floats:
        return to_lab(self._spline(amounts) ** 2)

    def relative(self, amounts: Floats) -> Floats:
        return to_lab(self._spline(amounts) ** 2 / self._paper * _D50)
