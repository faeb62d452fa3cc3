"""What `--device` names: a board on a port, or a virtual one that is started for the occasion."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from microrip.errors import UserError
from microrip.link.errors import LinkError
from microrip.link.port import Port
from microrip.link.session import PATIENCE_SECONDS, Session
from microrip_emulator.board import Limits, VirtualBoard

EMULATORS = {"emulator": Limits()}


@dataclass(frozen=True)
class Device:
    name: str
    session: Session
    emulator: VirtualBoard | None = None  # captures the output, so that it need not be sent back

    @property
    def virtual(self) -> bool:
        """Whether files are all that a print leaves."""
        return self.emulator is not None


@contextlib.contextmanager
def connect(url: str, slowness: float = 1) -> Iterator[Session]:
    with contextlib.closing(Port(url, PATIENCE_SECONDS * slowness)) as port:
        session = Session(port, slowness)
        try:
            session.greet()
        except LinkError as error:
            raise LinkError(error.name, f"{url}: {error.detail}") from error
        yield session


@contextlib.contextmanager
def attach(board: VirtualBoard, name: str = "emulator") -> Iterator[Device]:
    with connect(board.url, slowness=1 if board.runtime.micropython else 10) as session:
        yield Device(name, session, board)


@contextlib.contextmanager
def open_device(name: str, **board_options: Any) -> Iterator[Device]:
    """`board_options` furnish a virtual board as `microrip flash` does a real one."""
    if name in EMULATORS:
        with VirtualBoard(EMULATORS[name], **board_options) as board, attach(board, name) as device:
            yield device
        return
    for option, value in board_options.items():
        if value is not None:
            raise UserError(f"{name}: a board gets its {option} from `microrip flash --{option}`")
    with connect(name) as session:
        yield Device(name, session)
