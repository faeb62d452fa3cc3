"""Calls the user's per-line corrections, and turns their failures into a named error."""

import uctypes

from .errors import Fault
from .kernels.inks import clip
from .rom_format import LANES, LUT_FULL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .settings import Settings


def _failure(name: str, error: Exception) -> Fault:
    return Fault("hook-failed", f"{name} raised {type(error).__name__}: {error}")


class Hooks:
    def __init__(self, module_name: str, settings: Settings, inks: str) -> None:
        self._count = settings.pixels
        try:
            module = __import__(module_name)
            if hasattr(module, "start"):
                module.start(settings.pixels, settings.enlarge, inks)
        except Exception as error:
            raise _failure("starting the hooks", error)
        self.before: Any = getattr(module, "before_lut", None)
        self.after: Any = getattr(module, "after_lut", None)
        if not (self.before or self.after):
            raise Fault("hook-failed", "the hooks define neither before_lut nor after_lut")

    def attach(self, inks: bytearray) -> None:
        # MicroPython's memoryview has no `cast`, so uctypes makes the view of 16-bit lanes.
        layout = {"lanes": (uctypes.ARRAY, uctypes.UINT16 | LANES * self._count)}
        self._inks = inks
        self._lanes = uctypes.struct(uctypes.addressof(inks), layout).lanes

    def run_before(self, densities: bytearray, line: int) -> None:
        size = len(densities)
        try:
            self.before(densities, self._count, line)
        except Exception as error:
            raise _failure(f"before_lut, on line {line},", error)
        if len(densities) != size:
            raise Fault("hook-failed", "before_lut changed the line's length")

    def run_after(self, line: int) -> None:
        try:
            self.after(self._lanes, self._count, line)
        except Exception as error:
            raise _failure(f"after_lut, on line {line},", error)
        clip(self._inks, LANES * self._count, LUT_FULL)  # the ink curves use these as indices
