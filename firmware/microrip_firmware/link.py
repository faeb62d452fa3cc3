"""The board's end of the link: requests in order and once each, with one reply to every one."""

import json
import time

from micropython import const

from . import wire
from .errors import Fault
from .frames import CTRL_C, DAMAGED, SILENCE, Frames, Outgoing
from .kernels.words import copy_bytes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .interfaces import Transport

_BUSY_EVERY_MS = const(1000)


class Interrupted(Exception):
    """The host has begun something else, so the job ends. The request is still to be handled."""


class Link:
    def __init__(self, transport: Transport) -> None:
        self.frames = Frames(transport)
        self.payload = self.frames.payload
        self.length = 0
        self._expected = -1  # no host has said hello yet
        self._unanswered = False
        self._reply = Outgoing(wire.MAX_REPLY)
        self._signal = Outgoing(0)
        self._spoke_at = time.ticks_ms()

    def receive(self, in_job: bool, keep_payload: bool = False) -> int:
        """Acknowledge the last request unless it was answered, and return the next one's kind."""
        frames = self.frames
        if self._unanswered:
            self.reply(wire.ACK, self.payload, 0, 0)
        while True:
            outcome = frames.receive(wire.HOST_SILENCE_MS, keep_payload)
            if outcome == SILENCE:
                if in_job:
                    raise Fault("host-silent", "the host stopped sending in mid-job")
            elif outcome == CTRL_C:
                if not in_job:
                    raise KeyboardInterrupt
            elif outcome == DAMAGED:
                self._send_signal(wire.NAK)
            elif frames.kind == wire.HELLO:
                break
            elif self._expected < 0:
                self.fail("board-reset", "the board has restarted")
            elif frames.kind == wire.PROBE:
                self._send_signal(wire.NAK)
            elif frames.sequence == self._expected:
                break
            elif frames.sequence == self._expected - 1 & 255:
                frames.send(self._reply, frames.sequence)
            else:
                self._send_signal(wire.NAK)
        self._expected = frames.sequence + 1 & 255
        self._unanswered = True
        self.length = frames.length
        return frames.kind

    def expect(self, kind: int, keep_payload: bool = False) -> None:
        """Receive the one request that can continue the job."""
        found = self.receive(True, keep_payload)
        if found == kind:
            return
        if found in (wire.HELLO, wire.QUIT):
            raise Interrupted(found)
        raise Fault("bad-request", f"expected request {kind:#x} but got {found:#x}")

    def reply(self, kind: int, data: bytes | bytearray, start: int, count: int) -> None:
        reply = self._reply
        reply.kind = kind
        reply.length = count
        copy_bytes(reply.payload, data, start, count)
        self._unanswered = False
        self.frames.send(reply, self._expected - 1 & 255)
        self._spoke_at = time.ticks_ms()

    def reply_json(self, kind: int, value: object) -> None:
        text = json.dumps(value).encode()
        if len(text) > wire.MAX_REPLY:
            raise Fault("internal", "a reply is too long for a frame")
        self.reply(kind, text, 0, len(text))

    def fail(self, name: str, detail: str) -> None:
        self.reply_json(wire.ERROR, {"error": name, "detail": detail[:200]})

    def keep_alive(self) -> None:
        """Tell the host now and then that a slow head, not a dead board, is holding things up."""
        now = time.ticks_ms()
        if time.ticks_diff(now, self._spoke_at) >= _BUSY_EVERY_MS:
            self._spoke_at = now
            self._send_signal(wire.BUSY)

    def _send_signal(self, kind: int) -> None:
        self._signal.kind = kind
        self.frames.send(self._signal, self._expected & 255)


class Upload:
    """The payloads of DATA requests, read as one file."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._at = link.length

    def readinto(self, target: memoryview) -> int:
        link = self._link
        filled = 0
        while filled < len(target):
            if self._at == link.length:
                link.expect(wire.DATA)
                self._at = 0
            count = min(len(target) - filled, link.length - self._at)
            target[filled : filled + count] = memoryview(link.payload)[self._at : self._at + count]
            filled += count
            self._at += count
        return filled
