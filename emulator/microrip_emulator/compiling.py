"""Compiles MicroPython source with mpy-cross, for real boards and for virtual ones."""

import hashlib
import subprocess
import tempfile
from importlib import metadata
from pathlib import Path

import mpy_cross

import microrip_firmware
from microrip_emulator.cache import cache_path, keep
from microrip_emulator.errors import EmulatorError

FIRMWARE = Path(microrip_firmware.__file__).parent
MPY_VERSION = 6 | 3 << 8  # the low ten bits of `sys.implementation._mpy`
_COMPILER = metadata.version("mpy-cross")
_ARCHITECTURES = {1: "x86", 2: "x64", 10: "xtensawin", 11: "rv32imc"} | dict.fromkeys(
    range(4, 9), "armv6m"
)


def architecture_of(mpy: int) -> str | None:
    """What to compile for, given a runtime's `sys.implementation._mpy`."""
    return _ARCHITECTURES.get(mpy >> 10 & 15) if mpy & 0x3FF == MPY_VERSION else None


def compile_package(package: Path, architecture: str) -> dict[str, bytes]:
    """The package's `.mpy` files, by their paths on a board."""
    return {
        source.relative_to(package.parent).with_suffix(".mpy").as_posix(): compile_file(
            source, architecture
        )
        for source in sorted(package.rglob("*.py"))
        if architecture == "armv6m" or source.parent.name != "thumb"
        if source != package / "main.py"  # a board runs it as source, from its top folder
    }


def compile_file(source: Path, architecture: str, shown_as: str = "") -> bytes:
    # -O3 drops line numbers, which would take heap on the board.
    options = [f"-march={architecture}", "-O3", "-s", source.name]
    key = hashlib.sha256(repr((options, _COMPILER, source.read_bytes())).encode()).hexdigest()
    cached = cache_path(f"{key}.mpy")
    if cached.is_file():
        return cached.read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "out.mpy")
        command = [mpy_cross.mpy_cross, *options, "-o", output, source]
        result = subprocess.run(command, capture_output=True, text=True)
        if result.returncode:
            cause = " ".join(result.stderr.split("\n", 1)[-1].split())
            raise EmulatorError(f"{shown_as or source}: cannot compile it: {cause}")
        code = output.read_bytes()
    keep(cached, code)
    return code
