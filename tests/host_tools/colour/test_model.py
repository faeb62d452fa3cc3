from dataclasses import replace

import numpy as np
import pytest

from benchmarks.colour_judges import delta_e
from benchmarks.colour_model import mean_errors, split
from microrip.colour.lattice import mesh
from microrip.colour.model.fitting import fit_model
from microrip.colour.model.kernels import DriverKernel, Kernel
from microrip.colour.model.refinement import local_cubic, refine
from microrip.errors import UserError
from tests.support.presses import chart_of, fogra_chart, lattice, ramps, scattered, true_lab


def true_errors(model, inks):
    device = np.random.default_rng(9).random((400, len(inks)))
    predicted = model.printer.lab(1 - device if inks == "RGB" else device)
    return delta_e(predicted, true_lab(inks, device))


def noisy(chart, deviation):
    noise = np.random.default_rng(1).normal(0, deviation, chart.lab.shape)
    return replace(chart, lab=chart.lab + noise)


@pytest.mark.parametrize(("patches", "most"), [(150, 0.30), (1274, 0.12)])
def test_unseen_patches_of_fogra39_also_through_the_profile(patches, most):
    errors = mean_errors(*split(fogra_chart(), patches, seed=1), argyll=False)
    assert errors["model"] <= most
    assert errors["its ICC profile"] <= most
    assert errors["as reported by build"] == pytest.approx(errors["model"], rel=0.3)


@pytest.mark.parametrize(
    ("inks", "patches", "most"), [("K", 9, 0.15), ("CMY", 60, 0.3), ("RGB", 150, 0.7)]
)
def test_each_kind_of_printer(inks, patches, most):
    model = fit_model(chart_of(inks, scattered(patches, len(inks))))
    assert true_errors(model, inks).mean() < most


def test_noise_is_smoothed_away_and_reported():
    clean = chart_of("CMYK", scattered(300, 4))
    chart = noisy(clean, 0.7)
    noise, model = delta_e(chart.lab, clean.lab).mean(), fit_model(chart)
    assert true_errors(model, "CMYK").mean() < 0.6 * noise
    assert model.accuracy.errors.mean() > noise  # the fit's own error would be below it
    assert model.warnings == ()


def test_misread_patches_are_named_and_left_out():
    chart = noisy(chart_of("CMYK", scattered(200, 4)), 0.15)
    sound = true_errors(fit_model(chart), "CMYK")
    chart.lab[[50, 120]] += [[9, 0, 0], [0, -12, 10]]
    model = fit_model(chart)
    assert set(model.accuracy.patches.names[model.accuracy.outlying]) == {"P50", "P120"}
    assert "P50 (" in model.warnings[0]
    assert true_errors(model, "CMYK").mean() < 1.1 * sound.mean()


def test_the_order_of_rows_and_repeats_change_nothing():
    chart = chart_of("CMY", scattered(40, 3))
    rows = np.random.default_rng(0).permutation([*range(40), 0, 0, 17])
    mixed = chart_of("CMY", chart.device[rows], chart.lab[rows])
    assert np.array_equal(fit_model(mixed).printer.table, fit_model(chart).printer.table)


def test_rgb_greys_alone_are_one_ink():
    greys = np.outer(np.linspace(0, 1, 12), [1, 1, 1])
    assert fit_model(chart_of("RGB", greys)).printer.inks == "K"


def test_overprints_that_a_chart_lacks_are_guessed_soberly():
    device = scattered(140, 4)
    device[:, 3] *= device[:, :3].min(axis=1) ** 2  # black only under all three colours
    model = fit_model(noisy(chart_of("CMYK", np.vstack([device, [0, 0, 0, 1]])), 0.7))
    assert "no patch near Y+K, M+K, C+K" in model.warnings[0]
    pairs = np.column_stack([np.eye(3), np.ones(3)])
    assert delta_e(model.printer.lab(pairs), true_lab("CMYK", pairs)).max() < 10


@pytest.mark.parametrize("kind", [Kernel, DriverKernel])
def test_a_lattice_is_predicted_as_its_points_are(kind):
    dice = np.random.default_rng(0)
    axes, points, weights = [dice.random(n) for n in (2, 3, 4)], *dice.random((2, 20, 3))
    expected = kind(0.5, True).between(mesh(axes).reshape(-1, 3), points) @ weights
    assert kind(0.5, True).on_lattice(axes, points, weights).reshape(-1, 3) == pytest.approx(
        expected
    )


def test_the_cubic_midpoints_have_the_worked_weights():
    weights = 16 * local_cubic(np.arange(5.0), np.array([0.5, 1.5, 3.5]))
    expected = [[5, 15, -5, 1, 0], [-1, 9, 9, -1, 0], [0, 1, -5, 15, 5]]
    assert weights == pytest.approx(np.array(expected), abs=1e-9)


def test_refinement_is_exact_for_a_cubic():
    levels = np.array([0, 64, 128, 192, 255]) / 255
    fine, weights = refine(levels)
    assert weights @ (levels**3 - levels) == pytest.approx(fine**3 - fine)


def test_a_refined_lattice_may_have_fewer_levels_of_yellow():
    device = mesh([np.linspace(0, 1, levels) for levels in (4, 5, 3)]).reshape(-1, 3)
    model = fit_model(chart_of("CMY", device), "lattice")
    assert true_errors(model, "CMY").mean() < min(0.5, model.accuracy.errors.mean())


def shuffled():
    chart = chart_of("CMY", lattice(4, 3))
    return replace(chart, lab=np.random.default_rng(0).permutation(chart.lab))


def inverted():
    return replace(chart_of("CMY", lattice(3, 3)), device=1 - lattice(3, 3))


@pytest.mark.parametrize(
    ("chart", "method", "cause"),
    [
        (lambda: chart_of("CMYK", scattered(30, 4)), "regression", "too few patches: 30"),
        (lambda: chart_of("CMYK", ramps(15)), "regression", "too few patches that mix inks"),
        (lambda: chart_of("CMY", scattered(40, 3)[1:]), "regression", "no patch of bare paper"),
        (lambda: chart_of("CMY", scattered(40, 3) * [1, 0.3, 1]), "regression", "30% of M"),
        (lambda: chart_of("CMY", scattered(40, 3)), "lattice", "every combination"),
        (lambda: replace(shuffled(), lab=None), "regression", "has no colours"),
        (shuffled, "regression", "were they shuffled"),
        (inverted, "regression", "device values inverted"),
    ],
)
def test_a_chart_that_cannot_make_a_model_is_refused(chart, method, cause):
    with pytest.raises(UserError, match=f"^chart.ti3: .*{cause}"):
        fit_model(chart(), method)
