"""The firmware's main loop: greet a host, run its jobs, and survive whatever they do."""

import gc
import struct
import sys

from . import VERSION, wire
from .errors import Fault, require
from .job import run_job
from .link import Interrupted, Link
from .rom import stored_checksum

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .interfaces import Head, Transport

_NO_JOB = ("no-job", "no job is running")
_JOB_REQUESTS = (wire.DATA, wire.START, wire.LINES, wire.NEXT, wire.END)


def _runtime() -> str:
    major, minor, patch, stage = sys.implementation.version[:4]
    preview = "-preview" if stage == "preview" else ""
    return f"{sys.implementation.name} {major}.{minor}.{patch}{preview} on {sys.platform}"


class Board:
    """`rom_path` is where a stored ROM would be; `hooks` names the user's module, if any."""

    def __init__(
        self,
        transport: Transport,
        head: Head | None = None,
        rom_path: str | None = None,
        hooks: str | None = None,
    ) -> None:
        self.transport = transport
        self.link = Link(transport)
        self.head = head
        self.rom_path = rom_path
        self.hooks = hooks
        self._failure = _NO_JOB

    def serve(self) -> None:
        """Return when the host asks for the REPL, or on Ctrl-C between jobs."""
        link = self.link
        kind = 0
        while True:
            try:
                kind = kind or link.receive(False)
                if kind == wire.QUIT:
                    link.reply_json(wire.ACK, {})
                    return
                self._handle(kind)
            except KeyboardInterrupt:
                return
            except Interrupted as interruption:
                kind = interruption.args[0]
                continue
            except Fault as fault:
                self._fail(*fault.args)
            except MemoryError:
                gc.collect()
                self._fail("out-of-memory", f"the heap ran out, with {gc.mem_free()} bytes free")
            except Exception as error:
                self._fail("internal", repr(error))
            kind = 0

    def _fail(self, name: str, detail: str) -> None:
        # The host may miss this reply, so the job's remaining requests get the same one.
        self._failure = (name, detail)
        self.link.fail(name, detail)

    def _handle(self, kind: int) -> None:
        if kind in _JOB_REQUESTS:
            raise Fault(*self._failure)
        self._failure = _NO_JOB
        if kind == wire.HELLO:
            self._greet()
        elif kind == wire.JOB:
            gc.collect()
            run_job(self, self._number())
        elif kind == wire.FETCH:
            self._send_stored_rom(self._number())
        elif kind == wire.BAUD:
            self._change_baud_rate(self._number())
        else:
            raise Fault("bad-request", f"request {kind:#x} is unknown")

    def _number(self) -> int:
        require(self.link.length == 4, "bad-request", "expected a 32-bit number")
        return struct.unpack_from("<I", self.link.payload)[0]

    def _greet(self) -> None:
        gc.collect()
        greeting = {
            "protocol": wire.VERSION,
            "firmware": VERSION,
            "runtime": _runtime(),
            "link": self.transport.name,
            "window": self.transport.window,
            "max_payload": len(self.link.payload),
            "heap_free_bytes": gc.mem_free(),
            "rom_crc32": stored_checksum(self.rom_path),
            "head": self.head.description if self.head else None,
            "hooks": bool(self.hooks),
            "baud": hasattr(self.transport, "set_baud_rate"),
        }
        self.link.reply_json(wire.GREETING, greeting)

    def _send_stored_rom(self, offset: int) -> None:
        require(stored_checksum(self.rom_path) is not None, "no-rom", "the board stores no ROM")
        with open(str(self.rom_path), "rb") as file:
            file.seek(offset)
            data = file.read(wire.MAX_REPLY)
        self.link.reply(wire.ACK, data, 0, len(data))

    def _change_baud_rate(self, rate: int) -> None:
        change = getattr(self.transport, "set_baud_rate", None)
        if change is None:
            raise Fault("bad-request", "this link has no baud rate")
        self.link.reply_json(wire.ACK, {})
        change(rate)
