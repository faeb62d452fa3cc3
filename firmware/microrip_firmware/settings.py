"""A job's settings, checked before anything relies on them."""

import json

from . import wire
from .errors import Fault, require

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Settings:
    def __init__(self, text: bytearray) -> None:
        try:
            self._given = json.loads(bytes(text))
        except (ValueError, RuntimeError):
            self._given = None
        require(isinstance(self._given, dict), "bad-job", "the settings are not a JSON object")
        self.width = self._number("width", 1, wire.MAX_WIDTH, None)
        self.lines = self._number("lines", 1, wire.MAX_LINES - wire.MAX_ENLARGE, None)
        self.enlarge = self._number("enlarge", 1, wire.MAX_ENLARGE, 1)
        self.pixels = (self.width + self.enlarge - 1) // self.enlarge
        self.pixel_lines = (self.lines + self.enlarge - 1) // self.enlarge
        self.channels = self._number("channels", 1, 4, 3)
        self.prescan = self._number("prescan", 0, wire.MAX_PRESCAN_PIXELS // self.pixels, 0)
        self.sharpen = self._number("sharpen", -1, 2048, -1)  # -1 leaves it to the ROM
        self.output = self._take("output", str, "dots")
        self.halftone = self._take("halftone", str, "")
        self.curves = self._take("curves", str, "")
        self.raw = self._take("raw", bool, False)
        self.echo = self._take("echo", bool, False)
        self.stored_rom = self._take("stored_rom", bool, False)
        self.dry_run = self._take("dry_run", bool, False)
        self.timing = self._take("timing", str, "")
        self.viper = self._take("viper", bool, False)
        for key in self._given:
            raise Fault("bad-job", f"this firmware has no setting '{key}'")
        require(self.output in wire.OUTPUTS, "bad-job", "'output' must be dots, contone or laser")
        require(self.raw or self.channels in (1, 3), "bad-job", "'channels' must be 1 or 3")
        require(not (self.raw and self.prescan), "bad-job", "a raw job has no pre-scan")

    def _take(self, key: str, kind: type, default: object) -> Any:
        value = self._given.pop(key, default)
        if type(value) is not kind:
            raise Fault("bad-job", f"'{key}' must be given as {kind.__name__}")
        return value

    def _number(self, key: str, low: int, high: int, default: int | None) -> int:
        value = self._take(key, int, default)
        if not low <= value <= high:
            raise Fault("bad-job", f"'{key}' is {value} but must be {low} to {high}")
        return value
