"""Ink amounts on paper, by the press's table of tints."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from microrip_emulator.press.light import Bands, blurred

_FILM_CODES = 250  # for a clear film; the codes above are for tints that outshine the paper


def tint_reflectance(amounts: NDArray[np.uint8], films: Bands) -> Bands:
    """The share of the paper's light that flat tints return. `amounts` is [line, dot, ink]."""
    film = _interpolated(amounts, films)
    return film * film


def screen_reflectance(coverage: NDArray[np.uint8], films: Bands) -> Bands:
    """Dots or pulses, shaded so that from afar they have the colour of the tint they stand for."""
    smooth = np.rint(blurred(coverage.astype(np.float32))).astype(np.uint8)
    film = _interpolated(coverage, films)
    pattern = film * blurred(film) + 1e-4
    return tint_reflectance(smooth, films) * pattern / blurred(pattern)


def _interpolated(amounts: NDArray[np.uint8], films: Bands) -> Bands:
    inks = amounts.shape[2]
    places = np.linspace(0, len(films) - 1, 256)
    if inks == 1:
        ramp = np.stack([np.interp(places, np.arange(len(films)), band) for band in films.T], -1)
        return ramp.astype(np.float32).take(amounts[..., 0], axis=0)
    colours = Image.merge("RGB", [Image.fromarray(amounts[..., ink]) for ink in range(3)])
    if inks == 3:
        return _through_cube(colours, films) / np.float32(_FILM_CODES)
    # Pillow has no table of four inputs: mix the cubes on either side of each pixel's black.
    cubes = np.stack([_through_cube(colours, cube) for cube in films]).reshape(-1, 3)
    black = amounts[..., 3].ravel()
    below = np.minimum(places.astype(np.intp), len(films) - 2)
    rows = below[black] * black.size + np.arange(black.size)
    lighter = cubes.take(rows, axis=0)
    film = cubes.take(rows + black.size, axis=0).astype(np.float32)
    film -= lighter
    film *= (places - below).astype(np.float32)[black, None]
    film += lighter
    film /= _FILM_CODES
    return film.reshape(*amounts.shape[:2], 3)


def _through_cube(colours: Image.Image, cube: Bands) -> NDArray[np.uint8]:
    table = (cube * _FILM_CODES / 255).astype(np.float32).ravel()
    return np.asarray(colours.filter(ImageFilter.Color3DLUT(len(cube), table)))
