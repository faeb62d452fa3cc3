"""A host written from docs/protocol.md alone. It shares no constant with the firmware."""

import itertools
import json
import socket
import struct
import zlib
from pathlib import Path

import pytest

from microrip_emulator.board import VirtualBoard

ROM = Path(__file__).with_name("format-1.rom").read_bytes()


class Host:
    def __init__(self, connection):
        self._stream = connection.makefile("rwb")
        self._numbers = itertools.count(250)

    def ask(self, kind, payload=b""):
        number = next(self._numbers) % 256
        header = struct.pack("<BBBBH", 0xA5, kind, number, number, len(payload))
        check = struct.pack("<H", zlib.crc32(header) & 0xFFFF)
        self._stream.write(
            header + check + payload + struct.pack("<I", zlib.crc32(header + payload))
        )
        self._stream.flush()

        header = self._stream.read(8)[:6]
        magic, kind, sequence, attempt, length = struct.unpack("<BBBBH", header)
        payload, crc = self._stream.read(length), self._stream.read(4)
        assert crc == struct.pack("<I", zlib.crc32(header + payload))
        assert (magic, sequence, attempt) == (0xA5, number, number)
        return kind, payload

    def ask_json(self, kind, payload=b""):
        kind, payload = self.ask(kind, payload)
        return kind, json.loads(payload)


@pytest.fixture
def host(runtime):
    with VirtualBoard(runtime=runtime, stored_rom=ROM) as board:
        address = "127.0.0.1", int(board.url.rpartition(":")[2])
        with socket.create_connection(address, timeout=60) as connection:
            yield Host(connection)


def test_a_whole_conversation(host):
    kind, greeting = host.ask_json(0x01, b"\x01")
    assert (kind, greeting["protocol"]) == (0x81, 1)
    assert greeting["rom_crc32"] == zlib.crc32(ROM[:-4])
    assert greeting.keys() >= {
        *("firmware", "runtime", "link", "window", "max_payload"),
        *("heap_free_bytes", "head", "hooks", "baud"),
    }
    assert host.ask(0x20, struct.pack("<I", len(ROM) - 9)) == (0x82, ROM[-9:])

    settings = {"width": 2, "lines": 3, "channels": 4, "raw": True}
    text = json.dumps({**settings, "stored_rom": True, "echo": True}).encode()
    assert host.ask(0x10, struct.pack("<I", len(text))) == (0x82, b"")
    assert host.ask(0x11, text) == (0x82, b"")
    assert host.ask_json(0x12) == (0x82, {"inks": "CMYK", "bits": 1})

    cyan_then_black = bytes.fromhex("0200 0000 ff000000 000000ff")
    the_same = bytes.fromhex("0200 0200")
    all_red = bytes.fromhex("0200 0100 00ffff00")
    replies = [host.ask(0x13, cyan_then_black + the_same + all_red)]
    replies += [host.ask(0x14) for _ in range(3)]
    lines = [bytes.fromhex(planes) for planes in ("80000040", "80000040", "00c0c000")]
    assert replies == [*((0x85, line) for line in lines), (0x82, b"")]
    kind, report = host.ask_json(0x15)
    assert (kind, report["crc32"]) == (0x82, zlib.crc32(b"".join(lines)))

    kind, error = host.ask_json(0x15)
    assert (kind, error["error"]) == (0x86, "no-job")
    assert host.ask(0x22)[0] == 0x82
