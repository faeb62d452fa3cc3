import numpy as np
import pytest

from benchmarks import colour_judges as judges
from microrip.colour import cie
from microrip.colour.curves import fit_rising, shaped
from microrip.colour.lattice import RAMP


def test_srgb_agrees_with_littlecms():
    pixels = np.random.default_rng(0).integers(0, 256, (500, 3))
    assert cie.srgb_to_lab(pixels / 255) == pytest.approx(judges.srgb_lab(pixels), abs=0.02)


def test_lab_returns_to_the_same_rgb_even_outside_srgb():
    rgb = np.random.default_rng(0).uniform(-0.2, 1.2, (500, 3))
    assert cie.lab_to_srgb(cie.srgb_to_lab(rgb)) == pytest.approx(rgb, abs=1e-6)


def test_visibility_follows_ciede2000():
    dice = np.random.default_rng(0)
    lab, steps = cie.srgb_to_lab(dice.random((500, 3))), dice.normal(0, 0.5, (500, 3))
    scaled = np.linalg.norm(cie.visibility(lab) @ steps[..., None], axis=(1, 2))
    assert np.percentile(abs(scaled / judges.delta_e(lab, lab + steps) - 1), 75) < 0.15


def test_a_drawn_curve_passes_through_its_points_and_never_overshoots():
    points = [[0, 0], [0.5, 0.02], [0.6, 0.9], [1, 1]]
    assert shaped(points, np.array([0.5, 0.6])) == pytest.approx([0.02, 0.9])
    assert np.diff(shaped(points, RAMP)).min() >= 0


def test_a_fitted_curve_rises_through_noise():
    inputs = np.linspace(0, 1, 41)
    curve = fit_rising(inputs, inputs**2 + np.random.default_rng(0).normal(0, 0.02, 41))
    assert np.diff(curve).min() > 0
    assert curve == pytest.approx(RAMP**2, abs=0.03)
