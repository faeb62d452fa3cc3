"""How soon the studio's print follows a control: `python -m benchmarks.studio`.

Chromium times each change itself, from the control's event to the frame that shows the new print.
"""

import statistics
from collections.abc import Callable
from functools import partial

import numpy as np
from PIL import Image
from playwright.sync_api import Page

from microrip.files import shipped
from microrip.studio.pictures import png
from tests.support.studio import chromium, open_page, running_studio, settled

SIZE = (600, 400)
# The separation to choose, a control, and the values to give it in turn.
CHANGES = (
    ("Direct", "Power", (2, 2.5, 3.5, 4, 1.5)),
    ("Direct", "Total limit", (280, 260, 240, 220, 290)),
    ("Virtual RGB", "Two-ink limit", (170, 160, 150, 140, 190)),
    ("By eye", "Strength", (0.1, 0.2, 0.3, 0.4, 0.5)),
)
_TIME_CHANGE = """(box, value) => new Promise((resolve) => {
    const start = performance.now();
    const shown = () => requestAnimationFrame(() => resolve((performance.now() - start) / 1000));
    document.getElementById("print").addEventListener("load", shown, {once: true});
    window.changedAt = start;
    box.value = value;
    box.dispatchEvent(new Event("change"));
})"""


def _open_photograph(page: Page) -> None:
    photograph = Image.open(shipped("images/astronaut.png")).convert("RGB").resize(SIZE)
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open image").click()
    data = png(np.asarray(photograph))
    chooser.value.set_files({"name": "photograph.png", "mimeType": "image/png", "buffer": data})
    page.locator("#picture-list", has_text="photograph").wait_for()
    settled(page)


def _row(page: Page, change: Callable[[float], float], values: tuple[float, ...]) -> str:
    rested, finished, busy = [], [], []
    for value in values:
        rested.append(change(value))
        settled(page)
        finished.append(page.evaluate("(performance.now() - changedAt) / 1000"))
        change(value * 1.01)
        page.wait_for_timeout(500)  # the full build has now begun
        busy.append(change(value * 1.02))
        settled(page)
    return " | ".join(
        f"{statistics.median(times):.2f} / {max(times):.2f}" for times in (rested, busy, finished)
    )


def main() -> None:
    print("Seconds, median / worst\n")
    print("| Separation | Control | First print | The same, during a build | Finished tables |")
    print("|---|---|---|---|---|")
    with running_studio() as url, chromium() as browser:
        page = open_page(browser, url)
        settled(page)
        _open_photograph(page)
        for separation, label, values in CHANGES:
            page.get_by_label(separation, exact=True).check()
            settled(page)
            box = page.get_by_role("spinbutton", name=label, exact=True)
            row = _row(page, partial(box.evaluate, _TIME_CHANGE), values)
            print(f"| {separation} | {label} | {row} |", flush=True)


if __name__ == "__main__":
    main()
