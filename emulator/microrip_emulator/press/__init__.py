"""The virtual press: ink on paper, the preview of a page and the instrument that reads it."""

from microrip_emulator.press.preview import render_preview

__all__ = ["render_preview"]
