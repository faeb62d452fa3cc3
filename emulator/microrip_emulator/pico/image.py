"""Finds the Pico's MicroPython image, which is not part of microrip."""

import os
import struct
from importlib.util import find_spec
from pathlib import Path

from microrip_emulator.errors import EmulatorError

VARIABLE = "MICRORIP_PICO_UF2"
FLASH_ADDRESS = 0x1000_0000
FLASH_BYTES = 2 << 20

_RELEASE = "1.25.0"
_BLOCK = struct.Struct("<8s4xII12x476s4x")
_MAGIC = b"UF2\nWQ]\x9e"


def load_image() -> bytes:
    """The flash of a Pico that has just been given MicroPython."""
    if not find_spec("rp2040py"):
        raise EmulatorError("pico-sim needs rp2040py: pip install 'microrip[pico-sim]'")
    path = Path(os.environ.get(VARIABLE) or _download())
    try:
        with open(path, "rb") as file:
            data = file.read(2 * FLASH_BYTES + 1)
    except OSError as error:
        raise EmulatorError(f"{VARIABLE}: {path}: {error.strerror}") from error
    refusal = EmulatorError(f"{VARIABLE}: {path} is not a UF2 image for the Raspberry Pi Pico")
    if not data or len(data) % _BLOCK.size:
        raise refusal
    flash = bytearray(b"\xff" * FLASH_BYTES)
    for magic, address, size, payload in _BLOCK.iter_unpack(data):
        at, payload = address - FLASH_ADDRESS, payload[:size]
        if magic != _MAGIC or not 0 <= at <= FLASH_BYTES - size:
            raise refusal
        flash[at : at + len(payload)] = payload
    if b"Raspberry Pi Pico with RP2040" not in flash:
        raise refusal
    return bytes(flash)


def _download() -> Path:
    from rp2040py.utils.firmware_retrieve import MICROPYTHON, retrieve

    try:
        path = retrieve(MICROPYTHON, _RELEASE, "pico")
    except OSError:
        path = None
    if path is None:
        raise EmulatorError(
            f"pico-sim cannot download MicroPython {_RELEASE}: get the .uf2 file from "
            f"https://micropython.org/download/RPI_PICO/ and set {VARIABLE} to its path"
        )
    return path
