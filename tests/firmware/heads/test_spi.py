"""The ESP32's driver, against modules that record what it does."""

import json

import numpy as np
import pytest

from microrip.heads import board_files, load_head, shipped_heads
from microrip_emulator.checked import CheckedRuntime
from microrip_emulator.engine import on_paper
from microrip_firmware import wire
from microrip_firmware.heads import FILE
from tests.support.esp32 import Esp32
from tests.support.heads import as_lines, clocked_head, laser_head

DATA, CLOCK, LATCH, STROBE, READY = 23, 18, 19, 21, 25
DOTS = np.random.default_rng(1).integers(0, 2, (4, 32, 4))
CODES = np.random.default_rng(2).integers(0, 33, (4, 32, 1))


class Board(Esp32):
    def __init__(self, head, model="ESP32", **changes):
        super().__init__(model)
        self.file = json.dumps(json.loads(board_files(head)[FILE]) | changes).encode()
        with open(FILE, "wb") as file:
            file.write(self.file)
        runtime = CheckedRuntime()
        runtime.modules |= self.modules
        self.head = runtime.load("microrip_firmware.heads").open_head()
        self.Fault = runtime.load("microrip_firmware.errors").Fault

    def print(self, shape, lines, pauses=(), keep_alive=lambda: None):
        """Return the report, or the fault. `pauses` are the microseconds before each line."""
        try:
            output = self.head.open(shape)
            try:
                output.keep_alive = keep_alive
                output.start(*[bytearray(size) for size in output.needs])
                for number, line in enumerate(lines):
                    self.sleep(pauses[number] if number < len(pauses) else 0)
                    output.write(bytearray(line))
                output.finish()
            finally:
                output.stop()
        except self.Fault as fault:
            return fault.args
        return output.report()

    def writes(self):
        return np.array([at for at, _ in self.recorded("write", DATA)])

    def paper(self, shape):
        sent = b"".join(data for _, data in self.recorded("write", DATA))
        return on_paper(self.file, shape, sent)

    def assert_at_rest(self):
        assert {self.levels.get(gpio, 0) for gpio in (DATA, CLOCK, LATCH, STROBE, READY)} == {0}
        assert not self.timers and not self.handlers


@pytest.fixture(autouse=True)
def _own_file_system(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", shipped_heads())
@pytest.mark.parametrize(
    ("model", "chip"),
    [
        ("ESP32", "esp32"),
        ("ESP32-PICO-D4", "esp32"),
        ("ESP32S3", "esp32s3"),
        ("ESP32-C3FH4", "esp32c3"),
    ],
)
def test_booting_switches_the_power_off_first(name, model, chip):
    head = load_head(name)
    board = Board(head, model)
    pins = head.pins.by_chip()[chip]
    assert board.head.description["name"] == name
    assert board.events[0] == (0, "level", pins.get("strobe", pins.get("video")), 0)
    for signal, gpio in pins.items():
        assert board.levels[gpio] == (None if signal == "sync" else signal in head.pins.active_low)


def test_a_chip_without_pins_refuses_jobs():
    fault = Board(clocked_head(), "ESP32-C6").print(*as_lines(DOTS, "CMYK"))
    assert fault == (
        "bad-head",
        "the board cannot use its head: the description has no [pins.esp32c6]",
    )


@pytest.mark.parametrize("change", [{"dots": -1}, {"line_us": 0}, {"active_low": ["strobe"]}])
def test_a_faulty_description_still_switches_off(change):
    board = Board(clocked_head(), **change)
    assert board.levels[STROBE] == ("active_low" in change)
    assert board.print(*as_lines(DOTS, "CMYK"))[0] == "bad-head"


@pytest.mark.parametrize("strobe_us", [1.5, 480, 4000])
def test_each_line_is_shifted_then_latched_then_strobed(strobe_us):
    period = round(strobe_us) + 100
    timing = {"strobe_us": strobe_us, "max_on_us": 4000, "line_us": period}
    board = Board(clocked_head(timing=timing, layout={"delay": {"Y": 1}}))
    shape, lines = as_lines(DOTS, "CMYK")
    assert board.print(shape, lines) == {"late_lines": 0}
    assert np.array_equal(board.paper(shape), DOTS)
    assert np.diff(board.writes()).tolist() == [period] * 4
    latches = np.array([at for at, level in board.recorded("level", LATCH) if level])
    strobes, widths = np.transpose(board.recorded("pulse", STROBE))
    assert (board.writes() + 32 <= latches).all() and (latches + 2 <= strobes).all()
    assert widths.tolist() == [strobe_us] * 5
    assert (strobes + widths <= [*latches[1:], board.recorded("level", READY)[-1][0]]).all()
    board.assert_at_rest()


def test_a_laser_line_follows_each_sync_pulse_and_early_pulses_are_ignored():
    board = Board(laser_head())
    board.sync_pulses = [1000, 1300, 1520, 2040, 2560]
    shape, lines = as_lines(CODES, "K", 8, 32)
    assert board.print(shape, lines) == {"late_lines": 0}
    assert np.array_equal(board.paper(shape), CODES)
    assert board.writes().tolist() == [1030, 1550, 2070, 2590]
    assert board.recorded("spi", DATA)[0][1] == (16_000_000, 0)
    board.assert_at_rest()


def test_a_swath_is_fired_by_the_encoder_and_may_wait_for_the_next():
    board = Board(clocked_head(nozzles=2, bits=2, timing={"pacing": "pin", "when_late": "stop"}))
    board.sync_pulses = list(range(600, 200_000, 600))
    shape, lines = as_lines(DOTS, "CMYK", 2)
    assert board.print(shape, lines, pauses=[0, 0, 50_000]) == {"late_lines": 0}
    assert np.array_equal(board.paper(shape), DOTS)
    assert (board.writes() % 600 == 0).all()
    assert [level for _, level in board.recorded("level", READY)] == [0, 1, 0, 1, 0]


@pytest.mark.parametrize("pacing", ["timer", "pin"])
@pytest.mark.parametrize("when_late", ["pause", "stop"])
def test_a_late_line_waits_or_ends_the_job(pacing, when_late):
    board = Board(clocked_head(timing={"pacing": pacing, "when_late": when_late}))
    board.sync_pulses = list(range(520, 20_000, 520))
    shape, lines = as_lines(DOTS, "CMYK")
    result = board.print(shape, lines, pauses=[3000, 0, 3000])
    if when_late == "pause":
        assert result == {"late_lines": 1}
        assert np.array_equal(board.paper(shape), DOTS)
        assert np.diff(board.writes()).min() >= 500
    else:
        assert result == ("late-line", "line 3 came too late for a head that cannot pause")
        assert len(board.writes()) == 2
    board.assert_at_rest()


def test_losing_sync_ends_the_job_and_the_host_hears_from_the_board_meanwhile():
    board = Board(laser_head(timing={"timeout_ms": 20_000}))
    board.sync_pulses = [1000, 1520]
    heard = []
    page = as_lines(CODES, "K", 8, 32)
    fault = board.print(*page, keep_alive=lambda: heard.append(board.now))
    assert fault == ("sync-lost", "no pulse on the sync pin for 20000 ms")
    assert len(board.writes()) == 2
    assert 20e6 < board.now < 20.3e6 and np.diff(heard).max() < 1e6
    board.assert_at_rest()


def test_a_silent_host_releases_the_ready_pin_although_the_job_is_blocked():
    board = Board(clocked_head())
    page = as_lines(DOTS, "CMYK")
    assert board.print(*page, pauses=[0, 60e6])[0] == "host-silent"
    released_ms = board.recorded("level", READY)[2][0] / 1000
    assert wire.HOST_SILENCE_MS < released_ms <= wire.HOST_SILENCE_MS + 250
    assert board.print(*page) == {"late_lines": 0}


def test_any_exception_leaves_the_pins_off():
    board = Board(clocked_head())
    with pytest.raises(ZeroDivisionError):
        board.print(*as_lines(DOTS, "CMYK"), keep_alive=lambda: 1 / (2 - len(board.writes())))
    assert len(board.writes()) == 2
    board.assert_at_rest()


@pytest.mark.parametrize(("width", "steps", "cause"), [(1023, 32, "narrower"), (8, 31, "12.5 ns")])
def test_video_that_spi_cannot_time_is_refused(width, steps, cause):
    board = Board(laser_head(dots=1024, timing={"line_us": 3000}))
    name, detail = board.print(*as_lines([[1] * width], "K", 8, steps))
    assert name == "wrong-head" and cause in detail
    assert not len(board.writes())


def test_a_clock_too_fast_for_spi_is_refused():
    board = Board(clocked_head(timing={"clock_hz": 40_000_000}))
    assert board.print(*as_lines(DOTS, "CMYK")) == (
        "wrong-head",
        "an ESP32 sends at most 26 Mbit/s",
    )
