"""Opens a ROM's halftone section as a renderer."""

from .errors import Fault, require
from .halftone_format import HEADER_BYTES, STEPPED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .interfaces import Renderer


def open_halftone(section: bytearray, width: int) -> "Renderer":
    """A method's code is imported, and takes up heap, only once a job uses it."""
    require(len(section) >= HEADER_BYTES, "bad-rom", "a halftone section is cut short")
    if section[0] == STEPPED:
        from .halftone_stepped import SteppedHalftone

        return SteppedHalftone(section, width)
    raise Fault("bad-rom", "halftone method " + str(section[0]) + " needs newer firmware")
