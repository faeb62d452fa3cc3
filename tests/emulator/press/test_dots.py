"""The physics of the virtual press, on patterns whose colour can be worked out by hand."""

import numpy as np
import pytest

from microrip_emulator.press.dots import SCATTER, SPREAD
from microrip_emulator.press.inks import VIRTUAL_SOLIDS, Inks
from microrip_emulator.press.instrument import Colorimeter
from microrip_emulator.press.sheet import Sheet

SIDE = 24
BOX = np.array([0, 0, SIDE, SIDE])
Y, X = np.indices((SIDE, SIDE))
CHECKERS = (X + Y) % 2


def sheet_of(*planes, bits=1, **mechanics):
    levels = np.stack(np.broadcast_arrays(*planes, X)[:-1], -1).astype(np.uint8)
    inks = {1: "K", 3: "CMY", 4: "CMYK"}[len(planes)]
    return Sheet(levels, "dots", bits, Inks.of(inks), **mechanics)


def lightness(sheet):
    return Colorimeter().read(sheet, BOX)[0]


@pytest.mark.parametrize("bits", [1, 2])
@pytest.mark.parametrize("overprint", range(16))
def test_solids_read_as_the_press_states_them(overprint, bits):
    planes = [(overprint >> ink & 1) * (2**bits - 1) for ink in range(4)]
    reading = Colorimeter().read(sheet_of(*planes, bits=bits), BOX)
    assert reading == pytest.approx(VIRTUAL_SOLIDS[overprint], abs=0.02)


def test_checkers_return_the_light_that_spreading_and_scattering_leave():
    film = Inks.of("K").solid_films[1]
    rim = 4 * SPREAD  # a bare cell has four inked neighbours
    stays = (film**2 + 1 - rim + rim * film**2) / 2
    crosses = film * (1 - rim + rim * film)
    light = sheet_of(CHECKERS, stray=0).reflectance()[SIDE // 2, SIDE // 2]
    assert light == pytest.approx((1 - SCATTER) * stays + SCATTER * crosses, rel=1e-4)


def test_dispersed_dots_gain_more_than_clustered_ones():
    clustered = sheet_of((X // 3 + Y // 3) % 2)
    assert lightness(sheet_of(CHECKERS)) < lightness(clustered) - 3


def test_a_dot_shades_its_four_neighbours_alone():
    light = sheet_of((X == 5) & (Y == 5)).reflectance()[..., 1]
    assert np.argwhere(light < 0.999).tolist() == [[4, 5], [5, 4], [5, 5], [5, 6], [6, 5]]


def test_dots_side_by_side_print_darker_than_the_same_dots_overlapping():
    def difference(**mechanics):
        on, beside = (sheet_of(CHECKERS, m, 0, **mechanics) for m in (CHECKERS, 1 - CHECKERS))
        return lightness(on) - lightness(beside)

    assert difference(stray=0) > difference() > 1


def test_larger_drops_print_darker():
    steps = np.diff([lightness(sheet_of(level, bits=2)) for level in range(4)])
    assert (steps < -10).all()


@pytest.mark.parametrize("shrink", [2, 3, 8])
def test_shrinking_averages_the_light(shrink):
    sheet = sheet_of(*np.random.default_rng(0).integers(0, 2, (4, SIDE, SIDE)))
    squares = sheet.reflectance().reshape(SIDE // shrink, shrink, -1, shrink, 3)
    assert sheet.reflectance(shrink) == pytest.approx(squares.mean((1, 3)), abs=2e-4)


def test_noise_follows_its_seed_and_its_size():
    def readings(noise, seed):
        colorimeter = Colorimeter(noise, seed)
        return np.array([colorimeter.read(sheet_of(0), BOX) for _ in range(200)])

    assert np.ptp(readings(0, 1), axis=0).max() == 0
    assert (readings(1, 1) == readings(1, 1)).all()
    assert (readings(1, 1) != readings(1, 2)).all()
    assert readings(2, 1).std(axis=0) == pytest.approx([0.6] * 3, rel=0.2)
