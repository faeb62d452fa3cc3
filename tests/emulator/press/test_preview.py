"""Previews of made-up output."""

import subprocess
import sys

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from microrip_emulator.press import preview, render_preview
from microrip_emulator.press.inks import VIRTUAL_SOLIDS, Inks
from microrip_emulator.press.laser import exposed
from microrip_emulator.press.tints import tint_reflectance, tint_table
from microrip_firmware.rom_format import PULSE_CENTRE, PULSE_LEFT, PULSE_RIGHT

EXPOSURE = [0, 0, 2048, 3072, 4096]  # the shortest pulse gives no light
# A printer of one blue ink, which gains so much that half of it prints almost solid.
BLUE = {"solids": [[95, 0, 0], [30, 20, -50]], "tints": [[95, 0, 0], [40, 20, -45], [30, 20, -50]]}
OUTPUTS = [("dots", 1, 1), ("dots", 2, 3), ("dots", 4, 15), ("contone", 8, 255), ("laser", 8, 4)]


def shown(levels, output="dots", inks="K", bits=1, press=None):
    levels = np.atleast_3d(levels).astype(np.uint8)
    return np.array(render_preview(levels, output, inks, bits, press, EXPOSURE)).astype(int)


@pytest.mark.parametrize("inks", ["K", "CMY", "CMYK", "RGB"])
@pytest.mark.parametrize(("output", "bits", "top"), OUTPUTS)
@pytest.mark.parametrize("size", [(1, 1), (1, 9), (7, 1)])
def test_paper_is_white_and_all_the_inks_are_black(size, output, bits, top, inks):
    paper, solid = (
        shown(np.full((*size, len(inks)), level), output, inks, bits) for level in (0, top)
    )
    assert paper.shape == (*size, 3)
    assert (paper == 255).all()
    assert solid.max() < 60


@pytest.mark.parametrize(("ink", "absorbed"), [(0, 0), (1, 1), (2, 2)])
@pytest.mark.parametrize(("output", "bits", "top"), OUTPUTS)
def test_each_ink_absorbs_its_own_primary(output, bits, top, ink, absorbed):
    levels = np.tile(np.eye(4)[ink] * top, (4, 4, 1))
    colour = shown(levels, output, "CMYK", bits)[2, 2]
    assert colour[absorbed] < 50 < 110 < np.delete(colour, absorbed).min()


@pytest.mark.parametrize("press", [None, BLUE])
@pytest.mark.parametrize(("output", "bits", "top"), OUTPUTS)
@pytest.mark.parametrize("shrunk", [False, True])
def test_working_in_strips_leaves_no_seam(monkeypatch, shrunk, output, bits, top, press):
    if shrunk:
        for name in ("FULL_SIZE_DOTS", "SHRUNK_PIXELS", "SHRUNK_WIDTH"):
            monkeypatch.setattr(preview, name, 10)
    levels = np.random.default_rng(0).integers(0, top + 1, (50, 31))
    whole = shown(levels, output, "K", bits, press)
    monkeypatch.setattr(preview, "_STRIP_DOTS", 1)
    monkeypatch.setattr(preview, "_STRIP_LINES", 2)
    assert whole.shape == ((17, 11, 3) if shrunk else (50, 31, 3))
    assert abs(shown(levels, output, "K", bits, press) - whole).max() <= 1


@pytest.mark.parametrize(
    ("page", "picture"), [((3508, 2480), (1170, 827)), ((6000, 576), (6000, 576))]
)
def test_large_pages_shrink_but_receipts_stay_readable(page, picture):
    assert shown(np.zeros(page, np.uint8)).shape[:2] == picture


def test_another_printers_dots_take_the_colour_of_its_tints():
    checkers = np.indices((20, 20)).sum(0) % 2
    light = (shown(checkers, press=BLUE)[4:-4, 4:-4] / 255) ** 2.2
    tint = shown([[128]], "contone", bits=8, press=BLUE)[0, 0]
    assert 255 * light.mean((0, 1)) ** (1 / 2.2) == pytest.approx(tint, abs=3)
    assert tint[2] - 60 > tint[0] < 120


def test_the_virtual_press_is_known_by_its_solids_through_noise():
    noise = np.random.default_rng(0).normal(0, 0.5, VIRTUAL_SOLIDS.shape)
    assert Inks.of("CMYK", {"solids": VIRTUAL_SOLIDS + noise}).virtual
    assert not Inks.of("CMYK", {"solids": VIRTUAL_SOLIDS + 2}).virtual


def test_an_unmeasured_rgb_printer_prints_equal_amounts_grey():
    greys = shown(np.arange(256).repeat(3).reshape(1, -1, 3), "contone", "RGB", 8)[0]
    assert np.ptp(greys, axis=1).max() <= 2
    assert (np.diff(greys[:, 1]) <= 0).all()


@pytest.mark.parametrize("inks", [1, 3, 4])
def test_tints_follow_a_multilinear_table(inks):
    dice = np.random.default_rng(inks)
    corners = dice.uniform(0.1, 1, (2,) * inks + (3,))
    amounts = dice.integers(0, 256, (1, 500, inks), np.uint8)
    expected = RegularGridInterpolator([[0, 255]] * inks, corners)(amounts[..., ::-1]) ** 2
    assert tint_reflectance(amounts, tint_table(corners)) == pytest.approx(expected, abs=3e-3)


def test_tints_follow_a_curve_between_few_levels():
    def films(amounts):
        return np.outer(1 - 0.8 * amounts * (2 - amounts), [1, 1, 1])

    table = tint_table(films(np.linspace(0, 1, 5)))
    light = tint_reflectance(np.arange(256, dtype=np.uint8).reshape(1, -1, 1), table)[0]
    assert light == pytest.approx(films(np.linspace(0, 1, 256)) ** 2, abs=2e-3)


@pytest.mark.parametrize(
    ("codes", "toner"),
    [
        ([0, 2 | PULSE_LEFT, 0], [128, 0, 0]),
        ([0, 2 | PULSE_CENTRE, 0], [64, 64, 0]),
        ([0, 2 | PULSE_RIGHT, 0], [0, 128, 0]),
        ([2 | PULSE_RIGHT, 2 | PULSE_LEFT, 0], [255, 0, 0]),
        ([0, 3 | PULSE_RIGHT, 0], [64, 128, 0]),
        ([1, 1, 1], [0, 0, 0]),
        ([4, 63, 4], [255, 255, 255]),
    ],
)
def test_pulses_expose_the_drum_where_they_are_placed(codes, toner):
    assert exposed(np.array(codes, np.uint8)[None, :, None], EXPOSURE).ravel().tolist() == toner


def test_joined_pulses_show_as_lines_and_centred_ones_do_not():
    def line(first, second):
        return shown(np.tile([2 | first, 2 | second], (4, 8)), "laser", bits=8)[2, 4:-4, 1]

    assert np.ptp(line(PULSE_RIGHT, PULSE_LEFT)) > 80
    assert np.ptp(line(PULSE_CENTRE, PULSE_CENTRE)) == 0


@pytest.mark.parametrize(
    "press",
    [
        [],
        "blue",
        {},
        {"solids": [[95, 0, 0]]},
        {"solids": [[95, 0, 0], [None, 0, 0]]},
        {"solids": [[95, 0, 0], [10**400, 0, 0]]},
        {**BLUE, "tints": []},
        {**BLUE, "tints": [[95, 0, 0], [1e9, 0, 0]]},
    ],
)
def test_unsound_press_colours_are_refused(press):
    with pytest.raises(ValueError, match="its press colours"):
        shown([[0]], press=press)


def test_the_press_shares_no_code_with_the_host_tools_and_needs_no_scipy():
    script = "import sys, microrip_emulator.press.instrument; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "microrip_emulator.press.preview" in modules
    assert not {"microrip", "scipy", "colour"} & set(modules)
