"""Gets hold of a board's raw REPL, whatever the board is doing."""

import contextlib
import io
from collections.abc import Iterator

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from microrip.errors import UserError
from microrip.link.connecting import find_firmware, open_session
from microrip_firmware import wire

_READ_SECONDS = 10


@contextlib.contextmanager
def raw_repl(url: str) -> Iterator[SerialTransport]:
    try:
        # mpremote prints what it could not understand.
        with contextlib.redirect_stdout(io.StringIO()):
            repl = SerialTransport(url, timeout=_READ_SECONDS)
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


def stop_firmware(url: str) -> str:
    """Return the REPL's port. Ctrl-C would not do in mid-job, or at a raised baud rate."""
    with contextlib.ExitStack() as stack:
        session = open_session(stack, url)
        if not find_firmware(session):
            return url
        session.request(wire.QUIT)
        return session.port.ports_of_board()[0] if session.greeting["link"] == "usb" else url


def _enter(repl: SerialTransport, url: str) -> None:
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            repl.enter_raw_repl(soft_reset=False)
            # A soft reset stops another program's timers. It would drop microrip's USB ports.
            if not repl.eval("'microrip_firmware' in __import__('sys').modules"):
                repl.enter_raw_repl(soft_reset=True)
    except TransportError as error:
        raise UserError(
            f"{url}: no MicroPython answers; install it from https://micropython.org/download/"
        ) from error
