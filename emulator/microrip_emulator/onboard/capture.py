"""A head that takes any job and writes its lines to a file."""

import json
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from microrip_firmware.shape import Shape


class CaptureHead:
    def __init__(self) -> None:
        self.description = {"name": "virtual"}
        self._jobs = 0

    def open(self, shape: "Shape") -> "Capture":
        self._jobs += 1
        return Capture(shape, f"{self._jobs:09}")


class Capture:
    """Leaves NAME.lines, and NAME.job once the job is complete."""

    needs = ()
    keep_alive: "Callable[[], None]"

    def __init__(self, shape: "Shape", name: str) -> None:
        self._shape = shape
        self._name = name
        self._file: Any = open(name + ".lines", "wb")  # noqa: SIM115
        self._finished = False

    def start(self) -> None:
        pass

    def write(self, line: bytearray) -> None:
        self._file.write(line, self._shape.line_bytes)

    def finish(self) -> None:
        self._finished = True

    def stop(self) -> None:
        self._file.close()
        if not self._finished:
            os.remove(self._name + ".lines")
            return
        shape = self._shape
        with open(self._name + ".part", "w") as file:
            json.dump([shape.output, shape.inks, shape.width, shape.lines, shape.bits], file)
        os.rename(self._name + ".part", self._name + ".job")

    def report(self) -> dict[str, int]:
        return {}
