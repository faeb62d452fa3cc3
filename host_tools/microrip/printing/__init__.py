"""Printing pages through the firmware, and saving what comes out."""

from microrip.printing.pages import Options, Printout, print_page, print_pixels

__all__ = ["Options", "Printout", "print_page", "print_pixels"]
