"""pyserial's handler for picosim://PICO/PORT. Waiting on such a port is what runs the chip."""

from serial import SerialBase, SerialException, SerialTimeoutException

from microrip_emulator.pico.chip import PICOS
from microrip_emulator.pico.usb_host import CdcPort

_ENUMERATION_SECONDS = 5
_GLANCE_SECONDS = 0.002
_LONGEST_READ_SECONDS = 10
_PACKETS_BUFFERED = 320  # what Linux holds for a serial port before a write blocks


class Serial(SerialBase):
    def open(self) -> None:
        self._board, _, number = self.portstr.rpartition("/")
        pico = self._pico = PICOS[self._board.removeprefix("picosim://")]
        pico.run(_ENUMERATION_SECONDS, lambda: pico.usb.ports)
        if int(number) >= len(pico.usb.ports):
            raise SerialException("the board has no such port")
        self._cdc = pico.usb.ports[int(number)]
        self._cdc.received.clear()
        self.is_open = True

    def close(self) -> None:
        self.is_open = False

    def clock(self) -> float:
        return self._pico.seconds

    def ports_of_board(self) -> list[str]:
        return [f"{self._board}/{number}" for number in range(len(self._pico.usb.ports))]

    @property
    def in_waiting(self) -> int:
        """Lets a busy chip finish, because callers that poll this go by the wall clock."""
        deadline = self.clock() + _LONGEST_READ_SECONDS
        while True:
            received = self._wait_for(1, _GLANCE_SECONDS)
            if received or self._pico.mcu.core.waiting or self.clock() > deadline:
                return len(received)

    def read(self, size: int = 1) -> bytes:
        received = self._wait_for(size, self.timeout or _LONGEST_READ_SECONDS)
        data = bytes(received[:size])
        del received[:size]
        return data

    def write(self, data: bytes) -> int:
        cdc = self._plugged_in()
        self._pico.usb.send(cdc, bytes(data))
        deadline = self.clock() + (self.write_timeout or _LONGEST_READ_SECONDS)
        while len(self._plugged_in().unsent) > _PACKETS_BUFFERED:
            if self.clock() > deadline:
                raise SerialTimeoutException("the board is not reading")
            self._pico.run(0.001)
        return len(data)

    def _wait_for(self, count: int, seconds: float) -> bytearray:
        received = self._cdc.received
        self._pico.run(seconds, lambda: len(received) >= count or not self._present())
        return received if received else self._plugged_in().received

    def _present(self) -> bool:
        return any(port is self._cdc for port in self._pico.usb.ports)

    def _plugged_in(self) -> CdcPort:
        if not self._present():
            raise SerialException("the board has left the bus")
        return self._cdc

    def _reconfigure_port(self) -> None:
        """The line's settings mean nothing on USB."""

    _update_rts_state = _update_dtr_state = _reconfigure_port
