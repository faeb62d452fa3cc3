"""ArgyllCMS's tools take the chart's lists."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from microrip.charts.lists import readings_list
from microrip.charts.loading import parse_chart
from microrip.charts.patches import expected_xyz
from microrip.colour.cie import xyz_to_lab
from microrip.measurements import read_measurements

pytestmark = pytest.mark.skipif(not shutil.which("printtarg"), reason="ArgyllCMS is not installed")

# chartread opens every serial port in search of an instrument, so it gets an empty /dev.
WITHOUT_DEVICES = (
    *("unshare", "--user", "--map-root-user", "--mount"),
    *("sh", "-c", 'mount -t tmpfs none /dev && exec "$@"', "sh"),
)


def run(*command, typed=""):
    return subprocess.run(
        command,
        input=typed,
        env={**os.environ, "ARGYLL_NOT_INTERACTIVE": "1"},
        capture_output=True,
        text=True,
        timeout=60,
    )


@pytest.fixture(params=["CMYK", "CMY", "RGB", "K"])
def chart(request, microrip):
    """It has two pages, and paper patches that fill up its last strip."""
    flags = f"--inks {request.param} --patches 61 --width 50mm --height 150mm --dpi 72 -o ."
    assert "on 2 pages" in microrip("chart", *flags.split()).output
    return parse_chart("chart.ti2", Path("chart.ti2").read_bytes())


def colours(chart):
    return xyz_to_lab(expected_xyz(chart.amounts, chart.inks))


def test_printtarg_lays_the_patches_out_for_another_instrument(chart):
    result = run("printtarg", "-i", "CM", "-p", "A4", "-t", "100", "chart")
    assert result.returncode == 0, result.stderr
    laid_out = Path("chart.ti2").read_text()
    assert "ColorMunki" in laid_out
    identifiers = re.findall(r'^([1-9]\d*) "[A-Z]+\d+"', laid_out, re.MULTILINE)
    assert sorted(map(int, identifiers)) == list(range(1, 62))


def test_chartread_asks_for_the_patches_in_their_order_on_paper(chart):
    if not shutil.which("unshare") or run(*WITHOUT_DEVICES, "true").returncode:
        pytest.skip("chartread cannot be kept from this machine's serial ports")
    on_paper = np.lexsort((chart.boxes[:, 1], chart.boxes[:, 0], chart.pages))
    on_paper = on_paper[chart.identifiers[on_paper] > 0]
    typed = "".join("{:f} {:f} {:f}\n".format(*lab) for lab in colours(chart)[on_paper])
    result = run(*WITHOUT_DEVICES, "chartread", "-xl", "chart", typed=typed + "d\ny\n")
    # With no instrument, version 2.3.1 crashes after it has saved, on its own charts too.
    assert "All patches read" in result.stdout, result.stderr

    readings = read_measurements([Path("chart.ti3")])
    amounts = 1 - readings.device if chart.inks == "RGB" else readings.device
    assert (readings.inks, len(amounts)) == (chart.inks, 61)
    assert readings.lab == pytest.approx(
        xyz_to_lab(expected_xyz(255 * amounts, chart.inks)), abs=0.1
    )


@pytest.mark.parametrize("chart", ["RGB"], indirect=True)
def test_colprof_takes_the_virtual_instruments_readings(chart):
    Path("read.ti3").write_text(readings_list(chart, colours(chart)))
    result = run("colprof", "-ql", "-bn", "read")
    assert result.returncode == 0, result.stderr
    assert next(Path().glob("read.ic?")).read_bytes()[12:24] == b"prtrRGB Lab "
