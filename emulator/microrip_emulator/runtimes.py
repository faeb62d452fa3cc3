"""Finds something that can run the firmware."""

import functools
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from microrip_emulator.compiling import FIRMWARE, architecture_of, compile_package
from microrip_emulator.errors import EmulatorError

PACKAGES = [FIRMWARE, Path(__file__).parent / "onboard"]
IMPORT_FOLDERS = [package.parent for package in PACKAGES]

# The PyPI package's own `-m` drops the exit status.
_PACKAGED = "import sys, micropython_unix; sys.exit(micropython_unix.main())"
_VIPER_TEST = """
import sys
@micropython.viper
def test() -> int:
    return int(sys.implementation._mpy)
print(test())
"""


@dataclass(frozen=True)
class Runtime:
    micropython: tuple[str, ...]  # the unix port's command; empty for CPython with checked pointers

    def command(self, script: Path, heap_bytes: int) -> list[str]:
        if not self.micropython:
            return [sys.executable, "-m", "microrip_emulator.checked", str(script)]
        return [*self.micropython, "-X", f"heapsize={heap_bytes}", str(script)]

    def install(self, folder: Path) -> None:
        """Compile the firmware, as for a board: compiling at import would fragment the heap."""
        architecture = self.micropython and architecture_of(_mpy_number(self.micropython))
        for package in PACKAGES if architecture else ():
            for name, code in compile_package(package, str(architecture)).items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(code)

    def environment(self) -> dict[str, str]:
        """The working folder comes first on the import path, like a board's file system."""
        return {**os.environ, "MICROPYPATH": ":".join([".", *map(str, IMPORT_FOLDERS)])}


CHECKED = Runtime(())


def find_runtime() -> Runtime:
    """MICRORIP_MICROPYTHON may name a binary, or be `checked`."""
    named = os.environ.get("MICRORIP_MICROPYTHON")
    if named == "checked":
        return CHECKED
    if named:
        command = (os.path.abspath(shutil.which(named) or named),)
        if not _mpy_number(command):
            raise EmulatorError(f"MICRORIP_MICROPYTHON: {named} is not a MicroPython with viper")
        return Runtime(command)
    candidates = [(sys.executable, "-P", "-c", _PACKAGED), ("micropython",)]
    return next((Runtime(command) for command in candidates if _mpy_number(command)), CHECKED)


@functools.cache
def _mpy_number(command: tuple[str, ...]) -> int:
    """Zero unless the command is a MicroPython that runs viper."""
    try:
        result = subprocess.run(
            [*command, "-c", _VIPER_TEST], stdin=subprocess.DEVNULL, capture_output=True, timeout=20
        )
    except (OSError, subprocess.TimeoutExpired):
        return 0
    return int(result.stdout) if result.stdout.strip().isdigit() else 0
