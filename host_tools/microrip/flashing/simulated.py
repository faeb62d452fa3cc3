"""Flashes a simulated Pico. That takes a minute, so its flash is kept from one run to the next."""

import contextlib
import json
import os
import zlib
from pathlib import Path
from typing import TYPE_CHECKING

from microrip.flashing.board_files import BoardFiles, Listing, Progress, digest
from microrip.flashing.contents import MAIN, Contents
from microrip.flashing.repl import raw_repl
from microrip_emulator.cache import cache_path, keep
from microrip_emulator.pico.image import load_image

if TYPE_CHECKING:
    from microrip_emulator.pico.chip import Pico

_KEPT = 24


def flashed_pico(contents: Contents, progress: Progress = lambda done, total: None) -> "Pico":
    """A Pico with exactly these contents, just powered."""
    image = load_image()
    from microrip_emulator.pico.chip import Pico

    files = contents.files("armv6m")
    listing = {name: digest(data) for name, data in files.items()}
    folder = cache_path(f"pico-{digest(image)}")
    finished = folder / f"{digest(json.dumps(listing).encode())}.flash"
    if kept := _recall(finished):
        return Pico(kept[1])

    # The latest flash, less its main.py, starts at once and leaves few files to copy.
    present, flash = _recall(folder / "latest") or ({}, image)
    pico = Pico(flash)
    with raw_repl(pico.url) as repl:
        board = BoardFiles(repl)
        board.update(files, present, progress)
        flash = pico.flash
        _keep(finished, listing, flash)
        board.remove([MAIN])
        del listing[MAIN]
        _keep(folder / "latest", listing, pico.flash)
    return Pico(flash)


def _recall(path: Path) -> tuple[Listing, bytes] | None:
    with contextlib.suppress(OSError, zlib.error):
        listing, _, flash = zlib.decompress(path.read_bytes()).partition(b"\n")
        return json.loads(listing), flash
    return None


def _keep(path: Path, listing: Listing, flash: bytes) -> None:
    keep(path, zlib.compress(json.dumps(listing).encode() + b"\n" + flash, 1))
    with contextlib.suppress(OSError):
        for old in sorted(path.parent.glob("*.flash"), key=os.path.getmtime)[:-_KEPT]:
            old.unlink()
