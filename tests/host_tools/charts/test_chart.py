"""`microrip chart`: its patches, its pages and its refusals."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence
from scipy.spatial import KDTree

from microrip.charts.layout import PageSetup
from microrip.charts.loading import parse_chart
from microrip.charts.making import make_chart
from microrip.charts.patches import lattice, ramps, space_filling
from microrip.printing.channels import raw_inks


def written_chart():
    return parse_chart("chart.ti2", Path("chart/chart.ti2").read_bytes())


def test_a_lattice_of_five_has_the_levels_of_the_patent():
    amounts = lattice("CMY", [5], 300)
    assert len(np.unique(amounts, axis=0)) == 125
    assert np.unique(amounts).tolist() == [0, 64, 128, 192, 255]


def test_a_lattice_may_have_fewer_levels_of_yellow():
    amounts = lattice("CMY", [4, 5, 3], 300)
    assert len(amounts) == 60
    assert [len(set(ink)) for ink in amounts.T] == [4, 5, 3]


def test_a_lattice_is_whole_unless_a_limit_is_given():
    for limit, patches in ((None, 16), (200, 1 + 4 + 6)):
        chart = make_chart("CMYK", PageSetup(), lattice=[2], ink_limit=limit)
        assert np.count_nonzero(chart.identifiers) == patches


def test_ramps_hold_paper_and_each_ink_alone():
    assert ramps("CMY", 3).tolist() == [
        *([0, 0, 0], [128, 0, 0], [255, 0, 0], [0, 128, 0], [0, 255, 0], [0, 0, 128], [0, 0, 255])
    ]


@pytest.mark.parametrize(
    ("inks", "count", "limit"),
    [("CMYK", 300, 300), ("CMYK", 50, 240), ("CMYK", 80, 100), ("CMY", 90, 220), ("K", 9, 100)],
)
def test_a_space_filling_chart_has_its_count_and_keeps_the_limit(inks, count, limit):
    amounts = space_filling(inks, count, limit)
    assert amounts.shape == (count, len(inks))
    assert limit - 2 < amounts.sum(axis=1).max() / 2.55 <= limit + 1e-9
    assert not amounts[0].any()
    assert (amounts.max(axis=0) == 255).all()
    inked = amounts[amounts.any(axis=1)]
    assert len(np.unique(inked, axis=0)) == len(inked)


def test_it_leaves_smaller_gaps_than_random_patches_do():
    mixtures = np.random.default_rng(0).integers(0, 256, (6000, 4))
    mixtures = mixtures[mixtures.sum(axis=1) <= 3 * 255]

    def widest_gap(amounts):
        return KDTree(amounts).query(mixtures[1000:])[0].max()

    random_gaps = [widest_gap(mixtures[start : start + 300]) for start in (0, 300, 600)]
    assert widest_gap(space_filling("CMYK", 300, 300)) < min(random_gaps)


@pytest.mark.parametrize(
    ("flags", "patches", "pages"),
    [
        ("", 300, 1),
        ("--inks k", 33, 1),
        ("--inks RGB --patches 50 --dpi 100", 50, 1),
        ("--inks CMY --lattice 4,5,3 --ramps 5 --dpi 100", 60 + 13, 1),
        ("--patches 130 --width 40mm --height 8cm --dpi 100", 130, 11),
    ],
)
def test_the_image_holds_what_the_list_says(microrip, flags, patches, pages):
    assert microrip("chart", *flags.split()).output.startswith(f"{patches} ")
    chart = written_chart()
    with Image.open("chart/chart.tif") as image:
        sheets = [raw_inks(np.array(page), chart.inks) for page in ImageSequence.Iterator(image)]
    assert [sheet.shape[1::-1] for sheet in sheets] == [chart.page_dots] * pages
    assert sorted(chart.identifiers[chart.identifiers > 0]) == list(range(1, patches + 1))
    assert len(set(chart.locations)) == len(chart.locations)
    for page, (left, top, width, height), amounts in zip(
        chart.pages, chart.boxes, chart.amounts, strict=True
    ):
        assert (sheets[page][top : top + height, left : left + width] == amounts).all()
    assert max(sheet.sum(axis=2).max() for sheet in sheets) <= chart.ink_limit * 2.55 + 1e-9


def test_a_head_gives_the_inks_the_width_and_the_resolution(microrip):
    assert "--head thermal" in microrip("chart", "--head", "thermal", "--patches", 99).output
    assert written_chart().inks == "K"
    assert 300 < written_chart().page_dots[0] <= 384
    with Image.open("chart/chart.tif") as image:
        assert image.info["dpi"][0] == pytest.approx(203, abs=0.5)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--patches 5", "needs at least"),
        ("--patches 20000", "too many"),
        ("--lattice 256", "too many"),
        ("--lattice 3,3", "one for each ink"),
        ("--lattice 1", "from 2 to 256"),
        ("--lattice five", "from 2 to 256"),
        ("--ink-limit nan", "not a number"),
        ("--width 12mm", "no 8 mm patch fits"),
        ("--patch-size 0.1mm", "dots wide"),
        ("--lattice 7 --width 20mm --height 50mm", "too large"),
        ("--head thermal --inks CMY", "thermal: its inks K cannot print a CMY chart"),
        ("--head nowhere", "nowhere"),
    ],
)
def test_an_impossible_chart_is_refused(microrip, tmp_path, flags, message):
    result = microrip("chart", *flags.split())
    assert result.exit_code != 0
    assert message in result.stderr
    assert not any(tmp_path.iterdir())
