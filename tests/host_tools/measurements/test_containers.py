"""CxF3, and measurements inside ICC profiles."""

import zlib

import numpy as np
import pytest

from microrip.errors import UserError
from tests.support.measurement_files import (
    DEVICE,
    ROWS,
    assert_is_the_chart,
    cgats,
    cxf,
    cxf_file,
    cxf_inks,
    cxf_object,
    element,
    only,
    profile,
    read,
    text_tag,
)

CYAN = cxf_inks(ROWS[1][1:5])
VIEWINGS = "".join(
    f'<cc:ColorSpecification Id="{light}"><cc:TristimulusSpec><cc:Illuminant>{light}'
    "</cc:Illuminant><cc:Observer>2_Degree</cc:Observer></cc:TristimulusSpec></cc:ColorSpecification>"
    for light in ("D50", "D65")
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_targets_are_paired_with_readings(encoding):
    assert_is_the_chart(read(cxf().encode(encoding)))


def test_without_places_the_objects_numbers_pair_them():
    np.testing.assert_allclose(read(cxf(places=False)).device, DEVICE)


def test_one_of_several_conditions_is_chosen():
    measurements = read(cxf(("M2", "M1")))
    assert_is_the_chart(measurements, warnings=1)
    assert "M1, M2; used those for M1" in measurements.warnings[0]


def test_a_spectrum_follows_its_specification():
    ramp = np.linspace(0.1, 0.9, 16)
    values = " ".join(map(str, ramp))
    spectrum = f'<cc:ReflectanceSpectrum ColorSpecification="s">{values}</cc:ReflectanceSpectrum>'
    steps = '<cc:WavelengthRange StartWL="400" Increment="20"/>'
    text = cxf_file(
        [cxf_object("Standard", "x", CYAN, spectrum)],
        f'<cc:ColorSpecification Id="s">{steps}</cc:ColorSpecification>',
    )
    same = cgats(["GRAY_K", *range(400, 701, 20)], [[0, *ramp]])
    np.testing.assert_allclose(read(text).lab, read(same).lab)


def test_of_several_illuminants_d50_is_taken():
    d50 = element("ColorCIELab", "LAB", (50, 1, 2), "D50")
    d65 = element("ColorCIELab", "LAB", (60, 3, 4), "D65")
    for colours in (d50 + d65, d65 + d50):
        text = cxf_file([cxf_object("Standard", "x", CYAN, colours)], VIEWINGS)
        assert read(text).lab.tolist() == [[50, 1, 2]]
    with pytest.raises(UserError, match="illuminant D65"):
        read(cxf_file([cxf_object("Standard", "x", CYAN, d65)], VIEWINGS))


def test_an_object_without_values_is_reported():
    text = cxf().replace("</cc:ObjectC", cxf_object("Target", "x") + "</cc:ObjectC")
    assert "line 13: left out 1 object" in read(text).warnings[0]


def test_entities_are_refused_not_expanded(tmp_path):
    (tmp_path / "value").write_text("56.3")
    for definition in ('"56.3"', f'SYSTEM "{(tmp_path / "value").as_uri()}"'):
        text = cxf().replace("?>", f"?><!DOCTYPE x [<!ENTITY e {definition}>]>")
        with pytest.raises(UserError, match="line 1: XML entities are not expanded"):
            read(text.replace("56.3", "&e;"))


SPOT = "<cc:SpotColor><cc:Percentage>5</cc:Percentage></cc:SpotColor></cc:ColorCMYK>"
FAULTS = {
    'line 4: LAB_L "x" is not a number': cxf().replace("56.3", "x"),
    "line 4: LAB_L is empty": cxf().replace("<cc:L>56.3</cc:L>", ""),
    "line 13: broken XML": cxf()[:-9],
    "not CxF3": "<html><body/></html>",
    "unsupported inks": cxf().replace("</cc:ColorCMYK>", SPOT).replace("CMYK", "CMYKPlusN"),
    "no measurements inside": profile({b"targ": text_tag("ICCHDAT FOGRA39")}),
    "cut short": profile({b"targ": text_tag(cgats())})[:-40],
    "are damaged": profile({b"CxF ": b"ZXML" + bytes(30)}),
    "larger than the limit": profile(
        {b"CxF ": b"ZXML" + bytes(8) + zlib.compress(bytes(65 << 20), 1)}
    ),
}


@pytest.mark.parametrize("message", FAULTS)
def test_faults_are_named(message):
    with pytest.raises(UserError, match=message):
        read(FAULTS[message])


@pytest.mark.parametrize(
    "tags",
    [
        {b"desc": b"desc", b"targ": text_tag(cgats())},
        {b"CxF ": b"ZXML" + bytes(8) + zlib.compress(cxf().encode())},
        {
            b"DevD": text_tag(cgats(*only(0, 1, 2, 3, 4))),
            b"CIED": text_tag(cgats(*only(0, 5, 6, 7))),
        },
    ],
    ids=["targ", "i1Profiler", "ProfileMaker"],
)
def test_measurements_inside_a_profile(tags):
    assert_is_the_chart(read(profile(tags)))
