"""The measurements that a profiler left inside an ICC profile."""

import struct
import zlib

from microrip.errors import UserError

_TAG_TABLE = 128
_TAG = struct.Struct(">4sII")  # signature, offset, size
# The standard tag, i1Profiler's, and ProfileMaker's pair of device values and readings.
_CHOICES = ((b"targ",), (b"CxF ",), (b"DevD", b"CIED"))


def is_profile(data: bytes) -> bool:
    return data[36:40] == b"acsp"


def embedded_files(name: str, profile: bytes, limit: int) -> list[bytes]:
    count = int.from_bytes(profile[_TAG_TABLE : _TAG_TABLE + 4])
    entries = profile[_TAG_TABLE + 4 :][: count * _TAG.size]
    if not count or len(entries) < count * _TAG.size:
        raise UserError(f"{name}: the profile is damaged or cut short")
    tags = {tag: (offset, size) for tag, offset, size in _TAG.iter_unpack(entries)}
    for choice in _CHOICES:
        if all(tag in tags for tag in choice):
            files = [_content(name, profile, *tags[tag], limit) for tag in choice]
            # `targ` may hold no more than the name of a registered data set.
            if not files[0].startswith(b"ICCHDAT"):
                return list(dict.fromkeys(files))
    raise UserError(f"{name}: this profile has no measurements inside it (no `targ` tag with data)")


def _content(name: str, profile: bytes, offset: int, size: int, limit: int) -> bytes:
    tag = profile[offset : offset + size]
    if len(tag) < size:
        raise UserError(f"{name}: the profile is damaged or cut short")
    if not tag.startswith(b"ZXML"):
        return tag[8:]
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(tag[12:], limit)
    except zlib.error as error:
        raise UserError(f"{name}: the measurements inside the profile are damaged") from error
    if inflater.unconsumed_tail:
        raise UserError(f"{name}: its measurements are larger than the limit of {limit:,} bytes")
    return content
