"""Times the firmware on lines of a photograph, by the board's own clock."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from PIL import Image

from microrip.devices import Device
from microrip.documents.page import Pixels
from microrip.files import shipped
from microrip.inks import default_output
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from microrip.rom import Rom

JOBS = 5
_BLANK_LINES_FACTOR = 16  # the first blank line is computed in full, so a sample needs many


def photograph_lines(width: int, count: int) -> Pixels:
    """Strips from all over the photograph, side by side. Enlarging it would soften its detail."""
    with Image.open(shipped("images/astronaut.png")) as image:
        pixels = np.asarray(image.convert("RGB"))
    strips = -(-width // pixels.shape[1])
    tops = (2 * np.arange(strips) + 1) * len(pixels) // (2 * strips)
    rows = [pixels.take(np.arange(top, top + count), axis=0, mode="wrap") for top in tops]
    return np.ascontiguousarray(np.hstack(rows)[:, :width])


def run_benchmark(
    device: Device, rom: Rom, width: int, lines: int, job_done: Callable[[], object] = lambda: None
) -> dict[str, Any]:
    """Costs are cycles where the board knows its clock, and otherwise nanoseconds."""
    output = default_output(rom.inks)

    def run(pixels: Pixels, enlarge: int = 1, **options: Any) -> dict[str, Any]:
        page = replace(whole_page(pixels, enlarge), dots=width)
        chosen = Options(output=output, dry_run=True, **options)
        report = print_page(device, page, rom, chosen, keep_output=False).report
        job_done()
        scale = (report["clock_hz"] or 1e9) / 1e6 / (page.dots * page.lines)
        costs = {name: round(us * scale, 1) for name, us in report["microseconds"].items()}
        return {**report, "costs": costs}

    photograph = photograph_lines(width, lines)
    stages = run(photograph, timing="stages")
    viper = run(photograph[: -(-lines // 2)], timing="stages", viper=True)["costs"]
    job = run(photograph, timing="job")["costs"]["job"]
    job_2x = run(photograph_lines(-(-width // 2), lines), 2, timing="job")["costs"]["job"]
    white = np.full((_BLANK_LINES_FACTOR * lines, width, 3), 255, np.uint8)
    blank = run(white, timing="job")["costs"]["job"]

    def by_stage(costs: dict[str, float]) -> dict[str, float]:
        return {name: costs.get(name, 0) for name in ("colour", "sharpen", "curves", "halftone")}

    return {
        **{key: stages[key] for key in ("device", "runtime", "kernels", "clock_hz", "width")},
        "lines": lines,
        "link": device.session.greeting["link"],
        "unit": "cycles" if stages["clock_hz"] else "nanoseconds",
        **by_stage(stages["costs"]),
        "job": job,
        "job_2x": job_2x,
        "job_blank": blank,
        "viper": by_stage(viper),
    }
