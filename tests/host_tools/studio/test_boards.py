"""The chart, and what the studio sends to a board."""

import io
import zipfile

import numpy as np
import pytest
from PIL import Image

from microrip.files import shipped
from microrip.studio.routes import delivery
from microrip_emulator.board import VirtualBoard

CHART = {"inks": "K", "patches": 6, "patch": 4, "dpi": 100}
BY_EYE = {"separation": {"method": "operator"}}


def test_the_chart_is_the_command_lines(studio, microrip, tmp_path):
    microrip("chart", "--inks", "K", "--patches", 6, "--patch-size", "4mm", "--dpi", 100)
    archive = zipfile.ZipFile(io.BytesIO(studio.download("chart/files", chart=CHART)))
    written = {path.name: path.read_bytes() for path in (tmp_path / "chart").iterdir()}
    assert {name: archive.read(name) for name in archive.namelist()} == written


def test_the_charts_print_looks_like_the_chart(studio):
    views = (studio.result(f"chart/{route}", chart=CHART) for route in ("view", "print"))
    files = (studio.client.get(view["pictures"][0]).data for view in views)
    drawn, printed = (np.ravel(Image.open(io.BytesIO(data))) for data in files)
    assert np.corrcoef(drawn, printed)[0, 1] > 0.9


def test_a_chart_goes_to_the_board_that_the_command_named(new_studio):
    with VirtualBoard() as board:
        new_studio([], board.url).result("chart/print", chart=CHART, board=board.url)
        [capture] = board.take_captures()
    assert capture.shape.inks == "K"
    assert capture.levels().any()


def test_flashing_installs_the_rom_that_downloads(new_studio, monkeypatch):
    installed = []

    def install(url, contents, may_replace_main, progress):
        installed.append((url, contents.rom, contents.head.name, may_replace_main()))
        progress(1, 4)
        return {"runtime": "micropython"}

    monkeypatch.setattr(delivery, "install", install)
    studio = new_studio([], "my-board")
    assert {"stage": "Flashing", "share": 0.25} in studio.events(
        "flash", recipe=BY_EYE, board="my-board", head="cmyk-line"
    )
    rom = studio.download("make/rom", recipe=BY_EYE)
    assert installed == [("my-board", rom, "cmyk-line", False)]


def test_a_request_cannot_name_a_heads_file(studio):
    path = str(shipped("heads/thermal.toml"))
    assert "not a shipped head" in studio.problems("flash", recipe=BY_EYE, board="", head=path)[""]


@pytest.mark.parametrize(
    ("route", "request_"), [("flash", {"recipe": BY_EYE}), ("chart/print", {"chart": CHART})]
)
def test_a_request_cannot_name_a_port_of_its_own(studio, tmp_path, route, request_):
    problems = studio.problems(route, board=str(tmp_path / "port"), **request_)
    assert "not the studio's --device" in problems[""]
