"""Spaces to map gamuts in. Each keeps L* and has straight lines of constant hue."""

from collections.abc import Callable
from functools import partial

import numpy as np

from microrip.colour import cie
from microrip.colour.cie import Floats

Space = Callable[[Floats], Floats]  # from Lab

_PALE = cie.from_polar(50, 1, np.linspace(-np.pi, np.pi, 360, endpoint=False))
# Bjorn Ottosson's Oklab: linear sRGB to cone responses, and their cube roots to a and b.
_SRGB_TO_CONES = np.array(
    [
        [0.4122214708, 0.5363325363, 0.0514459929],
        [0.2119034982, 0.6806995451, 0.1073969566],
        [0.0883024619, 0.2817188376, 0.6299787005],
    ]
)
_CONES_TO_OPPONENTS = np.array(
    [[1.9779984951, -2.4285922050, 0.4505937099], [0.0259040371, 0.7827717662, -0.8086757660]]
)


def oklab_hue(lab: Floats) -> Floats:
    cones = cie.lab_to_xyz(lab) @ (_SRGB_TO_CONES @ cie.XYZ_TO_SRGB).T
    # CIELAB's root has a straight foot, so that colours near black keep a sound hue.
    a, b = np.moveaxis(cie.lab_root(cones) @ _CONES_TO_OPPONENTS.T, -1, 0)
    return np.arctan2(b, a)


def luv(lab: Floats) -> Floats:
    def chromaticity(xyz: Floats) -> Floats:
        return xyz[..., :2] * [4, 9] / np.maximum(xyz @ [1, 15, 3], 1e-9)[..., None]

    lightness = lab[..., :1]
    shift = chromaticity(np.maximum(cie.lab_to_xyz(lab), 0)) - chromaticity(cie.D50)
    return np.concatenate([lightness, 13 * np.maximum(lightness, 0) * shift], -1)


def _straightened(space: Space, lab: Floats) -> Floats:
    """The space, with each colour turned to the hue that it has there when pale.

    In plain CIELAB or CIELUV a blue that loses chroma at constant hue turns purple.
    """
    pale_seen, seen = oklab_hue(_PALE), oklab_hue(lab)
    turns = cie.hue_turn(pale_seen, cie.hue(space(_PALE)))
    hue = seen + np.interp(seen, pale_seen, turns, period=2 * np.pi)
    return cie.from_polar(lab[..., 0], cie.chroma(space(lab)), hue)


SPACES: dict[str, Space] = {
    "cielab": partial(_straightened, lambda lab: lab),
    "cieluv": partial(_straightened, luv),
}
