"""The ROM file's outer form: a header, typed sections and a checksum."""

import zlib
from collections.abc import Sequence

import construct as c

from microrip.errors import UserError
from microrip.rom.tables import Section
from microrip_firmware import rom_format

CHECKSUM_BYTES = 4

HEADER = c.Struct(
    "magic" / c.Const(rom_format.MAGIC),
    "version" / c.Int16ul,
    "sections" / c.Int16ul,
    "size" / c.Int32ul,
)

SECTION = c.Struct(
    "tag" / c.Bytes(4),
    "flags" / c.Int32ul,
    "name" / c.PaddedString(rom_format.NAME_BYTES, "utf8"),
    "data" / c.Prefixed(c.Int32ul, c.GreedyBytes),
)


def join_sections(sections: Sequence[Section]) -> bytes:
    body = b"".join(
        SECTION.build(
            {
                "tag": s.tag,
                "flags": s.required * rom_format.REQUIRED,
                "name": s.name,
                "data": s.data,
            }
        )
        for s in sections
    )
    size = HEADER.sizeof() + len(body) + CHECKSUM_BYTES
    data = HEADER.build({"version": rom_format.VERSION, "sections": len(sections), "size": size})
    data += body
    return data + c.Int32ul.build(zlib.crc32(data))


def checksum_of(data: bytes) -> int:
    return c.Int32ul.parse(data[-CHECKSUM_BYTES:])


def split_sections(data: bytes) -> list[Section]:
    if len(data) < HEADER.sizeof() or not data.startswith(rom_format.MAGIC):
        raise UserError("not a microrip ROM")
    header = HEADER.parse(data)
    if header.size != len(data):
        raise UserError(f"damaged ROM: it has {len(data):,} bytes but should have {header.size:,}")
    if zlib.crc32(data[:-CHECKSUM_BYTES]) != checksum_of(data):
        raise UserError("damaged ROM: its checksum is wrong")
    if header.version != rom_format.VERSION:
        raise UserError(f"ROM format {header.version} needs a newer microrip")
    body = c.FocusedSeq("all", "all" / c.Array(header.sections, SECTION), c.Terminated)
    try:
        sections = body.parse(data[HEADER.sizeof() : -CHECKSUM_BYTES])
    except (c.ConstructError, UnicodeError) as error:
        raise UserError("damaged ROM: its sections do not add up") from error
    return [Section(s.tag, s.name, s.data, bool(s.flags & rom_format.REQUIRED)) for s in sections]
