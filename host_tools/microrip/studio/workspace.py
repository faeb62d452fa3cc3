"""All that a running studio holds."""

import contextlib
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path

from microrip.errors import UserError
from microrip.link.port import usb_boards
from microrip.studio.builds import Builds
from microrip.studio.library import Library
from microrip.studio.pictures import Picture, Print, sample_pictures
from microrip.studio.recent import Recent
from microrip.studio.tasks import Json
from microrip.text import quoted


class Workspace:
    def __init__(self, recipes: Sequence[Path] = (), device: str | None = None) -> None:
        self.library = Library()
        self.presets = [*map(self.library.open_preset, recipes), *self.library.shipped_presets()]
        self.recipe = self.presets[0].recipe  # the last one previewed, for a page that reloads
        self.builds = Builds(self.library)
        self.pictures: list[Picture] = sample_pictures()
        self.prints: Recent[Print] = Recent(6)
        self.outputs: Recent[tuple[str, bytes]] = Recent(64)  # a file's name and contents
        self._device = device
        self._board_in_use = threading.Lock()

    def boards(self) -> list[str]:
        found = [ports[0].device for ports in usb_boards()]
        return list(dict.fromkeys(filter(None, [self._device, *found])))

    @contextlib.contextmanager
    def claim_board(self, name: str) -> Iterator[str]:
        """A port is a path, so the page may only choose among those that it was offered."""
        if name not in self.boards():
            raise UserError(f"{quoted(name)} is not on USB, and not the studio's --device")
        if not self._board_in_use.acquire(blocking=False):
            raise UserError("a board is still printing or being flashed")
        try:
            yield name
        finally:
            self._board_in_use.release()

    def offer(self, name: str, data: bytes) -> Json:
        return {"name": name, "url": f"/api/outputs/{self.outputs.add((name, data))}"}
