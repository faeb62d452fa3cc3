from dataclasses import replace

import numpy as np
import pytest

from benchmarks.colour_judges import delta_e, ti3_text, to_lab, to_xyz
from benchmarks.colour_tables import GREYS, judge, printable_pixels
from microrip.building import build
from microrip.colour import cie
from microrip.colour.scanner import scanner_calibration
from microrip.colour.separation.linearisation import lot_corrections
from microrip.errors import UserError
from microrip.printing import print_pixels
from tests.support.presses import chart_of, draft, fogra_model, ramps, recipe, scattered


def inks(pixels, rom, curves=None):
    return (
        print_pixels(pixels[None], rom, output="contone", sharpen=0, curves=curves).levels[0] / 255
    )


def lot_gain(amounts):
    return amounts + np.array([0.4, -0.3, 0.3, 0.5]) * amounts * (1 - amounts)


def on_new_lot(amounts):
    """Other dot gains, on a yellower paper."""
    return to_lab(to_xyz(judge().absolute(lot_gain(amounts))) * [0.98, 0.98, 0.93])


def test_ramps_alone_bring_a_new_paper_lot_back():
    files = {"lot.ti3": ti3_text(chart_of("CMYK", ramps(), on_new_lot(ramps()))).encode()}
    rom = draft(files, curves=[{"name": "lot-2", "ramps": "lot.ti3"}]).rom
    pixels = printable_pixels(200)
    before = judge().relative(inks(pixels, rom))
    drifted, mended = (
        judge().relative(lot_gain(inks(pixels, rom, name))) for name in (None, "lot-2")
    )
    assert delta_e(drifted, before).mean() > 4
    assert delta_e(mended, before).mean() < 0.4
    assert not inks(GREYS[:1], rom, "lot-2").any()


def test_densities_alone_serve_for_a_new_lot():
    densities = -np.log10(to_xyz(judge().relative(lot_gain(ramps()))) @ cie.XYZ_TO_BANDS.T)
    readings = replace(chart_of("CMYK", ramps()), lab=None, densities=densities)
    corrections = lot_corrections(fogra_model().printer, readings)
    assert lot_gain(corrections[:, 510]) == pytest.approx(0.5, abs=0.02)


def test_a_weaker_solid_keeps_the_last_tones_apart():
    weak = chart_of("CMYK", ramps(), judge().absolute(0.85 * ramps()))
    corrections = lot_corrections(fogra_model().printer, weak)
    assert corrections[:, 306] == pytest.approx(0.3 / 0.85, abs=0.01)
    assert np.diff(corrections[:, ::51]).min() > 0
    assert corrections[:, -1] == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize(
    ("readings", "cause"),
    [
        (lambda: chart_of("CMYK", ramps(3)), "too few patches of C alone"),
        (lambda: chart_of("CMY", ramps()[:33, :3]), "none of K"),
        (lambda: chart_of("CMYK", ramps(), np.tile([95.0, 0, 0], (44, 1))), "does not get darker"),
    ],
)
def test_unusable_ramps_are_refused(readings, cause):
    with pytest.raises(UserError, match=f"^chart.ti3: .*{cause}"):
        lot_corrections(fogra_model().printer, readings())


def test_darkness_is_chosen_per_job_and_keeps_bare_and_solid():
    curves = [{"name": "light", "darkness": -0.5}, {"name": "dark", "darkness": 0.5}]
    rom = build(recipe(curves, printer__inks="K", separation__method="operator")).rom
    light, usual, dark = (
        inks(GREYS[[0, 128, 255]], rom, name)[:, 0] for name in ("light", None, "dark")
    )
    assert [usual[0], usual[2]] == [0, 1]
    assert light - usual == pytest.approx([0, -0.125, 0], abs=0.01)
    assert dark - usual == pytest.approx([0, 0.125, 0], abs=0.01)


def scanned(rgb):
    """A scanner with flare, and a gain and gamma of its own in each channel."""
    return 0.06 + np.array([0.9, 0.85, 0.78]) * rgb ** np.array([1.5, 1.2, 0.8])


def scanned_chart():
    known = np.vstack([np.outer(np.linspace(0, 1, 16), [1, 1, 1]), scattered(40, 3)])
    return chart_of(
        "RGB", scanned(known), cie.absolute_on(np.array([94.0, 1, -3]), cie.srgb_to_lab(known))
    )


def test_a_calibrated_scan_prints_as_the_original_would():
    files = {"scan.ti3": ti3_text(scanned_chart()).encode()}
    rom = draft(files, curves=[{"name": "scanner", "scanner": "scan.ti3"}]).rom
    pixels = np.vstack([GREYS[:1], printable_pixels(200)])
    scan = np.rint(255 * scanned(pixels / 255)).astype(np.uint8)
    wanted = judge().relative(inks(pixels, rom))
    assert delta_e(judge().relative(inks(scan, rom)), wanted).mean() > 5
    assert delta_e(judge().relative(inks(scan, rom, "scanner")), wanted).mean() < 0.7
    assert not inks(scan[:1], rom, "scanner").any()  # the chart's paper


def test_a_scan_that_does_not_follow_its_readings_is_refused():
    chart = scanned_chart()
    with pytest.raises(UserError, match="do not follow the readings"):
        scanner_calibration(replace(chart, device=1 - chart.device))
