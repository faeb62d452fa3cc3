"""The speed targets, in cycles of an emulated Pico. They are counted, not timed."""

from microrip.benchmark import run_benchmark
from tests.support.samples import default_rom

TARGETS = {"colour": 120, "sharpen": 60, "halftone": 190, "job": 620, "job_2x": 330}


def test_cycles_a_dot_on_a_pico(pico):
    figures = run_benchmark(pico, default_rom(), width=2480, lines=8)
    assert (figures["unit"], figures["kernels"], figures["link"]) == ("cycles", "thumb", "usb")
    assert not {
        name: figures[name] for name, most in TARGETS.items() if not 0 < figures[name] <= most
    }
    assert figures["job_blank"] < figures["job"] / 10
    assert figures["viper"]["colour"] + figures["viper"]["halftone"] <= 1400
