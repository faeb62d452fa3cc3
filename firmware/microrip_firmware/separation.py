"""From a line of pixels to a line of inks, through the 3D LUT."""

from . import kernels
from . import rom_format as fmt
from .kernels import lut
from .rom import check

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .rom import Rom


class Separation:
    """`densities` maps each channel's incoming values to densities."""

    def __init__(self, count: int, rom: Rom, densities: bytes | memoryview) -> None:
        address = rom.take(fmt.ADDRESS)
        for at in range(0, len(address), 2):
            if address[at] + (address[at + 1] > 0) >= rom.grid[at >> 9]:
                check(False, "an address lies outside the grid")
        self._plan = bytearray(lut.PLAN_BYTES)
        lut.fill_plan(self._plan, address, densities, count, rom.grid, rom.interpolation)
        self._nodes = rom.take(fmt.LUT)
        self._weights = None
        self._kernel: Any
        method = fmt.INTERPOLATIONS[rom.interpolation]
        if method != "tetrahedral":
            from .kernels.corners import interpolate

            self._kernel = interpolate
            self._weights = rom.take(fmt.WEIGHTS) if method == "weights" else bytearray()
            for at in range(0, len(self._weights), 8):
                check(sum(self._weights[at + 1 : at + 8]) <= 256, "weights exceed 256")
        else:
            self._kernel = kernels.fastest("tetrahedral").interpolate

    def separate(self, pixels: bytearray | memoryview, inks: bytearray) -> None:
        if self._weights is None:
            self._kernel(pixels, self._plan, inks, self._nodes)
        else:
            self._kernel(pixels, self._plan, inks, self._nodes, self._weights)
