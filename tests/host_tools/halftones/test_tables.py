"""The halftones' tables, against the numbers in JP 4208583 where it gives them."""

import zlib

import numpy as np
import pytest

from microrip.errors import UserError
from microrip.halftones import DEFAULT_HALFTONES, HALFTONE_NAMES, make_halftone
from microrip.halftones.blue_noise import blue_noise_ranks
from microrip.halftones.layouts import (
    BLACK,
    CYAN,
    MAGENTA,
    QUANTISER_LOW,
    QUANTISER_STRIDE,
    STEPPED_TABLES,
)
from microrip.reference.halftone import halftone
from microrip_firmware.halftone_format import PAIR_PRINTS
from microrip_firmware.rom_format import AMOUNT_FULL

FIRST_STEP, SECOND_STEP = np.indices((8, 8))


def tables_of(name):
    return STEPPED_TABLES.parse(make_halftone(name).tables)


def test_quantiser_steps_begin_where_the_patent_says():
    values = np.arange(-127, 382)
    entries = (np.rint(values / 255 * AMOUNT_FULL).astype(int) - QUANTISER_LOW) // QUANTISER_STRIDE
    steps = tables_of("joint").quantiser[entries]
    assert (steps[0], steps[-1]) == (0, 7)
    assert values[1:][np.diff(steps) != 0].tolist() == [37, 74, 110, 147, 183, 220, 255]


def test_joint_form_has_two_small_tables_and_the_usual_weights():
    tables = tables_of("joint")
    (unit,) = tables.units
    assert tables.weights.tolist() == [7, 3, 5, 1]
    assert unit.lanes == [BLACK, CYAN, MAGENTA]
    assert (unit.first.shape, unit.pair.shape) == ((15, 8), (8, 8))
    assert unit.pair.flat[1:].all()  # at least one of cyan and magenta
    assert not unit.first[0, 0] & PAIR_PRINTS


def test_switched_form_picks_its_unit_by_cyan_and_magenta():
    tables = tables_of("joint-switched")
    leader = np.array([unit.lanes[0] for unit in tables.units])[tables.choices]
    light = FIRST_STEP + SECOND_STEP <= 3
    stronger = np.where(FIRST_STEP >= SECOND_STEP, CYAN, MAGENTA)
    np.testing.assert_array_equal(leader, np.where(light, BLACK, stronger))
    for unit in tables.units:
        np.testing.assert_array_equal(unit.pair == 0, light)


def test_floyd_steinberg_on_a_worked_example():
    # 0.4 stays bare and passes on 7/16 of itself; 0.575 prints; 0.214 and 0.494 do not.
    # The second line runs leftward and is owed 0.568, 0.344, 0.483 and 0.656 in turn.
    amounts = np.zeros((2, 4, 4), int)
    amounts[..., BLACK] = round(0.4 * AMOUNT_FULL)
    levels = halftone(amounts, make_halftone("floyd-steinberg"))[..., BLACK]
    assert levels.tolist() == [[0, 1, 0, 0], [1, 0, 0, 1]]


def test_blue_noise_keeps_its_first_dots_apart_across_the_seams():
    ranks = blue_noise_ranks(32)
    assert sorted(ranks.flat) == list(range(32 * 32))
    places = np.argwhere(ranks < 32)
    offsets = np.abs(places[:, None] - places)
    distances = np.hypot(*np.minimum(offsets, 32 - offsets).T)
    assert distances[distances > 0].min() > 3


def test_smooth_is_the_default():
    assert DEFAULT_HALFTONES[0] == "smooth"


def test_unknown_name_lists_the_known():
    with pytest.raises(UserError, match="there are smooth, joint"):
        make_halftone("bayer")


def test_tables_are_the_same_on_every_machine():
    """A press is profiled through its halftone, so a change here means measuring it again."""
    checksums = {name: f"{zlib.crc32(make_halftone(name).tables):08x}" for name in HALFTONE_NAMES}
    assert checksums == {
        "smooth": "435346d5",
        "joint": "748b5938",
        "joint-early-out": "370d32f8",
        "joint-switched": "e0481d10",
        "multilevel": "97e79c6f",
        "floyd-steinberg": "89eb1f43",
        "threshold": "cde13c88",
    }
