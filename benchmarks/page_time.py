"""Times whole commands on the default emulator: `python -m benchmarks.page_time`."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

from microrip.benchmark import photograph_lines

MICRORIP = Path(sys.executable).with_name("microrip")
RUNS = 5


def seconds(*arguments: str | Path) -> float:
    times = []
    for _ in range(RUNS):
        began = time.perf_counter()
        subprocess.run([MICRORIP, *arguments], check=True, capture_output=True)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def time_page(label: str, image: Image.Image) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        image.save(folder / "page.jpg", quality=90)
        taken = seconds("print", folder / "page.jpg", "-o", folder)
        heap = json.loads((folder / "report.json").read_text())["heap_peak_bytes"]
    print(f"{label:24}{taken:6.2f} s, heap peak {heap:,} bytes")


if __name__ == "__main__":
    print(f"{'microrip --help':24}{seconds('--help'):6.2f} s")
    time_page("A4, 2480 x 3508", Image.fromarray(photograph_lines(2480, 3508)))
    for lines in (1, 2000, 20_000):
        time_page(f"1024 x {lines}", Image.fromarray(photograph_lines(1024, lines)))
