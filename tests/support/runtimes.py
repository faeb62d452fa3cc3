"""Running firmware code in tests."""

import subprocess
import tempfile
from pathlib import Path

import pytest

from microrip_emulator.runtimes import CHECKED, Runtime, find_runtime

RUNTIME_NAMES = ("micropython", "checked", "thumb")


class ThumbRuntime(Runtime):
    """The checked runtime, with the Thumb kernels on an emulated Cortex-M0+."""

    def command(self, script, *arguments):
        *interpreter, script = super().command(script, *arguments)
        return [*interpreter, "--thumb", script]


def runtime_named(name):
    if name == "checked":
        return CHECKED
    if name == "thumb":
        return ThumbRuntime(())
    runtime = find_runtime()
    if not runtime.micropython:
        pytest.skip("this machine has no MicroPython with viper")
    return runtime


def run_script(runtime, source, files=None, heap_bytes=8 << 20):
    """Run a script beside the given files. Return all the files there afterwards, and "stdout"."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file_name, data in {**(files or {}), "script.py": source.encode()}.items():
            (folder / file_name).write_bytes(data)
        result = subprocess.run(
            runtime.command(folder / "script.py", heap_bytes),
            cwd=folder,
            env=runtime.environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=300,
        )
        assert result.returncode == 0, (result.stdout + result.stderr).decode(errors="replace")
        written = {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}
        return {**written, "stdout": result.stdout}
