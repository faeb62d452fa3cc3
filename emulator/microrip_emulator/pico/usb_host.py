"""A USB host for the emulated chip, with a serial port for each CDC function that it finds.

rp2040py's own host knows one port, misses re-enumeration and sends empty packets when idle.
"""

import struct
from collections import deque
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, field
from typing import Any

PACKET_BYTES = 64
_PACKET_MICROSECONDS = 1000 / 19  # a full-speed frame holds at most 19 bulk packets
_PULL_UP = 1 << 16  # in SIE_CTRL
_INTERFACE, _ENDPOINT = 4, 5
_CDC_CONTROL, _CDC_DATA = 2, 10
_LINE_CODING = struct.pack("<IBBB", 115200, 0, 0, 8)

_Steps = Generator[None, bytes, bytes]


@dataclass
class CdcPort:
    interface: int
    to_board: int = 0  # endpoint numbers
    to_host: int = 0
    unsent: deque[bytes] = field(default_factory=deque)
    received: bytearray = field(default_factory=bytearray)


class UsbHost:
    """`on_change` is called when a port receives something, appears or disappears."""

    def __init__(self, controller: Any, on_change: Callable[[], None]) -> None:
        self.ports: list[CdcPort] = []
        self.bytes_until_cut: float = float("inf")  # after these, nothing passes either way
        self._controller = controller
        self._on_change = on_change
        self._attached = False
        self._enumeration: _Steps | None = None
        self._control_data = b""
        self._listening: set[int] = set()
        controller.on_reset = self._detach
        controller.on_reset_received = self._begin_enumeration
        controller.on_endpoint_read = self._board_listens
        controller.on_endpoint_write = self._board_speaks
        # The controller has no callback for the pull-up, by which a device comes and goes.
        controller._handle_sie_ctrl_write = self._control_written

    def send(self, port: CdcPort, data: bytes) -> None:
        """As operating systems do: each write starts a packet, and no empty one follows it."""
        kept = int(min(len(data), self.bytes_until_cut))
        self.bytes_until_cut -= kept
        data = data[:kept]
        port.unsent.extend(data[at : at + PACKET_BYTES] for at in range(0, kept, PACKET_BYTES))
        self._deliver()

    def _deliver(self) -> None:
        for port in self.ports:
            if port.unsent and port.to_board in self._listening:
                self._listening.remove(port.to_board)
                packet = port.unsent.popleft()
                self._controller.endpoint_read_done(port.to_board, packet, _PACKET_MICROSECONDS)

    def _control_written(self, value: int) -> None:
        self._controller._sie_ctrl = value
        if not value & _PULL_UP:
            self._detach()
        elif not self._attached:
            self._attached = True
            self._controller.reset_device()

    def _detach(self) -> None:
        self._attached = False
        self._enumeration = None
        self._listening.clear()
        self.ports = []
        self._on_change()

    def _board_listens(self, endpoint: int, size: int) -> None:
        if endpoint:
            self._listening.add(endpoint)
            self._deliver()
        elif size:
            self._controller.endpoint_read_done(0, self._control_data[:size])

    def _board_speaks(self, endpoint: int, data: bytes) -> None:
        if endpoint == 0 and self._enumeration:
            try:
                self._enumeration.send(data)
            except StopIteration:
                self._enumeration = None
        for port in self.ports:
            if endpoint == port.to_host and self.bytes_until_cut:
                port.received += data
                self._on_change()

    def _begin_enumeration(self) -> None:
        self._enumeration = self._enumerate()
        next(self._enumeration)

    def _enumerate(self) -> _Steps:
        yield from self._request(0x00, 5, 1)  # SET_ADDRESS
        head = yield from self._request(0x80, 6, 0x200, length=9)  # GET_DESCRIPTOR: configuration
        length = struct.unpack_from("<H", head, 2)[0]
        configuration = yield from self._request(0x80, 6, 0x200, length=length)
        yield from self._request(0x00, 9, 1)  # SET_CONFIGURATION
        ports = _cdc_ports(configuration)
        self._control_data = _LINE_CODING
        for port in ports:
            yield from self._request(0x21, 0x20, 0, port.interface, len(_LINE_CODING))
            yield from self._request(0x21, 0x22, 3, port.interface)  # raise DTR and RTS
        self.ports = ports
        self._on_change()
        return configuration

    def _request(self, kind: int, code: int, value: int, index: int = 0, length: int = 0) -> _Steps:
        self._controller.send_setup_packet(struct.pack("<BBHHH", kind, code, value, index, length))
        answer = yield
        while kind & 0x80 and len(answer) < length:
            answer += yield
        return answer


def _descriptors(configuration: bytes) -> Iterator[bytes]:
    while configuration and configuration[0]:
        yield configuration[: configuration[0]]
        configuration = configuration[configuration[0] :]


def _cdc_ports(configuration: bytes) -> list[CdcPort]:
    ports: list[CdcPort] = []
    interface_class = None
    for descriptor in _descriptors(configuration):
        if descriptor[1] == _INTERFACE:
            interface_class = descriptor[5]
            if interface_class == _CDC_CONTROL:
                ports.append(CdcPort(descriptor[2]))
        elif descriptor[1] == _ENDPOINT and interface_class == _CDC_DATA:
            if descriptor[2] & 0x80:
                ports[-1].to_host = descriptor[2] & 15
            else:
                ports[-1].to_board = descriptor[2]
    return ports
