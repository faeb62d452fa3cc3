"""`emulator:esp32` imposes that board's limits, and jobs live within them."""

import contextlib
import json
import os
import time

import pytest

from microrip.devices import attach
from microrip.link.port import Port
from microrip.link.session import Session
from microrip.printing import Options, print_page, print_pixels
from microrip.printing.pages import whole_page
from microrip_emulator.board import BOOT_SCRIPT, BOOT_TEXT, ESP32, VirtualBoard
from microrip_emulator.faults import Faults
from microrip_emulator.uart import ReceiveBuffer
from tests.support.refusal import assert_refused_before_first_line
from tests.support.runtimes import runtime_named
from tests.support.samples import PHOTOGRAPH, default_rom, photograph
from tests.support.talk import assert_prints

# Follows the emulator's own start-up, at the point where it would import the firmware.
LARGEST_BLOCK = """
import gc, sys
gc.collect()
size = free = gc.mem_free()
while True:
    try:
        bytearray(size)
        break
    except MemoryError:
        size -= 256
print(size, free, file=sys.stderr)
sys.exit()
"""


def esp32(**options):
    return VirtualBoard(ESP32, runtime=runtime_named("micropython"), **options)


def test_a4_wide_cmyk_job_fits_and_matches_the_default_emulator():
    pixels = photograph(2480, 12)
    expected = print_pixels(pixels, default_rom()).levels
    with esp32() as board, attach(board) as device:
        for _ in range(3):  # the heap must stay fit for the next
            printout = print_page(device, whole_page(pixels), default_rom(), Options())
            assert printout.levels.shape == (12, 2480, 4)
            assert (printout.levels == expected).all()
        assert board.uart.dropped == 0


def test_job_that_cannot_fit_is_refused_before_its_first_line():
    with esp32() as board, attach(board) as device:
        assert_refused_before_first_line(device, 5000, least_free=50_000)
        assert_prints(device)


def test_no_block_exceeds_110_kib(tmp_path):
    script = BOOT_SCRIPT.read_text()
    at = script.index("from microrip_firmware")
    (tmp_path / "boot.py").write_text(script[:at] + LARGEST_BLOCK + script[at:])
    with esp32(boot_script=tmp_path / "boot.py") as board:
        while board.running:
            time.sleep(0.01)
        largest, free = map(int, board.console().split())
    assert 104 * 1024 < largest <= 110 * 1024
    assert free > 150 * 1024


def test_receive_buffer_keeps_259_bytes_and_drops_the_rest(tmp_path):
    reader, writer = os.pipe()
    with open(reader, "rb", 0) as unread, open(writer, "wb", 0) as pipe:
        buffer = ReceiveBuffer(259, tmp_path / "baud.txt")
        buffer.feed(pipe, bytes(range(200)) * 2)
        assert unread.read(1000) == bytes(range(200)) + bytes(range(59))
        assert buffer.dropped == 141


@pytest.mark.parametrize("name", ["micropython", "checked"])
def test_host_passes_boot_text_and_raises_the_baud_rate_while_it_stays(name):
    with VirtualBoard(ESP32, runtime=runtime_named(name)) as board:
        with attach(board) as device:
            assert BOOT_TEXT in device.session.parser.noise
            assert device.session.greeting["window"] <= 259
            assert_prints(device)
            assert board.uart.baud_rate == 921600
        with contextlib.closing(Port(board.url, 10)) as port:
            Session(port).greet()
        assert board.uart.baud_rate == 115200


def test_job_survives_a_bad_cable():
    pixels = photograph(200)
    with esp32(faults=Faults(seed=3, damage=2e-4, junk=600)) as board, attach(board) as device:
        printout = print_page(device, whole_page(pixels), default_rom(), Options())
    assert printout.report["resent_frames"]
    assert (printout.levels == print_pixels(pixels, default_rom()).levels).all()


def test_print_command(microrip, tmp_path):
    result = microrip("print", PHOTOGRAPH, "--device", "emulator:esp32", "--width", "10mm")
    assert result.exit_code == 0, result.output
    assert json.loads((tmp_path / "out/report.json").read_text())["device"] == "emulator:esp32"
