"""A job's conversation with a board."""

import contextlib
import json
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from microrip.link.errors import LinkError
from microrip.link.runs import line_payloads
from microrip.link.session import Session, parse_json
from microrip_firmware import wire

_CANCEL_SECONDS = 3


@dataclass(frozen=True)
class JobResult:
    inks: str
    bits: int
    report: dict[str, Any]
    echo: bytes


def run_job(
    session: Session,
    settings: dict[str, Any],
    rom: bytes,
    lines: NDArray[np.uint8],
    progress: Callable[[int], object] = lambda lines: None,
) -> JobResult:
    """`lines` starts with the pre-scan, if the settings announce one."""
    with _cancelled_on_interrupt(session):
        text = json.dumps(settings, separators=(",", ":")).encode()
        session.stream(wire.JOB, struct.pack("<I", len(text)))
        upload, at = text + rom, 0
        while at < len(upload):
            piece = upload[at : at + session.payload_size]
            session.stream(wire.DATA, piece)
            at += len(piece)
        accepted = parse_json(session.request(wire.START).payload)

        echo = bytearray()
        # A frame that arrived during a timed stage would add its interrupts to that stage.
        in_turn = settings.get("echo") or settings.get("timing") == "stages"
        white = 0 if settings.get("raw") else 255
        for payload, count in line_payloads(lines, white, lambda: session.payload_size):
            if in_turn:
                reply = session.request(wire.LINES, payload)
                while reply.kind == wire.OUTPUT:
                    echo += reply.payload
                    reply = session.request(wire.NEXT)
            else:
                session.stream(wire.LINES, payload)
            progress(count)
        report = parse_json(session.request(wire.END).payload)
    return JobResult(accepted["inks"], accepted["bits"], report, bytes(echo))


def fetch_stored_rom(session: Session) -> bytes:
    data = b""
    while piece := session.request(wire.FETCH, struct.pack("<I", len(data))).payload:
        data += piece
    return data


@contextlib.contextmanager
def _cancelled_on_interrupt(session: Session) -> Iterator[None]:
    try:
        yield
    except LinkError:
        raise
    except BaseException:
        with contextlib.suppress(LinkError):
            session.greet(_CANCEL_SECONDS)
        raise
