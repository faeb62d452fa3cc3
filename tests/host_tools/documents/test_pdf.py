"""PDF prints at its physical size."""

import numpy as np
import pytest
from PIL import Image

from microrip.errors import UserError
from tests.support.document_files import noise, page, pages, pdf, saved

LABEL = "/MediaBox[0 0 144 72]"
RED_CORNER = "1 0 0 rg 0 36 36 36 re f"


def test_size_colour_and_white_paper():
    result = page(pdf((LABEL, RED_CORNER)), dpi=100)
    expected = np.full((100, 200, 3), 255)
    expected[:50, :50, 1:] = 0
    np.testing.assert_array_equal(result.pixels, expected)


def test_a4_fills_2480_dots_exactly():
    result = page(pdf(("/MediaBox[0 0 595.276 841.89]", "")))
    assert (result.pixels.shape, result.warnings) == ((3508, 2480, 3), ())


def test_a_width_or_a_narrow_head_scales_the_page():
    data = pdf((LABEL, RED_CORNER))
    assert page(data, width_mm=25.4).pixels.shape == (150, 300, 3)
    assert page(data, max_dots=300).warnings == ("file: shrunk to 50% to fit 300 dots",)


def test_ranges_rotation_and_crop_boxes():
    data = pdf((LABEL, ""), (LABEL + "/Rotate 90", ""), (LABEL + "/CropBox[0 0 36 36]", ""))
    found = [(each.number, each.dots, each.lines) for each in pages(data, dpi=10, pages="2-")]
    assert found == [(2, 10, 20), (3, 5, 5)]


def test_a_scan_that_fits_is_not_resampled():
    bits = noise(37, 101) > 127
    result = page(saved(Image.fromarray(bits), "PDF", resolution=300))
    np.testing.assert_array_equal(result.pixels[..., 0], bits * 255)


def test_a_job_header_may_come_first():
    assert page(b"\x1b%-12345X@PJL ENTER LANGUAGE=PDF\n" + pdf((LABEL, ""))).dots == 600


LOCK = f"/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{'11' * 32}>/U<{'22' * 32}>>>"
FAULTS = {
    "needs a password": pdf((LABEL, ""), trailer=LOCK),
    "damaged": pdf((LABEL, ""))[:40],
    "more than the limit": pdf(("/MediaBox[0 0 500 9999999]", "")),
}


@pytest.mark.parametrize("message", FAULTS)
def test_faults_are_named(message):
    with pytest.raises(UserError, match=f"^file: .*{message}"):
        pages(FAULTS[message])
