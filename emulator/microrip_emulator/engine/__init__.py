"""The virtual print engine: what a head was sent becomes dots on paper."""

from microrip_emulator.engine.paper import on_paper, take_paper

__all__ = ["on_paper", "take_paper"]
