"""Requests delivered in order and once each, over a stream that loses and damages bytes."""

import json
import random
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from microrip.link.errors import LinkError
from microrip.link.frames import OVERHEAD, Frame, FrameParser
from microrip.link.port import Port
from microrip_firmware import wire

PATIENCE_SECONDS = 10  # without progress
_SHORT_FRAMES_IN_FLIGHT = 8  # each may hold many lines, which a cancelled job still prints
_MOST_FRAMES_IN_FLIGHT = 16
_SMALLEST_PAYLOAD = 64
_FIRST_PADDING = 16
_SHORTEST_WAIT, _LONGEST_WAIT = 0.03, 1.0


@dataclass
class _Request:
    kind: int
    sequence: int
    payload: bytes
    needs_reply: bool
    attempt: int = 0  # of its latest transmission
    sent_at: float = 0


def parse_json(payload: bytes) -> dict[str, Any]:
    try:
        value = json.loads(payload.decode(errors="replace"))
    except ValueError:
        value = None
    if not isinstance(value, dict):
        raise LinkError("bad-reply", "the board's reply is not a JSON object")
    return value


class Session:
    """`slowness` stretches every wait, for boards that run slower than real time."""

    def __init__(self, port: Port, slowness: float = 1) -> None:
        self.port = port
        self.parser = FrameParser()
        self.greeting: dict[str, Any] = {}
        self.resent_frames = 0
        self.payload_size = _SMALLEST_PAYLOAD  # what the next streamed request should carry
        self._slowness = slowness
        self._pending: deque[_Request] = deque()
        self._sequence = random.randrange(256)
        self._attempts = random.randrange(256)
        self._round_trip = 0.05 * slowness
        self._progress_at = 0.0

    def greet(self, seconds: float = PATIENCE_SECONDS) -> dict[str, Any]:
        """Begin afresh. This ends any job that the board is running."""
        self._pending.clear()
        sequence = self._next_sequence()
        first_attempt = self._attempts + 1
        deadline = self.port.now() + seconds * self._slowness
        padding, wait = 0, 0.1
        while self.port.now() < deadline:
            self.port.write(bytes(padding))
            self._write(wire.HELLO, sequence, bytes([wire.VERSION]))
            retry_at = self.port.now() + wait * self._slowness
            while self.port.now() < retry_at:
                for frame in self.parser.feed(self.port.read()):
                    ours = frame.sequence == sequence and self._attempt_of(frame) >= first_attempt
                    if frame.kind == wire.GREETING and ours:
                        return self._accept_greeting(parse_json(frame.payload))
            self.parser.abandon_partial_frame()
            # Back to none after the longest: a UART's small buffer drops a HELLO behind so much.
            longest = wire.MAX_PAYLOAD + OVERHEAD
            padding = 0 if padding == longest else min(16 * padding or _FIRST_PADDING, longest)
            wait = min(1.5 * wait, _LONGEST_WAIT)
        raise LinkError("no-answer", "no microrip firmware answers")

    def stream(self, kind: int, payload: bytes) -> None:
        """Send as soon as the board's window allows, without waiting for the answer."""
        size = OVERHEAD + len(payload)

        def has_room() -> bool:
            in_flight = sum(OVERHEAD + len(request.payload) for request in self._pending)
            return in_flight + size <= self._window and len(self._pending) < self._most_frames

        replies = self._replies()
        while self._pending and not has_room():
            next(replies)
        self._enqueue(kind, payload, needs_reply=False)

    def request(self, kind: int, payload: bytes = b"") -> Frame:
        replies = self._replies()
        while self._pending:
            next(replies)
        self._enqueue(kind, payload, needs_reply=True)
        while self._pending:
            reply = next(replies)
        assert reply
        return reply

    def _accept_greeting(self, greeting: dict[str, Any]) -> dict[str, Any]:
        if greeting.get("protocol") != wire.VERSION:
            raise LinkError("protocol", "the firmware's protocol needs a newer microrip")
        self.greeting = greeting
        self._window = greeting["window"]
        # Two frames fit the window, so that one travels while the other is worked on.
        self._largest_payload = min(greeting["max_payload"], self._window // 2 - OVERHEAD)
        full_frames = self._window // (self._largest_payload + OVERHEAD)
        self._most_frames = min(max(full_frames, _SHORT_FRAMES_IN_FLIGHT), _MOST_FRAMES_IN_FLIGHT)
        self._resize(512)
        return greeting

    def _resize(self, size: float) -> None:
        self.payload_size = min(max(int(size), _SMALLEST_PAYLOAD), self._largest_payload) & ~3

    def _next_sequence(self) -> int:
        self._sequence = self._sequence + 1 & 255
        return self._sequence

    def _write(self, kind: int, sequence: int, payload: bytes = b"") -> None:
        self._attempts += 1
        self.port.write(Frame(kind, sequence, self._attempts & 255, payload).encode())

    def _attempt_of(self, reply: Frame) -> int:
        return self._attempts - (self._attempts - reply.attempt & 255)

    def _enqueue(self, kind: int, payload: bytes, needs_reply: bool) -> None:
        self._pending.append(_Request(kind, self._next_sequence(), payload, needs_reply))
        self._transmit(self._pending[-1])

    def _transmit(self, request: _Request) -> None:
        self._write(request.kind, request.sequence, request.payload)
        request.attempt, request.sent_at = self._attempts, self.port.now()

    def _replies(self) -> Iterator[Frame | None]:
        """Handle what arrives, a read at a time. Yield the reply that settled a request, if any."""
        self._progress_at = heard_at = self.port.now()
        probes = 0
        while True:
            data = self.port.read()
            settled = None
            for frame in self.parser.feed(data):
                probes = 0
                settled = self._handle(frame) or settled
            yield settled
            now = self.port.now()
            heard_at = now if data else heard_at
            if now - self._progress_at > PATIENCE_SECONDS * self._slowness:
                raise LinkError("timeout", "the board has stopped answering")
            wait = max(2 * self._round_trip, _SHORTEST_WAIT * self._slowness) * 2**probes
            if now - heard_at > min(wait, _LONGEST_WAIT * self._slowness):
                self._probe(probes)
                probes, heard_at = probes + 1, now

    def _probe(self, earlier_probes: int) -> None:
        """Ask what is missing. The padding first completes a frame that has lost bytes."""
        self.parser.abandon_partial_frame()
        longest = max(len(request.payload) for request in self._pending) + OVERHEAD
        self.port.write(bytes(min(_FIRST_PADDING << 2 * earlier_probes, longest)))
        self._write(wire.PROBE, 0)

    def _handle(self, frame: Frame) -> Frame | None:
        if frame.kind == wire.ERROR:
            self._pending.clear()
            error = parse_json(frame.payload)
            raise LinkError(str(error.get("error")), str(error.get("detail")))
        if frame.kind == wire.BUSY:
            self._progress_at = self.port.now()
        elif frame.kind == wire.NAK:
            self._go_back(frame)
        elif frame.kind in (wire.ACK, wire.OUTPUT) and self._settle(frame.sequence):
            return frame
        return None

    def _settle(self, sequence: int) -> bool:
        """The board has taken every request up to this one."""
        if not any(request.sequence == sequence for request in self._pending):
            return False
        while (request := self._pending.popleft()).sequence != sequence:
            pass
        self._progress_at = self.port.now()
        self._round_trip += (self._progress_at - request.sent_at - self._round_trip) / 4
        self._resize(self.payload_size * 1.25)
        return True

    def _go_back(self, nak: Frame) -> None:
        if self._pending and not self._pending[0].needs_reply:
            self._settle(nak.sequence - 1 & 255)
        # A complaint about something sent before the latest resend is out of date.
        if self._pending and self._pending[0].attempt <= self._attempt_of(nak):
            self._resize(self.payload_size / 2)
            self.resent_frames += len(self._pending)
            for request in self._pending:
                self._transmit(request)
