"""Runs the firmware's files under CPython, with viper pointers that check every access."""

from microrip_emulator.checked.loader import CheckedRuntime
from microrip_emulator.checked.pointers import PointerFault

__all__ = ["CheckedRuntime", "PointerFault"]
