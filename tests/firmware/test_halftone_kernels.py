"""The halftone kernels against the reference model, and against tables that are not sound."""

from dataclasses import replace

import numpy as np
import pytest

from microrip.halftones import HALFTONE_NAMES, make_halftone
from microrip.halftones.layouts import SMOOTH_TABLES, STEPPED_TABLES
from microrip.link.errors import LinkError
from microrip.reference.halftone import halftone as reference
from microrip_firmware.rom_format import AMOUNT_FULL, LANES
from tests.support.halftones import print_inks
from tests.support.talk import assert_prints


def assert_matches(device, pixels, table, inks="CMYK"):
    amounts = np.zeros((*pixels.shape[:2], LANES), int)
    amounts[..., : len(inks)] = np.rint(pixels / 255 * AMOUNT_FULL)
    expected = reference(amounts, table)[..., : len(inks)]
    np.testing.assert_array_equal(print_inks(device, pixels, table, inks), expected)


def patchwork(height, width, inks=4, seed=0):
    """Blocks of bare, solid, nearly bare, nearly solid and middling ink, and some blank lines."""
    dice = np.random.default_rng(seed)
    blocks = dice.choice([0, 0, 1, 9, 60, 110, 128, 200, 254, 255], (height, width, inks))
    pixels = blocks.repeat(3, 0).repeat(5, 1)[:height, :width].astype(np.uint8)
    pixels[[2, 5, 6]] = 0
    return pixels


def altered(name, change):
    table = make_halftone(name)
    layout = SMOOTH_TABLES if name == "smooth" else STEPPED_TABLES
    tables = layout.parse(bytearray(table.tables))
    change(tables)
    return replace(table, tables=layout.build(tables))


@pytest.mark.parametrize("name", HALFTONE_NAMES)
@pytest.mark.parametrize("inks", ["K", "CMY", "CMYK"])
def test_each_method_and_ink_set(device, name, inks):
    assert_matches(device, patchwork(12, 35, len(inks)), make_halftone(name), inks)


@pytest.mark.parametrize(("height", "width"), [(70, 9), (8, 64), (8, 65), (8, 139)])
def test_noise_tile_repeats_both_ways(device, height, width):
    assert_matches(device, patchwork(height, width, seed=width), make_halftone("smooth"))


@pytest.mark.parametrize("share", [0, 17, 64])
def test_any_smooth_tables_that_are_accepted(device, share):
    dice = np.random.default_rng(share)

    def scramble(tables):
        tables.share, tables.reluctance = share, int(dice.choice([0, 255]))
        for rule in [*tables.dark_rules, *tables.yellow_rules]:
            rule.gain, rule.favour = (int(value) for value in dice.choice([0, 40, 255], 2))
            rule.lift = int(dice.choice([8 * rule.gain, 4095 - 8 * rule.gain]))

    assert_matches(device, patchwork(24, 60, seed=share), altered("smooth", scramble))


def set_field(name, value):
    return lambda tables: tables.__setitem__(name, value)


def set_table(name, value):
    return lambda tables: tables.__setitem__(name, np.full_like(tables[name], value))


def set_unit(name, value):
    return lambda tables: set_table(name, value)(tables.units[-1])


def test_error_stays_bounded_when_the_drops_cannot_reach_the_colour(device):
    half_drops = altered("floyd-steinberg", set_field("drops", np.tile([0, 2048, 0, 0], (4, 1))))
    pixels = np.full((60, 16, 4), 230, np.uint8)
    pixels[40:] = 5
    assert_matches(device, pixels, half_drops)
    levels = print_inks(device, pixels, half_drops)
    assert levels[:40].all()
    # Unbounded, the debt of those 40 lines would fill the next 33.
    assert levels[46:].mean() < 0.1


def resized(name, extra):
    table = make_halftone(name)
    return replace(table, tables=(table.tables + bytes(8))[: len(table.tables) + extra])


MALFORMED = {
    "needs newer firmware": [replace(make_halftone("joint"), method=9)],
    "the wrong size": [
        *(resized(name, extra) for name in ("smooth", "joint") for extra in (-4, 4)),
        *(replace(make_halftone(name), tables=b"") for name in ("smooth", "joint")),
        replace(make_halftone("smooth"), bits=2),
    ],
    "neither 1 nor 2 bits": [replace(make_halftone("joint"), bits=bits) for bits in (0, 3)],
    "steps or units": [altered("joint", set_field("units", []))],
    "amplify error": [
        altered("smooth", set_field("share", 65)),
        altered("joint", set_field("weights", [7, 3, 5, 2])),
    ],
    "a threshold out of range": [
        altered("smooth", lambda tables: tables.dark_rules[-1].update({"gain": 0, "lift": 4096})),
        altered("smooth", lambda tables: tables.yellow_rules[0].update({"gain": 10, "lift": 79})),
    ],
    "a drop larger": [altered("joint", set_table("drops", 4097))],
    "a step out of range": [altered("joint", set_table("quantiser", 8))],
    "a unit out of range": [altered("joint-switched", set_table("choices", 3))],
    "the wrong inks": [
        altered("joint", lambda tables: tables.units[0].update({"lanes": [0, 1, 2]}))
    ],
    "a level out of range": [
        altered("joint", set_table("yellow", 2)),
        altered("joint-switched", set_unit("first", 2)),
        altered("multilevel", set_unit("first", 8)),
        altered("joint-switched", set_unit("pair", 8)),
    ],
}


@pytest.mark.parametrize("cause", MALFORMED)
def test_malformed_section_is_refused(device, cause):
    for table in MALFORMED[cause]:
        with pytest.raises(LinkError, match=cause) as refusal:
            print_inks(device, patchwork(8, 8), table)
        assert refusal.value.name == "bad-rom"
    assert_prints(device)
