"""Prints seeded jobs over a faulty link: `python -m benchmarks.link_faults [JOBS]`."""

import contextlib
import functools
import random
import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from tqdm import tqdm

from microrip.benchmark import photograph_lines
from microrip.devices import Device, attach
from microrip.documents import Page
from microrip.link.errors import LinkError
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from microrip.printing.roms import DEFAULT_ROM
from microrip.reference.pipeline import output_levels
from microrip.rom import load_rom
from microrip_emulator.board import VirtualBoard
from microrip_emulator.faults import Faults

ROM = load_rom(DEFAULT_ROM)
SHORTEST, LONGEST = 20, 27  # lines of a job


class HostKilled(LinkError):
    """As a link error it skips the polite cancel that other exceptions get."""


@functools.cache
def _page(lines: int) -> tuple[Page, np.ndarray]:
    page = whole_page(photograph_lines(200, lines))
    return page, output_levels(page, ROM, Options())


def _print(device: Device, lines: int, die_at: float = 2) -> None:
    page, expected = _page(lines)
    sent = 0.0

    def progress(share: float) -> None:
        nonlocal sent
        sent += share
        if sent >= die_at:
            device.session.port.write(b"\xa5\x13")  # the start of a frame
            raise HostKilled("host-killed", "the host died")

    levels = print_page(device, page, ROM, Options(), progress=progress).levels
    if not np.array_equal(levels, expected):
        raise AssertionError("a job ended well but with wrong dots")


def faulty_job(board: VirtualBoard, seed: int) -> str:
    """How the job ended. Raises if its dots are wrong, or if the job after it fails."""
    dice = random.Random(seed)
    board.inject(
        Faults(
            seed,
            damage=dice.choice([0, 1e-4, 1e-4, 1e-3]),
            stall=dice.choice([0, 0, 5e-5]),
            junk=dice.choice([0, 0, 300]),
            reset=dice.choice([None] * 5 + [dice.randrange(12_000)]),
        )
    )
    outcome = "right dots"
    try:
        with attach(board) as device:
            if dice.random() < 0.3:  # the dots come back over the link, as from a real board
                device = replace(device, emulator=None)
            _print(device, dice.randint(SHORTEST, LONGEST), dice.choice([2] * 5 + [dice.random()]))
    except LinkError as error:
        outcome = error.name
    board.inject(Faults())
    with attach(board) as device:
        _print(device, SHORTEST)
    return outcome


def run_jobs(seeds: Iterable[int]) -> Counter[str]:
    with VirtualBoard(stored_rom=DEFAULT_ROM.read_bytes()) as board:
        return Counter(faulty_job(board, seed) for seed in seeds)


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        count = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
        for name, jobs in run_jobs(tqdm(range(count), disable=None)).most_common():
            print(f"{jobs:5}  {name}")
