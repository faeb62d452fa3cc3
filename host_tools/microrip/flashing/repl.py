"""Gets hold of a board's raw REPL, whatever the board is doing."""

import contextlib
import io
from collections.abc import Iterator

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from microrip.errors import UserError
from microrip.link.connecting import find_firmware, open_session
from microrip.link.errors import LinkError
from microrip.link.port import Port
from microrip_firmware import wire

_READ_SECONDS = 10
_INTERRUPTS = 5  # spread over the time that a board may take to boot
_PROMPT_SECONDS = 0.5


@contextlib.contextmanager
def raw_repl(url: str) -> Iterator[SerialTransport]:
    try:
        # mpremote prints what it could not understand.
        with contextlib.redirect_stdout(io.StringIO()):
            repl = SerialTransport(url, timeout=_READ_SECONDS)
        repl.serial.write_timeout = _READ_SECONDS
        try:
            _enter(repl, url)
            yield repl
        finally:
            with contextlib.suppress(OSError):
                repl.close()
            repl.serial.close()
    except TransportExecError as error:
        cause = error.error_output.strip().splitlines()[-1]
        if cause.endswith(("ENOSPC", "OSError: 28")):
            cause = "its file system is full"
        raise UserError(f"{url}: the board failed: {cause}") from error
    except (TransportError, OSError) as error:
        raise UserError(f"{url}: lost touch with the board: {error}") from error


def interrupt(url: str) -> str:
    """Stop what the board runs. Return the REPL's port, of which `url` may be the sibling."""
    with contextlib.ExitStack() as stack:
        url = open_session(stack, url).port.ports_of_board()[0]
    with contextlib.ExitStack() as stack:
        session = open_session(stack, url)
        # Ctrl-C goes first: frames would clog the input of a program that never reads it.
        # It does not reach microrip in mid-job, or at a raised baud rate.
        with contextlib.suppress(LinkError):  # entering the REPL will tell what is wrong
            if not _gives_prompt(session.port) and find_firmware(session):
                session.request(wire.QUIT)
    return url


def _gives_prompt(port: Port) -> bool:
    heard = b""
    for _ in range(_INTERRUPTS):
        port.write(b"\r\x03\x02")  # Ctrl-B leaves the raw REPL
        deadline = port.now() + _PROMPT_SECONDS
        while port.now() < deadline:
            heard += port.read()
            if b">>> " in heard:
                return True
    return False


def _enter(repl: SerialTransport, url: str) -> None:
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            repl.enter_raw_repl(soft_reset=False)
            # A soft reset stops another program's timers. It would drop microrip's USB ports.
            if not repl.eval("'microrip_firmware' in __import__('sys').modules"):
                repl.enter_raw_repl(soft_reset=True)
    except (TransportError, OSError) as error:
        raise UserError(
            f"{url}: no MicroPython answers: plug the board in again, "
            "or install it from https://micropython.org/download/"
        ) from error
