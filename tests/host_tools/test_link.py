"""Jobs over a link that is knocked, cut and fought over."""

import os
import signal
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from benchmarks.link_faults import run_jobs
from microrip.devices import attach
from microrip.link.errors import LinkError
from microrip.link.port import Port
from microrip.link.runs import line_payloads
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from microrip_emulator.board import VirtualBoard
from microrip_emulator.faults import Faults
from microrip_firmware import wire
from tests.support.samples import default_rom, photograph, plain_rom
from tests.support.talk import assert_prints, start_job


@pytest.fixture
def board():
    with VirtualBoard() as started:
        yield started


def test_one_byte_in_10000_damaged_each_way_changes_nothing(board):
    page, options = whole_page(photograph(256)), Options(output="contone")
    with attach(board) as device:
        clean = print_page(device, page, default_rom(), options)
        board.inject(Faults(seed=1, damage=1e-4))
        knocked = print_page(replace(device, emulator=None), page, default_rom(), options)
    assert min(board.to_board.injected, board.to_host.injected) > 10
    assert clean.report["resent_frames"] == 0 < knocked.report["resent_frames"]
    assert knocked.capture.data == clean.capture.data


def test_seeded_faulty_jobs_end_in_right_dots_or_a_named_error():
    outcomes = run_jobs(range(40))
    assert set(outcomes) == {"right dots", "board-reset", "host-killed"}
    assert outcomes["right dots"] >= 20


def test_board_ends_a_job_when_the_host_falls_silent(board):
    with attach(board) as device:
        start_job(device.session, {"width": 8, "lines": 1})
        time.sleep(wire.HOST_SILENCE_MS / 1000 + 1)
        with pytest.raises(LinkError, match="host-silent"):
            device.session.request(wire.LINES, bytes([6, 0, wire.RUN_KEEP, 0]))
        device.session.greet()
        assert_prints(device)


def test_ctrl_c_cancels_the_job_and_leaves_the_board_ready(board, tmp_path):
    Image.fromarray(photograph(64, 4000)).save(tmp_path / "long.png")
    # A child inherits an ignored SIGINT from tests that were started in the background.
    listen = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    program = [sys.executable, "-c", f"{listen}; from microrip.commands.main import main; main()"]
    arguments = ["print", "long.png", "--width", "60mm", "--device", board.url, "-o", "out"]
    with subprocess.Popen(
        program + arguments, cwd=tmp_path, stderr=subprocess.PIPE, text=True
    ) as host:
        while host.poll() is None and not any(board.folder.glob("*.lines")):
            time.sleep(0.01)
        host.send_signal(signal.SIGINT)
        assert host.communicate()[1].strip() == "Aborted!"
    assert host.returncode == 1
    assert not (tmp_path / "out").exists()
    assert not any(board.folder.glob("*.lines"))  # the board has dropped the page already
    with attach(board) as device:
        assert_prints(device)


def test_second_host_on_a_socket_is_turned_away(board, microrip):
    with attach(board) as device:
        start_job(device.session, {"width": 8, "lines": 1})
        second = microrip("bench", "--device", board.url)
        assert second.exit_code == 1
        assert "another" in second.output
        device.session.greet()
        assert_prints(device)


def test_second_host_on_a_serial_port_is_turned_away():
    ends = os.openpty()
    first = Port(os.ttyname(ends[1]), 1)
    with pytest.raises(LinkError, match="another program is using it"):
        Port(os.ttyname(ends[1]), 1)
    first.close()
    for end in ends:
        os.close(end)


@pytest.mark.parametrize("way", ["request", "ctrl-c"])
def test_way_back_to_the_repl(board, way):
    with attach(board) as device:
        print_page(device, whole_page(photograph(8)), plain_rom(), Options())
        if way == "request":
            device.session.request(wire.QUIT)
        else:
            device.session.port.write(b"\r\x03")
        for _ in range(1000):
            if board.running:
                time.sleep(0.01)
    assert not board.running
    assert not board.console()


def test_white_space_and_repeated_lines_cost_almost_nothing():
    def sent(pixels):
        return sum(len(payload) for payload, _ in line_payloads(pixels, 255, lambda: 4096))

    line = photograph(2480, 1)
    assert sent(np.full((100, 2480, 3), 255, np.uint8)) == 8 + 99 * 4
    assert sent(line.repeat(100, 0)) == sent(line) + 99 * 4
    assert sent(line) < 1.01 * line.size
