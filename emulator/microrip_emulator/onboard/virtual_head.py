"""The firmware's own head, with a file in place of its pins."""

import os

from microrip_firmware import heads
from microrip_firmware.heads.driver import Driver

from .capture import CaptureHead

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from microrip_firmware.interfaces import Head, Output
    from microrip_firmware.shape import Shape

_DRAFT = "sent.part"


def open_head() -> "Head":
    head = heads.open_head(FileDriver)
    return VirtualHead(head) if head else CaptureHead()


class FileDriver(Driver):
    buffers = 2  # as on a Pico

    def start(self, keep_alive: "Callable[[], None]") -> None:
        self._file: Any = open(_DRAFT, "wb")  # noqa: SIM115

    def send(self, buffer: bytearray, records: int) -> None:
        self._file.write(buffer, records * self.record_bytes)

    def drain(self) -> None:
        pass

    def stop(self) -> None:
        if hasattr(self, "_file"):
            self._file.close()


class VirtualHead:
    def __init__(self, head: "Head") -> None:
        self.description = head.description
        self._head = head
        self._captures = CaptureHead()

    def open(self, shape: "Shape") -> "Output":
        return Both(self._head.open(shape), self._captures.open(shape), shape.pulse_steps)


class Both:
    """Beside the capture's files, leaves NAME.sent: all that the head took, then `pulse_steps`."""

    def __init__(self, layout: "Output", capture: "Any", pulse_steps: int) -> None:
        self.needs, self.start, self.report = layout.needs, layout.start, layout.report
        self.keep_alive: Callable[[], None] = lambda: None
        self._layout = layout
        self._capture = capture
        self._pulse_steps = pulse_steps

    def write(self, line: bytearray) -> None:
        self._layout.write(line)
        self._capture.write(line)

    def finish(self) -> None:
        self._layout.finish()
        self._layout.stop()
        with open(_DRAFT, "ab") as file:
            file.write(bytes([self._pulse_steps]))
        os.rename(_DRAFT, self._capture._name + ".sent")
        self._capture.finish()

    def stop(self) -> None:
        self._layout.stop()
        self._capture.stop()
