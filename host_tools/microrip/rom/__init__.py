"""The ROM: its tables, and their form on disk."""

from microrip.rom.packing import load_rom, pack_rom, unpack_rom
from microrip.rom.tables import CurveSet, Halftone, Laser, Lut, Masking, Rom, Section, Sharpen

__all__ = [
    "CurveSet",
    "Halftone",
    "Laser",
    "Lut",
    "Masking",
    "Rom",
    "Section",
    "Sharpen",
    "load_rom",
    "pack_rom",
    "unpack_rom",
]
