"""Finds something that can run the firmware."""

import functools
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import microrip_firmware
from microrip_emulator.errors import EmulatorError

# The folders above the firmware's package and above the emulator's code for the board
IMPORT_FOLDERS = [Path(microrip_firmware.__file__).parents[1], Path(__file__).parent]

_VIPER_TEST = "@micropython.viper\ndef f() -> int: return 42\nprint(f())"


@dataclass(frozen=True)
class Runtime:
    micropython: tuple[str, ...]  # the unix port's command; empty for CPython with checked pointers

    def command(self, script: Path, heap_bytes: int) -> list[str]:
        if not self.micropython:
            return [sys.executable, "-m", "microrip_emulator.checked", str(script)]
        return [*self.micropython, "-X", f"heapsize={heap_bytes}", str(script)]

    def environment(self) -> dict[str, str]:
        """The working folder comes first on the import path, like a board's file system."""
        return {**os.environ, "MICROPYPATH": ":".join(["", *map(str, IMPORT_FOLDERS)])}


CHECKED = Runtime(())


def find_runtime() -> Runtime:
    """MICRORIP_MICROPYTHON may name a binary, or be `checked`."""
    named = os.environ.get("MICRORIP_MICROPYTHON")
    if named == "checked":
        return CHECKED
    if named:
        command = (os.path.abspath(shutil.which(named) or named),)
        if not _has_viper(command):
            raise EmulatorError(f"MICRORIP_MICROPYTHON: {named} is not a MicroPython with viper")
        return Runtime(command)
    candidates = [(sys.executable, "-m", "micropython_unix"), ("micropython",)]
    return next((Runtime(command) for command in candidates if _has_viper(command)), CHECKED)


@functools.cache
def _has_viper(command: tuple[str, ...]) -> bool:
    try:
        result = subprocess.run(
            [*command, "-c", _VIPER_TEST], stdin=subprocess.DEVNULL, capture_output=True, timeout=20
        )
    except (OSError, subprocess.TimeoutExpired):
        return False
    return result.stdout.strip() == b"42"
