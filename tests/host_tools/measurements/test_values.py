"""Scales, inks, spectra and viewing conditions."""

import re
import warnings

import numpy as np
import pytest

from microrip.colour import cie
from microrip.errors import UserError
from tests.support.measurement_files import (
    DEVICE,
    FIELDS,
    LAB,
    ROWS,
    assert_is_the_chart,
    cgats,
    only,
    read,
    sheet,
)

RGB, LAB_FIELDS, XYZ = ["RGB_R", "RGB_G", "RGB_B"], FIELDS[5:], ["XYZ_X", "XYZ_Y", "XYZ_Z"]
TEN_NM = np.arange(380, 731, 10)


def spectra(wavelengths):
    """Like those of a cyan, a magenta and a yellow, and a paper with brightener."""

    def rise(at):
        return 1 / (1 + np.exp((at - wavelengths) / 14))

    shapes = [1 - rise(540), 0.3 * (1 - rise(480)) + rise(600), rise(500), 1.2 - 0.2 * rise(470)]
    return 0.04 + 0.85 * np.array(shapes)


@pytest.fixture(scope="module")
def true_lab():
    """By colour-science's ASTM E308, from a reading at every nanometre."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import colour

        fine = np.arange(360, 781)
        curves = [colour.SpectralDistribution(each, fine) for each in (*spectra(fine), fine**0)]
        light = colour.SDS_ILLUMINANTS["D50"]
        *xyz, white = (colour.sd_to_XYZ(curve, illuminant=light) / 100 for curve in curves)
        return colour.XYZ_to_Lab(xyz, colour.XYZ_to_xy(white))


def spectral_file(wavelengths=TEN_NM, name="SPECTRAL_NM{}", scale=1, lab=None, keywords=""):
    fields = [*FIELDS[1:5], *(name.format(round(nm)) for nm in wavelengths)]
    rows = np.hstack([100 * DEVICE[:4], scale * spectra(wavelengths)])
    if lab is None:
        return cgats(fields, rows, keywords)
    return cgats(fields + LAB_FIELDS, np.hstack([rows, lab]), keywords)


@pytest.mark.parametrize("scale", [1, 100, 255])
@pytest.mark.parametrize(("inks", "fields"), [("RGB", RGB), ("CMY", "CMY"), ("CMYK", "CMYK")])
def test_device_scales(inks, fields, scale):
    device = DEVICE[:, : len(inks)]
    measurements = read(sheet([*fields, *LAB_FIELDS], np.hstack([device * scale, LAB])))
    assert measurements.inks == inks
    np.testing.assert_allclose(measurements.device, device)


def test_a_stated_percentage_is_not_taken_for_a_fraction():
    assert read(sheet(["K", *LAB_FIELDS], [["1%", 90, 0, 0]])).device == 0.01
    assert read(cgats(["GRAY_K", *LAB_FIELDS], [[1, 90, 0, 0]], kind="CTI3")).device == 0.01


def test_additive_grey_becomes_black_ink():
    measurements = read(cgats(["GRAY_W", *LAB_FIELDS], [[100, 95, 0, 0], [25, 40, 0, 0]]))
    assert (measurements.inks, measurements.device.tolist()) == ("K", [[0], [0.75]])


def test_one_mistyped_value_does_not_change_the_scale():
    rows = [[100, 50, n, 50, 0, 0] for n in (*range(20), 200)]
    with pytest.raises(UserError, match='line 29: RGB_B "200" is outside 0 to 100'):
        read(cgats(RGB + LAB_FIELDS, rows))


def test_an_rgb_printer_has_no_ink_limit():
    text = cgats(RGB + LAB_FIELDS, [[100, 0, 0, 50, 0, 0]], 'TOTAL_INK_LIMIT "300"')
    assert read(text).ink_limit is None


@pytest.mark.parametrize(
    "inks",
    [
        [f"7CLR_{n}" for n in range(1, 8)],
        [f"PC6_{n}" for n in range(1, 7)],
        [f"CMYKcm_{ink}" for ink in "CMYKcm"],
        [*"CMYK", "Orange", "Green"],
    ],
)
def test_further_inks_are_refused(inks):
    with pytest.raises(UserError, match="unsupported inks"):
        read(sheet(inks + LAB_FIELDS, [[10] * (len(inks) + 3)]))


@pytest.mark.parametrize("scale", [1, 100])
@pytest.mark.parametrize("fields", [FIELDS[:5] + XYZ, ["Name", *"CMYKXYZ"]])
def test_xyz(fields, scale):
    rows = np.hstack([np.array(ROWS)[:, :5], cie.lab_to_xyz(LAB) * scale])
    assert_is_the_chart(read(sheet(fields, rows)))


def test_xyz_that_looks_like_d65_gets_a_warning():
    assert "D65" in read(sheet(["K", *XYZ], [[0, 85.5, 90, 98]])).warnings[0]


def test_densities_alone():
    fields = ["K", "Density K", "Density Y", "Density M", "Density C"]
    measurements = read(sheet(fields, [[100, 1.4, 1.3, 1.2, 1.1]]))
    assert measurements.lab is None
    assert measurements.densities.tolist() == [[1.1, 1.2, 1.3, 1.4]]


@pytest.mark.parametrize(
    "name",
    ["SPECTRAL_NM{}", "SPECTRAL_NM_{}", "SPECTRAL_{}", "SPEC_{}", "NM_{}", "nm{}", "R_{}", "{}"],
)
@pytest.mark.parametrize("scale", [1, 100])
def test_band_spellings_and_scales(name, scale, true_lab):
    np.testing.assert_allclose(read(spectral_file(name=name, scale=scale)).lab, true_lab, atol=0.02)


@pytest.mark.parametrize(
    "wavelengths",
    [
        np.linspace(380, 730, 106),
        np.arange(400, 701, 20),
        np.arange(780, 339, -5),
        np.r_[400:500:5, 500:701:10],
    ],
    ids=["3.33 nm", "20 nm", "falling", "uneven"],
)
def test_any_range_and_step(wavelengths, true_lab):
    lab = read(spectral_file(wavelengths, '"R{} nm"')).lab
    np.testing.assert_allclose(lab, true_lab, atol=0.1)


def test_wavelengths_in_columns_of_their_own(true_lab):
    rows = [[50, *np.column_stack([TEN_NM, each]).ravel()] for each in spectra(TEN_NM)]
    text = cgats(["GRAY_K", *["SPECTRAL_NM", "SPECTRAL_DEC"] * 36], rows)
    np.testing.assert_allclose(read(text).lab, true_lab, atol=0.02)


def test_half_a_spectrum_is_refused():
    with pytest.raises(UserError, match="must cover 420 to 680 nm"):
        read(spectral_file(TEN_NM[:20]))


OTHER_VIEWING = {
    'ILLUMINANT "D65"': "illuminant D65",
    "ILLUMINATION_NAME\tA": "illuminant A",
    'OBSERVER_ANGLE "10"': "10 degree",
    'OBSERVER "1964_10"': "10 degree",
    'WEIGHTING_FUNCTION "OBSERVER,\t10 degree"': "10 degree",
    'WEIGHTING_FUNCTION "ILLUMINANT, F11"': "illuminant F11",
    'MEASUREMENT_SOURCE "Illumination=D50\tObserverAngle=10degree"': "10 degree",
    'BARBIERI_INFO_2 "Pages=4,MR,Illuminant=D50,Observer=10,Density=Status T"': "10 degree",
    'INSTRUMENTATION "D65, 10 degree, geometry 45/0"': "illuminant D65 and the 10 degree",
    "# Lab for D50/10": "10 degree",
}


@pytest.mark.parametrize("keyword", OTHER_VIEWING)
def test_other_viewing_conditions_need_spectra(keyword, true_lab):
    with pytest.raises(UserError, match=OTHER_VIEWING[keyword]):
        read(cgats(keywords=keyword))
    converted = read(spectral_file(lab=true_lab + 0.3, keywords=keyword))
    np.testing.assert_allclose(converted.lab, true_lab, atol=0.02)
    assert OTHER_VIEWING[keyword] in converted.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        sheet([*FIELDS, "Illuminant"], [[*row, "D65"] for row in ROWS]),
        sheet([*FIELDS[:5], "L*(D65)", "a*(D65)", "b*(D65)"]),
        "Illuminant:,D65\n" + sheet(),
    ],
)
def test_a_sheet_may_state_its_illuminant(text):
    with pytest.raises(UserError, match="illuminant D65"):
        read(text)


@pytest.mark.parametrize(
    "keyword",
    [
        'MEASUREMENT_SOURCE "A"',
        'FILTER "D65"',
        'DESCRIPTOR "Mitsubishi CP-D70 2 ply"',
        'DESCRIPTOR "Proof for D50, 10 May"',
        'INSTRUMENTATION "D50. 2 degree. 10 nm"',
    ],
)
def test_lamps_filters_and_titles_are_not_viewing_conditions(keyword):
    assert_is_the_chart(read(cgats(keywords=keyword)))


def test_a_files_own_lab_stands_unless_its_spectra_contradict_it(true_lab):
    np.testing.assert_allclose(read(spectral_file(lab=true_lab + 0.3)).lab, true_lab + 0.3)
    contradicted = read(spectral_file(lab=true_lab + 3))
    np.testing.assert_allclose(contradicted.lab, true_lab, atol=0.02)
    assert "used its spectra" in contradicted.warnings[0]


def test_a_row_for_each_measurement_condition():
    rows = [[*row[:5], 50, 0, 0, "M2"] for row in ROWS] + [[*row, "M1"] for row in ROWS]
    measurements = read(sheet([*FIELDS, "Measurement Mode"], rows))
    assert_is_the_chart(measurements, warnings=1)
    assert "used those for M1" in measurements.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (cgats(keywords='DEVICE_CLASS "DISPLAY"'), "a display"),
        (cgats(kind="CTI2"), "no readings"),
        (cgats(rows=[[*row[:5], 0, 0, 0] for row in ROWS]), "no readings"),
        (cgats(*only(0, 5, 6, 7)), "no device values"),
    ],
    ids=["display", "expected colours", "zeros", "spot readings"],
)
def test_files_that_describe_no_printer(text, message):
    with pytest.raises(UserError, match=re.escape(message)):
        read(text)
