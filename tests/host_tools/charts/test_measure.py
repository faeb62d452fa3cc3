"""`microrip measure`"""

import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest

from microrip.charts.loading import parse_chart
from microrip.measurements import read_measurements
from microrip_emulator.press.inks import VIRTUAL_SOLIDS

SMALL = ("--dpi", 100, "--patches", 24)
FORMAT_1 = Path(__file__).with_name("format_1.ti2")


def print_chart(microrip, chart_flags=SMALL, print_flags=()):
    """By the command that `microrip chart` suggests."""
    suggestion = microrip("chart", *chart_flags).output.splitlines()[1]
    result = microrip(*shlex.split(suggestion)[2:], *print_flags)
    assert result.exit_code == 0, result.output


def measured(microrip, *flags):
    result = microrip("measure", "chart", "printed", "-o", "read.ti3", *flags)
    assert result.exit_code == 0, result.output
    return read_measurements([Path("read.ti3")])


@pytest.mark.parametrize(
    ("chart_flags", "print_flags"),
    [
        (SMALL, ()),
        (SMALL, ("--halftone", "multilevel")),
        (SMALL, ("--output", "contone")),
        (SMALL, ("--output", "laser")),
        (SMALL, ("--width", "20mm")),
        ((*SMALL, "--width", "30mm", "--height", "70mm"), ()),
        ((*SMALL, "--inks", "CMY"), ()),
        ((*SMALL, "--inks", "RGB"), ()),
        ((*SMALL, "--inks", "K"), ()),
        (("--head", "thermal", "--patches", 6), ()),
    ],
    ids=str,
)
def test_each_patch_is_read_in_its_place(microrip, chart_flags, print_flags):
    print_chart(microrip, chart_flags, print_flags)
    readings = measured(microrip)
    amounts = 1 - readings.device if readings.inks == "RGB" else readings.device
    solid = np.isin(amounts, (0, 1)).all(axis=1)
    overprints = amounts[solid].astype(int) @ (
        [8] if readings.inks == "K" else 1 << np.arange(4)[: amounts.shape[1]]
    )
    assert len(set(overprints)) >= 2
    assert readings.lab[solid] == pytest.approx(VIRTUAL_SOLIDS[overprints], abs=0.05)
    assert (~solid).any()
    assert ((readings.lab[~solid, 0] > 5) & (readings.lab[~solid, 0] < 95.9)).all()


def test_noise_is_optional_and_seeded(microrip):
    print_chart(microrip)
    exact, first, again, other = (
        measured(microrip, *flags).lab
        for flags in ((), ("--noise", 1), ("--noise", 1), ("--noise", 1, "--seed", 1))
    )
    assert (first == again).all()
    assert (first != other).any()
    assert 0.2 < np.abs(first - exact).mean() < 0.6


def test_a_chart_of_format_1_still_opens():
    chart = parse_chart(FORMAT_1.name, FORMAT_1.read_bytes())
    assert (chart.inks, chart.page_dots) == ("CMYK", (102, 251))
    assert chart.amounts[chart.identifiers == 2].tolist() == [[255, 0, 0, 0]]


def edit(name, old, new):
    def damage(microrip):
        text = Path(name).read_text()
        assert old in text
        Path(name).write_text(text.replace(old, new, 1))

    return damage


def cut(name):
    return lambda microrip: Path(name).write_bytes(Path(name).read_bytes()[:900])


def rerun(*arguments):
    return lambda microrip: microrip(*arguments)


LIST, REPORT, DOTS = "chart/chart.ti2", "printed/report.json", "printed/dots.tif"
PRINT = ("print", "chart/chart.tif", "-o", "printed")


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda _: shutil.rmtree("printed"), f"{REPORT}: No such file"),
        (lambda _: Path(DOTS).unlink(), f"{DOTS}: No such file"),
        (lambda _: shutil.copy("chart/chart.ti1", LIST), f"{LIST}: not a .ti2 file from"),
        (lambda _: shutil.copy(DOTS, LIST), f"{LIST}: "),
        (lambda _: Path(REPORT).write_text("[]"), f"{REPORT}: not a report"),
        (cut(DOTS), f"{DOTS}: not a readable TIFF"),
        (cut(LIST), "is the file cut short?"),
        (edit(LIST, 'FORMAT "1"', 'FORMAT "2"'), "needs a newer microrip"),
        (edit(LIST, 'REP "CMYK"', 'REP "CMYKOG"'), "COLOR_REP is damaged"),
        (edit(LIST, 'PAGE_DOTS "', 'PAGE_DOTS "x'), "PAGE_DOTS is damaged"),
        (edit(LIST, " LEFT ", " SIDE "), "no LEFT column"),
        (edit(LIST, '" 100.000 ', '" 101 '), "is outside 0 to 100"),
        (edit(LIST, " 31 39\n", " 3100 39\n"), "does not lie on its page"),
        (rerun(*PRINT), "printed: the chart must be printed with --raw"),
        (rerun(*PRINT, "--raw", "--width", "3mm"), "printed: its patches are too small"),
        (rerun(*PRINT, "--raw", "--halftone", "threshold"), "makes no tints"),
        (rerun("chart", "--dpi", 100, "--ramps", 7), "but the chart is"),
        (rerun("chart", "--dpi", 100, "--patches", 24, "--ink-limit", 200), "another chart"),
        (rerun("chart", *SMALL, "--inks", "K"), "not a --raw print of this K chart"),
        (rerun("chart", *SMALL, "--width", "20mm"), "printed: the chart has 2 pages"),
    ],
)
def test_a_wrong_or_damaged_input_is_named(microrip, damage, message):
    print_chart(microrip)
    damage(microrip)
    result = microrip("measure", "chart", "printed", "-o", "read.ti3")
    assert result.exit_code == 1
    assert message in result.stderr
    assert not Path("read.ti3").exists()


@pytest.mark.parametrize("target", [LIST, DOTS, REPORT])
def test_readings_never_replace_what_they_were_read_from(microrip, target):
    print_chart(microrip)
    before = Path(target).read_bytes()
    assert microrip("measure", "chart", "printed", "-o", target).exit_code != 0
    assert Path(target).read_bytes() == before
