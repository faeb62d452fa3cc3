"""Flashes a board from start to finish."""

from collections.abc import Callable
from typing import Any

from mpremote.transport import TransportExecError
from mpremote.transport_serial import SerialTransport

from microrip.errors import UserError
from microrip.flashing.board_files import BoardFiles, Listing, Progress, digest
from microrip.flashing.contents import ARCHITECTURES, MAIN, MAIN_MARK, ROM, Contents
from microrip.flashing.repl import interrupt, raw_repl
from microrip.link.connecting import connect
from microrip.link.errors import LinkError
from microrip.printing.roms import default_rom_path
from microrip_emulator.compiling import architecture_of
from microrip_emulator.errors import EmulatorError

# The pause lets the port be closed before it vanishes, so that it returns under the same name.
_RESTART = "import machine, time; time.sleep_ms(200); machine.reset()"


def install(
    url: str,
    contents: Contents,
    *,
    fresh: bool = False,
    may_replace_main: Callable[[], bool] = lambda: False,
    progress: Progress = lambda done, total: None,
) -> dict[str, Any]:
    """Copy what differs, restart the board and return its greeting.

    A ROM, head or hooks that `contents` lacks stay as the board has them, unless `fresh`.
    """
    contents.check()
    url = interrupt(url)
    with raw_repl(url) as repl:
        try:
            _copy(repl, contents, fresh, may_replace_main, progress)
        except (UserError, EmulatorError, TransportExecError):
            repl.exec_raw_no_follow(_RESTART)  # what it ran before is still whole
            raise
        repl.exec_raw_no_follow(_RESTART)
    try:
        with connect(url, restarting=True) as session:
            greeting = session.greeting
    except LinkError as error:
        raise UserError(f"the files are copied, but the board has not started: {error}") from error
    if problem := (greeting["head"] or {}).get("problem"):
        raise UserError(f"{url}: the firmware runs, but {problem}")
    return greeting


def _copy(
    repl: SerialTransport,
    contents: Contents,
    fresh: bool,
    may_replace_main: Callable[[], bool],
    progress: Progress,
) -> None:
    architecture = _architecture(repl)
    board = BoardFiles(repl)
    present = board.listing()
    if fresh or _needs_default_rom(contents, present):
        contents = contents.with_default_rom()
    files = contents.files(architecture)
    foreign = MAIN in present and board.start_of(MAIN, len(MAIN_MARK)) != MAIN_MARK
    if foreign and not may_replace_main():
        raise UserError(f"{repl.device_name}: its {MAIN} is not microrip's, so it was left")
    if not fresh:
        present = {name: present[name] for name in present if not contents.leaves_alone(name)}
    board.update(files, present, progress, back_up_main=foreign)


def _needs_default_rom(contents: Contents, present: Listing) -> bool:
    """Another head may need another default. A ROM of the user's own is never replaced by one."""
    defaults = [digest(default_rom_path(inks).read_bytes()) for inks in ("CMYK", "K")]
    return ROM not in present or (contents.head is not None and present[ROM] in defaults)


def _architecture(repl: SerialTransport) -> str:
    repl.exec("from sys import implementation")
    mpy, version = repl.eval("(getattr(implementation, '_mpy', 0), implementation.version[:2])")
    architecture = architecture_of(mpy)
    if architecture not in ARCHITECTURES:
        raise UserError(
            f"{repl.device_name}: its MicroPython {version[0]}.{version[1]} cannot load the "
            "firmware, which needs release 1.23 or a later 1.x, with native code for Arm, Xtensa "
            "or RISC-V"
        )
    return str(architecture)
