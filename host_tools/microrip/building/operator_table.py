"""A table from an operator's settings alone, in the eight steps of a drum scanner."""

import colorsys

import numpy as np

from microrip.building.recipe import OperatorKeys, SelectiveKeys
from microrip.colour.cie import Floats
from microrip.colour.curves import Shape, shaped

_HUES = ("red", "yellow", "green", "cyan", "blue", "magenta")
_LUMA = np.array([0.3, 0.59, 0.11])
# Fitted to the virtual press under the default halftone. An RGB driver or one ink needs none of it.
_PROCESS_INKS = OperatorKeys(
    grey_balance=[55.0, 37.0, 45.0],
    selective=[
        SelectiveKeys(hue="red", add=[0.0, 40.0, 5.0, 0.0]),
        SelectiveKeys(hue="yellow", add=[0.0, -5.0, 30.0, 0.0]),
        SelectiveKeys(hue="green", add=[-15.0, -25.0, 45.0, 0.0]),
        SelectiveKeys(hue="cyan", add=[-25.0, -20.0, 25.0, 0.0]),
        SelectiveKeys(hue="blue", add=[15.0, 10.0, -80.0, 0.0]),
        SelectiveKeys(hue="magenta", add=[25.0, 20.0, -50.0, 0.0]),
    ],
    highlight_dots=[3.0, 2.0, 2.0, 0.0],
    shadow_dots=[100.0, 96.0, 96.0, 100.0],
)
_PLAIN = OperatorKeys(
    grey_balance=[50.0] * 3, selective=[], highlight_dots=[2.0] * 4, shadow_dots=[100.0] * 4
)


def with_defaults(keys: OperatorKeys, inks: str) -> OperatorKeys:
    """Fills in the keys whose defaults depend on the inks."""
    usual = _PROCESS_INKS if inks in ("CMY", "CMYK") else _PLAIN
    return keys.model_copy(
        update={key: getattr(usual, key) for key, set_to in keys if set_to is None}
    )


def operator_amounts(keys: OperatorKeys, black_curve: Shape, inks: str, rgb: Floats) -> Floats:
    """Ink amounts[..., ink] for rgb[..., 3] from 0 to 1."""
    keys = with_defaults(keys, inks)
    highlight, shadow = np.array(keys.highlight) / 255, np.array(keys.shadow) / 255
    flat = rgb.reshape(-1, 3)

    normalised = np.clip((highlight - flat) / (highlight - shadow), 0, 1)
    colours = _tone(keys, normalised)
    low, spread = colours.min(axis=1, keepdims=True), np.ptp(colours, axis=1, keepdims=True)
    black = np.zeros_like(low)
    if inks == "CMYK":
        colours = np.clip(colours - keys.ucr * low**2 * _greyness(spread, keys.ucr_width), 0, 1)
        black = shaped(black_curve, low) * _greyness(spread, keys.black_width)
    elif inks == "K":
        black = colours @ _LUMA[:, None]
    colours = colours ** (np.log(np.array(keys.grey_balance) / 100) / np.log(0.5))
    amounts = np.column_stack([colours, black]) + _selective(keys.selective or [], normalised)
    # Above the highlight its dots fade out, so that white stays bare.
    fade = np.where(flat < highlight, 1, (1 - flat) / np.maximum(1 - highlight, 1e-9))
    first = np.array(keys.highlight_dots) / 100 * np.column_stack([fade, fade.max(axis=1)])
    amounts = first + amounts.clip(0, 1) * (np.array(keys.shadow_dots) / 100 - first)
    return (amounts[:, 3:] if inks == "K" else amounts[:, : len(inks)]).reshape(*rgb.shape[:-1], -1)


def _tone(keys: OperatorKeys, values: Floats) -> Floats:
    """The base curve, plus bumps that peak at the quarter, middle and three-quarter tones."""
    toned = shaped(keys.tone_curve, values)
    for quarter, change in enumerate(keys.tone_corrections, 1):
        peak = quarter / 4
        bump = (values / peak) ** quarter * ((1 - values) / (1 - peak)) ** (4 - quarter)
        toned = toned + change / 100 * bump
    return np.clip(toned, 0, 1)


def _greyness(spread: Floats, width: float) -> Floats:
    """1 for greys, easing to 0 where the channels are `width` apart."""
    return np.cos(np.minimum(spread / width, 1) * np.pi / 2) ** 2


def _selective(corrections: list[SelectiveKeys], densities: Floats) -> Floats:
    hue, lightness, _ = np.vectorize(colorsys.rgb_to_hls, otypes="ddd")(*(1 - densities.T))
    saturation = np.ptp(densities, axis=1)
    light = np.clip(2 * lightness - 0.5, 0, 1)
    tones = {"all": 1.0, "light": light, "dark": 1 - light}
    added = np.zeros((len(densities), 4))
    for correction in corrections:
        sectors_away = np.abs((6 * hue - _HUES.index(correction.hue) + 3) % 6 - 3)
        weight = np.maximum(1 - sectors_away, 0) * saturation * tones[correction.tones]
        added += np.outer(weight, correction.add) / 100
    return added
