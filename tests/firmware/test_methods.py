"""Each method does what it is for, on the firmware, and gives the patents' worked numbers."""

from dataclasses import replace

import numpy as np
import pytest

from microrip.device_tables import masking_table
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from microrip.reference import colour
from microrip.rom import CurveSet, Lut, Sharpen
from microrip.rom.corner_weights import byte_weights
from microrip_firmware.rom_format import INTERPOLATIONS
from tests.support.samples import default_rom, even_grid, photograph, plain_rom

LUT_ALONE = Options(output="contone", sharpen=0)
EXACT_GRID = [0, 128, 192, 224, 240, 248, 252, 254, 255]  # no fraction is rounded


def inks(device, pixels, rom, options=LUT_ALONE, enlarge=1):
    page = whole_page(np.asarray(pixels, np.uint8), enlarge)
    return print_page(device, page, rom, options).levels.astype(int)


def densities_rom(positions=None, interpolation="tetrahedral", **changes):
    """Its C, M and Y show the densities that reach the LUT."""
    positions = positions or [EXACT_GRID] * 3
    grid = np.stack(np.meshgrid(*positions, indexing="ij"), -1)
    nodes = np.pad(grid, ((0, 0),) * 3 + ((0, 1),))
    return plain_rom(lut=Lut.on_grid(positions, nodes, interpolation), **changes)


def test_eight_point_weights_of_the_worked_example():
    fractions = np.array([[100, 130, 150]]) % 32 * 8
    weights = colour.corner_weights(fractions, "trilinear")[0] // 2
    assert weights.tolist() == [8400, 1200, 560, 80, 18480, 2640, 1232, 176]


def test_byte_weights_of_the_worked_example():
    table = byte_weights().astype(int)
    assert table[1, 5, 3].tolist() == [53, 7, 88, 12, 32, 4, 53, 7]
    assert (table.sum(-1).ravel()[1:] == 256).all()
    assert table[0, 0, 0].tolist() == [255] + [0] * 7  # a lone 256 does not fit a byte


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        # Fractions 3/4, 1/4 and 1/2, in 16ths of the corners C + 2M + 4Y.
        ("tetrahedral", [4, 4, 0, 0, 0, 4, 0, 4]),
        ("prism", [2, 4, 0, 2, 2, 4, 0, 2]),
        ("trilinear", [1.5, 4.5, 0.5, 1.5, 1.5, 4.5, 0.5, 1.5]),
        ("weights", [1.5, 4.5, 0.5, 1.5, 1.5, 4.5, 0.5, 1.5]),
        ("diagonal", [8, 0, 0, 0, 0, 0, 0, 8]),
    ],
)
def test_each_corner_has_its_weight(device, method, expected):
    found = []
    for face in (0, 1):
        nodes = np.zeros((3, 3, 3, 4))
        for lane in range(4):
            nodes[lane & 1, lane >> 1, face, lane] = 160
        rom = plain_rom(lut=Lut.on_grid([[0, 128, 255]] * 3, nodes, method))
        found += inks(device, 255 - np.array([[[96, 32, 64]]]), rom).ravel().tolist()
    assert found == [10 * weight for weight in expected]


@pytest.mark.parametrize("method", INTERPOLATIONS)
def test_anchor_is_exact_and_lighter_tones_grade_to_bare_paper(device, method):
    anchor = np.array([12, 13, 14])
    positions = [[0, *range(shift, 64, 8), 255] for shift in anchor % 8]
    rom = densities_rom(positions, method)
    rom.lut.nodes[2, 2, 2] = (21, 3, 17, 2)  # far from what its neighbours would give
    ramp = np.arange(5)[:, None].repeat(3, 1)
    printed = inks(device, [255 - np.vstack([anchor, ramp])], rom)[0]
    assert printed[0].tolist() == [21, 3, 17, 2]
    assert not printed[1].any()
    assert np.abs(printed[1:, :3] - ramp).max() <= 1


def test_32_uneven_nodes_span_the_range_exactly(device):
    positions = even_grid(32)
    assert set(np.diff(positions)) == {8, 9}
    ramp = np.arange(256)[:, None].repeat(3, 1)
    rom = densities_rom([positions, positions, EXACT_GRID])
    np.testing.assert_array_equal(inks(device, [255 - ramp], rom)[0, :, :3], ramp)


def test_masking_table_has_the_surviving_entry():
    assert masking_table(target=33).alpha[18] / 256 == pytest.approx(0.28, abs=0.005)


def masked(device, pixels):
    return inks(device, pixels, densities_rom(), replace(LUT_ALONE, masking=True))[..., :3]


@pytest.mark.parametrize("left", [0.35, 0.45, 0.55])
def test_faded_photograph_lands_in_the_band(emulator, left):
    faded = np.rint(photograph(256) * left + 200 * (1 - left))
    assert colour.mean_spread(faded.astype(int)) < 30
    assert 30 <= colour.mean_spread(masked(emulator, faded)) <= 40


def test_masking_is_off_unless_asked_for(emulator):
    faded = photograph(64) // 3 + 100
    np.testing.assert_array_equal(inks(emulator, faded, densities_rom())[..., :3], 255 - faded)


def test_masking_leaves_grey_tinted_and_poster_images_alone(emulator):
    grey = photograph(64)[..., :1].repeat(3, -1)
    tinted = np.clip(grey + np.array([2, 0, -1]), 0, 255)
    poster = np.full((64, 64, 3), 255)
    poster[:4], poster[10:14] = (230, 20, 30), (200, 220, 240)
    for pixels in (grey, tinted, poster):
        np.testing.assert_array_equal(masked(emulator, pixels), 255 - pixels)


def test_masking_is_bounded_and_keeps_greys(emulator):
    pixels = np.full((16, 16, 3), (132, 128, 122))
    pixels[0, 0] = 90
    printed = masked(emulator, pixels)
    assert np.ptp(printed[1, 1]) == 28  # 1 + 3 * 0.6 times its spread of 10
    assert printed[0, 0].tolist() == [165] * 3


def sharpened(device, greys, **settings):
    rom = densities_rom(sharpen=Sharpen(**{"amount": 1, "threshold": 0, "limit": 63, **settings}))
    return inks(device, 255 - np.array([greys] * 5), rom, Options(output="contone"))[2, :, 0]


EDGE = np.array([80] * 6 + [160] * 6)


@pytest.mark.parametrize("radius", [1, 2])
def test_sharpening_steepens_an_edge_as_far_as_its_radius(device, radius):
    change = np.sign(sharpened(device, EDGE, radius=radius) - EDGE).tolist()
    assert change == [0] * (6 - radius) + [-1] * radius + [1] * radius + [0] * (6 - radius)


def test_amount_threshold_and_halo_limit(device):
    def overshoot(**settings):
        return sharpened(device, EDGE, **settings)[6] - 160

    assert overshoot(amount=2) == pytest.approx(2 * overshoot(amount=1), abs=1)
    assert overshoot(amount=8, limit=8) == 160 * 8 // 128
    assert overshoot(threshold=20) == 0 < overshoot(threshold=15)


def test_sharpening_adds_no_ink_to_bare_paper(emulator):
    pixels = photograph(64)
    bare = np.random.default_rng(0).random((64, 64)) < 0.3
    pixels[bare] = 255
    printed = inks(emulator, pixels, default_rom(), Options(output="contone", sharpen=8))
    assert not printed[bare].any()
    assert printed.sum(-1).max() <= default_rom().notes["ink_limit"] * 2.55 + 4


def test_curve_sets_act_before_and_after_the_lut(device):
    plain = CurveSet.plain()
    lots = (
        plain,
        CurveSet("before", plain.calibration // 2, plain.ink_curves),
        CurveSet("after", plain.calibration, plain.ink_curves // 4),
    )
    rom = densities_rom(curve_sets=lots)
    printed = [
        inks(device, [[[55] * 3]], rom, replace(LUT_ALONE, curves=lot.name))[0, 0, 0]
        for lot in lots
    ]
    assert printed == [200, 100, 50]


@pytest.mark.parametrize("factor", [2, 3, 4])
def test_enlarging_on_the_board_equals_sending_every_dot(device, factor):
    pixels, options = photograph(13), Options(sharpen=0)
    np.testing.assert_array_equal(
        inks(device, pixels, default_rom(), options, factor),
        inks(device, pixels.repeat(factor, 0).repeat(factor, 1), default_rom(), options),
    )
