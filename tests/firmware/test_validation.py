"""Whatever a host sends with a right checksum ends in dots or a named error.

On the checked runtime a stray pointer would end the firmware, and with it the link.
"""

import struct
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from microrip.link.errors import LinkError
from microrip.rom import Section, pack_rom
from microrip.rom.container import join_sections, split_sections
from microrip_firmware import rom_format, wire
from tests.support.samples import photograph, plain_rom, random_rom
from tests.support.talk import assert_prints, print_with_rom_bytes, start_job

PIXELS = np.vstack([photograph(9, 3), np.zeros((1, 9, 3), np.uint8)])


def refusal(device, action, *arguments, **options):
    with pytest.raises(LinkError) as failure:
        action(device.session, *arguments, **options)
    device.session.greet()
    assert_prints(device)
    return failure.value


def altered(tag, at, data, rom=None):
    sections = split_sections(pack_rom(rom or plain_rom()))
    return join_sections(
        [
            replace(s, data=s.data[:at] + data + s.data[at + len(data) :]) if s.tag == tag else s
            for s in sections
        ]
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (b"[1]", "not a JSON object"),
        (b"\xff{", "not a JSON object"),
        (b"[" * 1000, "not a JSON object"),
        (b" " * 1025, "too long"),
        ({"lines": 1}, "'width' must be given"),
        ({"width": 0, "lines": 1}, "'width' is 0"),
        ({"width": 1 << 40, "lines": 1}, "'width' is"),
        ({"width": 8.0, "lines": 1}, "'width' must be given as int"),
        ({"width": 8, "lines": -1}, "'lines' is -1"),
        ({"width": 8, "lines": 1, "enlarge": 5}, "'enlarge' is 5"),
        ({"width": 8, "lines": 1, "channels": 2}, "'channels' must be 1 or 3"),
        ({"width": 8, "lines": 1, "raw": True}, "a channel per ink"),
        ({"width": 8, "lines": 1, "output": "ink"}, "'output' must be"),
        ({"width": 8, "lines": 1, "timing": "all"}, "'timing' must be"),
        ({"width": 8, "lines": 1, "colour": 1}, "no setting 'colour'"),
    ],
)
def test_bad_settings(device, text, cause):
    error = refusal(device, start_job, text)
    assert error.name == "bad-job"
    assert cause in error.detail


@pytest.mark.parametrize(
    ("tag", "at", "data", "cause"),
    [
        (rom_format.INFO, 0, b"\x09", "ink set"),
        (rom_format.INFO, 1, b"\x09", "interpolation"),
        (rom_format.INFO, 4, b"\x01", "grid is out of range"),
        (rom_format.INFO, 4, b"\x0a", "does not match the grid"),
        (rom_format.ADDRESS, 20, b"\x09\x00", "outside the grid"),
        (rom_format.ADDRESS, 1534, b"\x08\x01", "outside the grid"),
        (rom_format.ADDRESS, 1536, b"\x00", "wrong size"),
        (rom_format.CURVES, 2, b"\x01\x10", "exceeds solid"),
        (rom_format.SHARPEN, 2, b"\x03", "SHRP is out of range"),
        (rom_format.SHARPEN, 4, b"\x40", "SHRP is out of range"),
    ],
)
def test_bad_table_with_a_right_checksum(device, tag, at, data, cause):
    error = refusal(device, print_with_rom_bytes, altered(tag, at, data), PIXELS)
    assert error.name == "bad-rom"
    assert cause in error.detail


def test_laser_table_that_would_burn_bare_paper(device):
    rom = altered(rom_format.LASER, 0, b"\x05")
    assert "bare paper" in refusal(device, print_with_rom_bytes, rom, PIXELS, output="laser").detail


def test_wrong_checksum(device):
    rom = bytearray(pack_rom(plain_rom()))
    rom[500] ^= 1
    assert refusal(device, print_with_rom_bytes, bytes(rom), PIXELS).detail == "wrong checksum"


def test_unknown_section_is_skipped_unless_it_is_required(device):
    def with_extra(required):
        return pack_rom(plain_rom(extras=(Section(b"NEW!", "", bytes(999), required),)))

    usual = print_with_rom_bytes(device.session, pack_rom(plain_rom()), PIXELS)
    extended = print_with_rom_bytes(device.session, with_extra(False), PIXELS)
    assert extended.report["crc32"] == usual.report["crc32"]
    assert (
        "newer firmware" in refusal(device, print_with_rom_bytes, with_extra(True), PIXELS).detail
    )


@pytest.mark.parametrize(
    "payload",
    [
        struct.pack("<HH", 0, wire.RUN_KEEP),
        struct.pack("<HH", 7, wire.RUN_KEEP),
        struct.pack("<HH", 6, 3),
        struct.pack("<HH", 6, wire.RUN_FILL),
        struct.pack("<HH20x", 6, wire.RUN_LITERAL),
        struct.pack("<HHx", 6, wire.RUN_KEEP),
        struct.pack("<HH", 6, wire.RUN_KEEP) * 2,
    ],
)
def test_bad_runs(device, payload):
    def send(session):
        start_job(session, {"width": 8, "lines": 1})
        session.request(wire.LINES, payload)

    assert refusal(device, send).name == "bad-line"


def test_requests_out_of_turn(device):
    def end_early(session):
        start_job(session, {"width": 8, "lines": 1})
        session.request(wire.END)

    assert refusal(device, end_early).name == "bad-request"
    assert refusal(device, lambda session: session.request(wire.LINES)).name == "no-job"
    assert refusal(device, lambda session: session.request(0x7F)).name == "bad-request"


@st.composite
def spoilt_jobs(draw):
    rom = random_rom(0, (2, 3, 4), draw(st.sampled_from(rom_format.INTERPOLATIONS)))
    halftone = draw(st.sampled_from(rom.halftones))
    rom = replace(rom, halftones=(halftone,), curve_sets=rom.curve_sets[:1])
    sections = split_sections(pack_rom(rom))
    for _ in range(draw(st.integers(1, 3))):
        index = draw(st.integers(0, len(sections) - 1))
        data = bytearray(sections[index].data)
        at = draw(st.integers(0, min(len(data), 40)) | st.integers(0, len(data)))
        change = draw(st.sampled_from(["overwrite"] * 5 + ["cut", "drop", "move"]))
        if change == "overwrite":
            patch = draw(st.binary(min_size=1, max_size=8) | st.just(b"\xff" * 64))
            data[at : at + len(patch)] = patch[: len(data) - at]
        section = replace(sections.pop(index), data=bytes(data[:at] if change == "cut" else data))
        if change != "drop":
            sections.insert(0 if change == "move" else index, section)
    options = {"output": draw(st.sampled_from(["dots", *wire.OUTPUTS]))}
    return join_sections(sections), {**options, "prescan": draw(st.integers(0, 1))}


@settings(max_examples=200)
@given(spoilt_jobs())
def test_fuzzed_rom(device, job):
    rom, options = job
    try:
        report = print_with_rom_bytes(device.session, rom, PIXELS, **options).report
        assert "crc32" in report
    except LinkError as error:
        assert error.name in ("bad-rom", "not-in-rom")
        device.session.greet()


@settings(max_examples=60)
@given(st.lists(st.tuples(st.integers(0, 8), st.integers(0, 3)), min_size=1, max_size=12))
def test_fuzzed_runs(device, words):
    start_job(device.session, {"width": 5, "lines": 100, "output": "contone"})
    try:
        payload = b"".join(struct.pack("<HH", *word) for word in words)
        assert device.session.request(wire.LINES, payload).kind == wire.ACK
    except LinkError as error:
        assert error.name == "bad-line"
    device.session.greet()
