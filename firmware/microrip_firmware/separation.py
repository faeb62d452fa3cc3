"""From a line of pixels to a line of inks: through the 3D LUT, or as they are."""

from . import kernels
from . import rom_format as fmt
from .kernels import lut
from .kernels.inks import from_raw
from .rom import check

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .rom import Rom
    from .settings import Settings


class RawSeparation:
    needs = ()

    def __init__(self, settings: Settings) -> None:
        self._count = settings.pixels
        self._channels = settings.channels

    def start(self) -> None:
        pass

    def separate(self, pixels: bytearray, inks: bytearray) -> None:
        from_raw(inks, pixels, self._count, self._channels)


class LutSeparation:
    """`densities` maps each channel's incoming values to densities."""

    needs = (lut.PLAN_BYTES,)

    def __init__(self, settings: Settings, rom: Rom, densities: bytes | memoryview) -> None:
        self._count = settings.pixels
        self._rom = rom
        self._densities = densities
        self._nodes = rom.section(fmt.LUT)
        self._weights = None
        _check_addresses(rom.section(fmt.ADDRESS), rom.grid)
        method = fmt.INTERPOLATIONS[rom.interpolation]
        self._kernel: Any
        if method != "tetrahedral":
            from .kernels import corners

            self._kernel = corners.interpolate
            self._weights = rom.section(fmt.WEIGHTS) if method == "weights" else bytearray()
            _check_weights(self._weights)
        elif kernels.THUMB:
            from .thumb import tetrahedral as thumb

            self._kernel = thumb.interpolate
        else:
            from .kernels import tetrahedral

            self._kernel = tetrahedral.interpolate

    def start(self, plan: bytearray) -> None:
        rom = self._rom
        address = rom.section(fmt.ADDRESS)
        lut.fill_plan(plan, address, self._densities, self._count, rom.grid, rom.interpolation)
        self._plan = plan

    def separate(self, pixels: bytearray, inks: bytearray) -> None:
        if self._weights is None:
            self._kernel(pixels, self._plan, inks, self._nodes)
        else:
            self._kernel(pixels, self._plan, inks, self._nodes, self._weights)


def _check_addresses(address: bytearray, grid: bytearray) -> None:
    for at in range(0, len(address), 2):
        if address[at] + (address[at + 1] > 0) >= grid[at >> 9]:
            check(False, "an address lies outside the grid")


def _check_weights(weights: bytearray) -> None:
    for at in range(0, len(weights), 8):
        check(sum(weights[at + 1 : at + 8]) <= 256, "a set of weights exceeds 256")
