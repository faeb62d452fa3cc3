"""Standard input and output as the link's transport. Every board has them."""

import select
import sys

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Stdio:
    name = "stdio"

    def __init__(self, window: int) -> None:
        self.window = window
        self._input: Any = sys.stdin.buffer
        self._output: Any = sys.stdout.buffer
        self._poll = select.poll()
        self._poll.register(sys.stdin, select.POLLIN)
        micropython.kbd_intr(-1)  # or a 3 in the data would interrupt the program

    def wait(self, milliseconds: int) -> bool:
        for _ in self._poll.ipoll(milliseconds):
            return True
        return False

    def read(self, buffer: bytearray | memoryview, count: int) -> bool:
        # This blocks until all has come. The host's padding releases it after a loss.
        if self._input.readinto(buffer, count) != count:
            raise SystemExit  # only the unix port's input can end
        return True

    def write(self, buffer: bytearray, count: int) -> None:
        sent = 0
        while sent < count:
            written = self._output.write(buffer, sent, count - sent)
            if not written:  # nobody is listening; a host that returns will ask again
                return
            sent += written

    def close(self) -> None:
        micropython.kbd_intr(3)
