"""`microrip print`, `serve` and `bench`, as users run them."""

import io
import json
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from microrip.rom import pack_rom
from tests.support.runtimes import runtime_named
from tests.support.samples import PHOTOGRAPH, photograph, plain_rom

MAIN = "from microrip.commands.main import main; main()"


@pytest.fixture
def photo(microrip):
    Image.fromarray(photograph(64, 48)).save("photo.png")
    return "photo.png"


def report(folder="out"):
    return json.loads(Path(folder, "report.json").read_text())


def pixels_of(path):
    with Image.open(path) as image:
        return np.asarray(image)


def test_photograph_leaves_dots_preview_and_report(microrip):
    runtime_named("micropython")
    assert microrip("print", PHOTOGRAPH).exit_code == 0
    assert {path.name for path in Path("out").iterdir()} == {
        "dots.tif",
        "preview.png",
        "report.json",
    }
    dots, facts = pixels_of("out/dots.tif"), report()
    assert dots.shape == (512, 512, 4)
    assert set(np.unique(dots)) == {0, 255}
    assert facts["runtime"].startswith("micropython 1.")
    assert (facts["width"], facts["lines"], facts["resent_frames"]) == (512, 512, 0)
    assert facts["crc32"] == zlib.crc32(np.packbits(dots.transpose(0, 2, 1), axis=-1).tobytes())
    assert 0 < facts["heap_peak_bytes"] < 240_896


@pytest.mark.parametrize(("output", "name"), [("contone", "inks.tif"), ("laser", "laser.tif")])
def test_other_outputs(microrip, photo, output, name):
    assert microrip("print", photo, "--output", output, "-o", "a/b").exit_code == 0
    assert len(np.unique(pixels_of(f"a/b/{name}"))) > 20
    assert report("a/b")["output"] == output


def test_raw_channels_pass_unchanged(microrip):
    inks = np.random.default_rng(0).integers(0, 256, (9, 30, 4), np.uint8)
    Image.frombytes("CMYK", (30, 9), inks.tobytes()).save("inks.tif")
    microrip("print", "inks.tif", "--raw", "--output", "contone")
    np.testing.assert_array_equal(pixels_of("out/inks.tif"), inks)


@pytest.mark.parametrize(
    ("flags", "width", "enlarge"),
    [
        ([], 64, 1),
        (["--width", "1in"], 300, 4),
        (["--width", "25.4mm", "--dpi", "128"], 128, 2),
        (["--width", "1in", "--dpi", "40"], 40, 1),
        (["--width", "1in", "--enlarge", "1"], 300, 1),
    ],
)
def test_size_and_enlarging(microrip, photo, flags, width, enlarge):
    microrip("print", photo, *flags)
    assert pixels_of("out/dots.tif").shape == (width * 3 // 4, width, 4)
    assert report()["enlarge"] == enlarge


def test_each_processing_flag_changes_the_dots(microrip, photo):
    Image.fromarray(photograph(64) // 3 + 120).save(photo)
    checksums = set()
    for flags in ([], ["--sharpen", "0"], ["--halftone", "threshold"], ["--masking"], ["--raw"]):
        assert microrip("print", photo, *flags).exit_code == 0
        checksums.add(report()["crc32"])
    assert len(checksums) == 5


def test_pages_from_standard_input(microrip):
    pages = [Image.new("L", (20, 10), shade) for shade in (255, 0)]
    pages[0].save(document := io.BytesIO(), "TIFF", save_all=True, append_images=pages[1:])
    assert microrip("print", "-", input=document.getvalue()).exit_code == 0
    assert not pixels_of("out/dots.tif").any()
    assert pixels_of("out/dots-2.tif").any()
    assert len(report()["pages"]) == 2


def test_a_pages_warning_is_shown_once(microrip):
    Image.new("CMYK", (4, 4)).save("press.tif")
    assert microrip("print", "press.tif").stderr.count("Warning: press.tif: it has no ICC") == 1


def test_without_micropython_the_same_dots_come_and_the_report_says_so(
    microrip, photo, monkeypatch
):
    microrip("print", photo)
    monkeypatch.setenv("MICRORIP_MICROPYTHON", "checked")
    assert "without viper" in microrip("print", photo, "-o", "slow").output
    assert "without viper" in report("slow")["runtime"]
    assert report("slow")["crc32"] == report()["crc32"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["none.png"], "none.png: No such file"),
        (["notes.png"], "notes.png: "),
        (["photo.png", "--rom", "cut.rom"], "cut.rom: damaged ROM"),
        (["photo.png", "--width", "1000mm", "--enlarge", "1"], "photo.png: the job needs"),
        (["photo.png", "--halftone", "soft"], "no halftone 'soft'; it has"),
        (["photo.png", "--curves", "matt"], "no curve set 'matt'; it has"),
        (["photo.png", "--device", "./no-port"], "./no-port: cannot open it"),
        (["photo.png", "-o", "notes.png/out"], "cannot write"),
    ],
)
def test_failure_is_one_message_and_leaves_nothing(microrip, photo, arguments, cause):
    Image.fromarray(photograph(4000, 2)).save(photo)
    Path("notes.png").write_text("Buy more cyan")
    Path("cut.rom").write_bytes(pack_rom(plain_rom())[:-9])
    before = set(Path().iterdir())
    result = microrip("print", *arguments)
    assert result.exit_code == 1
    assert cause in result.output
    assert len(result.output.splitlines()) == 1
    assert set(Path().iterdir()) == before


def test_served_board_prints_for_another_program_with_its_own_rom(microrip, photo):
    Path("k.rom").write_bytes(pack_rom(plain_rom(inks="K")))
    command = [sys.executable, "-c", MAIN, "serve", "--rom", "k.rom", "-o", "served"]
    with subprocess.Popen([*command, "--faults", "junk=99"], stdout=subprocess.PIPE) as server:
        try:
            url = server.stdout.readline().decode().strip()
            assert microrip("print", photo, "--device", url, "-o", "echoed").exit_code == 0
            assert server.stdout.readline() == b"Page 1: 64 x 48 dots\n"
        finally:
            server.terminate()
    assert server.returncode == 0
    assert report("echoed")["inks"] == "K"
    np.testing.assert_array_equal(pixels_of("served/dots.tif"), pixels_of("echoed/dots.tif"))


def test_bench_reports_each_stage_and_job(microrip):
    figures = json.loads(microrip("bench", "--json", "--dots", "301", "--lines", "4").output)
    assert (figures["unit"], figures["width"]) == ("nanoseconds", 301)
    assert all(figures[key] > 0 for key in ("colour", "sharpen", "halftone", "job", "job_2x"))
    assert "enlarged twice" in microrip("bench", "--dots", "64", "--lines", "2").output


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "PIL"}),
        (["print", str(PHOTOGRAPH)], {"scipy", "colour", "matplotlib"}),
    ],
)
def test_commands_load_only_what_they_need(tmp_path, arguments, unwanted):
    program = f"import atexit, sys; atexit.register(lambda: print(*sys.modules)); {MAIN}"
    loaded = subprocess.check_output([sys.executable, "-c", program, *arguments], cwd=tmp_path)
    assert b"click" in loaded.split()
    assert not unwanted & set(loaded.decode().split())
