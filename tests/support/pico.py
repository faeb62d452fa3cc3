"""Simulated Picos for tests. Each takes seconds to boot, so share one where you can."""

import contextlib
import os

import pytest

from microrip.devices import PICO_SIM, open_device
from microrip_emulator.pico.image import VARIABLE


def need_pico():
    pytest.importorskip("rp2040py", reason="pico-sim needs rp2040py")
    if not os.environ.get(VARIABLE):
        pytest.skip(f"{VARIABLE} does not name a Pico's MicroPython image")


@contextlib.contextmanager
def open_pico(**board_options):
    need_pico()
    with open_device(PICO_SIM, **board_options) as device:
        yield device


@pytest.fixture(scope="session")
def pico():
    """On the fast USB link, with no head, hooks or stored ROM."""
    with open_pico() as device:
        yield device
