import os
import subprocess
import sys
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import pytest

from benchmarks.colour_judges import ti3_text
from microrip.building import build
from microrip.files import shipped
from microrip.report import report_html
from microrip.report.facts import gamut_slice
from microrip.report.memory import board_fits
from microrip.rom import load_rom
from tests.support.presses import chart_of, draft, fogra_build, recipe, scattered
from tests.support.runtimes import runtime_named

BY_EYE = shipped("recipes/by-eye.toml")


def write_chart(inks, name="chart.ti3"):
    Path(name).write_text(ti3_text(chart_of(inks, scattered(60, len(inks)))))


def test_measurements_to_every_output_and_the_profile_back_to_a_rom(microrip):
    write_chart("RGB")
    outputs = ["-o", "a.rom", "--icc", "a.icc", "--cube", "a.cube", "--report", "a.html"]
    result = microrip("build", "chart.ti3", "--grid", 5, "--intent", "relative", *outputs)
    assert "Model, cross-validated: mean" in result.stdout
    assert "RGB, 5 x 5 x 5 nodes, relative intent" in result.stdout
    assert "Making the ICC profile" in result.stderr
    assert sorted(os.listdir()) == ["a.cube", "a.html", "a.icc", "a.rom", "chart.ti3"]

    microrip("build", "a.icc", "--grid", 5, "--intent", "relative", "-o", "b.rom")
    first, second = (load_rom(Path(name)).lut.nodes.astype(int) for name in ("a.rom", "b.rom"))
    assert abs(first - second).mean() < 2


def test_flags_override_the_recipe_and_idle_ones_are_pointed_out(microrip):
    flags = ["--inks", "cmy", "--grid", 4, "--ink-limit", 200, "--intent", "absolute"]
    result = microrip("build", "by-eye", *flags, "-o", "a.rom")
    assert "CMY, 4 x 4 x 4 nodes, operator's settings, 200 % ink" in result.stdout
    assert 'gamut.intent has no effect with method = "operator"' in result.stderr


def test_the_same_recipe_gives_the_same_bytes_on_any_threads_and_from_any_folder(microrip):
    write_chart("CMYK")
    for threads, source in (("1", "chart.ti3"), ("4", Path("chart.ti3").resolve())):
        program = "from microrip.commands.main import main; main()"
        command = [sys.executable, "-c", program, "build", source, "--grid=7", f"-o{threads}.rom"]
        settings = {"OPENBLAS_NUM_THREADS": threads, "PYTHONHASHSEED": threads}
        subprocess.run(command, env=os.environ | settings, check=True, capture_output=True)
    assert Path("1.rom").read_bytes() == Path("4.rom").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["gone.ti3"], "gone.ti3: No such file"),
        (["by-ear"], "by-ear: no such file, and none of the shipped recipes: by-eye, "),
        (["chart.ti3", "--grid", 99], "--grid: must be less than or equal to 33"),
        (["chart.ti3", "--ink-limit", 3], "--ink-limit: must be greater than or equal to 20"),
        (["chart.ti3", "--inks", "CMYK"], "chart.ti3 describes CMY, not CMYK"),
        (["chart.ti3", "p.icc"], "give a profile or measurements, not both"),
        (["chart.ti3", "--icc", "chart.ti3"], "chart.ti3: cannot write: it is also a source"),
        (["chart.ti3", "--proof", "chart.ti3"], "a proof needs a CMYK press"),
        ([BY_EYE, "--icc", "a.icc"], "an ICC profile needs the printer's measurements"),
        ([BY_EYE, "--cube", "a.cube"], "a .cube has three outputs"),
        ([BY_EYE, "--cube", "chart.ti3/a.cube", "--inks", "CMY"], "cannot write"),
    ],
)
def test_a_failure_is_one_message_and_leaves_nothing(microrip, arguments, message):
    write_chart("CMY")
    result = microrip("build", *arguments, "-o", "a.rom")
    assert result.exit_code == 1
    assert message in result.stderr.splitlines()[-1]
    assert os.listdir() == ["chart.ti3"]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_report_stands_alone_and_a_files_text_stays_text():
    markup = '<script>alert("{{ 7 * 7 }}")</script>'
    chart = chart_of("CMYK", scattered(120, 4))
    chart.lab[77] += 15
    chart = replace(
        chart, source=f"<i>{chart.source}", names=tuple(markup + n for n in chart.names)
    )
    built = build(recipe(), measurements=chart, draft=True)
    page = Page(report_html(built, "<b>title</b>"))
    assert not page.tags & {"script", "b", "i", "link"}
    assert f"{markup}P77 (left out" in page.text
    assert "<b>title</b>" in page.text
    assert f"{built.model.accuracy.errors.mean():.2f}" in page.text
    assert len(page.links) == 3 + 8  # three graphs, and the ramps
    assert all(link.startswith("data:image/") for link in page.links)


def test_a_report_claims_no_errors_without_measurements():
    text = Page(report_html(build(recipe(separation__method="operator")), "a.rom")).text
    assert "built without measurements" in text
    assert "dE00" not in text


def test_a_gamut_slice_passes_through_the_solid_cyan_and_shrinks_with_the_limit():
    built = fogra_build("relative")
    lightness, *cyan = built.separation.printer.relative_lab(scattered(16, 4)[8])
    assert abs(gamut_slice(built, lightness).printer - cyan).sum(axis=1).min() < 6
    full, limited = (
        gamut_slice(each, 30).printer for each in (built, draft(printer__ink_limit=120))
    )
    assert abs(limited).sum() < 0.7 * abs(full).sum()


def test_memory_is_what_the_firmware_needs():
    runtime_named("micropython")
    small, large = (
        {fit.name: fit for fit in board_fits(build(keys).rom)}
        for keys in (recipe(separation__method="operator", grid__nodes=n) for n in (9, 33))
    )
    assert small["ESP32"].fits
    assert not large["ESP32"].fits
    growth = large["Pico 2"].needed_bytes - small["Pico 2"].needed_bytes
    assert growth == pytest.approx(4 * (33**3 - 9**3), rel=0.05)
