"""The Thumb kernels' source and speed. `test_bit_exact` checks their output."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.kernel_cycles import COMPILER, compare, thumb_job
from microrip.benchmark import photograph_lines
from microrip.rom import load_rom
from microrip_emulator.cortex import Core, CoreFault

CHECKOUT = Path(__file__).parents[2]
RECORD = CHECKOUT / "tests" / "golden" / "cycles.json"
ROM = load_rom(CHECKOUT / "tests" / "golden" / "format-1.rom")
MOST_GROWTH = 1.03

needs_arm_tools = pytest.mark.skipif(
    not shutil.which(COMPILER), reason="gcc-arm-none-eabi is not installed"
)


@needs_arm_tools
def test_generated_modules_are_current():
    generator = CHECKOUT / "host_tools" / "maintenance" / "generate_thumb.py"
    result = subprocess.run([sys.executable, generator, "--check"], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_no_kernel_has_slowed(request):
    cycles, _ = thumb_job(ROM, photograph_lines(1240, 6), enlarge=2)
    if request.config.getoption("--refresh"):
        RECORD.write_text(json.dumps(cycles, indent=2, sort_keys=True) + "\n")
    recorded = json.loads(RECORD.read_text())
    assert cycles.keys() == recorded.keys()
    assert not {name: now for name, now in cycles.items() if now > MOST_GROWTH * recorded[name]}


@needs_arm_tools
def test_thumb_gives_the_same_dots_as_plain_c_in_fewer_cycles():
    for stage, (thumb, c) in compare(ROM, photograph_lines(1024, 4)).items():
        assert thumb < c, stage


@pytest.mark.parametrize(
    ("instruction", "cause"),
    [
        pytest.param("4160", "outside", id="str r1, [r0, #4]"),
        pytest.param("8846", "restore", id="mov r8, r1"),
        pytest.param("4158", "aligned", id="ldr r1, [r0, r1]"),
    ],
)
def test_core_catches_what_would_crash_a_board(instruction, cause):
    return_to_caller = bytes.fromhex("7047")
    with pytest.raises(CoreFault, match=cause):
        Core().call(bytes.fromhex(instruction) + return_to_caller, bytearray(4), 1)
