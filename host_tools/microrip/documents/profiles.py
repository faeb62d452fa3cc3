"""From an image's own colour space to sRGB."""

import io
from itertools import product

import numpy as np
from PIL import Image, ImageCms

_MODES = {"GRAY": "L", "RGB ": "RGB", "CMYK": "CMYK"}
_PROBE = np.array([list(product((0, 8, 32, 64, 128, 192, 255), repeat=3))], np.uint8)


def apply_profile(image: Image.Image, embedded: bytes) -> Image.Image | None:
    """Grey stays grey, the rest becomes RGB. None if the profile is damaged or does not fit."""
    try:
        profile = ImageCms.ImageCmsProfile(io.BytesIO(embedded))
        mode = _MODES.get(profile.profile.xcolor_space)
        if mode is None or (mode == "CMYK") != (image.mode == "CMYK"):
            return None
        # Paper stays paper and the darkest colour becomes black, so that text prints solid.
        transform = ImageCms.buildTransform(
            profile,
            ImageCms.createProfile("sRGB"),
            mode,
            "RGB",
            ImageCms.Intent.RELATIVE_COLORIMETRIC,
            ImageCms.Flags.BLACKPOINTCOMPENSATION
            | (ImageCms.Flags.NOOPTIMIZE if mode == "L" else ImageCms.Flags.NONE),
        )
    except (OSError, ValueError, ImageCms.PyCMSError):
        return None
    if mode == "L" or image.mode == "L":
        ramp = Image.frombytes("L", (256, 1), bytes(range(256))).convert(mode)
        greys = transform.apply(ramp).getchannel("G").tobytes()
        return image.point(list(greys) * len(image.mode))
    if mode == "RGB" and _is_srgb(transform):
        return image
    return transform.apply(image)


def _is_srgb(transform: ImageCms.ImageCmsTransform) -> bool:
    """The many sRGB profiles differ by rounding, which should change no pixel."""
    result = np.asarray(transform.apply(Image.fromarray(_PROBE)), int)
    return bool(np.abs(result - _PROBE).max() <= 1)
