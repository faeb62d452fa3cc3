"""Printed size, resampling, enlargement on the board, and page ranges."""

import numpy as np
import pytest
from PIL import ExifTags, Image

from microrip.documents.ranges import chosen_pages
from microrip.errors import UserError
from tests.support.document_files import noise, page, saved

BARS = np.tile((noise(1, 50) > 127) * 255, (10, 1))


def mm(dots):
    return dots / 300 * 25.4


def as_printed(result):
    repeated = result.pixels.repeat(result.enlarge, 0).repeat(result.enlarge, 1)
    assert 0 <= repeated.shape[0] - result.lines < result.enlarge
    assert 0 <= repeated.shape[1] - result.dots < result.enlarge
    return repeated[: result.lines, : result.dots]


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_resolution_tags_count_only_when_asked(kind):
    data = saved(noise(20, 40), kind, dpi=(150, 100))
    plain, actual = page(data), page(data, actual_size=True)
    assert (plain.dots, plain.lines, actual.dots, actual.lines) == (40, 20, 80, 60)
    assert "not square" in plain.warnings[0]
    assert not actual.warnings


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_resolution_turns_with_the_picture_and_is_never_made_up(kind):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    turned = page(saved(noise(20, 40), kind, dpi=(150, 100), exif=exif), actual_size=True)
    assert (turned.dots, turned.lines) == (60, 80)
    with pytest.raises(UserError, match="no resolution tag"):
        page(saved(noise(20, 40), kind, exif=exif), actual_size=True)


def test_a_wide_image_shrinks_to_fit_and_a_physical_size_says_so():
    data = saved(noise(20, 200), dpi=(300, 300))
    fitted = page(data, max_dots=100)
    assert (fitted.dots, fitted.lines, fitted.warnings) == (100, 10, ())
    assert "shrunk to 50%" in page(data, max_dots=100, actual_size=True).warnings[0]


@pytest.mark.parametrize("dots", [16, 50, 100])
def test_fine_detail_keeps_its_lightness(dots):
    checks = np.indices((200, 200)).sum(axis=0) % 2 * 255
    np.testing.assert_allclose(page(saved(checks), max_dots=dots).pixels, 188, atol=2)


def test_shrinking_keeps_every_flat_tone():
    tones = np.arange(256).repeat(8)[:, None].repeat(8, 1)
    assert page(saved(tones), max_dots=4).pixels[2::4, 0, 0].tolist() == list(range(256))


def test_inks_average_as_areas():
    stripes = np.zeros((20, 20, 4), np.uint8)
    stripes[::2] = 254
    data = saved(Image.frombytes("CMYK", (20, 20), stripes.tobytes()), "TIFF")
    np.testing.assert_allclose(page(data, max_dots=5, keep_cmyk=True).pixels[1:-1], 127, atol=1)


@pytest.mark.parametrize(("scale", "enlarge"), [(1, 1), (2, 2), (3, 3), (5, 1), (6, 3), (8, 4)])
def test_a_barcode_grows_by_whole_dots(scale, enlarge):
    result = page(saved(BARS), width_mm=mm(50 * scale + 0.7))
    assert result.enlarge == enlarge
    np.testing.assert_array_equal(
        as_printed(result)[..., 0], BARS.repeat(scale, 0).repeat(scale, 1)
    )


def test_a_barcode_at_an_odd_size_stays_black_and_white():
    result = page(saved(BARS), width_mm=mm(137))
    assert (result.dots, result.enlarge, set(result.pixels.ravel())) == (137, 1, {0, 255})


@pytest.mark.parametrize(("dots", "enlarge"), [(30, 1), (75, 1), (80, 2), (133, 3), (999, 4)])
def test_the_board_enlarges_as_far_as_no_detail_is_lost(dots, enlarge):
    result = page(saved(noise(20, 40, 3)), width_mm=mm(dots - 0.01))
    assert result.enlarge == enlarge
    assert as_printed(result).shape[1] == result.dots == pytest.approx(dots, abs=1)
    assert result.pixels.shape[1] >= min(40, dots)


def test_a_chosen_enlargement_keeps_the_printed_size():
    result = page(saved(noise(21, 41)), enlarge=2)
    assert (result.dots, result.lines, result.pixels.shape) == (41, 21, (11, 21, 1))


def test_raw_values_are_never_blended():
    inks = noise(10, 30, 4) & 0xF0
    data = saved(Image.frombytes("CMYK", (30, 10), inks.tobytes()), "TIFF")
    np.testing.assert_array_equal(page(data, raw=True).pixels, inks)
    for dots in (17, 47, 60):
        assert not (page(data, raw=True, width_mm=mm(dots)).pixels & 0x0F).any()
    assert "shrunk" in page(data, raw=True, max_dots=20).warnings[0]


def test_an_endless_print_is_refused():
    with pytest.raises(UserError, match=r"would print as 2,362 x .* more than the limit"):
        page(saved(noise(500, 1)), width_mm=200)


@pytest.mark.parametrize(
    ("text", "numbers"),
    [(None, [1, 2, 3, 4]), ("1-2,4", [1, 2, 4]), (" 3- , -2", [3, 4, 1, 2]), ("2,2", [2, 2])],
)
def test_page_ranges(text, numbers):
    assert chosen_pages(text, 4) == numbers


@pytest.mark.parametrize(
    ("text", "count", "message"),
    [
        ("2-9", 4, "no page 9: it has pages 1 to 4"),
        ("0", 1, "no page 0: it has only 1 page"),
        ("3-2", 4, "backwards"),
        ("1,,2", 4, "not a page range"),
        ("odd", 4, "not a page range"),
        (None, 5001, "limit of 5,000 pages"),
    ],
)
def test_bad_page_ranges(text, count, message):
    with pytest.raises(UserError, match=message):
        chosen_pages(text, count)
