"""Rebuilds lines of pixels from the runs in LINES requests."""

from array import array

from . import kernels, wire
from .errors import Fault, require
from .kernels import words as kernel
from .memory import words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .link import Link
    from .settings import Settings


class Lines:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._link = link
        self._white = 0 if settings.raw else 255
        self._words = words(settings.pixels * settings.channels)
        runs = [wire.RUN_LITERAL, wire.RUN_FILL, wire.RUN_KEEP]
        self._state = array("I", [0, 0, 0, self._words, 1] + runs)
        self._copy = kernels.fastest("words").copy
        self.blank = False
        self.needs = (4 * self._words,)

    def start(self, pixels: bytearray) -> None:
        self.pixels = pixels

    def advance(self) -> None:
        link, state = self._link, self._state
        while True:
            outcome = kernel.decode_runs(self.pixels, link.payload, state, self._copy)
            if outcome == kernel.LINE_READY:
                break
            if outcome == kernel.MALFORMED:
                raise Fault("bad-line", "a run is unknown, empty, or longer than its line or frame")
            link.expect(wire.LINES)
            require(link.length % 4 == 0, "bad-line", "a frame of lines must hold whole words")
            state[kernel.READ_AT] = 0
            state[kernel.READ_END] = link.length // 4
        if state[kernel.CHANGED]:
            state[kernel.CHANGED] = 0
            self.blank = kernel.all_bytes_are(self.pixels, self._words, self._white)

    def finish(self) -> None:
        used_up = self._state[kernel.READ_AT] == self._state[kernel.READ_END]
        require(used_up, "bad-line", "more lines came than the job announced")
