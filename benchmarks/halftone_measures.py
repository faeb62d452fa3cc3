"""Judges a halftoner by how it prints flat tints. Lower is better in every figure."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from microrip.colour.cie import Floats, lab_to_xyz, xyz_to_lab
from microrip.files import shipped
from microrip.measurements import read_measurements

Inks = NDArray[np.uint8]  # [..., CMYK], 255 is solid
Halftoner = Callable[[Inks], Floats]  # a page -> how much of each dot each ink covers, 0 to 1

PATCH = 160  # dots
PAPER = 16  # above and to the left of each patch
SETTLED = np.s_[16:-16, 16:-16]  # the part of a patch that is judged
PATCHES_IN_A_ROW = 8
LIGHTNESS_BLUR, COLOUR_BLUR = 1.3, 2.6  # the eye, as a Gaussian's deviation in dots
WINDOW = 32  # side of the squares whose spectra are averaged
ONSET_TINT = (0, 0, 0, 3)
ONSET_STRIP = 16


@dataclass(frozen=True)
class Scores:
    grain: float  # RMS L*, mean over the mixed tints
    mottle: float  # RMS a*b*, likewise
    pattern: float  # anisotropy in dB, mean over the single-ink tints
    worst: float  # and their highest
    tone: float  # largest error of coverage, in percentage points
    onset: float  # bare lines at the top of a 1 % tint
    stray: int  # dots where none of that ink was asked for


def mixed_tints(count: int, seed: int = 0) -> Inks:
    """Random colours of every strength, with less black than colour, as in photographs."""
    dice = np.random.default_rng(seed)
    strength = dice.uniform(10, 200, (count, 1))
    return np.rint(strength * dice.random((count, 4)) ** [1, 1, 1, 4]).astype(np.uint8)


def single_tints(levels: range) -> Inks:
    """The inks take turns."""
    return np.array([level * np.eye(4)[turn % 4] for turn, level in enumerate(levels)], np.uint8)


def judge(halftoner: Halftoner, mixed: Inks, single: Inks) -> Scores:
    tints = np.vstack([ONSET_TINT, mixed, single]).astype(np.uint8)
    page, places = _lay_out(tints)
    covered = halftoner(page)
    patches = [covered[place] for place in places]
    noise = np.mean([_visible_noise(patch) for patch in patches[1 : 1 + len(mixed)]], 0)
    patterns = [_anisotropy(patch[SETTLED].sum(-1)) for patch in patches[1 + len(mixed) :]]
    coverage = np.array([patch[SETTLED].mean((0, 1)) for patch in patches])
    return Scores(
        grain=noise[0],
        mottle=noise[1],
        pattern=float(np.nanmean(patterns)),
        worst=np.nanmax(patterns),
        tone=100 * np.abs(coverage - tints / 255).max(),
        onset=_onset(patches[0].sum(-1)),
        stray=int(np.count_nonzero(covered[page == 0])),
    )


def _lay_out(tints: Inks) -> tuple[Inks, list[tuple[slice, slice]]]:
    pitch = PAPER + PATCH
    cells = [divmod(index, PATCHES_IN_A_ROW) for index in range(len(tints))]
    page = np.zeros(((cells[-1][0] + 1) * pitch, PATCHES_IN_A_ROW * pitch, 4), np.uint8)
    places = [
        np.s_[y * pitch + PAPER : (y + 1) * pitch, x * pitch + PAPER : (x + 1) * pitch]
        for y, x in cells
    ]
    for place, tint in zip(places, tints, strict=True):
        page[place] = tint
    return page, places


@functools.cache
def _overprints() -> Floats:
    """[c, m, y, k] -> the XYZ of those inks printed solid on each other."""
    data = read_measurements([shipped("measurements/FOGRA39L.ti3")])
    assert data.lab is not None
    solids = [data.lab[(data.device == inks).all(1)].mean(0) for inks in product((0, 1), repeat=4)]
    return lab_to_xyz(solids).reshape(2, 2, 2, 2, 3)


def light_from(covered: Floats) -> Floats:
    """The XYZ of each dot. Dots are squares that do not spread; a small drop covers a part."""
    shares = np.moveaxis(np.stack([1 - covered, covered], -1), -2, 0)
    return np.einsum("...c,...m,...y,...k,cmykt->...t", *shares, _overprints(), optimize=True)


def _visible_noise(patch: Floats) -> tuple[float, float]:
    light = light_from(patch)

    def variance(blur: float) -> Floats:
        seen = ndimage.gaussian_filter(light, blur, axes=(0, 1))[SETTLED]
        return xyz_to_lab(seen).var((0, 1))

    return variance(LIGHTNESS_BLUR)[0] ** 0.5, variance(COLOUR_BLUR)[1:].sum() ** 0.5


def _anisotropy(dots: Floats) -> float:
    """How unevenly power lies around each ring of the spectrum; white noise gives -12 dB."""
    corners = range(0, len(dots), WINDOW)
    windows = [dots[y : y + WINDOW, x : x + WINDOW] for y, x in product(corners, corners)]
    power = np.mean(np.abs(np.fft.fft2(windows)) ** 2, 0)
    cycles = np.minimum(np.arange(WINDOW), WINDOW - np.arange(WINDOW))
    radius = np.rint(np.hypot(cycles, cycles[:, None])).astype(int)
    weights, unevenness = [], []
    for ring in range(2, radius.max()):  # the innermost and the last have too few points
        values = power[radius == ring]
        if values.any():
            weights.append(values.sum())
            unevenness.append(values.var() / values.mean() ** 2)
    if not weights:
        return np.nan  # a flat tone or a perfect chequer, which has no power in these rings
    return 10 * np.log10(np.average(unevenness, weights=weights))


def _onset(dots: Floats) -> float:
    strips = np.split(dots, PATCH // ONSET_STRIP, axis=1)
    return float(np.median([min(np.nonzero(strip)[0], default=PATCH) for strip in strips]))
