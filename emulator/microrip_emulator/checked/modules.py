"""MicroPython's built-in modules, as far as the firmware uses them and CPython's differ."""

import contextlib
import io
import os
import sys
import threading
import time
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

from microrip_emulator.checked.pointers import viper

_TICKS = 1 << 30


class _Input:
    """Standard input that can be polled on any platform."""

    def __init__(self) -> None:
        self.buffer = self
        self._data = bytearray()
        self._ended = False
        self._changed = threading.Condition()

    def register(self, *_: object) -> None:
        threading.Thread(target=self._fill, daemon=True).start()

    def _fill(self) -> None:
        while not self._ended:
            data = os.read(0, 1 << 16)
            with self._changed:
                self._data += data
                self._ended = not data
                self._changed.notify()

    def _wait(self, count: int, seconds: float | None) -> bool:
        return self._changed.wait_for(lambda: len(self._data) >= count or self._ended, seconds)

    def ipoll(self, milliseconds: int) -> Iterator[object]:
        with self._changed:
            return iter([self] if self._wait(1, milliseconds / 1000) else [])

    def readinto(self, target: bytearray | memoryview, count: int) -> int:
        with self._changed:
            self._wait(count, None)
            data = self._data[:count]
            del self._data[:count]
        target[: len(data)] = data
        return len(data)


def _write(data: bytearray, start: int, count: int) -> int:
    with contextlib.suppress(BrokenPipeError):
        return os.write(1, data[start : start + count])
    return 0


class _File(io.FileIO):
    def write(self, data: Any, count: int | None = None) -> int:
        return super().write(memoryview(data)[:count])


def open_file(path: str, mode: str = "r") -> Any:
    """MicroPython's `write` takes a length."""
    return _File(path, "w") if mode == "wb" else open(path, mode)


def _struct(buffer: bytearray, layout: dict[str, tuple[int, int]]) -> SimpleNamespace:
    """Only arrays of 16-bit items."""
    items = memoryview(buffer).cast("H")
    return SimpleNamespace(**{name: items[:count] for name, (_, count) in layout.items()})


def builtin_modules() -> dict[str, Any]:
    stdin = _Input()
    return {
        "gc": SimpleNamespace(
            collect=lambda: None,
            threshold=lambda amount=None: -1,
            mem_free=lambda: 0,
            mem_alloc=lambda: 0,
        ),
        "micropython": SimpleNamespace(
            viper=viper,
            native=lambda function: function,
            const=lambda value: value,
            kbd_intr=lambda character: None,
        ),
        "select": SimpleNamespace(poll=lambda: stdin, POLLIN=1),
        "sys": SimpleNamespace(
            argv=sys.argv,
            implementation=sys.implementation,
            platform=sys.platform,
            stdin=stdin,
            stdout=SimpleNamespace(buffer=SimpleNamespace(write=_write)),
        ),
        "time": SimpleNamespace(
            ticks_ms=lambda: time.monotonic_ns() // 1_000_000 % _TICKS,
            ticks_us=lambda: time.monotonic_ns() // 1_000 % _TICKS,
            ticks_add=lambda ticks, delta: (ticks + delta) % _TICKS,
            ticks_diff=lambda end, start: (end - start + _TICKS // 2) % _TICKS - _TICKS // 2,
            sleep_ms=lambda milliseconds: time.sleep(milliseconds / 1e3),
            sleep_us=lambda microseconds: time.sleep(microseconds / 1e6),
        ),
        "uctypes": SimpleNamespace(
            ARRAY=0, UINT16=0, addressof=lambda buffer: buffer, struct=_struct
        ),
    }
