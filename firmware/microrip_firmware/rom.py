"""Loads the sections that a job needs from a file or from the link, and validates them."""

import binascii
import struct

from . import rom_format as fmt
from .errors import Fault, require
from .kernels.inks import clip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .interfaces import Readable
    from .settings import Settings

_CURVE_BYTES = 2 * fmt.LANES * fmt.CURVE_ENTRIES
_SIZES = {
    fmt.INFO: 7,
    fmt.ADDRESS: 3 * 256 * 2,
    fmt.WEIGHTS: 8 * 8 * 8 * 8,
    fmt.CURVES: _CURVE_BYTES + 3 * 256,
    fmt.SHARPEN: 5,
    fmt.MASKING: 2 * 256 + 2,
    fmt.LUT: None,
    fmt.HALFTONE: None,
    fmt.LASER: None,
}


def stored_checksum(path: str | None) -> int | None:
    if path is None:
        return None
    try:
        with open(path, "rb") as file:
            file.seek(-4, 2)
            return int.from_bytes(file.read(4), "little")
    except OSError:
        return None


def check(condition: object, detail: str) -> None:
    require(condition, "bad-rom", detail)


def _wanted(settings: Settings) -> dict[bytes, str]:
    """For each tag, the name to look for. No name means the first section."""
    wanted = {fmt.INFO: ""}
    if not settings.raw:
        for tag in (fmt.LUT, fmt.ADDRESS, fmt.WEIGHTS, fmt.SHARPEN):
            wanted[tag] = ""
        wanted[fmt.CURVES] = settings.curves
    if settings.prescan:
        wanted[fmt.MASKING] = ""
    if settings.output == "dots":
        wanted[fmt.HALFTONE] = settings.halftone
    if settings.output == "laser":
        wanted[fmt.LASER] = ""
    return wanted


class Rom:
    def __init__(self, source: Readable, settings: Settings) -> None:
        self._source = source
        self._crc = 0
        self._left = fmt.HEADER_BYTES
        self._wanted = _wanted(settings)
        self._sections: dict[bytes, bytearray] = {}
        self.inks = ""
        self.held_bytes = 0
        self.missing_bytes = 0  # of sections for which there was no room
        self._load()

    def take(self, tag: bytes) -> bytearray:
        if tag not in self._sections:
            name = self._wanted[tag]
            label = f"{tag.decode()} named '{name}'" if name else tag.decode()
            raise Fault("not-in-rom", f"the ROM has no section {label}")
        return self._sections.pop(tag)  # what no stage keeps is freed for the line buffers

    def curves(self) -> tuple[memoryview, memoryview]:
        """The calibration and the ink curves."""
        data = memoryview(self.take(fmt.CURVES))
        check(not clip(data, _CURVE_BYTES // 2, fmt.AMOUNT_FULL), "an ink curve exceeds solid")
        return data[_CURVE_BYTES:], data[:_CURVE_BYTES]

    def _read(self, target: bytearray, count: int) -> bytearray:
        check(count <= self._left, "a section runs past the end")
        view = memoryview(target)[:count]
        check(self._source.readinto(view) == count, "the ROM is cut short")
        self._left -= count
        self._crc = binascii.crc32(view, self._crc)
        return target

    def _load(self) -> None:
        scratch = bytearray(256)
        magic, version, count, size = struct.unpack_from(
            "<4sHHI", self._read(scratch, fmt.HEADER_BYTES)
        )
        check(magic == fmt.MAGIC, "this is not a microrip ROM")
        check(version == fmt.VERSION, "the ROM's format needs newer firmware")
        self._left = size - fmt.HEADER_BYTES
        seen = []
        for _ in range(count):
            header = self._read(scratch, fmt.SECTION_HEADER_BYTES)
            tag, flags, name, size = struct.unpack_from("<4sI16sI", header)
            check(size <= self._left, "a section runs past the end")
            check(tag in _SIZES or not flags & fmt.REQUIRED, "a section needs newer firmware")
            if tag in self._wanted and tag not in seen:
                wanted = self._wanted[tag].encode()
                if not wanted or wanted == name.rstrip(b"\0"):
                    seen.append(tag)
                    size -= self._keep(tag, size)
            while size:
                step = min(size, len(scratch))
                self._read(scratch, step)
                size -= step
        check(self._left == 4 and self.inks, "the ROM's sections do not add up")
        expected = self._crc
        check(struct.unpack_from("<I", self._read(scratch, 4))[0] == expected, "wrong checksum")

    def _keep(self, tag: bytes, size: int) -> int:
        """Read a section into memory, if there is room. Return the bytes read."""
        check(self.inks or tag == fmt.INFO, "section INFO must come first")
        check(_SIZES[tag] in (None, size), f"section {tag.decode()} has the wrong size")
        padding = 0
        if tag == fmt.LUT:
            cyan, magenta, yellow = self.grid
            check(size == 4 * cyan * magenta * yellow, "section LUT3 does not match the grid")
            # On a top node the kernels read one cell further, and give it no weight.
            padding = 4 * (magenta * yellow + yellow + 1)
        try:
            data = bytearray(size + padding)
        except MemoryError:
            self.missing_bytes += size + padding
            return 0
        self.held_bytes += len(data)
        self._sections[tag] = self._read(data, size)
        if tag == fmt.INFO:
            self._read_info(data)
        return size

    def _read_info(self, data: bytearray) -> None:
        inks, self.interpolation, self.ink_limit = struct.unpack_from("<BBH", data)
        self.grid = data[4:]
        check(inks < len(fmt.INK_SETS), "the ink set is unknown")
        check(self.interpolation < len(fmt.INTERPOLATIONS), "the interpolation is unknown")
        check(min(self.grid) >= 2 and max(self.grid) <= fmt.MAX_NODES, "the grid is out of range")
        self.inks = fmt.INK_SETS[inks]
