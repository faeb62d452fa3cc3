"""PWG and CUPS raster, as the CUPS library writes them and as the standard spells them."""

import ctypes
import ctypes.util
import json
from pathlib import Path

import numpy as np
import pytest

from microrip.errors import UserError
from tests.support.document_files import noise, page, pages, raster_header

BLACK, CMYK, GREY, SRGB = 3, 6, 18, 19
WRITE_PLAIN, WRITE_COMPRESSED, WRITE_PWG = 1, 2, 3
# Two lines of 7 7 7 1 2, then one of 9 and paper.
GREY_PAGE = raster_header(5, 3, GREY, 8, 1) + bytes([1, 2, 7, 255, 1, 2, 0, 0, 9, 128])


@pytest.fixture
def written_by_cups(tmp_path):
    if not (name := ctypes.util.find_library("cups")):
        pytest.skip("the CUPS library is not installed")
    cups = ctypes.CDLL(name)
    cups.cupsRasterOpen.restype = ctypes.c_void_p

    def write(mode, header, lines):
        with open(tmp_path / "job", "wb") as file:
            raster = ctypes.c_void_p(cups.cupsRasterOpen(file.fileno(), mode))
            for _ in range(2):
                assert cups.cupsRasterWriteHeader2(raster, header)
                assert cups.cupsRasterWritePixels(raster, lines.tobytes(), lines.nbytes)
            cups.cupsRasterClose(raster)
        return (tmp_path / "job").read_bytes()

    return write


@pytest.mark.parametrize("mode", [WRITE_PLAIN, WRITE_COMPRESSED, WRITE_PWG])
@pytest.mark.parametrize(
    ("space", "depth", "channels"),
    [(SRGB, 8, 3), (SRGB, 16, 3), (GREY, 8, 1), (GREY, 1, 1), (BLACK, 1, 1), (CMYK, 8, 4)],
)
def test_what_cups_writes(written_by_cups, mode, space, depth, channels):
    values = noise(9, 301, channels)
    values[2:5], values[6, 20:280] = values[1], 0
    if depth == 1:
        lines, values = np.packbits(values[..., 0] > 127, axis=1), (values > 127) * 255
    else:
        lines = values if depth == 8 else values.astype(np.uint16) << 8 | 77
    header = raster_header(301, 9, space, depth, channels, endian="=")
    _, second = pages(written_by_cups(mode, header, lines), raw=True)
    np.testing.assert_array_equal(second.pixels, 255 - values if space == BLACK else values)


def test_runs_and_repeated_lines():
    result = page(b"RaS2" + GREY_PAGE * 3, pages="2")
    assert result.pixels[..., 0].tolist() == [[7, 7, 7, 1, 2]] * 2 + [[9, 255, 255, 255, 255]]


def test_a_page_keeps_its_physical_size():
    result = page(b"RaS2" + GREY_PAGE, dpi=600)
    assert (result.dots, result.lines, result.enlarge) == (10, 6, 2)


def test_a_blank_overhang_is_cut_rather_than_the_page_resampled():
    lines = noise(4, 201)
    lines[:, 200] = 255
    data = b"RaS3" + raster_header(201, 4, GREY, 8, 1) + lines.tobytes()
    np.testing.assert_array_equal(page(data, max_dots=200).pixels[..., 0], lines[:, :200])


FAULTS = {
    "page 2 is cut short": GREY_PAGE + GREY_PAGE[:-2],
    "page 1 is cut short": GREY_PAGE[:900],
    "line 1 of the raster is damaged": raster_header(5, 1, GREY, 8, 1) + bytes([0, 9, 7]),
    "colour space 53": raster_header(5, 1, 53, 8, 6),
    "header is damaged": raster_header(5, 1, GREY, 8, 1, dpi=(0, 0)),
    "more than the limit": raster_header(1 << 20, 1 << 20, GREY, 8, 1),
    "no pages": b"",
}


@pytest.mark.parametrize("message", FAULTS)
def test_faults_are_named(message):
    with pytest.raises(UserError, match=f"^file: .*{message}"):
        pages(b"RaS2" + FAULTS[message])


def test_a_queue_can_pipe_a_job_in(microrip):
    result = microrip("print", "-", "-o", "out", input=b"RaS2" + GREY_PAGE * 2)
    assert result.exit_code == 0, result.output
    assert json.loads(Path("out/report.json").read_text())["width"] == 5
    assert Path("out/dots-2.tif").exists()
