"""A running `microrip studio`, and Chromium on its page."""

import contextlib
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
_OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@contextlib.contextmanager
def running_studio(*arguments: str, cwd: Path | None = None) -> Iterator[str]:
    """Yields the page's address."""
    start = "from microrip.commands.main import main; main()"
    command = [sys.executable, "-c", start, "studio", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=cwd) as process:
        try:
            address = process.stdout and re.search(r"http://\S+", process.stdout.readline())
            assert address, "the studio did not start"
            yield address[0]
        finally:
            process.terminate()
    assert process.returncode == 0


@contextlib.contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_OFFLINE)
        with contextlib.closing(browser):
            yield browser


def open_page(browser: Browser, url: str, width: int = 1366, height: int = 768) -> Page:
    page = browser.new_page(viewport={"width": width, "height": height})
    page.set_default_timeout(120_000)
    page.goto(url)
    return page


def settled(page: Page, state: str = "finished") -> None:
    page.wait_for_selector(f"#proofing[data-state={state}]", state="attached")


def drag_point(page: Page, curve: str, point: int, down: int) -> None:
    """Drags a point of a curve, counted from 1, by some pixels."""
    handle = page.get_by_role("slider", name=f"{curve} point {point}")
    handle.hover()
    box = handle.bounding_box()
    assert box
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2 + down, steps=4)
    page.mouse.up()
