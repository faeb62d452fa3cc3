"""The firmware on stock Pico MicroPython, over both links."""

import contextlib
import re

import pytest
import serial

from microrip.devices import Device
from microrip.link.connecting import connect
from microrip.link.errors import LinkError
from microrip.link.port import Port
from microrip.link.session import Session
from microrip.printing import Options, print_page, print_pixels
from microrip.printing.pages import whole_page
from microrip.rom import pack_rom
from microrip.rom.container import checksum_of
from microrip_emulator.errors import EmulatorError
from microrip_emulator.pico.image import VARIABLE, load_image
from microrip_firmware import wire
from tests.support.refusal import assert_refused_before_first_line
from tests.support.samples import default_rom, photograph, plain_rom

HOOKS = "def after_lut(lanes, count, line):\n    lanes[0] = 1020\n"


def assert_prints_like_the_emulator(device, pixels, rom=None):
    rom = rom or default_rom()
    printout = print_page(device, whole_page(pixels), rom, Options())
    assert printout.levels.any()
    assert (printout.levels == print_pixels(pixels, rom).levels).all()
    return printout


def test_a4_wide_photograph_over_the_fast_link(pico):
    assert pico.session.greet()["link"] == "usb"
    report = assert_prints_like_the_emulator(pico, photograph(2480, 4)).report
    assert re.fullmatch(r"micropython 1\.\d+\.\d+ on rp2", report["runtime"])
    assert (report["kernels"], report["inks"], report["resent_frames"]) == ("thumb", "CMYK", 0)


def test_photograph_over_standard_input(pico):
    with contextlib.closing(Port(pico.pico.url, 10)) as port:
        session = Session(port)
        assert session.greet()["link"] == "stdio"
        assert_prints_like_the_emulator(Device("pico-sim", session), photograph(48))
    assert pico.session.greet()["link"] == "usb"


def test_job_that_cannot_fit_is_refused_before_its_first_line(pico):
    assert_refused_before_first_line(pico, 12000, least_free=150_000)


def test_frames_of_whole_packets_do_not_stall(pico):
    session = pico.session
    session.greet()
    began = pico.pico.seconds
    with pytest.raises(LinkError, match="bad-request"):
        session.request(wire.FETCH, bytes(128 - wire.HEADER_BYTES - wire.CRC_BYTES))
    assert pico.pico.seconds - began < 0.025  # emulated, and sooner than the host would probe


def test_next_job_prints_after_the_cable_is_cut_in_mid_frame(pico):
    pico.pico.cut(after_bytes=1000)
    with pytest.raises(LinkError, match="timeout"):
        print_page(pico, whole_page(photograph(16)), default_rom(), Options())
    pico.pico.mend()
    pico.session.greet()
    assert_prints_like_the_emulator(pico, photograph(16))


def test_flashing_a_running_board_and_getting_its_repl_back(pico, microrip, tmp_path):
    board = type(pico.pico)(pico.pico.flash)
    board.run(5, until=lambda: len(board.usb.ports) == 2)
    rom = plain_rom(halftones=default_rom().halftones[:1], masking=None, laser=None)
    (tmp_path / "small.rom").write_bytes(pack_rom(rom))
    (tmp_path / "hooks.py").write_text(HOOKS)
    options = ["--rom", "small.rom", "--hooks", "hooks.py", "--link", "stdio"]
    result = microrip("flash", "--device", board.url.removesuffix("0") + "1", *options)
    assert "Link: stdio. Head: none. Hooks: yes." in result.output
    assert len(board.usb.ports) == 1

    with connect(board.url) as session:
        assert session.greeting["rom_crc32"] == checksum_of(pack_rom(rom))
        page = whole_page(photograph(24))
        levels = print_page(Device("pico-sim", session), page, rom, Options()).levels
        assert levels[:, 0, 0].all()

    with serial.serial_for_url(board.url, timeout=1) as terminal:
        terminal.write(b"\x03")
        assert terminal.read_until(b">>> ").endswith(b">>> ")
        terminal.write(b"6 * 7\r")
        assert b"42" in terminal.read_until(b">>> ")
    with connect(board.url) as session:  # which finds the prompt, and starts the firmware again
        assert session.greeting["hooks"]


@pytest.mark.parametrize(
    ("content", "message"),
    [(None, "No such file"), (b"", "not a UF2 image"), (bytes(1024), "not a UF2 image")],
)
def test_bad_image_is_named(monkeypatch, tmp_path, content, message):
    pytest.importorskip("rp2040py")
    if content is not None:
        (tmp_path / "image.uf2").write_bytes(content)
    monkeypatch.setenv(VARIABLE, str(tmp_path / "image.uf2"))
    with pytest.raises(EmulatorError, match=f"image.uf2.*{message}"):
        load_image()
