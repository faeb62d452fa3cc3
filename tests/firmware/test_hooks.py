"""The user's per-line corrections."""

import contextlib
from pathlib import Path

import numpy as np
import pytest

from microrip.devices import attach
from microrip.link.errors import LinkError
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from microrip.reference.pipeline import output_levels
from microrip_emulator.board import VirtualBoard
from tests.support.samples import photograph, plain_rom

EXAMPLE = Path(__file__).parents[2] / "docs" / "examples" / "even_out_nozzles.py"
CONTONE = Options(output="contone", sharpen=0)


@pytest.fixture
def hooked(runtime):
    with contextlib.ExitStack() as stack:

        def start(source):
            board = stack.enter_context(VirtualBoard(runtime=runtime, hooks=source.encode()))
            device = stack.enter_context(attach(board))
            return lambda pixels, options=CONTONE: (
                print_page(device, whole_page(pixels), plain_rom(), options).levels
            )

        yield start


def test_example_evens_out_the_nozzles(hooked):
    tint = np.full((3, 64, 3), (75, 155, 155), np.uint8)  # cyan 80 and black 100
    strength = np.ones((64, 4))
    strength[20, 3], strength[21, 3], strength[40, 0] = 0.8, 0.9, 1.25
    on_paper = hooked(EXAMPLE.read_text())(tint) * strength
    assert np.ptp(on_paper, axis=1).max() <= 1
    assert on_paper[0, 0] == pytest.approx([80, 0, 0, 100], abs=1)


@pytest.mark.parametrize("sharpen", [0, 1])
def test_hook_before_the_lut_changes_densities(hooked, sharpen):
    source = """
def before_lut(densities, count, line):
    for at in range(0, 3 * count, 3):
        densities[at] = line
"""
    pixels = photograph(24)
    pixels[5:9] = 255
    expected = pixels.copy()
    expected[..., 0] = 255 - np.arange(24)[:, None]
    options = Options(output="contone", sharpen=sharpen)
    np.testing.assert_array_equal(
        hooked(source)(pixels, options), output_levels(whole_page(expected), plain_rom(), options)
    )


def test_hook_may_ink_bare_paper_and_is_held_to_solid(hooked):
    source = "def after_lut(lanes, count, line):\n    lanes[4 * line + 1] = 60000\n"
    levels = hooked(source)(np.full((6, 6, 3), 255, np.uint8), Options(output="contone"))
    np.testing.assert_array_equal(levels[..., 1], 255 * np.eye(6))


@pytest.mark.parametrize("name", ["before_lut", "after_lut"])
def test_hook_that_raises_stops_only_its_job(hooked, name):
    print_with_hook = hooked(f"def {name}(values, count, line):\n    1 // (line - 3)\n")
    with pytest.raises(LinkError, match=f"{name}, on line 3, raised ZeroDivision") as failure:
        print_with_hook(photograph(8))
    assert failure.value.name == "hook-failed"
    assert print_with_hook(photograph(8, 3)).any()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import missing", "raised ImportError"),
        ("def after_lut(:", "raised SyntaxError"),
        ("def afterlut(lanes, count, line): pass", "neither before_lut nor after_lut"),
    ],
)
def test_unusable_hooks_are_named(microrip, source, cause):
    Path("hooks.py").write_text(source.replace("missing", "no_such_module"))
    result = microrip(
        "print", EXAMPLE.parents[2] / "tables/images/astronaut.png", "--hooks", "hooks.py"
    )
    assert result.exit_code == 1
    assert cause in result.output.replace("ModuleNotFoundError", "ImportError")
    assert not Path("out").exists()
