"""Fitting a document to a board's head and to what a ROM expects."""

from dataclasses import replace
from typing import Any

from microrip.documents import Layout, Page
from microrip.inks import default_output
from microrip.printing.channels import fewest_channels, raw_inks
from microrip.rom import Rom
from microrip.rom_input import layout_for, page_for
from microrip_firmware import wire

DEFAULT_DPI = 300
DEFAULT_DOTS = 2480  # A4 at that resolution


def usual_output(greeting: dict[str, Any], rom: Rom) -> str:
    head = greeting["head"] or {}
    return head.get("output") or default_output(rom.inks)


def usual_halftone(greeting: dict[str, Any], rom: Rom) -> str | None:
    """The ROM's first that has the head's bits a dot."""
    bits = (greeting["head"] or {}).get("bits")
    return next((halftone.name for halftone in rom.halftones if halftone.bits == bits), None)


def board_layout(
    greeting: dict[str, Any],
    rom: Rom,
    dpi: float | None = None,
    width_mm: float | None = None,
    enlarge: int | None = None,
    **wishes: Any,
) -> Layout:
    head = greeting["head"] or {}
    layout = Layout(
        dpi=dpi or head.get("dpi", DEFAULT_DPI),
        # A width that was asked for is printed or refused, never shrunk.
        max_dots=wire.MAX_WIDTH + 1 if width_mm else head.get("dots", DEFAULT_DOTS),
        width_mm=width_mm,
        enlarge=enlarge or (1 if greeting["hooks"] else None),  # hooks may correct single dots
        **wishes,
    )
    return layout_for(rom, layout)


def ready_to_send(page: Page, rom: Rom, layout: Layout) -> Page:
    if layout.raw:
        return replace(page, pixels=raw_inks(page.pixels, rom.inks))
    page = page_for(rom, layout, page)
    return replace(page, pixels=fewest_channels(page.pixels))
