from dataclasses import replace

import numpy as np
import pytest

from benchmarks.colour_judges import colour, delta_e, to_xyz
from benchmarks.colour_tables import GREYS, judge, printed_inks, random_pixels
from microrip.building.exports import table_amounts
from microrip.colour import cie
from microrip.colour.gamut.spaces import SPACES, luv
from microrip.report.facts import printable_errors
from tests.support.presses import draft, fogra_build

PURE_HUES = [(1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 1, 1), (0, 0, 1), (1, 0, 1)]


def printed(built, rgb):
    return judge().relative(table_amounts(built.rom, np.array(rgb, float)))


def ipt_hue(lab):
    """In degrees. IPT follows observers' lines of constant hue, and microrip does not use it."""
    whites = colour.XYZ_to_xy(cie.D50), colour.CCS_ILLUMINANTS["cie_2_1931"]["D65"]
    xyz = colour.chromatic_adaptation(to_xyz(lab), *map(colour.xy_to_XYZ, whites))
    return colour.models.IPT_hue_angle(colour.XYZ_to_IPT(xyz))


@pytest.mark.parametrize("space", SPACES)
@pytest.mark.parametrize("clip", ["level", "sloped"])
def test_clipping_keeps_the_hue_and_follows_its_line(clip, space):
    gamut = replace(fogra_build("relative").separation.gamut, clip=clip, space=space)
    targets = cie.srgb_to_lab([(0.1, 0.9, 0.2), (0.9, 0.2, 0.9), (0.2, 0.9, 0.9), (0.3, 0.2, 0.9)])
    before, after = SPACES[space](targets), SPACES[space](gamut.nearest(targets))
    kept = cie.chroma(after) / cie.chroma(before)
    assert (kept < 0.85).all()
    assert abs(np.degrees(cie.hue_turn(cie.hue(before), cie.hue(after)))).max() < 1.5
    middle = before[:, 0] if clip == "level" else (gamut.darkest + 100) / 2
    assert after[:, 0] == pytest.approx(middle + kept * (before[:, 0] - middle), abs=2)


def test_cieluv_agrees_with_colour_science():
    lab = cie.srgb_to_lab(random_pixels(50) / 255)
    assert luv(lab) == pytest.approx(
        colour.XYZ_to_Luv(to_xyz(lab), colour.XYZ_to_xy(cie.D50)), abs=0.05
    )


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"gamut__intent": "relative"},
        {"gamut__intent": "relative", "gamut__clip": "level"},
        {"gamut__intent": "relative", "gamut__clip": "sloped", "gamut__space": "cieluv"},
    ],
)
def test_blue_does_not_turn_purple(keys):
    blues = [(0, 0, 1), (0.25, 0.25, 1), (0, 0, 0.63)]
    wanted, found = cie.srgb_to_lab(blues), printed(draft(**keys), blues)
    at_constant_lab_hue = cie.from_polar(found[0, 0], cie.chroma(found[0]), cie.hue(wanted[0]))
    assert ipt_hue(at_constant_lab_hue) - ipt_hue(wanted[0]) > 15
    assert abs(ipt_hue(found) - ipt_hue(wanted)).max() < 8


@pytest.mark.parametrize("pure", PURE_HUES)
def test_perceptual_ramps_never_go_flat(pure):
    steps = np.linspace(0, 1.75, 15)
    rgb = np.column_stack([np.interp(steps, [0, 1, 2], [1, value, 0]) for value in pure])
    lab = printed(fogra_build("perceptual"), rgb)
    assert np.diff(lab[:, 0]).max() < (
        0.5 if pure == (1, 1, 0) else 0
    )  # yellow is as light as paper
    assert delta_e(lab[1:], lab[:-1]).min() > 0.5


def test_perceptual_yellow_is_clean():
    cyan, magenta, yellow, black = table_amounts(
        fogra_build("perceptual").rom, np.array([1, 1, 0.0])
    )
    assert yellow > 0.9
    assert cyan + magenta + black < 0.06


def test_black_point_compensation_is_off_unless_asked_and_then_keeps_shadows_apart():
    shadows = [[value / 255] * 3 for value in (0, 24)]
    plain = printed(fogra_build("relative"), shadows)[:, 0]
    scaled = printed(draft(gamut__intent="relative", gamut__black_point_compensation=True), shadows)
    assert plain[1] - plain[0] < 1
    assert scaled[1, 0] - scaled[0, 0] > 4


def test_the_absolute_intent_makes_up_for_the_paper():
    rgb = np.array([(0.5, 0.5, 0.5), (0.75, 0.63, 0.5)])
    amounts = table_amounts(draft(gamut__intent="absolute").rom, rgb)
    assert delta_e(judge().absolute(amounts), cie.srgb_to_lab(rgb)).max() < 0.7
    assert delta_e(judge().relative(amounts), cie.srgb_to_lab(rgb)).min() > 2


def test_the_darker_white_prints_its_density_and_brings_more_of_srgb_into_gamut():
    darker = draft(gamut__intent="relative", gamut__darker_white=0.15)
    white = judge().relative(printed_inks(GREYS[:1], darker.rom))[0]
    assert -np.log10(to_xyz(white)[1]) == pytest.approx(0.15, abs=0.01)
    assert cie.chroma(white) < 0.5
    assert printable_errors(darker)[0] > 1.2 * printable_errors(fogra_build("relative"))[0]
