"""The page in a real browser."""

import tomllib

import numpy as np
import pytest
from playwright.sync_api import expect

from microrip.building.operator_table import with_defaults
from microrip.building.recipe import OperatorKeys
from microrip.colour.curves import shaped
from microrip.studio.pictures import png
from tests.support.studio import CHROMIUM, chromium, drag_point, open_page, settled

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH")
expect.set_options(timeout=120_000)


@pytest.fixture(scope="module")
def opened(url):
    """At laptop width, with a small picture dropped on it: a grey ramp above a cream patch."""
    ramp = np.tile(np.linspace(255, 0, 90).astype(np.uint8)[:, None], (60, 1, 3))
    ramp[30:] = (240, 230, 210)
    drop = """bytes => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], "ramp.png"));
        document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
    }"""
    with chromium() as browser:
        page = open_page(browser, url, 1280, 720)
        settled(page)
        page.evaluate(drop, list(png(ramp)))
        expect(page.locator("#print")).to_have_js_property("naturalWidth", 90)
        yield page


@pytest.fixture
def page(opened):
    errors = []
    opened.on("pageerror", lambda error: errors.append(error))
    go(opened, "Build")
    opened.get_by_label("Preset").select_option(index=0)
    settled(opened)
    yield opened
    assert not errors


def go(page, step):
    page.get_by_role("navigation").get_by_role("link", name=step).click()
    expect(page.locator("nav [aria-current]")).to_have_text(step)


def printed(page):
    """The mean of the print's pixels, as the browser has them."""
    return page.evaluate("""async () => {
        const image = document.getElementById("print");
        await image.decode();
        const size = [image.naturalWidth, image.naturalHeight];
        const context = new OffscreenCanvas(...size).getContext("2d");
        context.drawImage(image, 0, 0);
        const {data} = context.getImageData(0, 0, ...size);
        return data.reduce((sum, value) => sum + value) / data.length;
    }""")


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return download.value.path().read_bytes()


def saved(page):
    return tomllib.loads(downloaded(page, "Save recipe").decode())


def enter(page, label, text):
    box = page.get_by_role("spinbutton", name=label, exact=True)
    box.fill(text)
    box.press("Enter")
    return box


def test_dragging_the_black_curve_changes_the_print_and_the_rom(page, microrip, tmp_path):
    go(page, "Install")
    first_rom = downloaded(page, "Download ROM")
    go(page, "Build")
    whole = printed(page)
    for ink in "CMY":
        page.get_by_label(f"Show {ink}").uncheck()
    black_alone = printed(page)
    assert black_alone > whole

    drag_point(page, "Black curve", 3, -35)
    settled(page)
    assert printed(page) < black_alone - 1
    for ink in "CMY":
        page.get_by_label(f"Show {ink}").check()

    go(page, "Install")
    rom = downloaded(page, "Download ROM")
    (tmp_path / "saved.toml").write_bytes(downloaded(page, "Save recipe"))
    assert microrip("build", "saved.toml", "-o", "built.rom").exit_code == 0
    assert rom == (tmp_path / "built.rom").read_bytes() != first_rom


def test_the_curve_works_from_the_keyboard_and_undoes(page):
    page.get_by_role("slider", name="Black curve point 3").focus()
    for key in ("Shift+ArrowUp", "ArrowRight", "Tab", "Delete"):
        page.keyboard.press(key)
    points = saved(page)["separation"]["black_curve"]
    assert points == [[0, 0], [0.25, 0.016], [0.51, 0.175], [1, 1]]
    while page.get_by_label("Preset").input_value() != "0":
        page.keyboard.press("Control+z")
    assert saved(page)["separation"]["black_curve"] == 3


def test_the_curve_is_drawn_as_it_is_built(page):
    inputs = np.linspace(0, 1, 41)
    draw = """async ([shape, inputs]) =>
        inputs.map((await import("/page/scripts/controls/shapes.js")).shaped(shape))"""
    wavy = [[0.1, 0.2], [0.3, 0.25], [0.35, 0.9], [0.7, 0.4], [0.8, 0.4], [0.9, 1]]
    for shape in (2.5, [[0, 0], [1, 0.8]], [[0, 0], [0.8, 0.3], [1, 0]], wavy):
        assert page.evaluate(draw, [shape, inputs.tolist()]) == pytest.approx(shaped(shape, inputs))


def test_an_error_shows_beside_its_control_until_it_is_mended(page):
    box = enter(page, "Total limit", "900")
    settled(page, "failed")
    expect(box).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".field", has=box).get_by_role("alert")).to_contain_text("400")
    enter(page, "Total limit", "250")
    settled(page)
    expect(page.get_by_role("alert")).to_have_count(0)
    expect(page.locator("#status")).to_contain_text("250 % ink")


def test_a_newer_change_supersedes_a_long_build(page):
    enter(page, "Grid nodes", "21")
    page.wait_for_function("""() => {
        const [status, bar] = ["status", "progress"].map((id) => document.getElementById(id));
        return status.textContent.includes("Refining") && !bar.hidden && bar.value > 0;
    }""")
    enter(page, "Grid nodes", "4")
    settled(page)
    expect(page.locator("#status")).to_contain_text("4 x 4 x 4")


def test_an_operator_picks_the_highlight_and_corrects_a_hue(page):
    page.get_by_label("By eye").check()
    settled(page)
    before = printed(page)
    page.get_by_role("button", name="Pick highlight").click()
    frame = page.locator("#original-frame")
    frame.click(position={"x": 20, "y": frame.bounding_box()["height"] - 20})
    settled(page)
    assert printed(page) > before + 3
    enter(page, "Magenta", "44")
    enter(page, "Yellow in reds", "12")
    keys = saved(page)["operator"]
    assert keys["highlight"] == [240, 230, 210]
    assert keys["grey_balance"][1] == 44
    usual = with_defaults(OperatorKeys(), "CMYK").selective
    expected = {(each.hue, each.tones): list(each.add) for each in usual}
    expected.setdefault(("red", "all"), [0, 0, 0, 0])[2] = 12
    assert {(each["hue"], each["tones"]): each["add"] for each in keys["selective"]} == expected


def test_from_the_chart_to_the_checks(page):
    go(page, "Chart")
    enter(page, "Patch width", "3")
    page.locator("#chart-controls").get_by_label("Inks").select_option("K")
    expect(page.locator("#chart-caption")).to_have_text("33 patches on one page")
    go(page, "Measure")
    page.get_by_role("button", name="Measure on the virtual press").click()
    expect(page.locator(".patches i")).not_to_have_count(0)
    expect(page.locator("#ink-switches label")).to_have_count(1)
    go(page, "Check")
    expect(page.locator("#checks")).not_to_contain_class("stale")
    expect(page.locator("#check-ramp polyline")).to_have_count(1)
    expect(page.locator("#check-boards")).to_contain_text("Fits")
    assert page.evaluate("document.documentElement.scrollWidth") == 1280
