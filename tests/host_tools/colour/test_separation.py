from dataclasses import replace

import numpy as np
import pytest

from benchmarks.colour_judges import delta_e
from benchmarks.colour_tables import judge
from microrip.building.separating import plan_separation
from microrip.colour import cie
from microrip.colour.lattice import RAMP, apply_curves, interpolate, straight_curves
from microrip.colour.model.fitting import fit_model
from microrip.colour.separation.ink_limit import hold_to_limit, tone_limit
from microrip.colour.separation.inversion import neighbour_count
from microrip.colour.separation.linearisation import estimated_density
from microrip.colour.separation.solver import InkRoom
from microrip.colour.separation.virtual_rgb import VirtualRgb, bend_black
from tests.support.presses import chart_of, fogra_model, ramps, recipe, scattered, true_lab

GREYS = np.outer(np.linspace(0, 1, 33), [1, 1, 1])


def planned(model=None, **keys):
    return plan_separation(recipe(**keys), model or fogra_model(), draft=True)


def amounts_for(separation, lab):
    return separation.printer.amounts(separation.tones(lab))


@pytest.mark.parametrize("limit", [160, 300])
def test_the_direct_separation_reaches_the_whole_gamut_within_the_limit(limit):
    separation = planned(printer__ink_limit=limit)
    mixes = np.random.default_rng(0).uniform(-0.3, 1.3, (1500, 4)).clip(0, 1)  # many on faces
    lab = judge().relative(mixes[mixes.sum(axis=1) <= limit / 100])
    lab = lab[lab[:, 0] > separation.gamut.darkest]
    found = amounts_for(separation, lab)
    assert found.sum(axis=1).max() <= limit / 100 + 0.002
    assert np.percentile(delta_e(judge().relative(found), lab), 99) < 0.7


def test_the_black_curve_moves_the_inks_and_not_the_colour():
    lab = np.array([[70.0, 0, 0], [50, 10, 10], [35, 0, -10]])
    early, late = (amounts_for(planned(separation__black_curve=power), lab) for power in (1.2, 5))
    assert (early[:, 3] > late[:, 3] + 0.1).all()
    assert delta_e(judge().relative(early), judge().relative(late)).max() < 0.4


@pytest.mark.parametrize(
    ("inversion", "most"), [("newton", 0.1), ("halving", 0.3), ("neighbours", 1)]
)
def test_each_inversion_finds_the_inks_of_a_colour(inversion, most):
    separation = planned(printer__inks="CMY", separation__inversion=inversion)
    lab = separation.printer.relative_lab(np.random.default_rng(0).random((300, 3)))
    assert delta_e(separation.gamut.lab(separation.tones(lab)), lab).mean() < most


def test_neighbours_fall_from_128_to_4_along_a_fourth_root():
    assert neighbour_count(np.array([0, 100 / 16, 100])).tolist() == [128, 66, 4]


def test_a_driver_that_clips_and_a_noisy_instrument_leave_ramps_smooth():
    device = scattered(300, 3)
    mean = device.mean(axis=1, keepdims=True)
    lab = true_lab("RGB", np.clip(mean + 1.8 * (device - mean), 0, 1))  # flat near every face
    lab += np.random.default_rng(0).normal(0, 1.5, lab.shape)
    gamut = planned(fit_model(chart_of("RGB", device, lab))).gamut
    printed = gamut.nearest(cie.from_polar(45, 110, np.linspace(0, 2 * np.pi, 360)))
    assert delta_e(printed[1:], printed[:-1]).max() < 4


def worked_rule(gamma):
    return VirtualRgb(InkRoom(straight_curves(4), 2.2), 1.8, gamma, 1.0, "proportional")


def test_the_virtual_rgb_printer_has_the_worked_corners():
    corners = worked_rule(1.6).tones(np.array([[0, 0, 0], [1, 0, 0], [0, 1, 1], [1, 1, 1.0]]))
    expected = [[0, 0, 0, 0], [1, 0, 0, 0], [0, 0.9, 0.9, 0], [0.4, 0.4, 0.4, 1]]
    assert corners == pytest.approx(np.array(expected))
    assert worked_rule(1.6).tones(np.array([[0.5, 0, 0]]))[0, 0] == pytest.approx(0.5**1.6)


@pytest.mark.parametrize("share", ["proportional", "thirds"])
def test_the_black_curve_keeps_total_ink(share):
    tones = np.array([[0.2, 0.4, 0.175, 0.5]])
    bent = bend_black(tones, 3.0, share)[0]
    assert bent[3] == 0.125
    assert bent.sum() == pytest.approx(tones.sum())
    added = 0.375 * (tones[0, :3] / 0.775 if share == "proportional" else np.ones(3) / 3)
    assert bent[:3] == pytest.approx(tones[0, :3] + added)


def test_automatic_gamma_evens_the_grey_ramp():
    def unevenness(gamma):
        keys = {"separation__linearise": "none", "separation__gamma": gamma}
        gamut = planned(separation__method="virtual-rgb", **keys).gamut
        lightness = gamut.lab(GREYS)[:, 0]
        return abs(lightness - np.linspace(100, lightness[-1], len(GREYS))).max()

    assert unevenness("auto") < min(3, unevenness(1.0), unevenness(1.6))


def spreading(amounts):
    """Half the ink covers 85 %."""
    return 1 - (1 - amounts) ** 2.7


@pytest.fixture(scope="module")
def blotting_chart():
    device = np.vstack([scattered(120, 4), ramps(21)])
    return chart_of("CMYK", device, true_lab("CMYK", spreading(device)))


def printed_ramp(separation, ink):
    tones = np.outer(np.linspace(0, 1, 9), np.eye(4)[ink])
    return judge().relative(spreading(separation.printer.amounts(tones)))


def test_linearisation_undoes_dot_gain(blotting_chart):
    model = fit_model(blotting_chart)
    plans = {way: planned(model, separation__linearise=way) for way in ("lab", "density", "none")}
    for ink in range(4):
        steps = {
            way: np.linalg.norm(np.diff(printed_ramp(plan, ink), axis=0), axis=1)
            for way, plan in plans.items()
        }
        assert steps["lab"].std() < 0.4 * steps["none"].std()
        density = estimated_density(printed_ramp(plans["density"], ink))
        assert density / density[-1] == pytest.approx(np.linspace(0, 1, 9), abs=0.04)


def test_measured_densities_are_preferred_to_estimates(blotting_chart):
    chart = replace(blotting_chart, densities=1.5 * blotting_chart.device**2)
    curves = planned(fit_model(chart), separation__linearise="density").printer.curves
    assert apply_curves(curves, np.full(4, 0.25)) == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize("power", [0.6, 1.8])
def test_the_ink_limit_holds_between_nodes_whichever_way_the_curves_bend(power):
    dice, curves = np.random.default_rng(0), np.tile(RAMP**power, (4, 1))
    held = hold_to_limit(dice.integers(100, 256, (3, 3, 3, 4)), 255, [curves], 2.4)
    totals = apply_curves(curves, interpolate(held / 255, dice.random((20_000, 3)))).sum(axis=1)
    assert 2.2 < totals.max() <= 2.4 + 1e-6


def test_the_limit_for_sharpening_allows_for_the_worst_share_of_tones():
    assert tone_limit([straight_curves(4)], 3.0) == 300
    assert tone_limit([np.tile(RAMP**2, (4, 1))], 2.25) in (249, 250)  # 1 + 1 + 0.5 squared
