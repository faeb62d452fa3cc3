"""Whole jobs through a head and the virtual engine."""

import json

import numpy as np
import pytest
from PIL import Image

from microrip.devices import open_device
from microrip.heads import load_head, shipped_heads
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from tests.support.heads import clocked_head
from tests.support.samples import photograph, plain_rom

MARK = np.zeros((12, 32, 4), np.uint8)
MARK[4, 8:10] = 255  # two dots of every ink


def landed(head):
    """For each ink, where its dots are."""
    with open_device("emulator", head=head) as device:
        printout = print_page(device, whole_page(MARK), plain_rom(), Options(raw=True))
    assert np.array_equal(printout.levels, MARK // 255)
    paper = printout.capture.paper
    return {ink: np.argwhere(paper[..., lane]).tolist() for lane, ink in enumerate("CMYK")}


@pytest.mark.parametrize(
    ("keys", "magenta", "others"),
    [
        ({"layout": {"delay": {"M": 5}}}, [[4, 8], [4, 9]], [[4, 8], [4, 9]]),
        ({"layout": {"delay": {"M": 5}}, "engine": {"delay": {"M": 3}}}, [[6, 8], [6, 9]], None),
        ({"engine": {"delay": {"M": 3}}}, [[1, 8], [1, 9]], None),
        ({"nozzles": 8, "engine": {"delay": {"M": 3}}}, [[4, 5], [4, 6]], None),
        ({"engine": {"odd_delay": 2}}, [[2, 9], [4, 8]], [[2, 9], [4, 8]]),
        ({"engine": {"mirror": True}}, [[4, 22], [4, 23]], [[4, 22], [4, 23]]),
        ({"engine": {"first_bit": "lsb"}}, [[4, 14], [4, 15]], [[4, 14], [4, 15]]),
        ({"engine": {"nozzle_map": [2, 3, 0, 1]}}, [[4, 10], [4, 11]], [[4, 10], [4, 11]]),
    ],
)
def test_dots_land_where_the_engine_s_nozzles_are(keys, magenta, others):
    others = others or [[4, 8], [4, 9]]
    assert landed(clocked_head(**keys)) == {"C": others, "M": magenta, "Y": others, "K": others}


def preview(microrip, *options):
    Image.fromarray(photograph(64, 40)).save("photo.png")
    result = microrip("print", "photo.png", *options)
    assert result.exit_code == 0, result.output
    with Image.open("out/preview.png") as image:
        return np.array(image, int)


@pytest.mark.parametrize("name", shipped_heads())
def test_a_photograph_prints_on_each_shipped_head(microrip, tmp_path, name):
    shown = preview(microrip, "--head", name)
    report = json.loads((tmp_path / "out/report.json").read_text())
    assert sorted(report["inks"]) == sorted(load_head(name).inks)
    assert report["head"] == {"late_lines": 0}
    blocks = [
        np.reshape(image, (5, 8, 8, 8, 3)).mean((1, 3, 4)).ravel()
        for image in (shown, photograph(64, 40))
    ]
    assert np.corrcoef(*blocks)[0, 1] > 0.9


def test_only_a_wrong_delay_changes_the_preview(microrip, tmp_path):
    text = shipped_heads()["cmyk-line"].read_text()
    (tmp_path / "wrong.toml").write_text(text.replace("M = 16", "M = 22", 1))
    plain = preview(microrip)
    assert np.array_equal(preview(microrip, "--head", "cmyk-line"), plain)
    assert np.abs(preview(microrip, "--head", "wrong.toml") - plain).mean() > 10
