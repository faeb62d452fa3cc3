"""Halftoning ink amounts in tests."""

from microrip.halftones import make_halftone
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from tests.support.samples import plain_rom


def print_inks(device, pixels, halftone, inks="CMYK"):
    """Levels for 8-bit ink amounts. `halftone` is a name or a table."""
    table = make_halftone(halftone) if isinstance(halftone, str) else halftone
    rom = plain_rom(inks=inks, halftones=(table,))
    return print_page(device, whole_page(pixels), rom, Options(raw=True)).levels


def top_level(name):
    return 2 ** make_halftone(name).bits - 1
