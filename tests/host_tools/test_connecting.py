"""Finding a board's ports and its baud rate."""

import contextlib
import struct
from types import SimpleNamespace

import pytest
from serial.tools.list_ports_common import ListPortInfo

from microrip.devices import attach
from microrip.link import port as ports
from microrip.link.port import Port, usb_boards
from microrip.link.session import Session
from microrip_emulator.board import ESP32, VirtualBoard
from microrip_emulator.checked.loader import CheckedRuntime
from microrip_firmware import wire
from tests.support.runtimes import runtime_named
from tests.support.talk import assert_prints


@pytest.fixture
def uart(monkeypatch):
    """A board whose wire carries bytes only if both ends agree on a rate of at most `.highest`."""
    with VirtualBoard(ESP32, runtime=runtime_named("micropython")) as board:
        board.highest = 921600
        write = Port.write

        def write_at_rate(port, data):
            rate = port.serial.baudrate
            understood = rate == board.uart.baud_rate <= board.highest
            write(port, data if understood else bytes(len(data) // 8))

        monkeypatch.setattr(Port, "write", write_at_rate)
        yield board


@pytest.mark.parametrize("highest", [921600, 460800, 115200])
def test_rate_is_the_highest_that_the_wire_carries(uart, highest):
    uart.highest = highest
    with attach(uart) as device:
        assert_prints(device)
        assert uart.uart.baud_rate == device.session.port.serial.baudrate == highest


def test_board_left_at_a_high_rate_by_a_killed_host_is_found(uart):
    with contextlib.closing(Port(uart.url, 10)) as port:
        session = Session(port)
        for _ in range(2):
            session.greet()
            session.request(wire.BAUD, struct.pack("<I", 460800))
            port.set_baud_rate(460800)
    with attach(uart) as device:
        assert_prints(device)
        assert uart.uart.baud_rate == 460800


def test_firmware_sets_the_rate_of_uart_0_and_restores_it_for_the_repl():
    calls = []

    def complaining_uart(id, baudrate):
        calls.append((id, baudrate))
        raise OSError(-1)

    runtime = CheckedRuntime()
    runtime.modules["machine"] = SimpleNamespace(UART=complaining_uart)
    runtime.modules["select"].poll = lambda: SimpleNamespace(register=lambda *_: None)
    transport = runtime.load("microrip_firmware.uart").Uart()
    transport.set_baud_rate(921600)
    transport.set_baud_rate(921600)
    transport.close()
    assert calls == [(0, 921600), (0, 115200)]


def usb_port(device, location, serial_number="E661", vid=0x2E8A):
    port = ListPortInfo(device, skip_link_detection=True)
    port.vid, port.pid, port.serial_number, port.location = vid, 5, serial_number, location
    return port


@pytest.mark.parametrize(
    ("present", "expected"),
    [
        # Linux and Windows name the interface; the numbers may be in any order.
        ([("ttyACM0", "1-2:1.2"), ("ttyACM1", "1-2:1.0")], [["ttyACM1", "ttyACM0"]]),
        ([("COM4", "1-2:x.2"), ("COM10", "1-2:x.0")], [["COM10", "COM4"]]),
        (
            [("cu.usbmodem103", "0-1"), ("cu.usbmodem101", "0-1")],
            [["cu.usbmodem101", "cu.usbmodem103"]],
        ),
        ([("ttyUSB0", "1-2", "0001"), ("ttyUSB1", "1-3", "0001")], [["ttyUSB0"], ["ttyUSB1"]]),
        ([("COM5", "1-2:x.0", "A", 0x403), ("COM6", "1-2:x.1", "A", 0x403)], [["COM5"], ["COM6"]]),
        ([("COM3", None, None), ("COM4", None, None)], [["COM3"], ["COM4"]]),
        ([("ttyS0", None, None, None)], []),
    ],
)
def test_ports_are_grouped_by_board_with_the_repl_first(monkeypatch, present, expected):
    monkeypatch.setattr(ports, "comports", lambda: [usb_port(*port) for port in present])
    assert [[port.device for port in board] for board in usb_boards()] == expected


def test_flash_lists_each_board_once(monkeypatch, microrip):
    present = [usb_port("ttyACM0", "1-2:1.0"), usb_port("ttyACM1", "1-2:1.2")]
    monkeypatch.setattr(ports, "comports", lambda: present)
    result = microrip("flash")
    assert result.exit_code == 1
    assert "--device ttyACM0" in result.output
    assert "ttyACM1" not in result.output
    present.clear()
    assert "plug the board in" in microrip("flash").output
