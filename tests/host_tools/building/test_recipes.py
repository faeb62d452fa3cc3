import re
from pathlib import Path

import numpy as np
import pytest

from benchmarks.colour_judges import ti3_text
from microrip.building import Recipe, build, load_recipe, parse_recipe, recipe_text
from microrip.colour.lattice import even_mesh
from microrip.cube import cube_text
from microrip.errors import UserError
from microrip.files import shipped
from microrip.rom import Sharpen, pack_rom, unpack_rom
from microrip.toml_keys import all_keys
from tests.support.presses import chart_of, fogra_model, ramps, scattered

FORMAT_1 = Path(__file__).with_name("format-1.toml")
MANUAL = Path(__file__).parents[3] / "docs" / "recipes.md"


def parsed(text):
    return parse_recipe("r.toml", text.encode())


def test_format_1_still_builds_and_its_keys_reach_the_rom():
    files = {
        "chart.ti3": ti3_text(chart_of("CMYK", np.vstack([scattered(80, 4), ramps(6)]))).encode(),
        "look.cube": cube_text(even_mesh(2, 3), "plain").encode(),
    }
    rom = unpack_rom(pack_rom(build(parsed(FORMAT_1.read_text()), files=files).rom))
    assert [halftone.name for halftone in rom.halftones] == ["joint", "threshold"]
    assert [curves.name for curves in rom.curve_sets] == ["default", "lot-2"]
    assert rom.lut.interpolation == "prism"
    assert [axis[1] for axis in rom.lut.positions] == [12, 13, 14]
    assert rom.sharpen == Sharpen(1.5, 2, 4, 30)
    assert (rom.masking.alpha.min(), rom.masking.alpha.max()) == (-26, 128)
    assert rom.laser.steps == 16


@pytest.mark.parametrize(
    "path", sorted(shipped("recipes").glob("*.toml")), ids=lambda path: path.stem
)
def test_each_shipped_recipe_builds(path):
    recipe = load_recipe(path)
    assert all(Path(name).is_file() for name in recipe.files)
    assert recipe.idle_keys() == []
    rom = build(recipe, model=fogra_model() if recipe.files else None, draft=True).rom
    assert not rom.lut.nodes[0, 0, 0].any()
    assert rom.lut.nodes[-1, -1, -1].max() > 240


def test_a_saved_recipe_reads_back_the_same():
    recipe = parsed(FORMAT_1.read_text())
    assert parsed(recipe_text(recipe)) == recipe


def test_the_manual_describes_every_key():
    described = set(re.findall(r"`\[*(\w+)", MANUAL.read_text()))
    assert {key for key, _ in all_keys(Recipe)} <= described


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_are_found_from_the_recipes_folder_however_it_was_saved(tmp_path, encoding):
    text = 'printer.measurements = "mätning.ti3"\r\n[[curves]]\r\nname = "a"\r\nramps = ["b/c"]'
    (tmp_path / "r.toml").write_bytes(text.encode(encoding))
    files = load_recipe(tmp_path / "r.toml").files
    assert list(map(Path, files)) == [tmp_path / "mätning.ti3", tmp_path / "b" / "c"]


def test_a_proof_is_colorimetric_unless_told_otherwise():
    assert parsed('input.proof = "p.icc"').gamut.intent == "relative"
    assert parsed('input.proof = ["p.icc"]\ngamut.intent = "absolute"').gamut.intent == "absolute"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("printer.ink_limt = 280", "printer.ink_limt: unknown key; did you mean ink_limit?"),
        ("printer.Ink-Limit = 280", "did you mean ink_limit?"),
        ("ink_limit = 280", "did you mean printer.ink_limit?"),
        ("[seperation]", "did you mean separation?"),
        (
            '[[curves]]\nname = "a"\ndarknes = 1',
            "curves.0.darknes: unknown key; did you mean darkness?",
        ),
        (
            'gamut.intent = "saturation"',
            "gamut.intent: must be 'perceptual', 'relative' or 'absolute'",
        ),
        ("grid.nodes = 34", "grid.nodes: must be less than or equal to 33, not 34"),
        ("printer.ink_limit = 2.8", "printer.ink_limit: must be greater than or equal to 20"),
        ("printer.ink_limit = nan", "printer.ink_limit: must be a finite number"),
        ("separation.black_curve = [[0.5, 0], [0.2, 1]]", "to the right of the one before"),
        ('grid.spacing = "anchored"', "grid.anchor: an anchored grid needs its colour"),
        ("grid.positions = [0, 90, 80, 255]", "grid.positions: must rise from 0 to 255"),
        ("operator.shadow = [251, 0, 0]", "operator.shadow: must be darker than the highlight"),
        ('halftones = ["smoth"]', "no halftone is called 'smoth'"),
        ('[curves]\nname = "a"', "curves: must be a list"),
        ("format = 2\nnew_key = 1", "format: 2 needs a newer microrip"),
        ("[grid]\nnodes = 17,5", "not valid TOML"),
    ],
)
def test_a_mistake_is_named(text, message):
    with pytest.raises(UserError, match=f"^r.toml: .*{re.escape(message)}"):
        parsed(text)
