"""What a job takes from the heap, on real MicroPython."""

import re

import numpy as np
import pytest

from microrip.devices import attach
from microrip.link.errors import LinkError
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from microrip_emulator.board import BOOT_SCRIPT, Limits, VirtualBoard
from tests.support.runtimes import runtime_named
from tests.support.samples import default_rom, photograph, random_rom

SMALL_HEAP = 160 * 1024

# From the first line's output to the last, MicroPython raises MemoryError on any allocation.
LOCKING_BOOT = """
import micropython
from microrip_firmware.job import Job

emit = Job._emit
left = 0

def locked_emit(self, line):
    global left
    if not left:
        left = self._shape.lines
        micropython.heap_lock()
    try:
        emit(self, line)
    finally:
        left -= 1
        if not left:
            micropython.heap_unlock()

print_lines = Job._print

def unlocking_print(self):
    try:
        print_lines(self)
    except MemoryError:
        micropython.heap_unlock()
        raise

Job._emit, Job._print = locked_emit, unlocking_print
"""


def board(heap_bytes=240_896, **options):
    return VirtualBoard(Limits(heap_bytes), runtime=runtime_named("micropython"), **options)


@pytest.fixture
def locking_boot(tmp_path):
    script = tmp_path / "boot.py"
    script.write_text(LOCKING_BOOT + BOOT_SCRIPT.read_text())
    return script


def test_a4_page_fits_160_kib():
    page = whole_page(photograph(2480, 3508))
    with board(SMALL_HEAP) as small, attach(small) as device:
        for job in (page, whole_page(page.pixels[:8])):  # and the heap is fit for another
            printout = print_page(device, job, default_rom(), Options())
            assert len(printout.capture.data) == 4 * 310 * job.lines
            assert 50_000 < printout.report["heap_peak_bytes"] < SMALL_HEAP


def test_heap_use_does_not_depend_on_the_length():
    def growth(hooks):
        peaks = []
        for lines in (100, 1000):
            with board(hooks=hooks) as fresh, attach(fresh) as device:
                page = whole_page(photograph(500, lines))
                printout = print_page(device, page, default_rom(), Options())
                peaks.append(printout.report["heap_peak_bytes"])
        return peaks[1] - peaks[0]

    # The collector is conservative, so a stale word on the stack can hold on to a few blocks.
    assert abs(growth(None)) <= 512
    assert growth(b"def after_lut(lanes, count, line):\n    object()\n") >= 900 * 16


@pytest.mark.parametrize(
    ("options", "enlarge"),
    [
        (Options(), 1),
        (Options(masking=True, halftone="joint"), 3),
        (Options(output="laser"), 1),
        (Options(output="contone", sharpen=0), 2),
        (Options(raw=True, halftone="multilevel"), 1),
    ],
)
def test_lines_allocate_nothing(locking_boot, options, enlarge):
    pixels = photograph(300) // 2 + 60
    pixels[100:120] = 255
    if options.raw:
        pixels = np.dstack([pixels, pixels[..., 0]])
    with board(boot_script=locking_boot) as locked, attach(locked) as device:
        printout = print_page(device, whole_page(pixels, enlarge), default_rom(), options)
    assert printout.levels.any()


def test_the_heap_lock_does_catch_an_allocation(locking_boot):
    hooks = b"def after_lut(lanes, count, line):\n    bytearray(line + 1)\n"
    with (
        board(boot_script=locking_boot, hooks=hooks) as locked,
        attach(locked) as device,
        pytest.raises(LinkError, match=r"out-of-memory|MemoryError"),
    ):
        print_page(device, whole_page(photograph(32)), default_rom(), Options())


@pytest.mark.parametrize(("width", "grid"), [(9000, (17, 17, 17)), (64, (33, 33, 33))])
def test_job_that_cannot_fit_is_refused_with_the_figures(width, grid):
    with board(SMALL_HEAP) as small, attach(small) as device:
        with pytest.raises(LinkError, match="out-of-memory") as refusal:
            print_page(device, whole_page(photograph(width, 2)), random_rom(0, grid), Options())
        needed, free = map(int, re.findall(r"\d+", refusal.value.detail))
        assert needed > free > 50_000
        assert not small.take_captures()
        assert print_page(device, whole_page(photograph(64)), default_rom(), Options()).levels.any()
