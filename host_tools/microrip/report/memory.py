"""Whether a ROM fits each board, found by starting a job on the firmware under that heap."""

from dataclasses import dataclass

import numpy as np

from microrip.devices import attach
from microrip.inks import default_output
from microrip.link.errors import LinkError
from microrip.printing.layouts import DEFAULT_DOTS
from microrip.printing.pages import Options, print_page, whole_page
from microrip.rom import Rom
from microrip_emulator.board import ESP32, PICO2, Limits, VirtualBoard
from microrip_emulator.runtimes import find_runtime

_BOARDS = {"ESP32": ESP32, "Pico": Limits(), "Pico 2": PICO2}


@dataclass(frozen=True)
class BoardFit:
    name: str
    heap_bytes: int
    needed_bytes: int | None  # the firmware's code included; None if the job does not fit

    @property
    def fits(self) -> bool:
        return self.needed_bytes is not None


def board_fits(rom: Rom, dots: int = DEFAULT_DOTS) -> list[BoardFit]:
    """Empty on a computer that has no MicroPython, whose heap could be capped."""
    if not find_runtime().micropython:
        return []
    return [
        BoardFit(name, limits.heap_bytes, _needed(rom, dots, limits))
        for name, limits in _BOARDS.items()
    ]


def _needed(rom: Rom, dots: int, limits: Limits) -> int | None:
    page = whole_page(np.zeros((1, dots, 3), np.uint8))
    options = Options(output=default_output(rom.inks), dry_run=True)
    with VirtualBoard(limits) as board, attach(board) as device:
        try:
            printout = print_page(device, page, rom, options, keep_output=False)
        except LinkError as error:
            if error.name == "out-of-memory":
                return None
            raise
    return printout.report["heap_peak_bytes"]
