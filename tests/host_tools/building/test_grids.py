import numpy as np
import pytest

from benchmarks.colour_tables import GREYS, errors, printable_pixels, printed_inks, random_pixels
from microrip.building import build
from microrip.building.grids import anchored_positions, even_positions, mixing, uneven_positions
from microrip.reference.colour import interpolate
from microrip_firmware.rom_format import INTERPOLATIONS
from tests.support.presses import draft, fogra_model, recipe
from tests.support.samples import random_rom


def test_32_nodes_span_the_range_in_steps_of_8_and_9():
    positions = even_positions(32)
    assert (positions[0], positions[-1]) == (0, 255)
    assert set(np.diff(positions)) == {8, 9}


def test_the_worked_anchor_shifts_each_axis_by_its_low_bits():
    for anchor, shift in zip((12, 13, 14), (4, 5, 6), strict=True):
        assert anchored_positions(33, anchor)[:4].tolist() == [0, shift, anchor, anchor + 8]


@pytest.mark.parametrize("nodes", [3, 4, 9, 17, 20, 33])
def test_an_anchored_grid_has_its_anchor_both_ends_and_no_extra_node(nodes):
    for anchor in range(256):
        positions = anchored_positions(nodes, anchor).tolist()
        assert {0, anchor, 255} <= set(positions)
        assert len(positions) <= nodes


@pytest.mark.parametrize("nodes", [2, 17, 33])
def test_uneven_nodes_gather_where_the_table_bends_and_never_meet(nodes):
    positions = uneven_positions(nodes, np.array([0.0] * 18 + [1e6] * 3))
    steps = np.diff(positions)
    assert (positions[0], positions[-1], len(positions)) == (0, 255, nodes)
    assert steps.min() >= 1
    assert nodes == 2 or steps[0] > 3 * steps[-1]


@pytest.mark.parametrize("interpolation", INTERPOLATIONS)
def test_nodes_are_fitted_for_the_interpolation_that_the_firmware_does(interpolation):
    lut = random_rom(0, interpolation=interpolation).lut
    on_faces = [np.append(axis, range(0, 256, 9)) for axis in lut.positions]
    densities = np.column_stack(
        [np.random.default_rng(n).choice(a, 2000) for n, a in enumerate(on_faces)]
    )
    mixed = mixing(lut.positions, densities, interpolation) @ lut.nodes.reshape(-1, 4)
    assert np.percentile(abs(mixed - interpolate(densities, lut) / 4), 95) < 1.5


def test_the_anchor_prints_exactly_as_computed_and_lighter_colours_grade_to_bare():
    anchor = np.array([[203, 170, 149]], np.uint8)
    keys = {"grid__nodes": 3, "gamut__intent": "relative"}
    built = build(recipe(grid__anchor=anchor[0].tolist(), **keys), model=fogra_model())
    computed = built.separation.printer.amounts(built.table.tones(255.0 - anchor))
    assert printed_inks(anchor, built.rom) == pytest.approx(computed, abs=1.3 / 255)
    assert errors(anchor, built.rom)[0] < 0.3 < 1 < errors(anchor, draft(**keys).rom)[0]

    highlights = printed_inks(GREYS[:30], draft(grid__anchor=[243, 242, 241]).rom).sum(axis=1)
    assert highlights[0] == 0 < highlights[2]
    assert (
        0 <= np.diff(highlights).min() <= np.diff(highlights).max() < 5 / 255
    )  # a step of each ink


@pytest.mark.parametrize(
    ("keys", "size"),
    [
        ({"grid__nodes": 2}, 2),
        ({"grid__positions": [0, 9, 100, 255]}, 4),
        ({"grid__nodes": 33}, 33),
    ],
)
def test_grids_of_any_size(keys, size):
    rom = build(recipe(separation__method="operator", grid__spacing="uneven", **keys)).rom
    assert rom.lut.nodes.shape[:3] == (size,) * 3
    assert interpolate(np.zeros((1, 3), int), rom.lut).sum() == 0
    assert interpolate(255 - random_pixels(9).astype(int), rom.lut).sum(axis=1).min() > 0


def test_refining_the_nodes_beats_sampling_them():
    keys, pixels = {"grid__nodes": 7, "gamut__intent": "relative"}, printable_pixels(300)
    refined = build(recipe(grid__spacing="even", **keys), model=fogra_model())
    assert errors(pixels, refined.rom).mean() < 0.9 * errors(pixels, draft(**keys).rom).mean()
