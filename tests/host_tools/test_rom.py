"""The ROM file and `microrip inspect`."""

import json
import zlib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from microrip.errors import UserError
from microrip.rom import Section, pack_rom, unpack_rom
from microrip.rom.container import join_sections, split_sections
from tests.support.samples import plain_rom, random_rom

EXTRA = Section(b"NEW!", "later", b"12345")


def resealed(data):
    return bytes(data[:-4]) + zlib.crc32(data[:-4]).to_bytes(4, "little")


def test_every_table_survives_packing():
    rom = random_rom(0, interpolation="weights", notes={"a": [1]}, extras=(EXTRA,))
    again = unpack_rom(pack_rom(rom))
    assert (again.lut.nodes == rom.lut.nodes).all()
    assert (again.curve_sets[1].ink_curves == rom.curve_sets[1].ink_curves).all()
    assert (again.halftones, again.notes, again.extras) == (rom.halftones, rom.notes, rom.extras)
    assert pack_rom(again) == pack_rom(rom)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: b"", "not a microrip ROM"),
        (lambda data: b"\x89PNG" + data[4:], "not a microrip ROM"),
        (lambda data: data[:-1], "but should have"),
        (lambda data: data[:99] + bytes([data[99] ^ 1]) + data[100:], "checksum is wrong"),
        (lambda data: resealed(data[:4] + b"\x02" + data[5:]), "format 2 needs a newer"),
        (lambda data: resealed(data[:6] + b"\x63" + data[7:]), "do not add up"),
        (lambda data: join_sections(split_sections(data)[1:]), "INFO is missing"),
        (
            lambda data: join_sections([*split_sections(data), Section(b"NEW!", "", b"", True)]),
            "'NEW!' needs a newer",
        ),
    ],
)
def test_damaged_rom_is_named(microrip, spoil, cause):
    Path("bad.rom").write_bytes(spoil(pack_rom(plain_rom())))
    result = microrip("inspect", "bad.rom")
    assert result.exit_code == 1
    assert result.output.startswith("Error: bad.rom: ")
    assert cause in result.output


@settings(max_examples=200)
@given(st.lists(st.tuples(st.integers(0, 150) | st.integers(0, 9999), st.integers(0, 255))))
def test_fuzzed_rom_opens_or_is_refused(changes):
    data = bytearray(pack_rom(random_rom(0, (2, 2, 2), halftones=())))
    for at, value in changes:
        data[at] = value
    try:
        assert unpack_rom(resealed(data)).lut.nodes.shape[3] == 4
    except UserError as error:
        assert "ROM" in str(error) or "newer microrip" in str(error)


def test_inspect_lists_the_sections(microrip):
    Path("a.rom").write_bytes(pack_rom(plain_rom(extras=(EXTRA,))))
    text = microrip("inspect", "a.rom").output
    assert "CMYK, 9 x 9 x 9 nodes, tetrahedral" in text
    assert text.splitlines()[-1].split() == ["NEW!", "later", "5", "bytes", "optional"]
    facts = json.loads(microrip("inspect", "a.rom", "--json").output)
    assert (facts["version"], facts["bytes"]) == (1, Path("a.rom").stat().st_size)
    assert {"tag": "LUT3", "name": "", "bytes": 4 * 9**3, "required": True} in facts["sections"]
