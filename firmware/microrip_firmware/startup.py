"""Puts a real board together from what it is and what `microrip flash` has left on it."""

import os
import sys

from . import wire
from .board import Board
from .stdio import Stdio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .interfaces import Head

# USB holds data back, so the window only has to keep one frame ready behind the one in hand.
_USB_WINDOW = 2 * (wire.HEADER_BYTES + wire.MAX_PAYLOAD + wire.CRC_BYTES + 1)


def serve(head: Head | None) -> None:
    hooks = "microrip_hooks" if "microrip_hooks.mpy" in os.listdir() else None
    transport = _open_transport()
    try:
        Board(transport, head, "microrip.rom", hooks).serve()
    finally:
        transport.close()


def _open_transport() -> Any:
    if sys.platform == "esp32":
        from .uart import Uart

        console: Stdio = Uart()
    else:
        console = Stdio(_USB_WINDOW)
    try:
        from .usb import Usb
    except ImportError:  # there is no machine.USBDevice, or `--link stdio` left the module out
        return console
    return Usb(console, _USB_WINDOW)
