import numpy as np
import pytest

from benchmarks.colour_tables import GREYS, printed_inks
from microrip.building import build, load_recipe
from microrip.building.operator_table import operator_amounts
from microrip.building.recipe import OperatorKeys
from microrip.colour import cie
from microrip.files import shipped
from microrip.printing import print_pixels
from microrip_emulator.press import render_preview
from tests.support.presses import recipe

NEUTRAL = {
    "highlight": [255] * 3,
    "shadow": [0] * 3,
    "ucr": 0,
    "grey_balance": [50] * 3,
    "selective": [],
    "highlight_dots": [0] * 4,
    "shadow_dots": [100] * 4,
}
GREY, RED, BLUE = (0.5, 0.5, 0.5), (0.5, 0, 0), (0.5, 0.5, 1)


def dots(rgb, black_curve=3.0, **keys):
    settings = OperatorKeys(**NEUTRAL | keys)
    return (100 * operator_amounts(settings, black_curve, "CMYK", np.array(rgb, float))).tolist()


@pytest.mark.parametrize(
    ("rgb", "keys", "expected"),
    [
        (GREY, {}, [50, 50, 50, 12.5]),
        ((0.4, 0.4, 0.4), {"highlight": [153] * 3, "shadow": [51] * 3}, [50, 50, 50, 12.5]),
        (GREY, {"tone_curve": 2}, [25, 25, 25, 1.5625]),
        (GREY, {"tone_corrections": [0, 10, 0]}, [60, 60, 60, 21.6]),
        (GREY, {"ucr": 0.4}, [40, 40, 40, 12.5]),
        (GREY, {"ucr": -0.4}, [60, 60, 60, 12.5]),
        (RED, {"ucr": 0.4, "ucr_width": 0.5, "black_width": 1}, [50, 100, 100, 6.25]),
        (RED, {"black_width": 0.5}, [50, 100, 100, 0]),
        (GREY, {"black_curve": 1.0}, [50, 50, 50, 50]),
        (GREY, {"grey_balance": [50, 40, 38]}, [50, 40, 38, 12.5]),
        (BLUE, {"selective": [{"hue": "blue", "add": [0, -20, 0, 10]}]}, [50, 40, 0, 5]),
        (BLUE, {"selective": [{"hue": "blue", "tones": "dark", "add": [9] * 4}]}, [50, 50, 0, 0]),
        (BLUE, {"selective": [{"hue": "red", "add": [9] * 4}]}, [50, 50, 0, 0]),
        (GREY, {"highlight_dots": [10] * 4, "shadow_dots": [70, 70, 70, 90]}, [40, 40, 40, 20]),
    ],
)
def test_each_step(rgb, keys, expected):
    assert dots(rgb, **keys) == pytest.approx(expected, abs=1e-6)


def test_the_highlight_is_the_anchor_and_prints_its_dots_exactly():
    keys = {"operator__highlight": [243, 238, 231], "operator__highlight_dots": [8, 6, 4, 0]}
    rom = build(recipe(separation__method="operator", grid__nodes=5, **keys)).rom
    inks = printed_inks(np.array([[243, 238, 231], [255, 255, 255]], np.uint8), rom)
    assert np.rint(255 * inks).tolist() == [[20, 15, 10, 0], [0, 0, 0, 0]]


@pytest.mark.parametrize("name", ["by-eye", "by-eye-cmy", "by-eye-thermal"])
def test_the_recipes_without_measurements_print_sound_greys_on_the_virtual_press(name):
    rom = build(load_recipe(shipped(f"recipes/{name}.toml"))).rom
    steps = GREYS[[0, 51, 102, 153, 204, 255]]
    page = np.broadcast_to(steps.repeat(48, axis=0), (48, 6 * 48, 3)).copy()
    levels = print_pixels(page, rom, sharpen=0).levels
    light = cie.decode_srgb(np.asarray(render_preview(levels, "dots", rom.inks, 1, None)) / 255)
    lab = cie.xyz_to_lab(
        light.reshape(48, 6, 48, 3)[8:-8, :, 8:-8].mean(axis=(0, 2)) @ cie.SRGB_TO_XYZ.T
    )
    assert not levels[:, :48].any()
    assert levels[:, -40:, -1].mean() > (0.9 if rom.inks == "CMY" else 0.99)
    assert np.diff(lab[:, 0]).max() < -7
    assert cie.chroma(lab).max() < 6
    assert max(rom.lut.nodes.shape[:3]) <= 17
