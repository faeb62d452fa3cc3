"""What comes out of the firmware, judged by a model of FOGRA39L that the tables never saw."""

import numpy as np
import pytest

from benchmarks.colour_tables import (
    GREYS,
    errors,
    judge,
    printable_pixels,
    printed_inks,
    random_pixels,
)
from microrip.building import RecipeError, build
from microrip.building.exports import table_amounts
from microrip.colour import cie
from microrip.rom import pack_rom
from tests.support.presses import (
    chart_of,
    draft,
    fogra_build,
    fogra_model,
    recipe,
    scattered,
    true_lab,
)


def test_printable_colours_come_out_right():
    found = errors(printable_pixels(1000), fogra_build("relative").rom)
    assert found.mean() <= 0.30
    assert np.percentile(found, 95) <= 0.65


@pytest.mark.parametrize("intent", ["relative", "perceptual"])
def test_greys_are_neutral_and_fall_steadily_from_bare_paper(intent):
    inks = printed_inks(GREYS, fogra_build(intent).rom)
    lab = judge().relative(inks)
    assert not inks[0].any()
    assert cie.chroma(lab)[lab[:, 0] >= 25].max() <= 1.0
    steps = np.diff(lab[:, 0])
    assert steps[lab[1:, 0] >= lab[-1, 0] + 2].max() < 0
    assert -1 < steps.min() < steps.max() < 0.05  # what is darker than black prints as black


def test_inks_change_gently_along_the_grey_ramp():
    inks = table_amounts(fogra_build("perceptual").rom, GREYS / 255)
    assert np.diff(inks[:, 3]).min() >= -0.001
    assert abs(np.diff(inks, axis=0)).max() < 0.02


@pytest.mark.parametrize(
    ("limit", "keys"),
    [
        (90, {}),
        (220, {"curves": [{"name": "default", "darkness": 0.8}]}),
        (220, {"separation__method": "virtual-rgb", "grid__interpolation": "trilinear"}),
        (240, {"separation__method": "operator", "grid__interpolation": "weights"}),
        (200, {"printer__inks": "CMY", "grid__interpolation": "diagonal"}),
        (260, {"separation__black_text": True, "grid__interpolation": "prism"}),
    ],
)
def test_no_output_exceeds_the_ink_limit(limit, keys):
    rom = draft(printer__ink_limit=limit, **keys).rom
    pixels = np.vstack([random_pixels(60_000), random_pixels(20_000) // 4, GREYS])
    inks = printed_inks(pixels, rom)
    rounding = 0.5 * inks.shape[1] / 255
    assert 0.93 * limit / 100 < inks.sum(axis=1).max() <= limit / 100 + rounding
    assert not inks[-256].any()


def test_the_default_table_keeps_its_ink_limit():
    inks = printed_inks(random_pixels(60_000) // 3, fogra_build("relative").rom)
    assert 2.95 < inks.sum(axis=1).max() <= 3 + 2 / 255


def test_black_text_is_k_alone_and_leaves_the_shadows_rich():
    rom = draft(separation__black_text=True).rom
    black, nearly = printed_inks(GREYS[[-1, -2]], rom)
    assert black.tolist() == [0, 0, 0, 1]
    assert nearly.sum() > 2.5
    assert rom.lut.nodes.shape[:3] == draft().rom.lut.nodes.shape[:3]


def test_the_virtual_rgb_printer_is_accurate_too():
    keys = recipe(gamut__intent="relative", separation__method="virtual-rgb")
    assert np.median(errors(printable_pixels(300), build(keys, model=fogra_model()).rom)) < 0.4


@pytest.mark.parametrize("inks", ["CMY", "RGB"])
def test_three_channel_printers(inks):
    keys = recipe(gamut__intent="relative", grid__nodes=9)
    rom = build(keys, measurements=chart_of(inks, scattered(150, 3))).rom
    paper = true_lab("K", np.zeros((1, 1)))[0]
    lab = cie.relative_to(
        paper, true_lab(inks, np.random.default_rng(2).uniform(0.2, 0.8, (200, 3)))
    )
    pixels = np.rint(255 * cie.lab_to_srgb(lab).clip(0, 1)).astype(np.uint8)
    amounts = printed_inks(pixels, rom)
    printed = cie.relative_to(paper, true_lab(inks, 1 - amounts if inks == "RGB" else amounts))
    assert cie.delta_e(printed, cie.srgb_to_lab(pixels / 255)).mean() < 0.8


def test_one_ink_prints_each_colours_lightness():
    rom = draft(printer__inks="K", gamut__intent="relative").rom
    pixels = np.vstack([GREYS[:192], random_pixels(200) // 2 + 64])
    lab = judge().relative(np.pad(printed_inks(pixels, rom), ((0, 0), (3, 0))))
    assert lab[:, 0] == pytest.approx(cie.srgb_to_lab(pixels / 255)[:, 0], abs=1)
    assert printed_inks(GREYS[[0, -1]], rom).tolist() == [[0], [1]]


def test_a_limit_beyond_the_chart_is_warned_of():
    device = scattered(200, 4)
    chart = chart_of("CMYK", device[device.sum(axis=1) <= 2.4])
    assert build(recipe(), measurements=chart, draft=True).ink_limit <= 240
    warnings = build(recipe(printer__ink_limit=300), measurements=chart, draft=True).warnings
    assert "300 % are extrapolated" in warnings[-1]


@pytest.mark.parametrize(
    ("keys", "blamed"),
    [
        ({"printer__inks": "RGB"}, "printer.inks"),
        ({"printer__inks": "CMY", "separation__method": "virtual-rgb"}, "separation.method"),
        ({"separation__inversion": "halving"}, "separation.inversion"),
        ({"laser__response": [[0.2, 0.8], [0.6, 0.3]]}, "laser"),
    ],
)
def test_keys_that_do_not_suit_the_printer_are_blamed(keys, blamed):
    with pytest.raises(RecipeError) as caught:
        draft(**keys)
    assert list(caught.value.problems) == [blamed]


def test_progress_rises_and_changes_nothing():
    shares, keys = [], recipe(grid__nodes=5)
    watched = build(keys, lambda stage, share: shares.append(share), model=fogra_model())
    assert len(shares) > 10
    assert shares == sorted(shares)
    assert 0 == shares[0] < shares[-1] < 1
    assert pack_rom(watched.rom) == pack_rom(build(keys, model=fogra_model()).rom)
