"""The print of a picture, and the plots."""

import io

import numpy as np
import pytest
from PIL import Image

from microrip.printing import print_pixels
from microrip.rom import unpack_rom
from microrip.studio.pictures import ENLARGE, LONGEST_SIDE, png

PIXELS = np.random.default_rng(0).integers(0, 256, (20, 30, 3), np.uint8)


@pytest.fixture(scope="module")
def picture(studio):
    return len(studio.upload("pictures", {"noise.png": png(PIXELS)})["pictures"]) - 1


def fetched(studio, url):
    return np.asarray(Image.open(io.BytesIO(studio.client.get(url).data)))


def test_the_dots_are_the_firmwares_with_the_rom_that_downloads(studio, measured, picture):
    url = studio.result("preview", recipe=measured, picture=picture)["print"]["url"]
    rom = unpack_rom(studio.download("make/rom", recipe=measured))
    dots = studio.client.get(f"{url}/dots?left=7&top=5&width=40&height=30").json["levels"]
    assert np.array_equal(dots, print_pixels(PIXELS, rom, ENLARGE).levels[5:35, 7:47])


def test_a_draft_comes_first_and_the_long_build_reports_progress(studio, measured, picture):
    request = {"recipe": measured | {"grid": {"nodes": 10}}, "picture": picture}
    assert studio.result("preview", **request, draft=True)["draft"]
    *steps, last = studio.events("preview", **request)
    shares = [step["share"] for step in steps]
    assert shares == sorted(shares) and len(set(shares)) > 2
    assert "10 x 10 x 10" in last["result"]["summary"]
    assert not studio.result("preview", **request, draft=True)["draft"]


def test_each_ink_can_be_hidden(studio, measured, picture):
    url = studio.result("preview", recipe=measured, picture=picture)["print"]["url"]
    assert fetched(studio, f"{url}?hidden=CMYK").min() >= 254
    for others, absorbed in (("MYK", 0), ("CYK", 1), ("CMK", 2)):
        assert fetched(studio, f"{url}?hidden={others}").mean((0, 1)).argmin() == absorbed


@pytest.mark.parametrize(("inks", "shown"), [("K", "K"), ("CMY", "CMY"), ("RGB", "CMY")])
def test_other_printers_print(studio, picture, inks, shown):
    recipe = {"separation": {"method": "operator"}, "printer": {"inks": inks}}
    printed = studio.result("preview", recipe=recipe, picture=picture)["print"]
    assert [ink["name"] for ink in printed["inks"]] == list(shown)
    assert all(20 < ink["coverage"] < 80 for ink in printed["inks"])
    assert fetched(studio, printed["url"]).shape == PIXELS.shape


def test_a_tall_picture_shrinks_and_a_bad_one_is_named(studio):
    tall = png(np.zeros((4 * LONGEST_SIDE, 40), np.uint8))
    number = len(studio.upload("pictures", {"tall.png": tall})["pictures"]) - 1
    assert fetched(studio, f"/api/pictures/{number}").shape == (LONGEST_SIDE, 10, 3)
    assert studio.upload("pictures", {"bad.png": b"junk"})["problems"][""].startswith("bad.png: ")


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"grid": {"nodes": 99}}, "grid.nodes"),
        ({"operator": {"shadow": [255, 0, 0]}}, "operator.shadow"),
        ({"printer": {}}, "printer.measurements"),
    ],
)
def test_a_problem_names_its_control(studio, measured, changes, key):
    assert list(studio.problems("preview", recipe=measured | changes)) == [key]


def test_the_checks_follow_the_recipe(studio, measured):
    recipe = measured | {"printer": measured["printer"] | {"ink_limit": 200}}
    checks = studio.result("check", recipe=recipe)
    assert 180 < np.sum(checks["ramp"]["percent"], axis=0).max() <= 201
    assert len(checks["model"]["errors"]) == len(checks["model"]["swatches"]) > 50
    assert all(board["needed"] < board["heap"] for board in checks["boards"])
    middle, light = (studio.result("gamut", recipe=recipe, lightness=at) for at in (50, 90))
    assert np.ptp(light["printer"], axis=0)[0] < np.ptp(middle["printer"], axis=0)[0] / 2
