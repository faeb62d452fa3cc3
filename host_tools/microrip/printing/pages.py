"""One page through a device."""

import math
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from microrip.devices import Device, open_device
from microrip.documents import Page
from microrip.errors import UserError
from microrip.link.errors import LinkError
from microrip.link.jobs import run_job
from microrip.rom import Rom, pack_rom
from microrip.rom.container import checksum_of, join_sections, split_sections
from microrip_emulator.capture import Capture
from microrip_firmware import rom_format
from microrip_firmware.shape import Shape

_PRESCAN_SIDE = 128
_COLOUR_SECTIONS = (rom_format.LUT, rom_format.ADDRESS, rom_format.WEIGHTS, rom_format.CURVES)


@dataclass(frozen=True)
class Options:
    output: str = "dots"
    raw: bool = False  # the pixels are ink amounts, a channel for each of the ROM's inks
    halftone: str | None = None
    curves: str | None = None
    sharpen: float | None = None
    masking: bool = False
    # For benchmarks
    dry_run: bool = False
    timing: str | None = None  # "job" or "stages"
    viper: bool = False


@dataclass(frozen=True)
class Printout:
    report: dict[str, Any]
    capture: Capture | None  # None if the output was not asked for

    @cached_property
    def levels(self) -> NDArray[np.uint8]:
        assert self.capture
        return self.capture.levels()


def whole_page(pixels: NDArray[np.uint8], enlarge: int = 1) -> Page:
    pixels = np.atleast_3d(pixels)
    lines, dots = (enlarge * size for size in pixels.shape[:2])
    return Page(pixels=pixels, enlarge=enlarge, dots=dots, lines=lines, number=1)


def print_pixels(pixels: NDArray[np.uint8], rom: Rom, enlarge: int = 1, **options: Any) -> Printout:
    """Print on an emulator of its own."""
    with open_device("emulator") as device:
        return print_page(device, whole_page(pixels, enlarge), rom, Options(**options))


def print_page(
    device: Device,
    page: Page,
    rom: Rom,
    options: Options,
    keep_output: bool = True,
    progress: Callable[[float], object] = lambda share: None,
) -> Printout:
    """`progress` is given each further share of the page that has been sent."""
    check_options(rom, options)
    session = device.session
    packed = pack_rom(rom)
    stored = session.greeting["rom_crc32"] == checksum_of(packed)
    prescan = prescan_lines(page.pixels) if options.masking else page.pixels[:0]
    lines = np.concatenate([prescan, page.pixels]) if len(prescan) else page.pixels
    settings = {
        "width": page.dots,
        "lines": page.lines,
        "channels": page.pixels.shape[2],
        "enlarge": page.enlarge,
        "output": options.output,
        "halftone": options.halftone,
        "curves": options.curves,
        "sharpen": None if options.sharpen is None else round(options.sharpen * 256),
        "prescan": len(prescan),
        "raw": options.raw,
        "echo": keep_output and not device.emulator,
        "stored_rom": stored,
        "dry_run": options.dry_run,
        "timing": options.timing,
        "viper": options.viper,
    }
    resent_before = session.resent_frames
    result = run_job(
        session,
        {key: value for key, value in settings.items() if value is not None and value is not False},
        b"" if stored else _sections_needed(packed, rom, options),
        lines,
        lambda count: progress(count / len(lines)),
    )

    capture = None
    if keep_output:
        shape = Shape(options.output, result.inks, page.dots, page.lines, result.bits)
        capture = device.emulator.take_captures()[-1] if device.emulator else None
        capture = capture or Capture(shape, result.echo)
        if zlib.crc32(capture.data) != result.report["crc32"]:
            raise LinkError("bad-capture", "the captured output is not what the board produced")
    report = {
        "device": device.name,
        "runtime": session.greeting["runtime"],
        "output": options.output,
        "inks": result.inks,
        "bits": result.bits,
        "raw": options.raw,
        "width": page.dots,
        "lines": page.lines,
        "enlarge": page.enlarge,
        "resent_frames": session.resent_frames - resent_before,
        **result.report,
    }
    if not report["runtime"].startswith("micropython"):
        report["runtime"] += ", without viper and without a heap limit"
        report.update(heap_peak_bytes=None, kernels="python")
    return Printout(report, capture)


def check_options(rom: Rom, options: Options) -> None:
    for kind, name, tables in (
        ("halftone", options.halftone, rom.halftones),
        ("curve set", options.curves, rom.curve_sets),
    ):
        names = [table.name for table in tables]
        if name is not None and name not in names:
            raise UserError(f"the ROM has no {kind} '{name}'; it has {', '.join(names) or 'none'}")
    if options.output == "laser" and not rom.laser:
        raise UserError("the ROM has no laser table; add [laser] to its recipe")
    if options.masking and not rom.masking:
        raise UserError("the ROM has no masking table; add [masking] to its recipe")


def prescan_lines(pixels: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """A reduced image, rewrapped into lines of the page's width."""
    height, width, channels = pixels.shape
    rows, columns = min(height, _PRESCAN_SIDE), min(width, _PRESCAN_SIDE)
    reduced = pixels[np.ix_(_spread(rows, height), _spread(columns, width))].reshape(-1, channels)
    count = math.ceil(len(reduced) / width)
    return reduced[_spread(count * width, len(reduced))].reshape(count, width, channels)


def _spread(count: int, size: int) -> NDArray[np.intp]:
    return (2 * np.arange(count) + 1) * size // (2 * count)


def _sections_needed(packed: bytes, rom: Rom, options: Options) -> bytes:
    """The ROM less the large sections that the board would skip anyway."""
    chosen = {
        rom_format.CURVES: options.curves or rom.curve_sets[0].name,
        rom_format.HALFTONE: options.halftone or next((h.name for h in rom.halftones), ""),
    }
    unused = set(_COLOUR_SECTIONS if options.raw else ())
    if options.output != "dots":
        unused.add(rom_format.HALFTONE)
    return join_sections(
        [
            section
            for section in split_sections(packed)
            if section.required
            and section.tag not in unused
            and section.name == chosen.get(section.tag, section.name)
        ]
    )
