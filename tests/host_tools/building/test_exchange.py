"""Looks in, cubes out, proofs, and the darker white's margin."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from benchmarks.colour_judges import colour, delta_e, ti3_text
from benchmarks.colour_tables import judge, printed_inks, random_pixels
from microrip.building import build
from microrip.building.exports import cube_bytes
from microrip.colour import cie
from microrip.colour.lattice import even_mesh
from microrip.cube import cube_text
from microrip.errors import UserError
from microrip.rom import pack_rom
from tests.support.presses import chart_of, draft, fogra_model, recipe, scattered


def print_contone(microrip, rom, image):
    image.save("in.tif")
    with open("a.rom", "wb") as file:
        file.write(pack_rom(rom))
    result = microrip("print", "in.tif", "--rom", "a.rom", "--output", "contone", "--sharpen", 0)
    if result.exit_code:
        raise UserError(result.output)
    with Image.open("out/inks.tif") as printed:
        return np.asarray(printed) / 255


def test_a_look_is_applied_before_the_separation():
    files = {"swap.cube": cube_text(even_mesh(2, 3)[..., ::-1], "swap").encode()}
    pixels = random_pixels(256)
    looked = printed_inks(pixels, draft(files, input__look="swap.cube").rom)
    assert looked == pytest.approx(printed_inks(pixels[:, ::-1].copy(), draft().rom), abs=2 / 255)


def test_an_exported_cube_does_in_colour_science_what_the_firmware_does(tmp_path):
    rom, pixels = draft(printer__inks="CMY").rom, random_pixels(256)
    (tmp_path / "a.cube").write_bytes(cube_bytes(rom, "a"))
    found = colour.read_LUT(tmp_path / "a.cube").apply(pixels / 255)
    assert abs(found - printed_inks(pixels, rom)).mean() < 0.5 / 255


def other_press(amounts):
    """Weaker inks, more dot gain and a yellowish paper."""
    return judge().absolute(0.88 * amounts**0.8 + [0, 0.01, 0.06, 0.02])


@pytest.fixture(scope="module")
def other_press_file():
    device = scattered(150, 4)
    return {"press.ti3": ti3_text(chart_of("CMYK", device, other_press(device))).encode()}


@pytest.mark.parametrize("intent", ["relative", "absolute"])
def test_a_cmyk_file_prints_as_on_the_other_press(microrip, other_press_file, intent):
    keys = recipe(input__proof="press.ti3", gamut__intent=intent, grid__nodes=13)
    rom = build(keys, model=fogra_model(), files=other_press_file).rom
    mixes = scattered(400, 4, seed=3) * [1, 1, 1, 0.6]  # the cyans lie outside sRGB
    page = np.rint(255 * mixes).astype(np.uint8)[None]
    inks = print_contone(microrip, rom, Image.frombytes("CMYK", (400, 1), page.tobytes()))[0]
    wanted = other_press(page[0] / 255)
    if intent == "relative":
        found = delta_e(judge().relative(inks), cie.relative_to(wanted[0], wanted))
    else:
        found = delta_e(judge().absolute(inks), wanted)
    assert cie.lab_to_srgb(wanted).min() < -0.2
    assert found.mean() < 0.6
    assert found.max() < 2.5
    assert inks[0].any() == (intent == "absolute")


def test_a_proofing_rom_still_prints_srgb_and_a_damaged_one_is_refused(microrip, other_press_file):
    rom = draft(other_press_file, input__proof="press.ti3").rom
    image = Image.new("RGB", (8, 1), (200, 120, 90))
    printed = judge().relative(print_contone(microrip, rom, image)[0])
    assert delta_e(printed, cie.srgb_to_lab(np.array([200, 120, 90]) / 255)).max() < 1.5
    cut = replace(rom, extras=(replace(rom.extras[0], data=rom.extras[0].data[:99]),))
    with pytest.raises(UserError, match="damaged ROM"):
        print_contone(microrip, cut, image)


@pytest.mark.parametrize("margin", ["grey", "black"])
def test_the_darker_white_masks_its_margin(microrip, margin):
    rom = draft(gamut__darker_white=0.15, gamut__margin_mm=2.54, gamut__margin=margin).rom
    inks = print_contone(microrip, rom, Image.new("RGB", (40, 20), "white"))
    assert inks.shape == (20 + 60, 40 + 60, 4)
    edge, middle = judge().relative(np.array([inks[0, 0], inks[40, 50]]))[:, 0]
    assert middle == pytest.approx(87.4, abs=0.5)
    assert edge == middle if margin == "grey" else edge < 15
