"""Image files arrive upright, in sRGB and on white, or are refused with a cause."""

import contextlib
import random
import struct
import subprocess
import sys
from itertools import product

import numpy as np
import pytest
from PIL import ExifTags, Image, ImageCms, TiffImagePlugin

from microrip.errors import UserError
from tests.support.document_files import noise, page, pages, png, saved
from tests.support.measurement_files import profile

SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
RED_IS_GREEN = SRGB.replace(b"rXYZ", b"?XYZ").replace(b"gXYZ", b"rXYZ").replace(b"?XYZ", b"gXYZ")
LINEAR_GREY = profile({b"kTRC": b"curv" + bytes(8)}, b"GRAY")
# How a file of each EXIF orientation stores an upright picture.
STORED = {
    1: lambda a: a,
    2: np.fliplr,
    3: lambda a: np.rot90(a, 2),
    4: np.flipud,
    5: lambda a: a.swapaxes(0, 1),
    6: np.rot90,
    7: lambda a: np.rot90(a, 2).swapaxes(0, 1),
    8: lambda a: np.rot90(a, -1),
}


def exif(**tags):
    block = Image.Exif()
    block.update({ExifTags.Base[name]: value for name, value in tags.items()})
    return block


def tiff(*images):
    """Each page has its own `encoderinfo`."""
    return saved(
        images[0], "TIFF", save_all=True, append_images=images[1:], **images[0].encoderinfo
    )


def tiff_page(colour, **options):
    image = Image.new("RGB", (4, 2), colour)
    image.encoderinfo = {"icc_profile": None, "tiffinfo": {}, **options}
    return image


def grey_press():
    """A CMYK profile in which cyan prints nothing, and any other solid is black."""
    nodes = [(0 if any(inks[1:]) else 255, 128, 128) for inks in product((0, 1), repeat=4)]
    head = b"mft1" + struct.pack(">4x4B9i", 4, 3, 2, 0, *(np.eye(3, dtype=int).ravel() << 16))
    straight = bytes(range(256))
    return profile({b"A2B0": head + straight * 4 + bytes(sum(nodes, ())) + straight * 3})


@pytest.mark.parametrize("kind", ["PNG", "TIFF", "WEBP", "BMP", "PPM", "JPEG2000"])
def test_lossless_formats_keep_every_pixel(kind):
    pixels = noise(5, 7, 3)
    result = page(saved(pixels, kind, lossless=True))
    np.testing.assert_array_equal(result.pixels, pixels)
    assert (result.dots, result.lines, result.enlarge, result.warnings) == (7, 5, 1, ())


@pytest.mark.parametrize("orientation", STORED)
@pytest.mark.parametrize("kind", ["JPEG", "PNG", "TIFF", "WEBP"])
def test_orientation(kind, orientation):
    upright = noise(2, 3).repeat(8, 0).repeat(8, 1)
    options = {"exif": exif(Orientation=orientation), "lossless": True}
    result = page(saved(STORED[orientation](upright), kind, **options))
    np.testing.assert_allclose(result.pixels[..., 0], upright, atol=2)


def test_damaged_exif_is_ignored():
    assert page(saved(noise(8, 8), "JPEG", exif=b"Exif\0\0MM\0*\xff\xff")).dots == 8


def key(*samples):
    return struct.pack(f">{len(samples)}H", *samples)


PALETTE = bytes([0, 0, 0, 85, 85, 85, 0, 0, 0])
PNG_FORMS = {
    "grey 1, keyed": (png(0, 1, [[0], [1]], tRNS=key(0)), [255, 255]),
    "grey 1, white keyed": (png(0, 1, [[0], [1]], tRNS=key(1)), [0, 255]),
    "grey 2, keyed": (png(0, 2, [[1], [2]], tRNS=key(1)), [255, 170]),
    "grey 4, keyed": (png(0, 4, [[3], [5]], tRNS=key(3)), [255, 85]),
    "grey 8, keyed": (png(0, 8, [[3], [5]], tRNS=key(3)), [255, 5]),
    "grey 16": (png(0, 16, [[0x5555], [0xFFFF], [200]]), [85, 255, 0]),
    "grey 16, keyed": (png(0, 16, [[0x5555], [0x5556]], tRNS=key(0x5555)), [255, 85]),
    "RGB 8, keyed": (png(2, 8, [[1, 2, 3], [1, 2, 4]], tRNS=key(1, 2, 3)), [255, 1]),
    "RGB 16, keyed": (png(2, 16, [[0x5501] * 3, [0x5502] * 3], tRNS=key(*[0x5501] * 3)), [255, 85]),
    "palette, one clear": (png(3, 2, [[0], [1]], PLTE=PALETTE, tRNS=b"\0"), [255, 85]),
    "palette, alphas": (png(3, 8, [[0], [1], [2]], PLTE=PALETTE, tRNS=b"\x80\0"), [127, 255, 0]),
    "grey and alpha 8": (png(4, 8, [[0, 0], [0, 128], [85, 255]]), [255, 127, 85]),
    "grey and alpha 16": (png(4, 16, [[0, 0], [0, 0x8080], [0x5555, 0xFFFF]]), [255, 127, 85]),
    "RGBA 8": (png(6, 8, [[9, 9, 9, 0], [0, 0, 0, 128]]), [255, 127]),
    "RGBA 16": (png(6, 16, [[9, 9, 9, 0], [0, 0, 0, 0x8080]]), [255, 127]),
}


@pytest.mark.parametrize("form", PNG_FORMS)
def test_every_png_form_lies_on_white(form):
    data, reds = PNG_FORMS[form]
    assert page(data).pixels[0, :, 0].tolist() == reds


@pytest.mark.parametrize("kind", ["TIFF", "WEBP", "GIF"])
def test_transparency_in_other_formats(kind):
    result = page(saved([[[0, 0, 0, 0], [9, 9, 9, 255]]], kind, lossless=True))
    assert result.pixels[0, :, 1].tolist() == [255, 9]


@pytest.mark.parametrize(
    "values",
    [np.uint16([[0, 0x5555, 0xFFFF]]), np.float32([[0, 1 / 3, 1]])],
    ids=["16-bit", "float"],
)
def test_deep_grey_is_scaled_not_clipped(values):
    assert page(saved(Image.fromarray(values), "TIFF")).pixels.ravel().tolist() == [0, 85, 255]


def test_lab_tiff():
    result = page(saved(Image.new("LAB", (1, 1), (128, 128, 128)), "TIFF"))
    np.testing.assert_allclose(result.pixels, 119, atol=1)


@pytest.mark.parametrize("kind", ["PNG", "TIFF", "WEBP"])
def test_an_embedded_profile_is_followed_unless_raw(kind):
    data = saved([[[200, 0, 0]]], kind, icc_profile=RED_IS_GREEN, lossless=True)
    np.testing.assert_allclose(page(data).pixels.ravel(), [0, 200, 0], atol=1)
    assert page(data, raw=True).pixels.ravel().tolist() == [200, 0, 0]


def test_an_srgb_profile_changes_nothing():
    pixels = noise(20, 20, 3)
    np.testing.assert_array_equal(page(saved(pixels, icc_profile=SRGB)).pixels, pixels)


def test_a_grey_profile_applies_under_transparency():
    result = page(saved([[[128, 255], [0, 255], [0, 0]]], icc_profile=LINEAR_GREY))
    assert result.pixels.ravel().tolist() == [188, 0, 255]


@pytest.mark.parametrize("embedded", [b"junk" * 50, grey_press()], ids=["damaged", "CMYK"])
def test_an_unusable_profile_gets_a_warning(embedded):
    result = page(saved([[[1, 2, 3]]], icc_profile=embedded))
    assert result.pixels.ravel().tolist() == [1, 2, 3]
    assert result.warnings == ("file: its ICC profile cannot be used, so it was taken for sRGB",)


def test_a_cameras_adobe_rgb():
    settings = exif(ExifOffset={ExifTags.IFD.Interop: {ExifTags.Base.InteropIndex: "R03"}})
    result = page(saved([[[180, 100, 60]]], exif=settings))
    np.testing.assert_allclose(result.pixels.ravel(), [203, 100, 54], atol=1)


@pytest.mark.parametrize("kind", ["JPEG", "TIFF"])
def test_cmyk(kind):
    cyan = Image.new("CMYK", (8, 8), (255, 0, 0, 0))
    untagged, tagged = saved(cyan, kind), saved(cyan, kind, icc_profile=grey_press())
    assert page(untagged).pixels[0, 0].tolist() == [0, 255, 255]
    assert "no ICC profile" in page(untagged).warnings[0]
    assert page(tagged).pixels[0, 0].tolist() == [255, 255, 255]
    for wish in ("raw", "keep_cmyk"):
        assert page(tagged, **{wish: True}).pixels[0, 0].tolist() == [255, 0, 0, 0]


def test_each_tiff_page_has_its_own_settings_and_thumbnails_are_skipped():
    thumbnail = tiff_page("blue", tiffinfo={ExifTags.Base.NewSubfileType: 1})
    data = tiff(tiff_page("red", icc_profile=RED_IS_GREEN), thumbnail, tiff_page("red"))
    assert [each.pixels[0, 0].argmax() for each in pages(data)] == [1, 0]
    assert [each.number for each in pages(data, pages="2,1")] == [2, 1]
    assert page(data, pages="2").pixels[0, 0].tolist() == [255, 0, 0]


def test_fax_tiff():
    bits = noise(9, 13) > 127
    data = saved(Image.fromarray(bits), "TIFF", compression="group4")
    np.testing.assert_array_equal(page(data).pixels[..., 0], bits * 255)


def test_an_animation_is_its_first_frame():
    first, second = (Image.new("L", (2, 2), grey) for grey in (10, 200))
    assert page(saved(first, "GIF", save_all=True, append_images=[second])).pixels.max() == 10


def signed_tiff():
    tags = TiffImagePlugin.ImageFileDirectory_v2()
    tags[ExifTags.Base.SampleFormat] = 2
    return saved(Image.fromarray(np.uint16([[1, 2]])), "TIFF", tiffinfo=tags)


FAULTS = {
    "it is empty": b"",
    "not an image or document": b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n",
    "this PNG file is damaged": saved(noise(9, 9)).replace(b"IHDR", b"????"),
    "cut short": saved(noise(64, 64), "JPEG")[:-500],
    "16,000 x 16,000 pixels, more than the limit": png(0, 8, [[0]], size=(16_000, 16_000)),
    "limit of 250,000,000 pixels": png(0, 8, [[0]], size=(1 << 20, 1 << 20)),
    "signed": signed_tiff(),
    "do not run from 0 to 1": saved(Image.fromarray(np.float32([[0, 255]])), "TIFF"),
}


@pytest.mark.parametrize("message", FAULTS)
def test_faults_are_named(message):
    with pytest.raises(UserError, match=f"^file: .*{message}"):
        pages(FAULTS[message])


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF", "WEBP"])
def test_damage_gives_a_whole_page_or_an_error(kind):
    sound = saved(noise(6, 6, 3), kind, exif=exif(Orientation=6), icc_profile=SRGB, dpi=(99, 99))
    draw = random.Random(kind)
    for _ in range(150):
        data = bytearray(sound)
        data[draw.randrange(len(data))] = draw.randrange(256)
        with contextlib.suppress(UserError):
            for result in pages(bytes(data), max_dots=50):
                assert result.pixels.shape[:2] == (result.lines, result.dots)


def test_standard_input_needs_no_heavy_library():
    script = (
        "import sys; from microrip.documents import *;"
        "(page,) = pages_from_bytes(*read_document('-'), Layout(300, 4));"
        "print(page.dots, {'scipy', 'colour', 'matplotlib', 'pypdfium2'} & set(sys.modules))"
    )
    data = saved(noise(8, 8, 3), icc_profile=RED_IS_GREEN)
    run = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True)
    assert run.stdout.split() == [b"4", b"set()"], run.stderr
