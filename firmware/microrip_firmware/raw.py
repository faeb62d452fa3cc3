"""Takes a line's channels as its inks."""

from . import rom_format as fmt
from .errors import require
from .kernels.raw import fill_straight_curves, from_raw

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .settings import Settings


class RawSeparation:
    def __init__(self, settings: Settings, inks: str) -> None:
        require(settings.channels == len(inks), "bad-job", "a raw job needs a channel per ink")
        self._count = settings.pixels
        self._channels = settings.channels
        self.curves = memoryview(bytearray(2 * fmt.LANES * fmt.CURVE_ENTRIES))
        fill_straight_curves(self.curves)

    def separate(self, pixels: bytearray | memoryview, inks: bytearray) -> None:
        from_raw(inks, pixels, self._count, self._channels)
