"""The RP2040's driver on stock MicroPython, judged by the edges on a simulated Pico's pins."""

import numpy as np
import pytest

from microrip.heads import load_head
from microrip.link.errors import LinkError
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from microrip_emulator.engine import on_paper
from microrip_firmware import wire
from microrip_firmware.rom_format import PULSE_CENTRE, PULSE_RIGHT, PULSE_WIDTH_MASK
from tests.support.analyser import Analyser
from tests.support.bench import Bench
from tests.support.heads import as_lines, clocked_head, laser_head
from tests.support.pico import open_pico
from tests.support.samples import default_rom, photograph, plain_rom

DOTS = np.random.default_rng(1).integers(0, 2, (4, 32, 4))
CODES = np.random.default_rng(2).integers(0, 33, (4, 32, 1))
RAW_LASER = Options(output="laser", raw=True)
SLOW = {"line_us": 3000}  # the CPU keeps up with this


@pytest.fixture(scope="module")
def booted():
    with open_pico(head=laser_head(pins={"active_low": ["video"], "esp32": None})) as device:
        was_off = Analyser(device.pico.mcu, device.rig).at_rest()
        device.rig.turning = False
    return device.pico, was_off


@pytest.fixture(scope="module")
def bench(booted):
    return Bench(booted[0])


def paper(bench, pins, shape):
    return on_paper(bench.file, shape, np.packbits(pins.latched()).tobytes())


def beam_of(codes, steps=32):
    """[line, dot, step]"""
    codes = codes[..., 0].astype(int)
    width = codes & PULSE_WIDTH_MASK
    spare = steps - width
    start = np.select([codes & PULSE_RIGHT > 0, codes & PULSE_CENTRE > 0], [spare, spare // 2])
    step = np.arange(steps) - start[..., None]
    return (step >= 0) & (step < width[..., None])


def test_booting_drives_an_active_low_laser_off(booted):
    assert booted[1]


def test_an_a4_wide_cmyk_photograph_fits_and_leaves_the_pins_as_the_same_dots(bench):
    pins = bench.fit(load_head("cmyk-line"))
    page = whole_page(photograph(2480, 200)[100:102])
    with bench.serving("usb") as device:
        printout = print_page(device, page, default_rom(), Options())
    assert 0.1 < printout.levels.mean() < 0.9
    assert np.array_equal(paper(bench, pins, printout.capture.shape), printout.levels)
    assert pins.widths("strobe").tolist() == [4000] * 28
    assert pins.at_rest()


@pytest.mark.parametrize("link", ["stdio", "usb"])
def test_a_link_cut_in_mid_line_leaves_the_laser_off_and_the_next_job_prints(bench, link):
    pins = bench.fit(laser_head())
    rom = plain_rom(inks="K")
    dark = np.full((20, 32, 1), 255, np.uint8)
    dark[16:] -= np.arange(128, dtype=np.uint8).reshape(4, 32, 1)  # a second frame, of four lines
    cuts = []

    def cut_after_the_first_frame(share):
        if not cuts:
            cuts.append(bench.pico.mcu.clock.nanos)
            bench.pico.cut(after_bytes=60)

    with bench.serving(link) as device:
        with pytest.raises(LinkError, match="stopped answering"):
            print_page(device, whole_page(dark), rom, RAW_LASER, False, cut_after_the_first_frame)
        # The whole lines that had arrived, each as one pulse of exactly max_on_us.
        assert pins.widths("data").tolist() == [64_000] * 16
        dark_from = pins.pulses("data")[1][-1]
        assert dark_from - cuts[0] < 16 * 5e6
        assert pins.pulses("ready")[1][-1] - dark_from < (wire.HOST_SILENCE_MS + 250) * 1e6
        assert pins.at_rest()

        bench.pico.mend()
        device.session.greet()
        pins.clear()
        codes = print_page(device, whole_page(photograph(32, 6)[..., :1]), rom, RAW_LASER).levels
    assert len(np.unique(codes & PULSE_WIDTH_MASK)) > 15
    assert np.array_equal(pins.beam(32, 32), beam_of(codes))


def test_cancelling_switches_everything_off(bench):
    pins = bench.fit(laser_head())

    def interrupt(share):
        raise KeyboardInterrupt

    with bench.serving("stdio") as device:
        page = whole_page(np.full((400, 32), 255, np.uint8))
        with pytest.raises(KeyboardInterrupt):
            print_page(device, page, plain_rom(inks="K"), RAW_LASER, False, interrupt)
        assert pins.at_rest()
        bench.pico.run(0.1)
    assert 0 < len(pins.widths("data")) <= 16 and pins.at_rest()


@pytest.mark.parametrize("active_low", [[], ["data", "clock", "latch", "strobe", "ready"]])
def test_lines_keep_the_timer_s_beat_while_the_cpu_is_free(bench, active_low):
    timing = {"line_us": 5000, "clock_hz": 31_250, "strobe_us": 4500.4, "max_on_us": 4600}
    head = clocked_head(timing=timing, pins={"active_low": active_low, "esp32": None})
    pins = bench.fit(head)
    shape, lines = as_lines(DOTS, "CMYK")
    assert bench.put_out(shape, lines) == {"late_lines": 0}
    assert np.array_equal(paper(bench, pins, shape), DOTS)
    clocks = pins.pulses("clock")[0].reshape(4, 128)
    assert (np.diff(clocks) == 32_000).all()
    assert np.diff(clocks[:, 0]) == pytest.approx(5e6, abs=16_000)  # half a clock
    assert pins.widths("latch").tolist() == [2000] * 4
    assert pins.widths("strobe").tolist() == [4_500_400] * 4
    assert (pins.pulses("latch")[1] < pins.pulses("strobe")[0]).all()
    assert bench.write_microseconds[0] < 128 * 32  # it returned before its line was out
    assert pins.at_rest()


def test_a_swath_is_fired_by_the_encoder_and_may_wait_for_the_next(bench):
    timing = {"pacing": "pin", "when_late": "stop", "line_us": 30, "strobe_us": 2}
    pins = bench.fit(clocked_head(nozzles=2, bits=2, timing=timing, layout={"odd_delay": 3}))
    shape, lines = as_lines(DOTS, "CMYK", 2)
    assert bench.put_out(shape, lines, pauses=[0, 0, 2000]) == {"late_lines": 0}
    assert np.array_equal(paper(bench, pins, shape), DOTS)
    strobes, _, syncs = pins.pulses("strobe")
    assert np.ptp(strobes - syncs) <= 400
    assert (np.diff(syncs.reshape(2, -1)) == bench.rig.period_nanos).all()
    assert len(pins.widths("ready")) == 2


@pytest.mark.parametrize("when_late", ["pause", "stop"])
def test_a_late_laser_line_waits_for_a_later_facet_or_ends_the_job(bench, when_late):
    pins = bench.fit(laser_head(timing=SLOW | {"when_late": when_late}))
    page = as_lines(CODES, "K", 8, 32)
    result = bench.put_out(*page, pauses=[0, 0, 10_000])
    if when_late == "pause":
        assert result == {"late_lines": 1}
        assert np.array_equal(pins.beam(32, 32), beam_of(CODES))
    else:
        assert result == ["late-line", "line 3 came too late for a head that cannot pause"]
        assert np.array_equal(pins.beam(32, 32), beam_of(CODES[:2]))
    assert pins.at_rest()
    pins.clear()
    assert bench.put_out(*page) == {"late_lines": 0}
    assert np.array_equal(pins.beam(32, 32), beam_of(CODES))


def test_losing_sync_ends_the_job_in_the_dark(bench):
    pins = bench.fit(laser_head(timing=SLOW))
    page = as_lines(CODES, "K", 8, 32)

    def stall(*_):
        bench.rig.turning = len(pins.widths("latch")) < 2

    release = bench.rig.pins["latch"].add_listener(stall)
    fault = bench.put_out(*page, pauses=[1])
    release()
    assert fault == ["sync-lost", "no pulse on the sync pin for 20 ms"]
    assert np.array_equal(pins.beam(32, 32), beam_of(CODES[:2]))
    assert pins.pulses("ready")[1][0] - bench.rig.pulsed_at == pytest.approx(22e6, abs=2e6)
    assert pins.at_rest()
    bench.rig.turning = True
    pins.clear()
    assert bench.put_out(*page) == {"late_lines": 0}
    assert np.array_equal(pins.beam(32, 32), beam_of(CODES))
