"""The descriptors and control requests that make two bulk endpoints a serial port (CDC ACM)."""

import struct

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PACKET_BYTES = const(64)

_STAGE_SETUP = const(1)
_TYPE_CLASS = const(0x20)
_SET_LINE_CODING = const(0x20)
_GET_LINE_CODING = const(0x21)

_line_coding = bytearray(struct.pack("<IBBB", 115200, 0, 0, 8))


def add_serial_port(builtin: Any) -> tuple[bytes, int]:
    """The built-in configuration with one more port, and the number of its data endpoints."""
    control, data = builtin.itf_max, builtin.itf_max + 1
    notices = max(builtin.ep_max & 15, 1)
    bulk = notices + 1
    descriptor = bytearray(builtin.desc_cfg)
    for fields in (
        (11, control, 2, 2, 2, 0, 0),  # association: two interfaces make one modem
        (4, control, 0, 1, 2, 2, 0, 0),  # control interface
        (0x24, 0, 0x20, 1),  # CDC 1.20
        (0x24, 1, 0, data),  # no call management
        (0x24, 2, 2),  # takes line coding and line state
        (0x24, 6, control, data),  # union
        (5, 0x80 | notices, 3, 8, 0, 16),  # interrupt endpoint, never used
        (4, data, 0, 2, 10, 0, 0, 0),  # data interface
        (5, bulk, 2, PACKET_BYTES, 0, 0),
        (5, 0x80 | bulk, 2, PACKET_BYTES, 0, 0),
    ):
        descriptor.extend(bytes((len(fields) + 1,) + fields))
    struct.pack_into("<HB", descriptor, 2, len(descriptor), data + 1)
    return bytes(descriptor), bulk


def answer_control(stage: int, request: memoryview) -> bool | bytearray:
    """Accept every setting: none has any effect."""
    if stage != _STAGE_SETUP:
        return True
    if request[0] & 0x60 != _TYPE_CLASS:
        return False
    return _line_coding if request[1] in (_SET_LINE_CODING, _GET_LINE_CODING) else True
