"""What the firmware's halftones put on the paper."""

from itertools import product

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from benchmarks.halftone_measures import judge, mixed_tints, single_tints
from microrip.halftones import HALFTONE_NAMES
from tests.support.halftones import print_inks, top_level

DIFFUSING = [name for name in HALFTONE_NAMES if name != "threshold"]
JOINT = ["smooth", "joint", "joint-early-out", "joint-switched"]


def tint(inks, height=160, width=160):
    return np.full((height, width, len(inks)), inks, np.uint8)


def test_default_on_flat_tints(emulator):
    highlights = mixed_tints(24, seed=7) // 2
    # Plain error diffusion is at its worst at a half, thirds and quarters, where these steps land.
    single = np.vstack([single_tints(range(1, 255, 21)), single_tints(range(128, 256, 42))[:3]])
    scores = judge(lambda page: print_inks(emulator, page, "smooth") / 1, highlights, single)
    assert scores.grain <= 0.78
    assert scores.mottle <= 0.8
    assert scores.pattern <= -8.5
    assert scores.worst <= -5
    assert scores.tone <= 0.15
    assert scores.onset <= 3
    assert scores.stray == 0


def test_default_keeps_shadows_free_of_mottle(emulator):
    shadows = np.array([(176, 102, 69, 195), (164, 89, 171, 65), (94, 134, 130, 44)], np.uint8)

    def mottle(name):
        single = single_tints(range(100, 101))
        return judge(lambda page: print_inks(emulator, page, name) / 1, shadows, single).mottle

    assert mottle("smooth") < mottle("floyd-steinberg") / 2


def test_default_draws_no_line_where_inks_begin_to_overlap(emulator):
    ramp = np.linspace(70, 100, 120)[:, None] * [1, 1, 0, 1]
    pixels = np.tile(np.rint(ramp).astype(np.uint8), (400, 1, 1))
    printed = print_inks(emulator, pixels, "smooth")
    by_column = (printed - pixels / 255).sum(-1).mean(0)
    assert np.abs(by_column[8:-8]).max() < 0.06


@pytest.mark.parametrize("name", JOINT)
def test_light_cyan_and_magenta_keep_apart(emulator, name):
    cyan, magenta, *_ = np.moveaxis(print_inks(emulator, tint((51, 51, 0, 0)), name), -1, 0)
    assert (cyan & magenta).sum() < 0.01 * cyan.sum()
    assert [cyan.mean(), magenta.mean()] == pytest.approx([0.2, 0.2], abs=0.005)


def test_independent_inks_land_on_each_other(emulator):
    levels = print_inks(emulator, tint((51, 51, 0, 0)), "floyd-steinberg")
    np.testing.assert_array_equal(levels[..., 0], levels[..., 1])


@pytest.mark.parametrize("name", DIFFUSING)
@pytest.mark.parametrize(
    ("inks", "amounts"),
    [("K", (90,)), ("CMY", (200, 30, 120)), ("CMYK", (8, 250, 77, 140)), ("CMYK", (240,) * 4)],
)
def test_coverage_is_what_was_asked(emulator, name, inks, amounts):
    levels = print_inks(emulator, tint(amounts), name, inks)[16:-16, 16:-16]
    coverage = levels.mean((0, 1)) / top_level(name)
    assert coverage == pytest.approx(np.divide(amounts, 255), abs=0.003)


@pytest.mark.parametrize("name", HALFTONE_NAMES)
def test_solid_stays_solid_and_bare_stays_bare(emulator, name):
    """Whatever the other inks of the dot and its neighbours ask for."""
    mixtures = np.array(list(product([0, 3, 70, 128, 190, 252, 255], repeat=4)), np.uint8)
    shuffled = np.random.default_rng(0).permutation(mixtures).reshape(49, 49, 4)
    pixels = np.vstack([shuffled, shuffled.repeat(6, 0)]).repeat(6, 1)
    levels = print_inks(emulator, pixels, name)
    assert not levels[pixels == 0].any()
    assert (levels[pixels == 255] == top_level(name)).all()


@pytest.mark.parametrize("name", HALFTONE_NAMES)
def test_black_text_and_barcodes_keep_their_edges_on_a_tint(emulator, name):
    mask = Image.new("1", (160, 60))
    ImageDraw.Draw(mask).text((2, 2), "Illegible 0O8B", 1, ImageFont.load_default(17))
    black = np.array(mask)
    black[30:] = np.random.default_rng(1).random(160) < 0.5  # bars down to one dot wide
    pixels = np.where(black[..., None], (0, 0, 0, 255), (90, 40, 130, 0)).astype(np.uint8)
    levels = print_inks(emulator, pixels, name)
    np.testing.assert_array_equal(levels[..., 3], black * top_level(name))
    assert not levels[black][:, :3].any()


@pytest.mark.parametrize("name", DIFFUSING)
def test_heavy_ink_leaves_no_trail(emulator, name):
    pixels = np.vstack([tint((254, 254, 254, 254), 300), tint((25, 25, 25, 25), 24)])
    below = print_inks(emulator, pixels, name)[308:] / top_level(name)
    assert below.mean((0, 1)) == pytest.approx([25 / 255] * 4, abs=0.01)


def test_threshold_switches_at_a_half(emulator):
    pixels = np.tile(np.arange(256, dtype=np.uint8)[:, None], (3, 1, 4))
    np.testing.assert_array_equal(print_inks(emulator, pixels, "threshold"), pixels >= 128)


@pytest.mark.parametrize(
    ("amount", "drops"), [(40, {0, 1}), (85, {1}), (130, {1, 2}), (220, {2, 3})]
)
def test_multilevel_mixes_the_two_nearest_drops(emulator, amount, drops):
    assert set(print_inks(emulator, tint((amount,), 40, 40), "multilevel", "K").flat) == drops


def test_early_out_changes_no_dot(emulator):
    pixels = np.random.default_rng(2).integers(0, 160, (40, 80, 4), np.uint8)
    early, plain = (print_inks(emulator, pixels, name) for name in ("joint-early-out", "joint"))
    np.testing.assert_array_equal(early, plain)
