"""What the firmware's parts expect of each other. MicroPython never imports this.

The methods that run for each line (`read`, `write`, `render`, `blank`) must not allocate.
"""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from .shape import Shape

class Part(Protocol):
    """Built in two steps, so that a job can total its memory before it takes any."""

    @property
    def needs(self) -> Sequence[int]:
        """Sizes in bytes of the large buffers it wants."""

    @property
    def start(self) -> Callable[..., None]:
        """Receives one zeroed, word-aligned bytearray for each of `needs`."""

class Separator(Protocol):
    def separate(self, pixels: bytearray | memoryview, inks: bytearray) -> None:
        """Write four 16-bit lanes a pixel, 0 to LUT_FULL."""

class Renderer(Part, Protocol):
    """Turns a line of ink amounts into an output line: a halftone, laser codes or contone.

    `amounts` has four 16-bit lanes a dot, 0 to AMOUNT_FULL, padded with zeros to a multiple of
    eight dots, and must be left unchanged. `line` has four planes of ceil(width * bits / 8)
    bytes, the leftmost dot in the high bits, spare bits zero.
    """

    bits: int

    def render(self, amounts: Any, line: bytearray) -> None: ...
    def blank(self) -> None:
        """Advance as `render` would over all-zero amounts. The caller clears the line."""

class Output(Part, Protocol):
    """Takes one job's output lines to the paper."""

    keep_alive: Callable[[], None]  # set by the job; to be called during any long wait

    def write(self, line: bytearray) -> None:
        """Take the first `shape.line_bytes` of `line`, which is reused after the call."""

    def finish(self) -> None:
        """Flush delayed lines and wait until the last dot is out."""

    def stop(self) -> None:
        """Switch everything off. Ends every job, however it ends, even before `start`."""

    def report(self) -> dict[str, Any]:
        """Counters for the job's report."""

class Head(Protocol):
    description: dict[str, Any]  # sent to the host in the greeting

    def open(self, shape: Shape) -> Output:
        """Raise Fault if the head cannot print such a job."""

class Transport(Protocol):
    name: str
    window: int  # bytes that the host may send ahead of the board's answers

    def wait(self, milliseconds: int) -> bool:
        """Whether a byte arrives in time."""

    def read(self, buffer: bytearray | memoryview, count: int) -> bool:
        """Fill buffer[:count]. False if the transport can tell that the rest is not coming."""

    def write(self, buffer: bytearray, count: int) -> None: ...

class Readable(Protocol):
    def readinto(self, target: memoryview, /) -> int | None: ...
