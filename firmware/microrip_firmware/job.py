"""One job, from its settings to its report."""

import gc
import time

from micropython import const

from . import kernels, memory, wire
from .checksum import Checksum
from .errors import require
from .lines import Lines
from .link import Upload
from .pipeline import Pipeline
from .rom import Rom, stored_checksum
from .settings import Settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .board import Board
    from .interfaces import Output

_IMPORTS_BYTES = const(10_000)


def run_job(board: Board, settings_bytes: int) -> None:
    require(settings_bytes <= wire.MAX_SETTINGS_BYTES, "bad-job", "the settings are too long")
    upload = Upload(board.link)
    text = bytearray(settings_bytes)
    upload.readinto(memoryview(text))
    settings = Settings(text)
    kernels.THUMB = kernels.ARM and not settings.viper
    # The code that a job imports stays for good. Room is kept for it below the tables, since
    # among them it would split the heap for every later job.
    room = [bytearray(_IMPORTS_BYTES)]
    if settings.stored_rom:
        require(stored_checksum(board.rom_path) is not None, "no-rom", "the board stores no ROM")
        with open(str(board.rom_path), "rb") as file:
            rom = Rom(file, settings)
    else:
        rom = Rom(upload, settings)
    board.link.expect(wire.START)
    room.clear()
    gc.collect()
    Job(board, settings, rom).run()


class Job:
    def __init__(self, board: Board, settings: Settings, rom: Rom) -> None:
        if rom.missing_bytes:
            gc.collect()
            memory.refuse(0, 0, gc.mem_free(), rom)
        hooks = None
        if board.hooks:
            from .hooks import Hooks

            hooks = Hooks(board.hooks, settings, rom.inks)
        self._link = board.link
        self._settings = settings
        self._rom = rom
        self._lines = Lines(board.link, settings)
        self._pipeline = Pipeline(settings, rom, hooks)
        self._pipeline.emit = self._emit
        self._shape = self._pipeline.shape
        self._checksum = Checksum()
        self._report: dict[str, Any] = {"kernels": "thumb" if kernels.THUMB else "viper"}
        if settings.timing:
            from .timing import start_timing

            start_timing(self._pipeline, settings.timing, self._report)
        self._output: Output | None = None
        if board.head and not settings.dry_run:
            self._output = board.head.open(self._shape)
            self._output.keep_alive = board.link.keep_alive

    def run(self) -> None:
        output, link, shape = self._output, self._link, self._shape
        threshold = gc.threshold()
        try:
            gc.threshold(-1)  # borrowed frames count toward it, and a collection makes a line late
            parts = self._pipeline.parts() + [self._lines]
            memory.provide(parts + [output] if output else parts, self._rom)
            link.reply_json(wire.ACK, {"inks": shape.inks, "bits": shape.bits})
            self._prescan()
            self._print()
            link.expect(wire.END)
        finally:
            if output:
                output.stop()
            gc.threshold(threshold)
        if output:
            self._report["head"] = output.report()
        self._report["crc32"] = self._checksum.number()
        link.reply_json(wire.ACK, self._report)

    def _prescan(self) -> None:
        densities = self._pipeline.densities
        if densities and self._settings.prescan:
            for _ in range(self._settings.prescan):
                self._lines.advance()
                densities.scan(self._lines.pixels)
            self._report["masking"] = densities.choose_masking()

    def _print(self) -> None:
        lines, pipeline = self._lines, self._pipeline
        plugs = memory.settle()
        began = time.ticks_us()
        for _ in range(self._settings.pixel_lines):
            lines.advance()
            pipeline.push(lines.pixels, lines.blank)
        lines.finish()
        pipeline.flush()
        if self._output:
            self._output.finish()
        elapsed = time.ticks_diff(time.ticks_us(), began)
        # Nothing has been collected since, so this includes whatever the lines allocated.
        self._report["heap_peak_bytes"] = gc.mem_alloc() - plugs
        if self._settings.timing:
            self._report["microseconds"]["job"] = elapsed

    def _emit(self, line: bytearray) -> None:
        link, size = self._link, self._shape.line_bytes
        self._checksum.add(line, size)
        if self._output:
            self._output.write(line)
        if not self._settings.echo:
            link.keep_alive()
            return
        sent = 0
        while sent < size:
            count = min(size - sent, wire.MAX_REPLY)
            link.reply(wire.OUTPUT, line, sent, count)
            link.expect(wire.NEXT, True)  # the payload may hold lines that are still to come
            sent += count
