"""A virtual board: the firmware in its own process, behind a loopback socket."""

import contextlib
import json
import subprocess
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from microrip_emulator.capture import Capture
from microrip_emulator.engine import take_paper
from microrip_emulator.faults import Cable, Faults
from microrip_emulator.runtimes import Runtime, find_runtime
from microrip_emulator.socket_port import SocketPort
from microrip_emulator.uart import ReceiveBuffer
from microrip_firmware.shape import Shape

BOOT_SCRIPT = Path(__file__).parent / "onboard" / "boot.py"
BOOT_TEXT = b"\r\nrst: power on\r\nboot: starting main.py\r\n"


@dataclass(frozen=True)
class Limits:
    heap_bytes: int = 240_896  # what a Pico has free
    window: int = 132 * 1024  # unless the link is a UART, whose window the firmware knows
    largest_block: int | None = None  # of the heap
    uart_buffer: int | None = None  # with one, the link is a UART that drops the excess


PICO2 = Limits(heap_bytes=488_000)
ESP32 = Limits(heap_bytes=(56 + 110) * 1024, largest_block=110 * 1024, uart_buffer=259)


class VirtualBoard:
    def __init__(
        self,
        limits: Limits | None = None,
        *,
        runtime: Runtime | None = None,
        stored_rom: bytes | None = None,
        hooks: bytes | None = None,
        head_files: dict[str, bytes] | None = None,
        faults: Faults | None = None,
        port: int = 0,
        boot_script: Path = BOOT_SCRIPT,
    ) -> None:
        self.limits = limits or Limits()
        self.runtime = runtime or find_runtime()
        self._boot_script = boot_script
        self._booting = False
        self._port = SocketPort(self._from_host, self._host_connected, port)
        self.url = self._port.url
        self._temporary = tempfile.TemporaryDirectory(prefix="microrip-")
        self.folder = Path(self._temporary.name)
        config = {
            "window": self.limits.window,
            "largest_block": self.limits.largest_block,
            "uart": bool(self.limits.uart_buffer),
            "hooks": None if hooks is None else "hooks",
            "head": head_files is not None,
        }
        (self.folder / "board.json").write_text(json.dumps(config))
        files = {"stored.rom": stored_rom, "hooks.py": hooks, **(head_files or {})}
        for name, data in files.items():
            if data is not None:
                (self.folder / name).write_bytes(data)
        self.uart = None
        if self.limits.uart_buffer:
            self.uart = ReceiveBuffer(self.limits.uart_buffer, self.folder / "baud.txt")
        self.runtime.install(self.folder)
        self.inject(faults or Faults())
        self._boot()

    def __enter__(self) -> "VirtualBoard":
        return self

    def __exit__(self, *_: object) -> None:
        self._port.close()
        self._halt()
        self._temporary.cleanup()

    def inject(self, faults: Faults) -> None:
        self.to_board, self.to_host = Cable(faults, "to board"), Cable(faults, "to host")
        self._bytes_to_reset = faults.reset

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    def console(self) -> str:
        """What the runtime has written to standard error."""
        return (self.folder / "console.txt").read_text(errors="replace")

    def take_captures(self) -> list[Capture]:
        """The pages completed since the last call."""
        captures = []
        for job in sorted(self.folder.glob("*.job")):
            lines = job.with_suffix(".lines")
            shape = Shape(*json.loads(job.read_text()))
            captures.append(Capture(shape, lines.read_bytes(), paper=take_paper(job, shape)))
            job.unlink()
            lines.unlink()
        return captures

    def _boot(self) -> None:
        (self.folder / "baud.txt").unlink(missing_ok=True)
        with open(self.folder / "console.txt", "ab") as console:
            self._process = subprocess.Popen(
                self.runtime.command(self._boot_script, self.limits.heap_bytes),
                cwd=self.folder,
                env=self.runtime.environment(),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=console,
                bufsize=0,
                start_new_session=True,  # Ctrl-C in the terminal is for the host alone
            )
        self._relay = threading.Thread(
            target=self._from_board, args=[self._process.stdout], daemon=True
        )
        self._relay.start()

    def _halt(self) -> None:
        with self._process:
            self._process.kill()
            self._relay.join()

    def _host_connected(self) -> None:
        self._booting = bool(self.uart)  # opening the port restarts many such boards
        self._port.send(self.to_host.junk())
        self._write(self.to_board.junk())

    def _from_host(self, data: bytes) -> None:
        if self._booting:
            self._booting = False
            self._port.send(BOOT_TEXT)
            return
        if self._bytes_to_reset is not None:
            self._bytes_to_reset -= len(data)
            if self._bytes_to_reset < 0:
                data, self._bytes_to_reset = data[self._bytes_to_reset :], None
                self._halt()
                self._port.send(BOOT_TEXT)
                self._boot()
        self._write(self.to_board.carry(data))

    def _write(self, data: bytes) -> None:
        with contextlib.suppress(OSError, ValueError):  # the firmware has ended
            pipe = self._process.stdin
            assert pipe
            if self.uart:
                self.uart.feed(pipe, data)
                return
            while data:
                data = data[pipe.write(data) :]

    def _from_board(self, output: IO[bytes]) -> None:
        while data := output.read(1 << 16):
            self._port.send(self.to_host.carry(data))
