"""From a chart on the virtual press to colours that come out as they were asked for."""

from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest

from benchmarks.closed_loop import Press
from microrip.colour.lattice import even_mesh
from microrip.colour.model.joint_dots import joint_weights
from microrip.files import shipped
from microrip.measurements import read_measurements
from microrip.rom import load_rom
from microrip_emulator.press.inks import Inks
from tests.support.samples import default_rom


@pytest.fixture(scope="module")
def press(emulator):
    return Press(default_rom())


def assert_on_target(press):
    pixels = press.printable_pixels(800)
    errors = press.errors(pixels)
    assert len(pixels) > 300
    assert errors.mean() <= 1.0
    assert np.percentile(errors, 95) <= 2.5


def test_the_four_commands_close_the_loop_with_a_noisy_instrument(microrip, press, tmp_path):
    for command in (
        "chart --patches 300",
        "print chart/chart.tif --raw -o printed",
        "measure chart printed --noise 1 -o measured.ti3",
        "build measured.ti3 --intent relative -o measured.rom",
    ):
        assert microrip(*command.split()).exit_code == 0
    rom = load_rom(tmp_path / "measured.rom")
    assert Inks.of(rom.inks, rom.notes["press"]).virtual
    assert_on_target(replace(press, rom=rom))


def test_the_loop_closes_in_perfect_register_where_overlaps_matter_most(press):
    assert_on_target(replace(press, stray=0).profiled(300))


def test_the_virtual_press_is_near_fogra39_in_solids_and_tone(press):
    distances = press.distances_from_fogra39(most_inks=1)
    assert distances["solids"].mean() < 2
    assert distances["tints"].mean() < 1.5


@pytest.mark.parametrize("inks", ["K", "CMY", "CMYK"])
def test_yet_a_preview_does_not_take_fogra39_for_the_virtual_press(inks):
    fogra = read_measurements([shipped("measurements/FOGRA39L.ti3")])
    solids = np.zeros((2 ** len(inks), 4))
    solids[:, ["CMYK".index(ink) for ink in inks]] = list(product((0, 1), repeat=len(inks)))
    rows = [(fogra.device == solid).all(axis=1).argmax() for solid in solids]
    lab = fogra.lab[rows].reshape((2,) * len(inks) + (3,))
    first_ink_fastest = lab.transpose(*reversed(range(len(inks))), -1)
    assert not Inks.of(inks, {"solids": first_ink_fastest}).virtual


@pytest.mark.parametrize("order", list(permutations(range(4))))
def test_the_models_joint_dots_keep_each_amount_and_overlap_least(order):
    amounts = np.vstack([np.random.default_rng(0).random((200, 4)), even_mesh(3, 4).reshape(-1, 4)])
    weights, present = joint_weights(amounts, order), even_mesh(2, 4).reshape(-1, 4)
    assert weights.min() >= 0
    assert weights.sum(axis=1) == pytest.approx(1)
    assert weights @ present == pytest.approx(amounts)
    too_far = np.abs(present.sum(axis=1) - amounts.sum(axis=1, keepdims=True)) >= 1
    assert weights[too_far].max() < 1e-12
