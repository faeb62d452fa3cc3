"""Image files, through Pillow."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from PIL import ExifTags, Image, TiffImagePlugin

from microrip.documents.page import MAX_PIXELS, Layout, Page
from microrip.documents.pictures import Picture, page_of
from microrip.documents.ranges import check_page_count, chosen_pages
from microrip.documents.samples import colour_and_alpha
from microrip.documents.sizing import Resolution, check_pixels
from microrip.errors import UserError
from microrip.text import printable

Image.MAX_IMAGE_PIXELS = MAX_PIXELS  # Pillow's own limit is below an A4 page at 1200 dpi

# Pillow knows more, but opens some by running other programs.
_FORMATS = ("PNG", "JPEG", "TIFF", "WEBP", "GIF", "BMP", "PPM", "AVIF", "JPEG2000")
_SIGNATURES = {b"\x89PNG": "PNG", b"\xff\xd8\xff": "JPEG", b"II*\0": "TIFF", b"MM\0*": "TIFF"}
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_SIDEWAYS = (5, 6, 7, 8)
_THUMBNAIL = 1  # a bit of TIFF's NewSubfileType
_Tag = ExifTags.Base


def image_pages(data: bytes, layout: Layout) -> Iterator[Page]:
    with _decoding():
        image = _open(data)
        frames = _page_frames(image)
    for number in chosen_pages(layout.pages, len(frames)):
        with _decoding():
            if image.format == "TIFF":
                image.seek(frames[number - 1])
            picture = _picture(image, data, layout)
        yield page_of(picture, number, layout)


@contextmanager
def _decoding() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about metadata, and sizes that are checked here
            yield
    except UserError:
        raise
    except Image.DecompressionBombError as error:
        raise UserError(f"it has more than the limit of {MAX_PIXELS:,} pixels") from error
    except Exception as error:  # Pillow's parsers fail on damaged files with all kinds
        raise UserError(f"the image is damaged or cut short ({printable(str(error))})") from error


def _open(data: bytes) -> Image.Image:
    Image.preinit()
    if not data.startswith((b"\x89PNG", b"\xff\xd8")):
        Image.init()  # loads every plug-in, which PNG and JPEG need not wait for
    try:
        return Image.open(io.BytesIO(data), formats=[f for f in _FORMATS if f in Image.OPEN])
    except Image.UnidentifiedImageError as error:
        for signature, kind in _SIGNATURES.items():
            if data.startswith(signature):
                raise UserError(f"this {kind} file is damaged, or of a rare kind") from error
        raise UserError(
            "not an image or document that microrip reads; save it as PNG, JPEG, TIFF or PDF"
        ) from error


def _page_frames(image: Image.Image) -> list[int]:
    """Only TIFF has pages. Other files' further frames are animation, previews or depth maps."""
    if not isinstance(image, TiffImagePlugin.TiffImageFile):
        return [0]
    frames = []
    for frame in count():
        try:
            image.seek(frame)
        except EOFError:
            break
        check_page_count(frame + 1)
        check_pixels(*image.size)
        if not image.tag_v2.get(_Tag.NewSubfileType, 0) & _THUMBNAIL:
            frames.append(frame)
    if not frames:
        raise UserError(
            "only its thumbnail can be read; export a camera's raw file as TIFF or JPEG"
        )
    return frames


def _picture(image: Image.Image, data: bytes, layout: Layout) -> Picture:
    check_pixels(*image.size)
    if image.format != "TIFF":
        image.load()  # a PNG's EXIF may follow its pixels
    orientation, adobe_rgb = _camera_settings(image)
    resolution = _resolution(image)
    if resolution and orientation in _SIDEWAYS:
        resolution = resolution[1], resolution[0]
    notes = []
    if layout.actual_size and not resolution:
        raise UserError("it has no resolution tag, so it has no actual size; give --width")
    if resolution and not layout.actual_size and max(resolution) > 1.05 * min(resolution):
        notes.append("its pixels are not square; --actual-size keeps its proportions")
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        profile = image.tag_v2.get(_Tag.InterColorProfile)
        image.load()
        orientation = 1  # Pillow has turned it
    else:
        profile = image.info.get("icc_profile")
    colour, alpha = colour_and_alpha(image, data)
    if orientation in _TURNS:
        colour = colour.transpose(_TURNS[orientation])
        alpha = alpha and alpha.transpose(_TURNS[orientation])
    return Picture(
        colour,
        alpha,
        resolution if layout.actual_size else None,
        profile if isinstance(profile, bytes) and image.mode != "LAB" else None,
        adobe_rgb,
        tuple(notes),
    )


def _camera_settings(image: Image.Image) -> tuple[int, bool]:
    """The orientation, and whether the camera was set to Adobe RGB, which embeds no profile."""
    orientation = 1
    try:
        exif = image.getexif()
        orientation = int(exif.get(_Tag.Orientation, 1))
        return orientation, exif.get_ifd(ExifTags.IFD.Interop).get(_Tag.InteropIndex) == "R03"
    except Exception:  # absent or damaged EXIF is no reason to refuse a picture
        return orientation, False


def _resolution(image: Image.Image) -> Resolution | None:
    """Pillow makes up 1 or 72 dpi for some files that state none."""
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        stated = _Tag.XResolution in image.tag_v2 and image.tag_v2.get(_Tag.ResolutionUnit) != 1
    elif image.format in ("JPEG", "MPO") and image.info.get("jfif_unit") not in (1, 2):
        stated = "dpi" in image.info and _Tag.XResolution in image.getexif()
    else:
        stated = True
    across, down = map(float, image.info.get("dpi", (0, 0)))
    return (across, down) if stated and 1 < across < 1e6 and 1 < down < 1e6 else None
