"""What `--device` names: a board on a port, or a virtual one that is started for the occasion."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from microrip.errors import UserError
from microrip.flashing.contents import Contents
from microrip.link.connecting import connect
from microrip.link.session import Session
from microrip_emulator.board import ESP32, PICO2, Limits, VirtualBoard

if TYPE_CHECKING:
    from microrip.heads import Head
    from microrip_emulator.engine.rig import Rig
    from microrip_emulator.pico.chip import Pico

EMULATORS = {"emulator": Limits(), "emulator:pico2": PICO2, "emulator:esp32": ESP32}
PICO_SIM = "pico-sim"


@dataclass(frozen=True)
class Device:
    name: str
    session: Session
    emulator: VirtualBoard | None = None  # captures the output, so that it need not be sent back
    pico: "Pico | None" = None
    rig: "Rig | None" = None  # the mechanics around a simulated Pico that has a head

    @property
    def virtual(self) -> bool:
        """Whether files are all that a print leaves."""
        return self.emulator is not None or self.pico is not None


@contextlib.contextmanager
def attach(board: VirtualBoard, name: str = "emulator") -> Iterator[Device]:
    with connect(board.url, slowness=1 if board.runtime.micropython else 10) as session:
        yield Device(name, session, board)


@contextlib.contextmanager
def open_device(
    name: str,
    *,
    rom: bytes | None = None,
    head: "Head | None" = None,
    hooks: bytes | None = None,
    link: str | None = None,
) -> Iterator[Device]:
    """The options furnish a virtual board as `microrip flash` does a real one."""
    contents = Contents(rom, head, hooks, link or "usb")
    if name in EMULATORS:
        board = VirtualBoard(
            EMULATORS[name], stored_rom=rom, hooks=hooks, head_files=contents.head_files()
        )
        with board, attach(board, name) as device:
            yield device
    elif name == PICO_SIM:
        with _simulate(contents) as device:
            yield device
    else:
        for option, value in {"rom": rom, "head": head, "hooks": hooks, "link": link}.items():
            if value is not None:
                advice = f"a board gets its {option} from `microrip flash --{option}`"
                raise UserError(f"{name}: {advice}")
        with connect(name) as session:
            yield Device(name, session)


@contextlib.contextmanager
def _simulate(contents: Contents) -> Iterator[Device]:
    from microrip.flashing.progress import CopyBar
    from microrip.flashing.simulated import flashed_pico

    with CopyBar() as bar:
        pico = flashed_pico(contents, bar.show)
        bar.set_description("Booting")
        rig = None
        if head_files := contents.head_files():
            from microrip_emulator.engine.rig import Rig

            rig = Rig(pico.mcu, head_files)
        with connect(pico.url, restarting=True) as session:
            bar.close()
            yield Device(PICO_SIM, session, pico=pico, rig=rig)
