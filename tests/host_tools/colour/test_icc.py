import io
import shutil
import subprocess
from functools import cache

import numpy as np
import pytest
from PIL import Image, ImageCms

from benchmarks import colour_judges as judges
from benchmarks.colour_tables import judge, printable_pixels
from microrip.building import build
from microrip.building.exports import icc_bytes
from microrip.colour import cie
from microrip.colour.icc.reading import profile_model
from microrip.errors import UserError
from tests.support.presses import chart_of, fogra_build, fogra_chart, recipe, scattered, true_lab

needs_argyll = pytest.mark.skipif(
    not shutil.which("profcheck"), reason="ArgyllCMS is not installed"
)


@cache
def profile_of(inks):
    if inks == "CMYK":
        return icc_bytes(fogra_build("relative"))
    chart = chart_of(inks, scattered(12 if inks == "K" else 120, len(inks)))
    return icc_bytes(build(recipe(), measurements=chart, draft=True))


def mixes(inks):
    return np.random.default_rng(5).uniform(0.1, 0.8, (200, len(inks)))


@pytest.mark.parametrize("inks", ["CMYK", "CMY", "RGB", "K"])
def test_littlecms_reads_both_directions(inks):
    device, profile = mixes(inks), profile_of(inks)
    lab = true_lab(inks, 1 - device if inks == "K" else device)  # full grey is paper
    forward = judges.littlecms(device, (inks, "Lab"), profile, judges.ABSOLUTE)
    assert judges.delta_e(forward, lab).mean() < 0.7
    back = judges.littlecms(forward, ("Lab", inks), profile, judges.ABSOLUTE)
    again = judges.littlecms(back, (inks, "Lab"), profile, judges.ABSOLUTE)
    assert judges.delta_e(again, forward).mean() < 0.35


def test_srgb_through_the_profile_in_8_bits_is_accurate():
    pixels = printable_pixels(300)
    image = ImageCms.profileToProfile(
        Image.fromarray(pixels[None]),
        ImageCms.createProfile("sRGB"),
        io.BytesIO(profile_of("CMYK")),
        ImageCms.Intent.RELATIVE_COLORIMETRIC,
        "CMYK",
    )
    printed = judge().relative(np.asarray(image)[0] / 255)
    assert judges.delta_e(printed, judges.srgb_lab(pixels)).mean() < 0.3


@pytest.mark.parametrize("intent", [judges.PERCEPTUAL, judges.RELATIVE])
def test_the_profile_keeps_white_bare_and_the_ink_limit(intent):
    lab = np.random.default_rng(0).uniform([0, -60, -60], [40, 60, 60], (20_000, 3))
    inks = judges.littlecms([[100, 0, 0], *lab], ("Lab", "CMYK"), profile_of("CMYK"), intent)
    assert inks[0].max() < 0.5 / 255
    assert 2.9 < inks.sum(axis=1).max() <= 3.001


@needs_argyll
def test_argyll_finds_the_measurements_in_the_profile(tmp_path):
    assert judges.argyll_mean_error(profile_of("CMYK"), fogra_chart(), tmp_path) < 0.12


@needs_argyll
@pytest.mark.parametrize("inks", ["CMYK", "CMY", "RGB", "K"])
def test_argyll_separates_as_littlecms_does(inks, tmp_path):
    (tmp_path / "p.icc").write_bytes(profile_of(inks))
    command = ["icclu", "-v0", "-fb", "-ir", "-pl", tmp_path / "p.icc"]
    said = subprocess.run(command, input="60 1 2\n", capture_output=True, text=True, check=True)
    expected = judges.littlecms([[60, 1, 2]], ("Lab", inks), profile_of(inks))[0]
    assert list(map(float, said.stdout.split())) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("inks", ["CMYK", "RGB", "K"])
def test_a_profile_serves_as_the_printer(inks):
    model, device = profile_model("p.icc", profile_of(inks)), mixes(inks)
    expected = judges.littlecms(device, (inks, "Lab"), profile_of(inks), judges.ABSOLUTE)
    found = model.printer.lab(device if inks == "CMYK" else 1 - device)
    assert cie.delta_e(found, expected).mean() < (0.4 if inks == "K" else 0.15)
    assert model.ink_limit == (pytest.approx(300, abs=3) if inks == "CMYK" else None)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (lambda: b"a shopping list", "not a usable ICC profile"),
        (lambda: profile_of("RGB")[:5000], "not a usable ICC profile"),
        (
            lambda: ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes(),
            "not a printer",
        ),
    ],
)
def test_an_unusable_profile_is_refused(data, cause):
    with pytest.raises(UserError, match=f"^p.icc: {cause}"):
        profile_model("p.icc", data())
