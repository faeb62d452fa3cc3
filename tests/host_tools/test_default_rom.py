"""The shipped ROMs are what `make rom` builds, and print what they are given.

Readings come from integer sums and must match exactly, as must the integer tables. Solved values
pass through the machine's BLAS, so a few may round the other way.
"""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from benchmarks.closed_loop import GREYS, Press
from host_tools.maintenance.default_rom import SHIPPED_ROMS
from microrip.building import build, load_recipe, make_recipe
from microrip.colour import cie
from microrip.files import shipped
from microrip.halftones import HALFTONE_NAMES
from microrip.printing import print_pixels
from microrip.printing.results import preview
from microrip.rom import load_rom, pack_rom, unpack_rom
from microrip.rom.container import split_sections
from tests.support.samples import default_rom, photograph

ROUNDED_SHARE = 0.001  # of a solved table's values may differ, each by one step
STALE = "out of date: run `make rom`"
each_shipped_rom = pytest.mark.parametrize("shipped_rom", SHIPPED_ROMS, ids=lambda rom: rom.name)


def split_solved(rom):
    """Its solved tables in whole steps, and its sections with those tables blanked."""
    press = rom.notes["press"]
    solved = {
        "nodes": rom.lut.nodes,
        "ink curves": np.array([curves.ink_curves for curves in rom.curve_sets]),
        "press colours": np.rint(10 * np.vstack([press["solids"], press["tints"]])),
    }
    rest = replace(
        rom,
        lut=replace(rom.lut, nodes=0 * rom.lut.nodes),
        curve_sets=tuple(replace(each, ink_curves=0 * each.ink_curves) for each in rom.curve_sets),
        notes={**rom.notes, "press": sorted(press)},
    )
    return solved, split_sections(pack_rom(rest))


def differences(old, new):
    (old_solved, old_sections), (new_solved, new_sections) = split_solved(old), split_solved(new)
    if old_sections != new_sections:
        return sorted({s.tag.decode() for s in set(old_sections) ^ set(new_sections)}) or ["order"]
    return [
        name for name in old_solved if not same_but_rounding(old_solved[name], new_solved[name])
    ]


def same_but_rounding(old, new):
    if old.shape != new.shape:
        return False
    steps = np.abs(old.astype(int) - new)
    return steps.max() <= 1 and steps.sum() <= max(1, ROUNDED_SHARE * np.count_nonzero(old))


@each_shipped_rom
@pytest.mark.usefixtures("emulator")
def test_the_readings_are_current(shipped_rom):
    kept = shipped_rom.readings_path.read_bytes()
    assert shipped_rom.measure().splitlines() == kept.splitlines(), STALE


@each_shipped_rom
def test_the_rom_is_current(shipped_rom):
    kept = load_rom(shipped_rom.path)
    assert pack_rom(kept) == shipped_rom.path.read_bytes(), STALE
    built = unpack_rom(shipped_rom.build(shipped_rom.readings_path.read_bytes()))
    assert differences(kept, built) == [], STALE


def build_black(changes):
    recipe = load_recipe(shipped("recipes/default-k.toml"))
    return build(make_recipe(recipe.model_dump(exclude_unset=True) | changes)).rom


@pytest.fixture(scope="module")
def black_rom():
    return build_black({})


@pytest.mark.parametrize(
    ("change", "found"),
    [
        ({"gamut": {"intent": "relative"}}, "NOTE"),
        ({"gamut": {"darker_white": 0.002}}, "nodes"),
        ({"curves": [{"name": "default", "darkness": 0.002}]}, "ink curves"),
        ({"halftones": list(HALFTONE_NAMES[::-1])}, "order"),
        ({"halftones": list(HALFTONE_NAMES[:-1])}, "HALF"),
        ({"laser": {"threshold": 0.11}}, "LASR"),
    ],
)
def test_a_slight_change_makes_a_rom_stale(black_rom, change, found):
    assert found in differences(black_rom, build_black(change))


@pytest.mark.parametrize(("step", "found"), [(1, []), (2, ["nodes"])])
def test_one_node_may_round_the_other_way(step, found):
    rom = default_rom()
    nodes = rom.lut.nodes.copy()
    nodes[8, 8, 8, 0] += step
    assert differences(rom, replace(rom, lut=replace(rom.lut, nodes=nodes))) == found


@each_shipped_rom
def test_it_holds_all_that_the_firmware_can_do(shipped_rom):
    rom = load_rom(shipped_rom.path)
    assert rom.inks == shipped_rom.inks
    assert rom.lut.nodes.shape[:3] == (17, 17, 17)
    assert [halftone.name for halftone in rom.halftones] == list(HALFTONE_NAMES)
    assert rom.laser and rom.masking


@pytest.mark.usefixtures("emulator")
def test_greys_print_grey_and_darken_steadily():
    lab = Press(default_rom()).lab(GREYS)
    assert lab[0] == pytest.approx([100, 0, 0], abs=0.01)
    assert (np.diff(lab[:, 0]) < 0).all()
    assert cie.chroma(lab).mean() < 1
    assert cie.chroma(lab)[lab[:, 0] > 55].max() < 1


def from_afar(pixels, side=8):
    light = cie.decode_srgb(np.asarray(pixels) / 255)
    squares = light.reshape(len(light) // side, side, -1, side, 3).mean((1, 3))
    return cie.srgb_to_lab(cie.encode_srgb(squares))


@pytest.mark.parametrize(
    "options", [{}, {"output": "contone"}, {"output": "laser"}, {"halftone": "multilevel"}], ids=str
)
@pytest.mark.usefixtures("emulator")
def test_the_preview_looks_like_the_photograph(options):
    printout = print_pixels(photograph(), default_rom(), **options)
    shown = preview(printout.levels, printout.capture.shape, default_rom())
    assert cie.delta_e(from_afar(shown), from_afar(photograph())).mean() < 3.5


@pytest.mark.usefixtures("emulator")
def test_the_black_preview_looks_like_the_photograph_in_grey():
    rom, grey = load_rom(shipped("default-k.rom")), Image.fromarray(photograph()).convert("L")
    printout = print_pixels(np.array(grey), rom)
    shown = preview(printout.levels, printout.capture.shape, rom)
    assert cie.delta_e(from_afar(shown), from_afar(grey.convert("RGB"))).mean() < 5
