"""Recipes into the studio and out of it, and the files that they name."""

import io
import zipfile

import pytest
from PIL import ImageCms

from microrip.files import shipped

BY_EYE = {"separation": {"method": "operator"}}


def readings(folder):
    return next((folder / "files").iterdir())


@pytest.mark.parametrize(
    "changes",
    [
        {"separation": {"black_curve": [[0, 0], [0.437, 0.1], [1, 0.95]]}},
        {"separation": {"method": "virtual-rgb", "gamma": 2}, "gamut": {"darker_white": 0.15}},
        BY_EYE | {"operator": {"ucr": 0.5, "selective": []}, "halftones": ["joint"]},
    ],
)
def test_the_command_line_builds_the_same_bytes(studio, measured, changes, microrip, tmp_path):
    recipe = measured | changes
    studio.result("preview", recipe=recipe, draft=True)  # a draft must never be handed out
    zipfile.ZipFile(io.BytesIO(studio.download("make/bundle", recipe=recipe))).extractall(tmp_path)
    assert microrip("build", "recipe.toml", "-o", "built.rom").exit_code == 0
    assert studio.download("make/rom", recipe=recipe) == (tmp_path / "built.rom").read_bytes()


def test_a_saved_recipe_loads_as_it_was(studio, measured):
    keys = measured | {"sharpen": {"amount": 2.5}}
    saved = studio.download("make/recipe", recipe=keys)
    loaded = studio.upload("recipe", {"saved.toml": saved})["recipe"]
    assert loaded["sharpen"]["amount"] == 2.5
    assert studio.download("make/recipe", recipe=loaded) == saved
    assert studio.result("make/recipe", recipe=keys)["needs"] == keys["printer"]["measurements"]


def test_the_profile_and_the_report_open(studio, measured):
    profile = studio.download("make/profile", recipe=measured)
    assert ImageCms.ImageCmsProfile(io.BytesIO(profile)).profile.xcolor_space == "CMYK"
    assert studio.upload("measurements", {"a.icc": profile}) == {"profile": "a.icc", "inks": "CMYK"}
    assert b"printer.rom" in studio.download("make/report", recipe=measured)
    assert "measurements" in studio.problems("make/profile", recipe=BY_EYE)[""]


def test_presets_are_the_recipes_given_and_then_those_shipped(new_studio, recipe_folder):
    start = new_studio([recipe_folder / "recipe.toml"]).client.get("/api/start").json
    names = [preset["name"] for preset in start["presets"]]
    assert names[:2] == ["recipe", "default"]
    assert set(names[1:]) == {path.stem for path in shipped("recipes").glob("*.toml")}
    assert start["recipe"]["printer"]["measurements"] == [str(readings(recipe_folder))]


@pytest.mark.parametrize("route", ["preview", "make/rom", "make/bundle"])
@pytest.mark.parametrize(
    "naming",
    [
        lambda path: {"printer": {"measurements": [path]}},
        lambda path: {"printer": {"profile": path}},
        lambda path: {"input": {"proof": [path]}},
        lambda path: BY_EYE | {"input": {"look": path}},
        lambda path: BY_EYE | {"curves": [{"name": "lot", "ramps": [path]}]},
        lambda path: BY_EYE | {"curves": [{"name": "lot", "scanner": [path]}]},
    ],
)
def test_no_path_that_a_request_names_is_read(studio, recipe_folder, tmp_path, route, naming):
    path = tmp_path / "private.ti3"
    path.write_bytes(readings(recipe_folder).read_bytes())
    assert "needs private.ti3" in studio.problems(route, recipe=naming(str(path)))["files"]


def test_a_look_comes_from_the_upload(studio):
    inverting = "LUT_1D_SIZE 2\n1 1 1\n0 0 0\n"
    studio.upload("recipe", {"negative.cube": inverting.encode()})
    recipe = BY_EYE | {"input": {"look": "looks/negative.cube"}}
    black = studio.result("preview", recipe=recipe, draft=True)["ramp"]["percent"][3]
    assert black[20] > black[-1] == 0


def test_an_upload_is_never_written(new_studio, recipe_folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {str(tmp_path / "mine.ti3"): readings(recipe_folder).read_bytes()}
    assert new_studio().upload("measurements", files)["measurements"] == ["mine.ti3"]
    assert not any(tmp_path.iterdir())


def test_a_new_file_replaces_its_namesake_but_a_bad_one_does_not(studio, recipe_folder):
    recipe = {"printer": {"measurements": ["again.ti3"]}}
    studio.upload("measurements", {"again.ti3": readings(recipe_folder).read_bytes()})
    assert "again.ti3" in studio.upload("measurements", {"again.ti3": b"junk"})["problems"][""]
    assert studio.result("model", recipe=recipe)["inks"] == "CMYK"
    greys = "K,L,a,b\n" + "".join(f"{k},{95 - 0.8 * k},0,0\n" for k in range(0, 101, 10))
    assert studio.upload("measurements", {"again.ti3": greys.encode()})["inks"] == "K"
    assert studio.result("model", recipe=recipe)["inks"] == "K"


def test_two_files_of_one_name_are_not_confused(studio):
    recipe = {"printer": {"measurements": ["a/chart.ti3", "b/chart.ti3"]}}
    assert "two files are called chart.ti3" in studio.problems("model", recipe=recipe)["files"]


def test_a_bad_recipe_names_its_file_and_key(studio):
    problems = studio.upload("recipe", {"mine.toml": b"[grid]\nnodes = 99\n"})["problems"]
    assert problems[""].startswith("mine.toml: grid.nodes: ")
