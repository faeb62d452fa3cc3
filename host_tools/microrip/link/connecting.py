"""Reaches a board's firmware on the fastest port, and at the highest rate, that it has."""

import contextlib
import struct
import time
from collections.abc import Iterator

from microrip.link.errors import LinkError
from microrip.link.port import RESTING_BAUD_RATE, Port
from microrip.link.session import PATIENCE_SECONDS, Session
from microrip_firmware import wire

FAST_BAUD_RATES = (921600, 460800)

_GLANCE_SECONDS = 0.5  # shorter than the board's trial of a new baud rate
_BOOT_SECONDS = 2.5
_RETURN_ATTEMPTS = 100
_RETURN_PAUSE_SECONDS = 0.2
_PROMPTS = (b">>> ", b"raw REPL", b"OK\x04", b"Traceback")
_SOFT_RESET = b"\r\x03\x02\x03\x04"  # drop the line, leave the raw REPL, run main.py


@contextlib.contextmanager
def connect(url: str, slowness: float = 1, restarting: bool = False) -> Iterator[Session]:
    """A `restarting` board's port may come and go for a while."""
    with contextlib.ExitStack() as stack:
        session = _reach(stack, url, slowness, restarting)
        if session.greeting["link"] != "usb":
            session = _fast_port(stack, session, slowness) or session
        session.port.ends_transfers = session.greeting["link"] == "usb"
        if session.greeting["baud"] and _raise_baud_rate(session):
            stack.callback(_rest, session)
        yield session


def open_session(stack: contextlib.ExitStack, url: str, slowness: float = 1) -> Session:
    port = stack.enter_context(contextlib.closing(Port(url, PATIENCE_SECONDS * slowness)))
    return Session(port, slowness)


def answers(session: Session, seconds: float) -> bool:
    try:
        session.greet(seconds)
    except LinkError as error:
        if error.name != "no-answer":
            raise
        return False
    return True


def find_firmware(session: Session) -> bool:
    """Allow for a board that boots when opened, or that a killed host left at a high rate."""
    if answers(session, _BOOT_SECONDS):
        return True
    if not _at_prompt(session):
        for rate in FAST_BAUD_RATES:
            if _set_rate(session, rate) and answers(session, _GLANCE_SECONDS):
                return True
        session.port.set_baud_rate(RESTING_BAUD_RATE)
    return False


def _reach(stack: contextlib.ExitStack, url: str, slowness: float, restarting: bool) -> Session:
    attempts = _RETURN_ATTEMPTS
    while True:
        with contextlib.ExitStack() as attempt:
            session = None
            try:
                session = open_session(attempt, url, slowness)
                if not find_firmware(session):
                    if _at_prompt(session):
                        session.port.write(_SOFT_RESET)
                        restarting = True
                    session.greet(PATIENCE_SECONDS - _BOOT_SECONDS)
            except LinkError as error:
                gone = error.name in ("no-port", "disconnected")
                if not (restarting and gone and attempts):
                    raise _explained(error, url, session) from error
            else:
                stack.push(attempt.pop_all())
                return session
        attempts -= 1
        time.sleep(_RETURN_PAUSE_SECONDS)


def _at_prompt(session: Session) -> bool:
    return any(prompt in session.parser.noise for prompt in _PROMPTS)


def _explained(error: LinkError, url: str, session: Session | None) -> LinkError:
    if session is None:
        return error
    advice = ""
    if error.name == "no-answer" and _at_prompt(session):
        advice = ", but MicroPython does: run `microrip flash`"
    return LinkError(error.name, f"{url}: {error.detail}{advice}")


def _fast_port(stack: contextlib.ExitStack, console: Session, slowness: float) -> Session | None:
    """The console's port stays open, so that no other host can break in through it."""
    ports = console.port.ports_of_board()
    if len(ports) != 2:
        return None
    other = ports[1 - ports.index(console.port.url)]
    with contextlib.suppress(LinkError):
        session = open_session(stack, other, slowness)
        if session.greet(_BOOT_SECONDS)["link"] == "usb":
            return session
    console.greet()
    return None


def _set_rate(session: Session, rate: int) -> bool:
    try:
        session.port.set_baud_rate(rate)
    except LinkError:
        return False
    return True


def _raise_baud_rate(session: Session) -> bool:
    if session.port.serial.baudrate != RESTING_BAUD_RATE:
        return True
    for rate in FAST_BAUD_RATES:
        request = struct.pack("<I", rate)
        session.request(wire.BAUD, request)
        if _set_rate(session, rate) and answers(session, _GLANCE_SECONDS):
            session.request(wire.BAUD, request)  # or the board would go back
            return True
        session.port.set_baud_rate(RESTING_BAUD_RATE)
        session.greet()
    return False


def _rest(session: Session) -> None:
    """Leave the board at the rate that other tools expect."""
    with contextlib.suppress(LinkError):
        session.greet(_GLANCE_SECONDS)
        session.request(wire.BAUD, struct.pack("<I", RESTING_BAUD_RATE))
