"""The firmware against the reference model, through the link, on both runtimes."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from microrip.devices import attach
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from microrip.reference.pipeline import output_levels
from microrip.rom import CurveSet, Sharpen
from microrip_emulator.board import Limits, VirtualBoard
from microrip_firmware import wire
from microrip_firmware.rom_format import INK_SETS, INTERPOLATIONS
from tests.support.samples import default_rom, photograph, plain_rom, random_rom

LUT_ALONE = Options(output="contone", sharpen=0)


@pytest.fixture(scope="module")
def roomy(runtime):
    with VirtualBoard(Limits(1 << 20), runtime=runtime) as board, attach(board) as device:
        yield device


def assert_matches(device, page, rom, options):
    printed = print_page(device, page, rom, options).levels
    np.testing.assert_array_equal(printed, output_levels(page, rom, options))


def noise(height, width, channels=3, seed=0):
    return np.random.default_rng(seed).integers(0, 256, (height, width, channels), np.uint8)


@pytest.mark.parametrize("interpolation", INTERPOLATIONS)
@pytest.mark.parametrize("grid", [(2, 2, 2), (3, 17, 9)])
def test_interpolation(device, interpolation, grid):
    # The ROM's curves are random, so an error in any of the LUT's ten bits shows in the output.
    rom = random_rom(1, grid, interpolation)
    assert_matches(device, whole_page(noise(8, 128)), rom, LUT_ALONE)


@pytest.mark.parametrize("interpolation", INTERPOLATIONS)
def test_largest_grid_and_its_top_nodes(roomy, interpolation):
    rom = random_rom(2, (33, 33, 33), interpolation)
    plain = replace(rom.curve_sets[0], calibration=CurveSet.plain().calibration)
    pixels = noise(4, 64)
    pixels[pixels < 100] = 0
    assert_matches(roomy, whole_page(pixels), replace(rom, curve_sets=(plain,)), LUT_ALONE)


@pytest.mark.parametrize("radius", [1, 2])
@pytest.mark.parametrize("ink_limit", [220, 400])
def test_sharpening(device, radius, ink_limit):
    rom = random_rom(3, sharpen=Sharpen(2.5, radius, 2, 63), ink_limit=ink_limit)
    assert_matches(device, whole_page(noise(12, 50)), rom, Options(output="contone"))


def test_masking(device):
    faded = photograph(48) // 2 + 60
    options = replace(LUT_ALONE, masking=True)
    assert print_page(device, whole_page(faded), plain_rom(), options).report["masking"][
        "alpha_256ths"
    ]
    assert_matches(device, whole_page(faded), plain_rom(), options)


def test_curve_set_is_chosen_by_name(device):
    page, rom = whole_page(noise(2, 30)), random_rom(4)
    second = replace(LUT_ALONE, curves="second")
    assert (output_levels(page, rom, second) != output_levels(page, rom, LUT_ALONE)).any()
    assert_matches(device, page, rom, second)


@pytest.mark.parametrize("output", wire.OUTPUTS)
def test_photograph(device, output):
    rom = replace(default_rom(), laser=plain_rom().laser)
    assert_matches(device, whole_page(photograph(96)), rom, Options(output=output))


@pytest.mark.parametrize("width", [1, 7, 8, 9])
@pytest.mark.parametrize("height", [1, 5])
@pytest.mark.parametrize("shade", [0, 255, None])
def test_small_and_flat_pages(device, width, height, shade):
    pixels = noise(height, width) if shade is None else np.full((height, width, 3), shade, np.uint8)
    assert_matches(device, whole_page(pixels), default_rom(), Options())


def test_widest_line(roomy):
    assert_matches(roomy, whole_page(photograph(wire.MAX_WIDTH, 2)), default_rom(), Options())


@st.composite
def jobs(draw):
    seed = draw(st.integers(0, 1000))
    sharpen = Sharpen(draw(st.sampled_from([0, 0.5, 8])), draw(st.integers(1, 2)), seed % 9, 40)
    changes = {"inks": draw(st.sampled_from(INK_SETS)), "sharpen": sharpen}
    interpolation = draw(st.sampled_from(INTERPOLATIONS))
    rom = draw(
        st.sampled_from(
            [plain_rom(**changes), random_rom(seed, (4, 3, 5), interpolation, **changes)]
        )
    )
    raw = draw(st.booleans())
    options = Options(
        output=draw(st.sampled_from(wire.OUTPUTS)),
        raw=raw,
        halftone=draw(st.sampled_from([halftone.name for halftone in rom.halftones])),
        masking=not raw and draw(st.booleans()),
    )
    # Blank and repeated lines take short cuts, on the link and on the board.
    kinds = draw(st.text("nnwwwbr", min_size=1, max_size=12))
    channels = len(rom.inks) if raw else draw(st.sampled_from([1, 3]))
    pixels = noise(len(kinds), draw(st.integers(1, 40)), channels, seed)
    for y, kind in enumerate(kinds):
        pixels[y] = {"n": pixels[y], "w": 255 * (not raw), "b": 255 * raw, "r": pixels[y - 1]}[kind]
    page = whole_page(pixels, draw(st.integers(1, wire.MAX_ENLARGE)))
    crop = st.integers(0, page.enlarge - 1)
    return replace(page, dots=page.dots - draw(crop), lines=page.lines - draw(crop)), rom, options


@settings(max_examples=120)
@given(jobs())
def test_any_job(device, job):
    assert_matches(device, *job)
