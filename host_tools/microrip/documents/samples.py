"""Each of Pillow's pixel modes as 8-bit grey, RGB or CMYK, with its transparency apart."""

import io

import numpy as np
from PIL import ExifTags, Image, PngImagePlugin, TiffImagePlugin

from microrip.errors import UserError

_PNG_DEPTH_AT = 24
_WHITE_IS_ZERO, _SIGNED = 0, 2


def colour_and_alpha(image: Image.Image, data: bytes) -> tuple[Image.Image, Image.Image | None]:
    """`data` is the file that `image` was opened from."""
    if image.format == "PNG" and "transparency" in image.info and image.mode != "P":
        return _colour(image), _keyed_alpha(image, data)
    if not image.has_transparency_data:
        return _colour(image), None
    plain = "L" if image.mode in ("L", "LA", "La") else "RGB"
    both = image if image.mode == plain + "A" else image.convert(plain + "A")
    return both.convert(plain), both.getchannel("A")


def _colour(image: Image.Image) -> Image.Image:
    if image.mode in ("L", "RGB", "CMYK"):
        return image
    if image.mode == "F" or image.mode.startswith("I"):
        return _deep_grey(image)
    return image.convert("L" if image.mode == "1" else "RGB")


def _deep_grey(image: Image.Image) -> Image.Image:
    """Pillow's own conversion clips at 255 instead of scaling."""
    tags = image.tag_v2 if isinstance(image, TiffImagePlugin.TiffImageFile) else {}
    values = np.asarray(image)
    if image.mode == "F":
        if not -0.5 < values.min() <= values.max() < 16:
            raise UserError("its floating-point values do not run from 0 to 1")
        grey = np.rint(255 * values.clip(0, 1))
    elif tags.get(ExifTags.Base.SampleFormat, (1,))[0] == _SIGNED:
        raise UserError("its values are signed, so it is unclear which is white")
    else:
        grey = values >> (tags.get(ExifTags.Base.BitsPerSample, (16,))[0] - 8)
    codes = grey.astype(np.uint8)
    inverted = tags.get(ExifTags.Base.PhotometricInterpretation) == _WHITE_IS_ZERO
    return Image.fromarray(255 - codes if inverted else codes)


def _keyed_alpha(image: Image.Image, data: bytes) -> Image.Image:
    """A PNG's one transparent colour is given at the file's depth, which Pillow has changed."""
    key, top = np.array(image.info["transparency"]), (1 << data[_PNG_DEPTH_AT]) - 1
    values = np.asarray(image.convert("L") if image.mode == "1" else image)
    if top < 255 and key <= top:
        key = key * (255 // top)
    elif top > 255 and image.mode == "RGB":
        values = values.astype(np.uint16) << 8 | _low_bytes(data)
    return Image.fromarray(np.atleast_3d(values != key).any(axis=2)).convert("L")


def _low_bytes(data: bytes) -> np.ndarray:
    """Pillow keeps each sample's high byte, so decode again with the byte order swapped."""
    again = PngImagePlugin.PngImageFile(io.BytesIO(data))
    again.tile = [tile._replace(args="RGB;16L") for tile in again.tile]
    return np.asarray(again)
